format: 1
name: f4-not-needed
description: F4 fails, yet every index policy is optimal for all rewards and tails.
discount: 1/2
outcomes: {a: 1/2, b: 1/2}
arms:
- {name: A, rewards: [1, 1], tail: 1}
- {name: B, rewards: [1, 1], tail: 1}
reveals:
- {at: [2, 1], blocks: [[a], [b]]}
- {at: [1, 2], blocks: [[a], [b]]}
witness:
  claim: F4
  start: [0, 0]
  retirement: '0'
  says: 'F4 fails: F(2, 1) and F(1, 2) are dependent given F(1, 1): on the atom G = {a, b}, the events
    A = {a} and B = {a} have P(A∩B | G) = 1/2 but P(A | G) P(B | G) = 1/4'
  finding:
    atom: [a, b]
    events:
    - [a]
    - [a]
    joint: 1/2
    product: 1/4
    points:
    - [2, 1]
    - [1, 2]
