"""Naval architecture for small craft."""
