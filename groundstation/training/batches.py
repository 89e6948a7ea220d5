"""An endless, seeded stream of lessons. A scene costs as much to draw as to learn, so each is shown several ways."""

from collections.abc import Iterator

import cv2
import numpy as np
from numpy.random import Generator

from groundstation.training.compose import Scene, compose
from groundstation.training.labels import labels
from groundstation.training.photos import Photos
from groundstation.vision.network import Floats, flatten

SIDE_PX = 192
BATCH = 12
_FRESH_PER_BATCH = 5
_REMEMBERED = 6000


def batches(rng: Generator, photos: Photos) -> Iterator[tuple[Floats, Floats]]:
    """Pictures shaped (batch, 3, side, side), with their labels."""
    scenes: list[Scene] = []
    while True:
        fresh = [compose(rng, photos, SIDE_PX) for _ in range(_FRESH_PER_BATCH)]
        scenes = [*scenes[-_REMEMBERED:], *fresh]
        again = [scenes[index] for index in rng.integers(len(scenes), size=BATCH - len(fresh))]
        turned = [_turned(rng, scene) for scene in fresh + again]
        yield (
            np.stack([flatten(_recoloured(rng, scene.pixels)) for scene in turned]),
            np.stack([labels(scene.shrimp, SIDE_PX) for scene in turned]),
        )


def _turned(rng: Generator, scene: Scene) -> Scene:
    pixels, shrimp = scene.pixels, scene.shrimp.copy()
    for axis in (0, 1):
        if rng.random() < 0.5:
            pixels = cv2.flip(pixels, 1 - axis)
            shrimp[:, axis] = SIDE_PX - shrimp[:, axis]
    if rng.random() < 0.5:
        pixels, shrimp = cv2.transpose(pixels), shrimp[:, [1, 0, 2]]
    return Scene(pixels, shrimp)


def _recoloured(rng: Generator, pixels: Floats) -> Floats:
    saturation = 0 if rng.random() < 0.05 else rng.uniform(0.6, 1.3)
    mix = saturation * np.eye(3) + (1 - saturation) / 3 + rng.normal(0, 0.06, (3, 3)) * (saturation > 0)
    curve = (255 * np.linspace(0, 1, 256) ** np.exp(rng.normal(0, 0.2))).astype(np.float32)
    return cv2.transform(cv2.LUT(pixels, curve), mix)
