format: 1
name: current-index
description: Even the index that learns from the other arm loses.
discount: 9/10
outcomes: {a: 1/2, b: 1/2}
arms:
- {name: A, rewards: [0], tail: {a: 0, b: 2}}
- {name: B, rewards: [1], tail: {a: 1, b: 0}}
reveals:
- {at: [1, 0], blocks: [[a], [b]]}
- {at: [0, 1], blocks: [[a], [b]]}
witness:
  claim: thm-7.1-policy
  start: [0, 0]
  retirement: '0'
  view: current
  dropped: [F4]
  says: an index policy's value is 27/2, but the optimum is 68/5
  index_policy: {pulls: {a: [A, B], b: [A]}, retires: {a: inf, b: inf}}
  optimal_policy: {pulls: {a: [B], b: [B, A]}, retires: {a: inf, b: inf}}
  outcome: a
  left: 27/2
  right: 68/5
  atom: [a, b]
