"""The ESP32 port's modules, as the simulated firmware sees them.

They run under both CPython and MicroPython, and are never imported in the ordinary way: each boot executes them afresh
with its own `board`. They offer only what the firmware uses, and refuse what the real port refuses.
"""
