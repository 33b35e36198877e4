"""One arm: piecewise linear functions, optimal stopping and the Gittins index."""
