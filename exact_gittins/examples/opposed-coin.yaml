format: 1
name: opposed-coin
description: One coin that is good for A exactly when it is bad for B. The index loses in both views.
discount: 9/10
outcomes: {H: 1/2, T: 1/2}
arms:
- {name: A, rewards: [0, {H: 4, T: 0}]}
- {name: B, rewards: [1, {H: 0, T: 1}]}
reveals:
- {at: [1, 0], blocks: [[H], [T]]}
- {at: [0, 1], blocks: [[H], [T]]}
