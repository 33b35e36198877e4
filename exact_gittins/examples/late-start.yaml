format: 1
name: late-start
description: An arm whose index rises and never comes back. The witness against Propositions 5.1 and 5.2
  as printed.
discount: 1/2
outcomes: {sure: 1}
arms:
- {name: A, rewards: [1], tail: 2}
- {name: B, rewards: [], tail: 3}
reveals: []
