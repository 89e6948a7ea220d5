"""Endless, seeded streams of lessons. A scene costs as much to draw as to learn, so each is shown several ways."""

import math
from collections.abc import Callable, Iterator, Sequence

import cv2
import numpy as np
from numpy.random import Generator

from groundstation.training.answers import answers
from groundstation.training.scene import Scene
from groundstation.vision.kinds import Kind
from groundstation.vision.pictures import Pixels
from groundstation.vision.working import Floats, flatten, plain

Lessons = Iterator[tuple[Floats, Floats]]
Painter = Callable[[Generator], Scene]

_BATCH = 12
_REMEMBERED = 6000


def finding_lessons(rng: Generator, painter: Painter, kind: Kind, fresh: int) -> Lessons:
    """Pictures shaped (batch, 3, side, side), with their answers. `fresh` of each batch are new scenes."""
    for scenes in _scenes(rng, painter, _BATCH, fresh):
        yield (
            np.stack([flatten(scene.pixels, kind) for scene in scenes]),
            np.stack([answers(scene, kind) for scene in scenes]),
        )


def sorting_lessons(rng: Generator, painters: Sequence[Painter]) -> Lessons:
    """Pictures, with the number of the painter that made each."""
    each = _BATCH // len(painters)
    for groups in zip(*(_scenes(rng, painter, each, each - 1) for painter in painters), strict=True):
        yield np.stack([plain(scene.pixels) for group in groups for scene in group]), np.arange(_BATCH) // each


def _scenes(rng: Generator, painter: Painter, batch: int, fresh: int) -> Iterator[list[Scene]]:
    seen: list[Scene] = []
    while True:
        new = [painter(rng) for _ in range(fresh)]
        seen = [*seen[-_REMEMBERED:], *new]
        again = [seen[index] for index in rng.integers(len(seen), size=batch - fresh)]
        yield [_varied(rng, scene) for scene in new + again]


def _varied(rng: Generator, scene: Scene) -> Scene:
    pixels, shrimp, hidden = _recoloured(rng, scene.pixels), scene.shrimp.copy(), scene.hidden
    for axis in (0, 1):
        if rng.random() < 0.5:
            pixels, hidden = cv2.flip(pixels, 1 - axis), cv2.flip(hidden, 1 - axis)
            shrimp[:, axis] = len(pixels) - shrimp[:, axis]
            shrimp[:, 3] *= -1
    if rng.random() < 0.5:
        pixels, shrimp, hidden = cv2.transpose(pixels), shrimp[:, [1, 0, 2, 3]], cv2.transpose(hidden)
        shrimp[:, 3] = math.pi / 2 - shrimp[:, 3]
    return Scene(pixels, shrimp, hidden)


def _recoloured(rng: Generator, pixels: Pixels) -> Pixels:
    saturation = 0 if rng.random() < 0.05 else rng.uniform(0.6, 1.3)
    mix = saturation * np.eye(3) + (1 - saturation) / 3 + rng.normal(0, 0.06, (3, 3)) * (saturation > 0)
    curve = (255 * np.linspace(0, 1, 256) ** np.exp(rng.normal(0, 0.2))).astype(np.float32)
    return np.asarray(np.clip(cv2.transform(cv2.LUT(pixels, curve), mix) + 0.5, 0, 255), np.uint8)
