format: 1
name: constant-arm
description: One arm that always pays 1. The witness against several printed statements.
discount: 1/2
outcomes: {sure: 1}
arms:
- {name: A, rewards: [1], tail: 1}
reveals: []
