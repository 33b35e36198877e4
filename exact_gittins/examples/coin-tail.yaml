format: 1
name: coin-tail
description: One arm whose tail is decided by a coin.
discount: 1/2
outcomes: {H: 1/2, T: 1/2}
arms:
- {name: A, rewards: [1], tail: {H: 1, T: 3}}
reveals:
- {at: [1], blocks: [[H], [T]]}
