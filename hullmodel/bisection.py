"""Bisection. SciPy's optimisers take longer to import than any command here takes to run."""

from collections.abc import Callable


def last_true(holds: Callable[[float], bool], low: float, high: float, halvings: int = 40) -> float:
    """The largest value between `low` and `high` at which `holds`, given that it holds up to a point and not after."""
    for _ in range(halvings):
        middle = (low + high) / 2
        if holds(middle):
            low = middle
        else:
            high = middle
    return low
