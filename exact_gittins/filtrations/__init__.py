"""Filtrations on the lattice N₀^d: F4, martingales and stopping points."""
