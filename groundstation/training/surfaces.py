"""What a phone photo has behind its animals: tables, trays, mats and basins of any colour."""

import math

import numpy as np
from numpy.random import Generator

from groundstation.scenes import bottoms, clutter, paint
from groundstation.scenes.paint import Canvas, Figure, Shadow, log_uniform
from groundstation.training.photos import Photos
from groundstation.training.scene import anywhere, backdrop


def any_surface(rng: Generator, photos: Photos, side: int) -> Canvas:
    kind, shape = rng.random(), (side, side)
    if kind < 0.25:
        return backdrop(rng, photos.dry, side, log_uniform(rng, 300, 1200))
    if kind < 0.37:
        return backdrop(rng, photos.underwater, side, log_uniform(rng, 400, 1200))
    if kind < 0.47:
        return bottoms.draw(rng, shape, bottoms.any_bottom(rng), log_uniform(rng, 400, 1200))
    canvas = paint.flat(shape, paint.any_colour(rng))
    grain = paint.clouds(rng, shape, log_uniform(rng, 1, 6), log_uniform(rng, 1, 30))
    canvas *= paint.three(1 + rng.uniform(0, 0.35) ** 2 * grain)
    if rng.random() < 0.45:
        paint.stamp(rng, canvas, _ruling(rng), anywhere(rng, side, side * rng.uniform(1, 3), 0), Shadow())
    for _ in range(rng.poisson(0.5)):
        thing = rng.choice(np.array([clutter.board, clutter.hoses, clutter.bubbles, clutter.pellets]))(rng)
        paint.stamp(rng, canvas, thing, anywhere(rng, side, side * log_uniform(rng, 0.4, 2)), Shadow())
    return canvas


def light(rng: Generator, canvas: Canvas) -> None:
    """Uneven light, the shadow of the phone, and glints."""
    shade = rng.uniform(0, 0.25) * paint.clouds(rng, canvas.shape, rng.uniform(60, 200))
    if rng.random() < 0.25:
        shade -= rng.uniform(0.2, 0.9) * np.clip(4 * paint.clouds(rng, canvas.shape, rng.uniform(60, 150)) - 1.5, 0, 1)
    canvas *= paint.three(np.exp(shade))
    if rng.random() < 0.2:
        glints = paint.rough_clouds(rng, canvas.shape, rng.uniform(8, 60)) - rng.uniform(1.3, 2.3)
        canvas += paint.three(np.clip(3 * glints, 0, 1) * rng.uniform(0.1, 0.6))


def _ruling(rng: Generator) -> Figure:
    """Lines, a grid or a weave."""
    lines, ink, pitch = Figure(), paint.any_colour(rng), log_uniform(rng, 0.02, 0.4)
    width, opacity = min(pitch / 3, log_uniform(rng, 0.003, 0.02)), rng.uniform(0.3, 1)
    for angle in (0, math.pi / 2, math.pi / 4)[: rng.integers(1, 4)]:
        along, across = paint.Pose(0, 0, angle, 1).axes
        for place in np.arange(-1, 1, pitch * (1 if angle != math.pi / 4 else 4)):
            lines.line([place * across - along, place * across + along], width, ink, opacity)
    return lines
