"""Deciding a claim for every table of rewards on one filtration, with Z3."""
