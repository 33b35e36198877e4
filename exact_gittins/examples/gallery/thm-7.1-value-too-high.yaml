format: 1
name: thm-7.1-value-too-high
description: The decreasing-rewards formula is too high.
discount: 1/2
outcomes: {a: 1/2, b: 1/2}
arms:
- {name: A, rewards: [0], tail: {a: 1, b: 0}}
- {name: B, rewards: [0], tail: {a: 1, b: 0}}
reveals:
- {at: [1, 0], blocks: [[a], [b]]}
- {at: [0, 1], blocks: [[a], [b]]}
witness:
  claim: thm-7.1-value
  start: [0, 0]
  retirement: '0'
  dropped: [F4]
  says: the optimum is 1/2, but the series in N is 7/12
  outcome: a
  left: 1/2
  right: 7/12
  atom: [a, b]
