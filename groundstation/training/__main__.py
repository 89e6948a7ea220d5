"""Train the shipped networks, and write their ONNX files."""

import argparse
import sys
from collections.abc import Callable
from pathlib import Path

import cv2
import numpy as np

from groundstation.errors import InputError
from groundstation.training.photos import Photos
from groundstation.training.recipes import RECIPES, SORTING_STEPS
from groundstation.vision.network import SHIPPED

_STEPS = {name: recipe.steps for name, recipe in RECIPES.items()} | {"kind": SORTING_STEPS}
_REPORT_EVERY = 200


def _reporter(name: str, steps: int) -> Callable[[int, float], None]:
    losses: list[float] = []

    def report(step: int, loss: float) -> None:
        losses.append(loss)
        if step % _REPORT_EVERY == 0 or step == steps:
            mean = np.mean(losses[-_REPORT_EVERY:])
            print(f"{name}: step {step} of {steps}, loss {mean:.3f}", file=sys.stderr, flush=True)

    return report


def _train(options: argparse.Namespace) -> None:
    if not options.out.is_dir():
        raise InputError(f"The folder {options.out} does not exist. Make it, or give another --out.")
    photos = Photos(options.data)
    try:
        import torch

        from groundstation.training.train import finder_file, sorter_file, train_finder
    except ModuleNotFoundError as error:
        raise InputError(f'Training needs {error.name}. In the checkout, run: pip install ".[train]"') from error
    torch.set_num_threads(options.threads)
    cv2.setNumThreads(options.threads)
    for name in options.only or _STEPS:
        steps = options.steps or _STEPS[name]
        if recipe := RECIPES.get(name):
            finder = train_finder(recipe, photos, steps, options.seed, _reporter(name, steps))
            model = finder_file(finder, recipe, photos, options.seed)
        else:
            model = sorter_file(photos, steps, options.seed, _reporter(name, steps))
        (options.out / f"{name}.onnx").write_bytes(model)
        print(f"Wrote {options.out / name}.onnx")


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m groundstation.training", description=__doc__)
    parser.add_argument("--data", type=Path, required=True, help="the folder that holds the picture sets")
    parser.add_argument("--only", choices=_STEPS, action="append", help="default: all four")
    parser.add_argument("--out", type=Path, default=SHIPPED, help="a folder; default: replace the shipped models")
    parser.add_argument("--steps", type=int, default=0, help="default: as many as each shipped model had")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--threads", type=int, default=1)
    options = parser.parse_args()
    if options.threads < 1 or min(options.steps, options.seed) < 0:
        parser.error("--threads must be 1 or more, and --steps and --seed cannot be negative")
    try:
        _train(options)
    except InputError as error:
        print(error, file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
