"""`tambak count`: the shrimp in pictures, with no boat."""

import sys
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from groundstation.cli.console import JsonFlag, print_json, progress, tell
from groundstation.errors import InputError

if TYPE_CHECKING:
    from groundstation.vision import Count

_ADVICE = {
    "unreadable": "The file is cut off, or is no JPEG, PNG or WebP picture. Copy it again.",
    "too_dark": "Check the lamp.",
    "overexposed": "Dim the lamp, or shade the frame.",
    "too_murky": "Wait for the silt to settle, or bring the lens nearer to the bottom.",
    "blurred": "Let the frame stand still on the bottom, and clean the window.",
}


class Kind(StrEnum):
    POND = "pond"


def count(
    paths: Annotated[list[Path], typer.Argument(metavar="PATH...", help="Pictures, or folders of them.")],
    kind: Annotated[Kind, typer.Option(help="What the pictures show: a pond's bottom, from above.")] = Kind.POND,
    marks: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Write each counted picture here, with a ring on each shrimp.")
    ] = None,
    model: Annotated[
        Path | None, typer.Option(metavar="FILE", help="An ONNX counter to use instead of the built-in one.")
    ] = None,
    as_json: JsonFlag = False,
) -> None:
    """Count the shrimp in pictures."""
    from groundstation.vision import Counter, find_pictures, marked_jpeg

    files = find_pictures(paths)
    counter = Counter(model)
    copies = {} if marks is None else _marked_copies(files, paths, marks)
    results: dict[Path, Count] = {}
    with progress("Counting") as show:
        for file in files if marks is None else copies:
            result = results[file] = counter.count_file(file)
            if marks is not None and result.status == "ok":
                _write(copies[file], marked_jpeg(file, result.marks))
            show(len(results), len(copies or files))

    counts = [result.count for result in results.values() if result.count is not None]
    if as_json:
        pictures = [_as_json(file, result) for file, result in results.items()]
        print_json({"total": sum(counts) if counts else None, "model": counter.version, "pictures": pictures})
    else:
        _print_table(results, counts)
    for status, advice in _ADVICE.items():
        if declined := sum(result.status == status for result in results.values()):
            tell(f"Not counted, {status.replace('_', ' ')}: {declined}. {advice}")


def _marked_copies(files: list[Path], named: list[Path], folder: Path) -> dict[Path, Path]:
    """Where each picture's marked copy goes. Copies left by an earlier run are not pictures to count."""
    copies: dict[Path, Path] = {}
    taken: set[str] = set()
    for file in files:
        if file not in named and file.stem.endswith(".marked") and file.resolve().parent == folder.resolve():
            continue
        stem, number = file.stem, 1
        while stem.casefold() in taken:
            number += 1
            stem = f"{file.stem}-{number}"
        taken.add(stem.casefold())
        copies[file] = folder / f"{stem}.marked.jpg"
    return copies


def _write(path: Path, jpeg: bytes) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(jpeg)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}. Give --marks another folder.") from error


def _as_json(file: Path, result: "Count") -> dict[str, object]:
    return {
        "file": str(file),
        "status": result.status,
        "count": result.count,
        "visibility": result.visibility,
        "marks": [{"x": x, "y": y} for x, y in result.marks],
    }


def _print_table(results: "dict[Path, Count]", counts: list[int]) -> None:
    encoding = sys.stdout.encoding or "ascii"
    for file, result in results.items():
        name = str(file).encode(encoding, "backslashreplace").decode(encoding)
        print(f"{result.status.replace('_', ' ') if result.count is None else result.count:>11}  {name}")
    if counts:
        print(f"{sum(counts)} shrimp in {len(counts)} of {len(results)} pictures.")
    else:
        print("No picture could be counted, so there is no total.")
