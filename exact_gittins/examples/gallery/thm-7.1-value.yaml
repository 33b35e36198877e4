format: 1
name: thm-7.1-value
description: A smallest model on which thm-7.1-value fails without F4.
discount: 1/2
outcomes: {a: 1/2, b: 1/2}
arms:
- {name: A, rewards: [0], tail: {a: 1, b: 0}}
- {name: B, rewards: [1]}
reveals:
- {at: [1, 0], blocks: [[a], [b]]}
- {at: [0, 1], blocks: [[a], [b]]}
witness:
  claim: thm-7.1-value
  start: [0, 0]
  retirement: 1/3
  dropped: [F4]
  says: the optimum is 4/3, but the series in N is 31/24 (≈ 1.29167)
  outcome: a
  left: 4/3
  right: 31/24
  atom: [a, b]
