"""`network` and `socket`."""

OFFERED: "dict[str, tuple[str, ...]]" = {}
