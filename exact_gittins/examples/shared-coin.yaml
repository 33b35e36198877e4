format: 1
name: shared-coin
description: Both arms reveal the same coin. F4 fails, and the index policy earns 3/2 against 25/16.
discount: 1/2
outcomes: {H: 1/2, T: 1/2}
arms:
- {name: A, rewards: [0, {H: 4, T: 0}]}
- {name: B, rewards: [1, {H: 1, T: 0}]}
reveals:
- {at: [1, 0], blocks: [[H], [T]]}
- {at: [0, 1], blocks: [[H], [T]]}
