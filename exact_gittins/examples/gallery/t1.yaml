format: 1
name: t1
description: A smallest model on which t1 fails without F4.
discount: 1/2
outcomes: {a: 1/2, b: 1/2}
arms:
- {name: A, rewards: [0], tail: {a: 1, b: 0}}
- {name: B, rewards: [1]}
reveals:
- {at: [1, 0], blocks: [[a], [b]]}
- {at: [0, 1], blocks: [[a], [b]]}
witness:
  claim: t1
  start: [0, 0]
  retirement: '0'
  dropped: [F4]
  says: the expected step of K / β^t is 1/3, not 0
  point: [0, 1]
  arm: A
  atom: [a]
  left: 1/3
  right: '0'
