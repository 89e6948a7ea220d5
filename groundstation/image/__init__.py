"""Compiles the firmware into the files that are flashed. It reads the firmware as text, and never imports it."""

from groundstation.image.compiler import compile_firmware
from groundstation.image.tracebacks import explain

__all__ = ["compile_firmware", "explain"]
