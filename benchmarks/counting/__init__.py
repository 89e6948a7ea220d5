"""Measures the counter: `python -m benchmarks.counting [--data ../shared/shrimp] [--model FILE] [PART ...]`."""
