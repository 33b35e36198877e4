"""Values and indices as functions of the discount β. sympy is loaded on first use."""
