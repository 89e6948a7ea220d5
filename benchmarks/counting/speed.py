"""The pond counter's time for a picture, against the plain recipe's. It needs the `train` extra.

The recipe is a whole ResNet-18 up to its third stage, with the last two stages merged into a heat map, on pictures
scaled to a long side of 384. Its head is untrained here, which changes nothing in its time.
"""

import statistics
import time
from collections.abc import Callable
from pathlib import Path

import cv2
import numpy as np

from benchmarks.counting.real import pictures_in
from benchmarks.counting.tables import row, table
from groundstation.vision import Counter
from groundstation.vision.network import Runner
from groundstation.vision.pictures import Pixels


def recipe() -> Callable[[Pixels], object]:
    import torch
    from torch import nn

    from groundstation.training.backbone import Backbone, Module
    from groundstation.training.export import export

    class Plain(Module):  # type: ignore[misc]
        def __init__(self) -> None:
            super().__init__()
            self.backbone = Backbone(3, 0, (), torch.zeros(1, 3, 64, 64))
            self.fine, self.coarse = nn.Conv2d(128, 64, 1), nn.Conv2d(256, 64, 1)
            self.merge, self.answer = nn.Conv2d(64, 64, 3, padding=1), nn.Conv2d(64, 1, 1)

        def forward(self, pictures: torch.Tensor) -> torch.Tensor:
            _, fine, coarse = self.backbone(pictures)
            merged = self.fine(fine) + nn.functional.interpolate(self.coarse(coarse), scale_factor=2.0)
            return self.answer(self.merge(merged).relu())

    runner = Runner(export(Plain().eval(), small=False))

    def count(pixels: Pixels) -> int:
        size = [16 * round(side * 384 / max(pixels.shape) / 16) for side in pixels.shape[1::-1]]
        small = cv2.resize(pixels, size, interpolation=cv2.INTER_AREA).astype(np.float32)
        heat = runner.run(((small - small.mean()) / small.std()).transpose(2, 0, 1).copy())[0]
        return int(((heat > 0) & (heat == cv2.dilate(heat, np.ones((3, 3), np.uint8)))).sum())

    return count


def speed(counter: Counter, data: Path) -> None:
    ways: dict[str, Callable[[Pixels], object]] = {
        "The recipe": recipe(),
        "Tambak, `--kind pond`": lambda pixels: counter.count_pixels(pixels, "pond"),
        "Tambak, kind recognised": counter.count_pixels,
    }
    taken: dict[str, list[float]] = {name: [] for name in ways}
    for pixels in pictures_in(data / "pond-prawn" / "dev") * 2:
        for name, way in ways.items():
            started = time.process_time()
            way(pixels)
            taken[name].append(1000 * (time.process_time() - started))
    table("Median on one thread", "ms a picture", "Times as fast")
    for name, times in taken.items():
        median = statistics.median(times)
        row(name, f"{median:.1f}", f"{statistics.median(taken['The recipe']) / median:.2f}")
