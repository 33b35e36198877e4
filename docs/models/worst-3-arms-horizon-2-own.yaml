format: 1
name: worst-3-arms-horizon-2-own
discount: 1/2
outcomes: {a: 13/16, b: 1/8, c: 1/16}
arms:
- {name: A, rewards: [1], tail: 1}
- {name: B, rewards: [0, 0], tail: {a: 0, b: 25, c: 0}}
- {name: C, rewards: [0], tail: {a: 0, b: 0, c: 17}}
reveals:
- {at: [1, 0, 0], blocks: [[a], [b], [c]]}
- {at: [0, 0, 1], blocks: [[a, b], [c]]}
- {at: [0, 2, 0], blocks: [[a, c], [b]]}
witness:
  claim: thm-7.1-policy
  start: [0, 0, 0]
  retirement: '0'
  dropped: [F4]
  says: an index policy's value is 151/128 (≈ 1.17969), but the optimum is 25/8
  index_policy:
    pulls: {a: [A, B, B, C, A], b: [A, C, A], c: [A, B, B, A]}
    retires: {a: inf, b: inf, c: inf}
  optimal_policy:
    pulls: {a: [A], b: [A, B], c: [A, C]}
    retires: {a: inf, b: inf, c: inf}
  outcome: a
  left: 151/128
  right: 25/8
  atom: [a, b, c]
