"""The bare bottom: liner, concrete or mud, with what grows and settles on it."""

from dataclasses import dataclass

import cv2
import numpy as np
from numpy.random import Generator

from groundstation.scenes import paint
from groundstation.scenes.paint import Canvas, Colour, rgb

BLACK_LINER = rgb(0.13, 0.13, 0.14)
MUD = rgb(0.27, 0.23, 0.17)
CONCRETE = rgb(0.55, 0.54, 0.50)
_LINERS = (BLACK_LINER, BLACK_LINER, CONCRETE, rgb(0.15, 0.45, 0.68), rgb(0.35, 0.52, 0.58), rgb(0.2, 0.45, 0.35))
_ALGAE = (rgb(0.20, 0.28, 0.10), rgb(0.12, 0.18, 0.09), rgb(0.32, 0.32, 0.14), rgb(0.28, 0.21, 0.10))
_SILT = (MUD, rgb(0.36, 0.33, 0.26), rgb(0.12, 0.11, 0.09))


@dataclass(frozen=True)
class Bottom:
    """`grain` is the relief as a share of the brightness; `algae` and `silt` run from bare (0) to covered (1)."""

    colour: Colour
    lined: bool
    grain: float
    algae: float
    silt: float


def any_bottom(rng: Generator) -> Bottom:
    if rng.random() < 0.22:
        earth = paint.pick(rng, (MUD, rgb(0.55, 0.49, 0.36)), 0.3)
        return Bottom(earth, False, rng.uniform(0.04, 0.2), rng.random() ** 3, rng.random())
    colour = paint.pick(rng, _LINERS, 0.25, 0.12) if rng.random() < 0.85 else paint.any_colour(rng)
    return Bottom(colour, True, rng.uniform(0, 0.06), max(0, rng.uniform(-0.6, 1)), max(0, rng.uniform(-0.8, 0.7)))


def draw(rng: Generator, shape: tuple[int, int], bottom: Bottom, px_per_m: float) -> Canvas:
    canvas = paint.flat(shape, bottom.colour)
    for cover, colours in ((bottom.silt, _SILT), (bottom.algae, _ALGAE)):
        if cover > 0:
            patches = paint.rough_clouds(rng, shape, px_per_m * rng.uniform(0.04, 0.2), rng.uniform(0.4, 0.9))
            patches += rng.uniform(0, 0.8) * paint.clouds(rng, shape, max(1.2, px_per_m * rng.uniform(0.001, 0.004)))
            thickness = np.clip((patches + 3.5 * cover - 1.8) * rng.uniform(0.25, 0.9), 0, 1)
            paint.coat(canvas, paint.pick(rng, colours), thickness * rng.uniform(0.5, 0.95))
    relief = 1 + bottom.grain * paint.rough_clouds(rng, shape, px_per_m * rng.uniform(0.008, 0.05), 0.9)
    if bottom.lined:
        relief += _creases(rng, shape, px_per_m)
    canvas *= paint.three(relief)
    return canvas


def _creases(rng: Generator, shape: tuple[int, int], px_per_m: float) -> Canvas:
    """Seams and folds: each has a lit side and a shaded one."""
    relief = np.zeros(shape, np.float32)
    for _ in range(rng.poisson(2)):
        middle, angle = rng.random(2) * shape[::-1], rng.uniform(0, 2 * np.pi)
        length = px_per_m * rng.uniform(0.1, 0.7)
        start = middle - length / 2 * np.array([np.cos(angle), np.sin(angle)])
        line = paint.wander(rng, start, angle, length, rng.uniform(0, 0.3)).astype(np.int32)
        width = max(1, round(px_per_m * paint.log_uniform(rng, 0.001, 0.005)))
        cv2.polylines(relief, [line + width], False, -rng.uniform(0.03, 0.3), width)
        cv2.polylines(relief, [line], False, rng.uniform(0, 0.4), width)
    return cv2.GaussianBlur(relief, (0, 0), rng.uniform(0.6, 1.5))
