import argparse
from pathlib import Path

import cv2

from benchmarks.counting.cleaning import cleaning
from benchmarks.counting.odd_farms import adapting
from benchmarks.counting.real import changed, empty, real
from benchmarks.counting.simulated import simulated, spoilt
from benchmarks.counting.speed import speed
from groundstation.vision import KINDS, Counter


def main() -> None:
    parts = {part.__name__: part for part in (real, empty, changed, simulated, spoilt, cleaning, adapting, speed)}
    parser = argparse.ArgumentParser(description="Measure the counter.")
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of: {', '.join(parts)}; all by default")
    parser.add_argument("--data", type=Path, default=Path(__file__).resolve().parents[3] / "shared" / "shrimp")
    parser.add_argument("--model", type=Path)
    options = parser.parse_args()
    if unknown := set(options.parts) - set(parts):
        parser.error(f"no such part: {', '.join(sorted(unknown))}")
    cv2.setNumThreads(1)
    counter = Counter(options.model)
    print("Models:", ", ".join(f"{kind} {counter.version(kind)}" for kind in KINDS))
    for name in options.parts or parts:
        parts[name](counter, options.data)


if __name__ == "__main__":
    main()
