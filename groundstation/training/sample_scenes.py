"""Netted shrimp on a table: real photos, the same on other surfaces, and new arrangements of their animals."""

import math

import cv2
import numpy as np
from numpy.random import Generator

from groundstation.scenes import animals, paint
from groundstation.scenes.paint import Canvas, Figure, Pose, Shadow, log_uniform
from groundstation.training.outlines import CUTOUT_LENGTHS
from groundstation.training.photos import Photos
from groundstation.training.scene import Scene, any_shadow, anywhere, paste, photograph, rows, view
from groundstation.training.surfaces import any_surface, light


def sample_scene(rng: Generator, photos: Photos, side: int) -> Scene:
    # Most are near the length at which samples are counted. The rest teach the first look, which finds that scale.
    length_px = log_uniform(rng, 55, 110) if rng.random() < 0.7 else log_uniform(rng, 22, 220)
    kind = rng.random()
    if kind < 0.1:
        canvas, shrimp = any_surface(rng, photos, side), rows([])
    elif kind < 0.7:
        real = _real(rng, photos, side, length_px)
        canvas, shrimp = real.pixels[..., :3].astype(np.float32) / 255, real.shrimp
        if kind < 0.42:
            canvas = on_another_surface(rng, photos, real.pixels, length_px)
    else:
        canvas = any_surface(rng, photos, side)
        shrimp = rows(_arrange(rng, canvas, photos, length_px))
    light(rng, canvas)
    mean_level = min(max(255 * float(canvas.mean()) * math.exp(rng.normal(0, 0.2)), 40), 215)
    return Scene(photograph(rng, canvas, rng.uniform(0, 1) ** 2 * length_px / 55, mean_level), shrimp)


def on_another_surface(rng: Generator, photos: Photos, bgra: Canvas, length_px: float) -> Canvas:
    canvas = any_surface(rng, photos, len(bgra))
    cover = cv2.GaussianBlur(bgra[..., 3].astype(np.float32) / 255, (0, 0), 0.6) * min(1.0, rng.uniform(0.75, 1.4))
    ink = bgra[..., :3] * paint.flat(canvas.shape, _tint(rng) / 255) * paint.three(cover)
    paint.lay(canvas, ink, cover, any_shadow(rng), length_px / 2)
    return canvas


def _tint(rng: Generator) -> Canvas:
    return np.asarray(np.exp(rng.normal(0, 0.3) + rng.normal(0, 0.08, 3)), np.float32)


def _real(rng: Generator, photos: Photos, side: int, length_px: float) -> Scene:
    table = photos.any_table(rng)
    zoom = min(length_px / float(np.median(table.shrimp[:, 2])), 1.6)
    height, width = table.pixels.shape[:2]
    centre = table.shrimp[rng.integers(len(table.shrimp)), :2] + rng.normal(0, side / zoom / 4, 2)
    room = min(0.4 * side / zoom, height / 2, width / 2)
    return view(rng, table, side, zoom, np.clip(centre, room, (width - room, height - room)), stretch=0.1)


def _arrange(rng: Generator, canvas: Canvas, photos: Photos, length_px: float) -> list[Pose]:
    """Scattered or side by side, touching, but never so hidden that nobody could count them."""
    side, shadow, tint = len(canvas), any_shadow(rng), _tint(rng)
    shadow = Shadow(shadow.depth, shadow.right / 2, shadow.down / 2, shadow.softness / 2)
    drawn, aligned = rng.random() < 0.12, rng.random() < 0.4
    heading, overlap = rng.uniform(0, math.tau), rng.uniform(0, 0.35)
    taken = np.zeros((side, side), np.float32)
    placed: list[Pose] = []
    for _ in range(min(45, 1 + rng.poisson(log_uniform(rng, 0.5, 5) * (0.6 + side / length_px) ** 2))):
        pose = anywhere(rng, side, length_px * math.exp(rng.normal(0, 0.13)), overhang=0.3)
        if aligned:
            pose = Pose(pose.x_px, pose.y_px, rng.normal(heading, 0.2), pose.length_px)
        if any(math.hypot(pose.x_px - each.x_px, pose.y_px - each.y_px) < 0.18 * length_px for each in placed):
            continue
        before = canvas.copy()
        if drawn:
            paint.stamp(rng, canvas, animals.vannamei(rng) if rng.random() < 0.6 else animals.prawn(rng), pose, shadow)
        else:
            paint.stamp(rng, canvas, _feelers(rng), pose, Shadow())
            cutout = photos.cutouts[rng.integers(len(photos.cutouts))][:: rng.choice([-1, 1])]
            whole = Pose(pose.x_px, pose.y_px, pose.angle_rad, CUTOUT_LENGTHS * pose.length_px)
            own = tint * math.exp(rng.normal(0, 0.1))
            cover = paste(canvas, cutout, whole, rng.uniform(0.85, 1.15), own, min(1.0, rng.uniform(0.8, 1.4)), shadow)
            if (cover * taken).sum() > overlap * cover.sum():
                canvas[:] = before
                continue
            taken = np.maximum(taken, cover)
        placed.append(pose)
    return placed


def _feelers(rng: Generator) -> Figure:
    whips, colour = Figure(), paint.vary(rng, paint.rgb(0.45, 0.28, 0.22), 0.4)
    for _ in range(2):
        whip = paint.wander(rng, (0.4, 0), rng.normal(0, 1.5), rng.uniform(0.2, 1.2), 1.5, 12)
        whips.line(whip, 0.007, colour, rng.uniform(0.2, 1))
    return whips
