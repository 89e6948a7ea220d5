"""RC receivers, a protocol a file. A boat loads only the one that RC_TYPE names."""
