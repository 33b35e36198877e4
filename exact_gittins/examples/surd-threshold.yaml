format: 1
name: surd-threshold
description: A shared coin on which the index policy's optimality changes at an irrational discount.
discount: 9/10
outcomes: {H: 1/2, T: 1/2}
arms:
- {name: A, rewards: [0, {H: 4, T: 1}]}
- {name: B, rewards: [1, {H: 2, T: 0}]}
reveals:
- {at: [1, 0], blocks: [[H], [T]]}
- {at: [0, 1], blocks: [[H], [T]]}
