"""Post-larvae in a basin: real photos, the same larvae in other vessels, and drawn ones of many sizes."""

import math

import cv2
import numpy as np
from numpy.random import Generator

from groundstation.scenes import animals, clutter, paint
from groundstation.scenes.paint import Canvas, Pose, Shadow, log_uniform
from groundstation.training.photos import Photos
from groundstation.training.scene import Scene, anywhere, backdrop, photograph, rows, view
from groundstation.training.surfaces import any_surface, light
from groundstation.vision.kinds import LARVAE


def larvae_scene(rng: Generator, photos: Photos, side: int) -> Scene:
    kind = rng.random()
    if kind < 0.58:
        return _real(rng, photos, side, among_larvae=kind < 0.53)
    if kind < 0.76:
        return _empty(rng, photos, side)
    canvas = vessel(rng, photos, side)
    if kind < 0.85:
        real = _real(rng, photos, side, among_larvae=True)
        # Over their own pale basin, the larvae are a filter that can be laid on any other.
        canvas *= np.minimum(real.pixels / np.maximum(cv2.medianBlur(real.pixels, 21), 1), 1.05, dtype=np.float32)
        shrimp, blur_px = real.shrimp, 0.0
    else:
        length_px = log_uniform(rng, 11, 70)
        number = rng.poisson(min(22, log_uniform(rng, 0.15, 1) * (0.7 + side / length_px) ** 2))
        shrimp, blur_px = rows(release(rng, canvas, length_px, number)), rng.uniform(0.2, min(1.6, length_px / 12))
    light(rng, canvas)
    return Scene(photograph(rng, canvas, blur_px, rng.uniform(90, 215)), shrimp)


def vessel(rng: Generator, photos: Photos, side: int) -> Canvas:
    """A floor pale enough to show larvae, with a hint of pattern."""
    floor = paint.flat((side, side), 0.55 + 0.45 * paint.any_colour(rng))
    pattern = any_surface(rng, photos, side)
    floor *= 1 + rng.uniform(0, 0.6) ** 2 * (pattern - pattern.mean())
    if rng.random() < 0.2:
        paint.stamp(rng, floor, clutter.bubbles(rng), anywhere(rng, side, rng.uniform(40, 150)), Shadow())
    return floor


def release(rng: Generator, canvas: Canvas, length_px: float, number: int) -> list[Pose]:
    colour, placed = paint.pick(rng, animals.DARK[:5], 0.3), list[Pose]()
    shadow = (
        Shadow(rng.uniform(0, 0.15), rng.normal(0, 0.3), rng.normal(0, 0.3), 0.12) if rng.random() < 0.3 else Shadow()
    )
    for _ in range(number):
        pose = anywhere(rng, len(canvas), length_px * math.exp(rng.normal(0, 0.15)))
        if all(math.hypot(pose.x_px - each.x_px, pose.y_px - each.y_px) > 0.15 * length_px + 5 for each in placed):
            paint.stamp(rng, canvas, animals.larva(rng, paint.vary(rng, colour)), pose, shadow)
            placed.append(pose)
    return placed


def _real(rng: Generator, photos: Photos, side: int, among_larvae: bool) -> Scene:
    basin = photos.basins[rng.integers(len(photos.basins))]
    height, width = basin.pixels.shape[:2]
    zoom = math.sqrt(LARVAE.area_px / (height * width))
    zoom *= math.exp(rng.normal(0, 0.1)) if rng.random() < 0.7 else log_uniform(rng, 0.65, 2.2)
    centre = rng.random(2) * (width, height)
    if among_larvae:
        centre = basin.shrimp[rng.integers(len(basin.shrimp)), :2] + rng.normal(0, side / zoom / 4, 2)
    seen = view(rng, basin, side, zoom, centre)
    if rng.random() < 0.6:
        return seen
    canvas = seen.pixels.astype(np.float32) / 255
    return Scene(photograph(rng, canvas, rng.uniform(0, 1), 255 * canvas.mean() * rng.uniform(0.5, 1.1)), seen.shrimp)


def _empty(rng: Generator, photos: Photos, side: int) -> Scene:
    if rng.random() < 0.15:
        canvas = any_surface(rng, photos, side)
    else:
        pool = (photos.baskets, photos.baskets, photos.feed, photos.underwater)[rng.integers(4)]
        # Most of any photo is plain, and teaches nothing.
        tries = [backdrop(rng, pool, side, log_uniform(rng, 700, 1800)) for _ in range(rng.integers(1, 4))]
        canvas = max(tries, key=lambda each: float(np.abs(each - cv2.blur(each, (9, 9))).mean()))
    return Scene(photograph(rng, canvas, rng.uniform(0, 0.7), 255 * canvas.mean() * rng.uniform(0.7, 1.2)))
