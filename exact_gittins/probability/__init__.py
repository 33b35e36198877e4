"""Exact numbers, sample spaces, partitions, random variables and conditional independence."""
