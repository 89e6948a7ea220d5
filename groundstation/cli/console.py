"""How every command speaks: results on standard output, all else on standard error."""

import json
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

JsonFlag = Annotated[bool, typer.Option("--json", help="Print one JSON object and nothing else.")]
DataOption = Annotated[
    Path | None,
    typer.Option("--data", help="The farm's data folder. Default: TAMBAK_DATA, else your own data folder."),
]


def print_json(result: Mapping[str, object]) -> None:
    print(json.dumps(result, allow_nan=False))


def tell(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        tell(f"Warning: {warning}")


@contextmanager
def progress(title: str) -> Iterator[Callable[[int, int], None]]:
    """Yield `show(done, total)`: a bar on a terminal, and a line for each fifth of the work in a log."""
    if sys.stderr.isatty():
        from rich.console import Console
        from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

        columns = ("{task.description}", BarColumn(), MofNCompleteColumn(), TimeElapsedColumn())
        with Progress(*columns, console=Console(stderr=True), redirect_stdout=False) as bar:
            task = bar.add_task(title, total=None, visible=False)
            yield lambda done, total: bar.update(task, completed=done, total=total, visible=True)
        return

    shown = 0

    def show(done: int, total: int) -> None:
        nonlocal shown
        fifth = 5 * done // max(total, 1)
        if fifth > shown:
            tell(f"{title}: {done} of {total}")
        shown = fifth

    yield show
