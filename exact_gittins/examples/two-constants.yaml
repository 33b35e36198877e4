format: 1
name: two-constants
description: Two arms that always pay 2 and 1. The witness against Theorem 5.1 as printed.
discount: 1/2
outcomes: {sure: 1}
arms:
- {name: A, rewards: [], tail: 2}
- {name: B, rewards: [], tail: 1}
reveals: []
