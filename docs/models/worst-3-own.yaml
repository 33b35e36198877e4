format: 1
name: worst-3-own
discount: 9/10
outcomes: {a: 1/100, b: 99/100}
arms:
- {name: A, rewards: []}
- {name: B, rewards: [41], tail: {a: 41, b: 0}}
- {name: C, rewards: [0, 0], tail: {a: 1000, b: 0}}
reveals:
- {at: [0, 1, 0], blocks: [[a], [b]]}
- {at: [0, 0, 2], blocks: [[a], [b]]}
witness:
  claim: thm-7.1-policy
  start: [0, 0, 0]
  retirement: '0'
  dropped: [F4]
  says: an index policy's value is 4469/100 (44.69), but the optimum is 1139/10 (113.9)
  index_policy: {pulls: {a: [B], b: [B, C, C, A]}, retires: {a: inf, b: 3}}
  optimal_policy: {pulls: {a: [B, C], b: [B, A]}, retires: {a: inf, b: 1}}
  outcome: a
  left: 4469/100
  right: 1139/10
  atom: [a, b]
