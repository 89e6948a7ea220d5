"""The bench test. Each step talks to the maker and to firmware/bench.py, and notes what it finds."""
