"""Measures the pond counter on simulated surveys and on real photographs.

python benchmarks/counting.py [--data ../shared/shrimp] [--model FILE] [PART ...]
"""

import argparse
import csv
import math
import statistics
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import cv2
import numpy as np
import shapely

from groundstation.sim.optics import Optics, Shot
from groundstation.sim.shrimp import Shoal
from groundstation.vision import Count, Counter
from groundstation.vision.pictures import Pixels, decode_picture, read_picture

Box = tuple[float, ...]

POND_SIDE_M = 40
FIRST_SEED = 101
# Secchi depth in metres, length in metres, shrimp per square metre, surveys
WATERS = (
    (0.45, 0.10, 80, 5),
    (0.35, 0.10, 80, 5),
    (0.30, 0.10, 80, 3),
    (0.25, 0.10, 80, 3),
    (0.20, 0.10, 80, 1),
    (1.00, 0.10, 80, 3),
    (0.45, 0.05, 80, 3),
    (0.45, 0.14, 80, 3),
    (0.45, 0.10, 20, 3),
    (0.45, 0.05, 250, 3),
    (0.45, 0.10, 250, 3),
    (0.45, 0.14, 250, 3),
    (0.35, 0.05, 80, 3),
    (0.45, 0.10, 0, 3),
)
FAULTS: tuple[dict[str, Any], ...] = (
    {"above_bottom_m": 0.03},
    {"above_bottom_m": 0.4},
    {"moving_mps": 0.03},
    {"moving_mps": 0.1},
    {"moving_mps": 0.3},
    {"silt": 0.1},
    {"silt": 0.2},
    {"silt": 0.5},
    {"silt": 1.0},
    {"lamp": False},
)
CHANGES: dict[str, Callable[[Pixels], Pixels]] = {
    "unchanged": lambda pixels: pixels,
    "halved": lambda pixels: cv2.resize(pixels, None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA),
    "doubled": lambda pixels: cv2.resize(pixels, None, fx=2, fy=2),
    "turned a quarter": np.rot90,
    "darkened to half": lambda pixels: pixels * 0.5,
    "gamma 0.6": lambda pixels: 255 * (pixels / 255) ** 0.6,
    "tinted green": lambda pixels: pixels * (0.6, 1.0, 0.7),
    "tinted brown": lambda pixels: pixels * (0.5, 0.8, 1.0),
    "50% haze": lambda pixels: hazed(pixels, 0.5),
    "70% haze": lambda pixels: hazed(pixels, 0.7),
    "80% haze": lambda pixels: hazed(pixels, 0.8),
    "90% haze": lambda pixels: hazed(pixels, 0.9),
    "95% haze": lambda pixels: hazed(pixels, 0.95),
}


def hazed(pixels: Pixels, haze: float) -> Pixels:
    noise = np.random.default_rng(0).normal(0, 1.5, pixels.shape)
    return np.asarray(pixels * (1 - haze) + haze * np.array([90, 125, 110]) + noise)


def survey(secchi_m: float, length_m: float, per_m2: float, seed: int, cells: int = 8, **fault: Any) -> Iterator[Shot]:  # noqa: ANN401
    """A picture in each cell of a square pond."""
    shoal = Shoal(shapely.box(0, 0, POND_SIDE_M, POND_SIDE_M), per_m2, length_m, 0.65, seed)
    optics, rng = Optics(shoal, secchi_m, seed=seed), np.random.default_rng(seed)
    for cell in np.ndindex(cells, cells):
        x_m, y_m = (cell + rng.random(2)) * POND_SIDE_M / cells
        yield optics.shoot(x_m, y_m, rng.uniform(0, math.tau), **fault)


def decoded(jpeg: bytes) -> Pixels:
    pixels = decode_picture(jpeg)
    assert pixels is not None
    return pixels


def tally(counter: Counter, shots: Iterator[Shot]) -> Pixels:
    """Pictures taken and counted, and the shrimp in view and found in the counted ones."""
    pairs = [(shot.in_view, counter.count_pixels(decoded(shot.jpeg)).count) for shot in shots]
    counted = [(truth, found) for truth, found in pairs if found is not None]
    return np.array([len(pairs), len(counted), sum(pair[0] for pair in counted), sum(pair[1] for pair in counted)])


def off_by(found: float, truth: float) -> str:
    return f"{found / truth - 1:+.1%}" if truth else "-"


def table(*headings: str) -> None:
    print()
    row(*headings)
    row(*["---"] * len(headings))


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def simulated(counter: Counter, _data: Path) -> None:
    table("Secchi, cm", "Length, cm", "Per m2", "Pictures counted", "In view", "Found", "Each survey's total")
    for secchi_m, length_m, per_m2, surveys in WATERS:
        seeds = range(FIRST_SEED, FIRST_SEED + surveys)
        each = [tally(counter, survey(secchi_m, length_m, per_m2, seed)) for seed in seeds]
        taken, counted, in_view, found = np.sum(each, axis=0)
        totals = ", ".join(off_by(one[3], one[2]) for one in each)
        row(round(100 * secchi_m), round(100 * length_m), per_m2, f"{counted} of {taken}", in_view, found, totals)


