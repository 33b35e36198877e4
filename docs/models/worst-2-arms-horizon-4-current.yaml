format: 1
name: worst-2-arms-horizon-4-current
discount: 3/4
outcomes: {a: 7/38, b: 10/19, c: 4/19, d: 3/38}
arms:
- name: A
  rewards:
  - 0
  - {a: 190, b: 0, c: 0, d: 2}
  tail: {a: 0, b: 16, c: 58, d: 34}
- name: B
  rewards:
  - 0
  - {a: 0, b: 1, c: 1, d: 0}
  tail: {a: 97, b: 0, c: 33, d: 0}
reveals:
- {at: [1, 0], blocks: [[a], [b, c], [d]]}
- {at: [0, 1], blocks: [[a, d], [b, c]]}
- {at: [2, 0], blocks: [[a], [b], [c], [d]]}
- {at: [0, 2], blocks: [[a], [b], [c], [d]]}
witness:
  claim: thm-7.1-policy
  start: [0, 0]
  retirement: '0'
  view: current
  dropped: [F4]
  says: an index policy's value is 21435/304 (≈ 70.5099), but the optimum is 246711/2432 (≈ 101.444)
  index_policy:
    pulls: {a: [B], b: [B, B, A], c: [B], d: [B, B, A]}
    retires: {a: inf, b: inf, c: inf, d: inf}
  optimal_policy:
    pulls: {a: [A, A, B], b: [A], c: [A], d: [A]}
    retires: {a: inf, b: inf, c: inf, d: inf}
  outcome: a
  left: 21435/304
  right: 246711/2432
  atom: [a, b, c, d]
