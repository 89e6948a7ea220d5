"""`python -m groundstation` is the `tambak` command."""

from groundstation.cli import main

main()
