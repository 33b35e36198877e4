"""Counterexamples: finding, shrinking, explaining and replaying them, and counting filtrations."""
