format: 1
name: lem-6.1
description: A smallest model on which lem-6.1 fails without F4.
discount: 1/2
outcomes: {a: 1/2, b: 1/2}
arms:
- {name: A, rewards: [0]}
- {name: B, rewards: [0]}
reveals:
- {at: [1, 0], blocks: [[a], [b]]}
- {at: [0, 1], blocks: [[a], [b]]}
witness:
  claim: lem-6.1
  start: [0, 0]
  retirement: '0'
  dropped: [F4]
  says: the expected step of Q_i is 1/2, but should be at most 0
  point: [1, 0]
  arm: B
  Q:
  - {a: 1/2, b: 1/2}
  - {a: '1', b: '0'}
  - {a: '1', b: '0'}
  outcome: a
  left: 1/2
  right: '0'
  atom: [a]
