"""Train the pond counter and write its ONNX file."""

import argparse
import sys
from pathlib import Path

import cv2
import numpy as np

from groundstation.errors import InputError
from groundstation.training.batches import SIDE_PX, batches
from groundstation.training.compose import compose
from groundstation.training.photos import load_photos
from groundstation.training.threshold import choose_threshold
from groundstation.vision.network import SHIPPED_MODEL, Network

_STEPS = 12_000
_REPORT_EVERY = 200
_THRESHOLD_SCENES = 1000


def train(data: Path, out: Path, steps: int, seed: int, threads: int) -> None:
    if not out.parent.is_dir():
        raise InputError(f"The folder {out.parent} does not exist. Make it, or give another --out.")
    photos = load_photos(data)
    try:
        import torch

        from groundstation.training.export import export
        from groundstation.training.fit import fit
    except ModuleNotFoundError as error:
        raise InputError(f'Training needs {error.name}. In the checkout, run: pip install ".[train]"') from error
    torch.set_num_threads(threads)
    cv2.setNumThreads(threads)
    losses: list[float] = []

    def report(step: int, loss: float) -> None:
        losses.append(loss)
        if step % _REPORT_EVERY == 0 or step == steps:
            print(f"Step {step} of {steps}: loss {np.mean(losses[-_REPORT_EVERY:]):.3f}", file=sys.stderr, flush=True)

    lessons, exam = np.random.default_rng(seed).spawn(2)
    finder = fit(batches(lessons, photos), steps, seed, report)
    export(finder, 0.0, out)
    scenes = [compose(exam, photos, SIDE_PX) for _ in range(min(_THRESHOLD_SCENES, steps))]
    threshold = choose_threshold(Network(out), scenes, photos.unseen_empty)
    export(finder, threshold, out)
    print(f"Wrote {out}, with a threshold of {threshold:.2f}.")


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m groundstation.training", description=__doc__)
    parser.add_argument("--data", type=Path, required=True, help="holds underwater-empty, no-shrimp and sample-table")
    parser.add_argument("--out", type=Path, default=SHIPPED_MODEL, help="default: replace the shipped model")
    parser.add_argument("--steps", type=int, default=_STEPS)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--threads", type=int, default=1)
    options = parser.parse_args()
    if min(options.steps, options.threads) < 1 or options.seed < 0:
        parser.error("--steps and --threads must be 1 or more, and --seed 0 or more")
    try:
        train(options.data, options.out, options.steps, options.seed, options.threads)
    except InputError as error:
        print(error, file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main())
