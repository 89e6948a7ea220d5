"""The boat file: its tables, their limits, and the reading of it. Imports `geometry` and the plain modules."""
