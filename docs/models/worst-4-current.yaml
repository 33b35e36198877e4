format: 1
name: worst-4-current
discount: 9/10
outcomes: {a: 31/111, b: 16/111, c: 49/111, d: 5/37}
arms:
- {name: A, rewards: [213, {a: 999, b: 0, c: 0, d: 0}]}
- {name: B, rewards: [100], tail: 401}
- {name: C, rewards: [0, 0], tail: {a: 0, b: 974, c: 0, d: 0}}
- {name: D, rewards: [16, 0], tail: {a: 0, b: 0, c: 0, d: 1000}}
reveals:
- {at: [1, 0, 0, 0], blocks: [[a], [b, d], [c]]}
- {at: [1, 0, 0, 1], blocks: [[a], [b], [c], [d]]}
- {at: [0, 0, 2, 0], blocks: [[a, c, d], [b]]}
- {at: [0, 0, 0, 2], blocks: [[a, b, c], [d]]}
witness:
  claim: thm-7.1-policy
  start: [0, 0, 0, 0]
  retirement: '0'
  view: current
  dropped: [F4]
  says: an index policy's value is 3709, but the optimum is 86709669/18500 (≈ 4687.01)
  index_policy:
    pulls: {a: [B], b: [B], c: [B], d: [B]}
    retires: {a: inf, b: inf, c: inf, d: inf}
  optimal_policy:
    pulls: {a: [A, A, B], b: [A, D, C], c: [A, B], d: [A, D]}
    retires: {a: inf, b: inf, c: inf, d: inf}
  outcome: a
  left: '3709'
  right: 86709669/18500
  atom: [a, b, c, d]
