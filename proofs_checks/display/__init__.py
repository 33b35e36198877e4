"""Verdicts and counterexamples as people see them: descriptions, reports and the explorer."""
