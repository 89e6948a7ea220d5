"""Data only, read through importlib.resources: a folder a board, and the boat files."""

__all__: list[str] = []
