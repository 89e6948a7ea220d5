"""The counters on real photographs."""

from collections.abc import Callable
from pathlib import Path

import cv2
import numpy as np

from benchmarks.counting.tables import off_by, row, table
from groundstation.counting import evaluate
from groundstation.vision import KINDS, Counter, find_pictures
from groundstation.vision.pictures import Pixels, read_picture
from groundstation.vision.scoring import Score

SETS = {
    "pond-prawn/dev": "pond",
    "pond-prawn/train": "pond",
    "postlarvae-basin/dev": "larvae",
    "sample-table/dev": "sample",
}
CHANGES: dict[str, Callable[[Pixels], Pixels]] = {
    "halved": lambda pixels: cv2.resize(pixels, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA),
    "doubled": lambda pixels: cv2.resize(pixels, None, fx=2, fy=2),
    "turned a quarter": np.rot90,
    "darkened to half": lambda pixels: pixels * 0.5,
    "darkened to a quarter": lambda pixels: pixels * 0.25,
    "twice as bright": lambda pixels: pixels * 2.0,
    "blurred by 2 px": lambda pixels: cv2.GaussianBlur(pixels, (0, 0), 2),
    "blurred by 4 px": lambda pixels: cv2.GaussianBlur(pixels, (0, 0), 4),
    "gamma 0.6": lambda pixels: 255 * (pixels / 255) ** 0.6,
    "tinted green": lambda pixels: pixels * (0.6, 1.0, 0.7),
    "tinted brown": lambda pixels: pixels * (0.5, 0.8, 1.0),
    "50% haze": lambda pixels: hazed(pixels, 0.5),
    "60% haze": lambda pixels: hazed(pixels, 0.6),
    "70% haze": lambda pixels: hazed(pixels, 0.7),
    "80% haze": lambda pixels: hazed(pixels, 0.8),
    "85% haze": lambda pixels: hazed(pixels, 0.85),
    "90% haze": lambda pixels: hazed(pixels, 0.9),
    "95% haze": lambda pixels: hazed(pixels, 0.95),
}


def hazed(pixels: Pixels, haze: float) -> Pixels:
    noise = np.random.default_rng(0).normal(0, 1.5, pixels.shape)
    return np.asarray(pixels * (1 - haze) + haze * np.array([90, 125, 110]) + noise)


def pictures_in(folder: Path) -> list[Pixels]:
    return [pixels for path in find_pictures([folder]) if (pixels := read_picture(path)) is not None]


def real(counter: Counter, data: Path) -> None:
    """As a user gets it, with each picture's kind recognised. Every label counts, also in the border."""
    table("Set", "Kind right", "Declined", "Labelled", "Found", "Error", "Total", "Marks on a box", "Boxes marked")
    for name, kind in SETS.items():
        results = evaluate(counter, data / name, None, None, lambda *_: None)
        score = sum((each.strict for each in results), Score())
        right = f"{sum(each.count.kind == kind for each in results)} of {score.pictures}"
        shares = f"{score.error:.1%}", f"{score.bias:+.1%}", f"{score.precision:.0%}", f"{score.recall:.0%}"
        row(f"`{name}`", right, score.declined, score.labelled, score.found, *shares)


def empty(counter: Counter, data: Path) -> None:
    table("False counts a picture (declined)", "Kind recognised", *(f"As {kind}" for kind in KINDS))
    for name in ("underwater-empty/dev", "no-shrimp/dev"):
        cells = []
        for kind in (None, *KINDS):
            counts = [each.count for each in counter.count_files(find_pictures([data / name]), kind)]
            found = [count for count in counts if count is not None]
            cells.append(f"{sum(found) / max(len(found), 1):.2f} ({counts.count(None)} of {len(counts)})")
        row(f"`{name}`", *cells)


def changed(counter: Counter, data: Path) -> None:
    """The total of the pictures that are still counted, against the same pictures unchanged.

    Of samples and larvae, which are slow to count, it takes every fourth picture.
    """
    sets = {name: kind for name, kind in SETS.items() if name.endswith("dev")}
    table("Total moves by (declined)", *(f"`{name}`" for name in sets))
    pictures = {kind: pictures_in(data / name)[:: 1 if kind == "pond" else 4] for name, kind in sets.items()}
    before = {kind: [counter.count_pixels(each, kind).count for each in pictures[kind]] for kind in pictures}
    for name, change in CHANGES.items():
        cells = []
        for kind, originals in pictures.items():
            altered = (np.rint(change(each)).clip(0, 255).astype(np.uint8) for each in originals)
            after = [counter.count_pixels(each, kind).count for each in altered]
            both = [
                (now, was) for now, was in zip(after, before[kind], strict=True) if now is not None and was is not None
            ]
            cells.append(f"{off_by(sum(now for now, _ in both), sum(was for _, was in both))} ({after.count(None)})")
        row(name, *cells)