def spoilt(counter: Counter, _data: Path) -> None:
    table("Fault", "Secchi 45 cm: counted", "their total", "Secchi 100 cm: counted", "their total")
    for fault in FAULTS:
        cells = []
        for secchi_m in (0.45, 1.0):
            each = [tally(counter, survey(secchi_m, 0.1, 80, FIRST_SEED + pond, 3, **fault)) for pond in range(3)]
            taken, counted, in_view, found = np.sum(each, axis=0)
            cells += [f"{counted} of {taken}", off_by(found, in_view)]
        row(*(f"`{name}={value}`" for name, value in fault.items()), *cells)


def labelled(data: Path, name: str, split: str) -> dict[Path, list[Box]]:
    boxes: dict[Path, list[Box]] = {}
    with (data / name / f"{split}.csv").open(encoding="utf-8", newline="") as file:
        for image, *corners in list(csv.reader(file))[1:]:
            boxes.setdefault(data / name / split / image, []).extend([tuple(map(float, corners))] if corners[0] else [])
    return boxes


def on_animals(result: Count, boxes: list[Box]) -> int:
    """Marks inside a box, each box taking one."""
    free = list(result.marks)
    for left, top, right, bottom in boxes:
        inside = [(x, y) for x, y in free if left <= x <= right and top <= y <= bottom]
        if inside:
            free.remove(min(inside, key=lambda mark: math.dist(mark, ((left + right) / 2, (top + bottom) / 2))))
    return len(result.marks) - len(free)


def real(counter: Counter, data: Path) -> None:
    table("Set", "Declined", "Labelled", "Found", "Error", "Total", "Marks on a box", "Boxes marked")
    for split in ("dev", "train"):
        results = [(counter.count_file(path), boxes) for path, boxes in labelled(data, "pond-prawn", split).items()]
        counted = [(result, boxes) for result, boxes in results if result.status == "ok"]
        truth, found = sum(len(boxes) for _, boxes in counted), sum(len(result.marks) for result, _ in counted)
        error = sum(abs(len(result.marks) - len(boxes)) for result, boxes in counted)
        hits = sum(on_animals(*pair) for pair in counted)
        declined = f"{len(results) - len(counted)} of {len(results)}"
        shares = f"{error / max(truth, 1):.1%}", off_by(found, truth), f"{hits / max(found, 1):.0%}"
        row(f"`pond-prawn` {split}", declined, truth, found, *shares, f"{hits / max(truth, 1):.0%}")


def empty(counter: Counter, data: Path) -> None:
    table("Set", "Declined", "False counts", "Per counted picture")
    for name in ("underwater-empty", "no-shrimp"):
        counts = [counter.count_file(path).count for path in labelled(data, name, "dev")]
        found = [count for count in counts if count is not None]
        declined = f"{len(counts) - len(found)} of {len(counts)}"
        row(f"`{name}` dev", declined, sum(found), f"{sum(found) / max(len(found), 1):.2f}")


def changed(counter: Counter, data: Path) -> None:
    table("`pond-prawn` dev", "Declined", "Total, against the same pictures unchanged")
    pictures = [pixels for path in labelled(data, "pond-prawn", "dev") if (pixels := read_picture(path)) is not None]
    before = [counter.count_pixels(pixels).count for pixels in pictures]
    for name, change in CHANGES.items():
        after = [
            counter.count_pixels(np.rint(change(pixels)).clip(0, 255).astype(np.uint8)).count for pixels in pictures
        ]
        both = [(now, was) for now, was in zip(after, before, strict=True) if now is not None and was is not None]
        moved = off_by(sum(now for now, _ in both), sum(was for _, was in both))
        row(name, f"{after.count(None)} of {len(after)}", moved)


def speed(counter: Counter, _data: Path) -> None:
    table("Median on one thread", "Shoot, ms", "Decode and count, ms", "JPEG, kB")
    measured = []
    start = time.process_time()
    for shot in survey(0.45, 0.1, 80, FIRST_SEED):
        shot_at = time.process_time()
        counter.count_pixels(decoded(shot.jpeg))
        end = time.process_time()
        measured.append((1000 * (shot_at - start), 1000 * (end - shot_at), len(shot.jpeg) / 1000))
        start = end
    row("1280 x 720", *(round(statistics.median(column)) for column in zip(*measured, strict=True)))


def main() -> None:
    parts = {part.__name__: part for part in (simulated, spoilt, real, empty, changed, speed)}
    parser = argparse.ArgumentParser(description="Measure the pond counter.")
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of: {', '.join(parts)}; all by default")
    parser.add_argument("--data", type=Path, default=Path(__file__).resolve().parents[2] / "shared" / "shrimp")
    parser.add_argument("--model", type=Path)
    options = parser.parse_args()
    if unknown := set(options.parts) - set(parts):
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    cv2.setNumThreads(1)
    counter = Counter(options.model)
    print(f"Model {counter.version}")
    for name in options.parts or parts:
        parts[name](counter, options.data)


if __name__ == "__main__":
    main()
