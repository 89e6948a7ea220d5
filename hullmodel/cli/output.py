"""How results are shown: JSON or a plain table on standard output, and all else on standard error."""

import json
import math
import sys
from collections.abc import Iterable, Mapping, Sequence

Column = Iterable[float] | None
Warnings = Sequence[Sequence[str]]


def print_json(columns: Mapping[str, Column], warnings: Warnings, **summary: object) -> None:
    """One object whose `rows` hold a row for each speed, with null where there is no number."""
    cells = {key: _numbers(column, len(warnings)) for key, column in columns.items()}
    rows = [{key: cells[key][row] for key in cells} | {"warnings": own} for row, own in enumerate(warnings)]
    print(json.dumps({"rows": rows, **summary}, allow_nan=False))


def print_table(columns: Mapping[str, Iterable[float]]) -> None:
    texts = [[title, *map(_figure, column)] for title, column in columns.items()]
    widths = [max(map(len, column)) for column in texts]
    for row in zip(*texts, strict=True):
        print("  ".join(cell.rjust(width) for cell, width in zip(row, widths, strict=True)))


def print_warnings(speeds_mps: Sequence[float], warnings: Warnings) -> None:
    """Each warning once, with the speeds that it concerns."""
    for warning in dict.fromkeys(text for own in warnings for text in own):
        speeds = [f"{speed:.4g}" for speed, own in zip(speeds_mps, warnings, strict=True) if warning in own]
        tell(f"Warning at {', '.join(speeds)} m/s: {warning}")


def tell(text: str) -> None:
    sys.stdout.flush()
    print(text, file=sys.stderr)


def _numbers(column: Column, rows: int) -> Sequence[float | None]:
    if column is None:
        return [None] * rows
    return [float(value) if math.isfinite(value) else None for value in column]


def _figure(value: float) -> str:
    if not math.isfinite(value):
        return "-"
    if abs(value) >= 1e12:
        return f"{value:.3g}"
    return f"{value:.{3 if abs(value) < 10 else 1 if abs(value) < 1000 else 0}f}"
