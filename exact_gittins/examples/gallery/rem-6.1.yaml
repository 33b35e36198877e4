format: 1
name: rem-6.1
description: A smallest model on which rem-6.1 fails without F4.
discount: 1/2
outcomes: {a: 1/2, b: 1/2}
arms:
- {name: A, rewards: [0], tail: {a: 1, b: 0}}
- {name: B, rewards: [0]}
reveals:
- {at: [1, 0], blocks: [[a], [b]]}
- {at: [0, 1], blocks: [[a], [b]]}
witness:
  claim: rem-6.1
  start: [0, 0]
  retirement: '0'
  dropped: [F4]
  says: the own index is 2/3, but the large one is 1
  arm: A
  outcome: a
  left: 2/3
  right: '1'
  atom: [a, b]
