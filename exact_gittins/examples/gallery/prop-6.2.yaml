format: 1
name: prop-6.2
description: A smallest model on which prop-6.2 fails without F4.
discount: 1/2
outcomes: {a: 1/2, b: 1/2}
arms:
- {name: A, rewards: [0]}
- {name: B, rewards: [0]}
reveals:
- {at: [1, 0], blocks: [[a], [b]]}
- {at: [0, 1], blocks: [[a], [b]]}
witness:
  claim: prop-6.2
  start: [0, 0]
  retirement: '0'
  dropped: [F4]
  says: 'an F_i-supermartingale X is not one for F^i: on the atom {a} of F(0), X(0) = 1/2 but E[X(1) |
    F(0)] = 1'
  arm: A
  X:
  - {a: 1/2, b: 1/2}
  - {a: '1', b: '0'}
  - {a: '1', b: '0'}
  finding: {point: [0], later: [1], atom: [a], value: 1/2, expected: '1'}
