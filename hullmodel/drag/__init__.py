"""Resistance, a method a file, and the curve that a boat budgets with. Imports `boat` and `geometry`."""
