format: 1
name: thm-8.1-too-high
description: Whittle's formula is too high.
discount: 1/2
outcomes: {a: 1/2, b: 1/2}
arms:
- {name: A, rewards: [0], tail: {a: 1, b: 0}}
- {name: B, rewards: [0], tail: {a: 1, b: 0}}
reveals:
- {at: [1, 0], blocks: [[a], [b]]}
- {at: [0, 1], blocks: [[a], [b]]}
witness:
  claim: thm-8.1
  start: [0, 0]
  retirement: '0'
  dropped: [F4]
  says: the optimum is 1/2, but Whittle's formula is 5/8
  outcome: a
  left: 1/2
  right: 5/8
  atom: [a, b]
