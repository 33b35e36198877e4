format: 1
name: worst-2-current
discount: 9/10
outcomes: {a: 37/38, b: 1/38}
arms:
- {name: A, rewards: [1, {a: 30, b: 903}], tail: {a: 28, b: 0}}
- {name: B, rewards: [0, 0], tail: {a: 0, b: 273}}
reveals:
- {at: [1, 0], blocks: [[a], [b]]}
- {at: [0, 2], blocks: [[a], [b]]}
witness:
  claim: thm-7.1-policy
  start: [0, 0]
  retirement: '0'
  view: current
  dropped: [F4]
  says: an index policy's value is 265437/1000 (265.437), but the optimum is 633287/2000 (≈ 316.644)
  index_policy:
    pulls: {a: [B, B, A], b: [B, B, A, A, B]}
    retires: {a: inf, b: inf}
  optimal_policy: {pulls: {a: [A], b: [A, A, B]}, retires: {a: inf, b: inf}}
  outcome: a
  left: 265437/1000
  right: 633287/2000
  atom: [a, b]
