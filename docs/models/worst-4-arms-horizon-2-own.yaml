format: 1
name: worst-4-arms-horizon-2-own
discount: 2/3
outcomes: {a: 3/28, b: 1/14, c: 2/7, d: 15/28}
arms:
- name: A
  rewards:
  - 26
  - {a: 0, b: 0, c: 2, d: 3}
  tail: {a: 39, b: 0, c: 38, d: 37}
- {name: B, rewards: [3], tail: {a: 0, b: 187, c: 0, d: 0}}
- {name: C, rewards: [0], tail: {a: 54, b: 54, c: 54, d: 0}}
- name: D
  rewards:
  - 0
  - {a: 102, b: 0, c: 0, d: 0}
  tail: {a: 170, b: 39, c: 63, d: 0}
reveals:
- {at: [1, 0, 0, 0], blocks: [[a], [b], [c], [d]]}
- {at: [0, 1, 0, 0], blocks: [[a, c, d], [b]]}
- {at: [0, 0, 1, 0], blocks: [[a, b, c], [d]]}
- {at: [0, 0, 0, 1], blocks: [[a], [b], [c, d]]}
- {at: [0, 0, 0, 2], blocks: [[a], [b], [c], [d]]}
witness:
  claim: thm-7.1-policy
  start: [0, 0, 0, 0]
  retirement: '0'
  dropped: [F4]
  says: an index policy's value is 51367/1134 (≈ 45.2972), but the optimum is 1583/14 (≈ 113.071)
  index_policy:
    pulls:
      a: [A, B, A]
      b: [A, D]
      c: [A, D, B, A]
      d: [A, C, D, B, D, A]
    retires: {a: inf, b: inf, c: inf, d: inf}
  optimal_policy:
    pulls: {a: [A, D], b: [A, B], c: [A, C], d: [A]}
    retires: {a: inf, b: inf, c: inf, d: inf}
  outcome: a
  left: 51367/1134
  right: 1583/14
  atom: [a, b, c, d]
