"""Several arms: models, strategies, Bellman's recursion, synchronization and the value formulas."""
