"""Arms that never end: finite Markov chains and Beta-Bernoulli trials."""
