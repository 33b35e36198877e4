format: 1
name: tied-excursions
description: Two equal arms, on which a synchronizing strategy need not be optimal.
discount: 1/2
outcomes: {sure: 1}
arms:
- {name: A, rewards: [0, 6]}
- {name: B, rewards: [0, 6]}
reveals: []
