format: 1
name: worst-4-arms-horizon-2-current
discount: 2/3
outcomes: {a: 3/29, b: 3/29, c: 3/29, d: 20/29}
arms:
- {name: A, rewards: [0], tail: {a: 0, b: 0, c: 100, d: 0}}
- {name: B, rewards: [0], tail: {a: 0, b: 100, c: 0, d: 0}}
- {name: C, rewards: [3], tail: {a: 40, b: 40, c: 40, d: 0}}
- {name: D, rewards: [0], tail: {a: 100, b: 0, c: 0, d: 0}}
reveals:
- {at: [1, 0, 0, 0], blocks: [[a], [b], [c], [d]]}
- {at: [0, 1, 0, 0], blocks: [[a, c, d], [b]]}
- {at: [0, 0, 1, 0], blocks: [[a, b, c], [d]]}
- {at: [0, 0, 0, 1], blocks: [[a], [b, c, d]]}
witness:
  claim: thm-7.1-policy
  start: [0, 0, 0, 0]
  retirement: '0'
  view: current
  dropped: [F4]
  says: an index policy's value is 807/29 (≈ 27.8276), but the optimum is 1440/29 (≈ 49.6552)
  index_policy:
    pulls: {a: [C], b: [C], c: [C], d: [C, A]}
    retires: {a: inf, b: inf, c: inf, d: 1}
  optimal_policy:
    pulls: {a: [A, D], b: [A, B], c: [A], d: [A, C, A]}
    retires: {a: inf, b: inf, c: inf, d: 2}
  outcome: a
  left: 807/29
  right: 1440/29
  atom: [a, b, c, d]
