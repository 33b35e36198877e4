format: 1
name: wins-and-losses
description: 7 wins and 3 losses against 1 win and 0 losses, from flat priors.
discount: 9/10
arms:
- {name: tried, bernoulli: {a: 8, b: 4}}
- {name: new, bernoulli: {a: 2, b: 1}}
