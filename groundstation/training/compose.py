"""Made-up pond scenes with known shrimp, as varied as we can make them, at the scale at which the counter works."""

import math
from dataclasses import dataclass

import cv2
import numpy as np
from numpy.random import Generator

from groundstation.scenes import animals, bottoms, clutter, paint, target, water
from groundstation.scenes.paint import Canvas, Pose, Shadow, log_uniform
from groundstation.training.photos import Photos
from groundstation.vision.pictures import Pixels

SHORTEST_PX, LONGEST_PX = 28, 170
# A shrimp that changes the bottom under it by less than this is left out, as nobody could mark it.
_FAINTEST, _FAINTEST_THROUGH_WATER = 0.045, 0.005


@dataclass(frozen=True)
class Scene:
    """`shrimp` has rows of (x, y, length) in pixels, and includes those whose centres lie outside the picture."""

    pixels: Pixels
    shrimp: Canvas


def compose(rng: Generator, photos: Photos, side: int) -> Scene:
    kind = rng.random()
    if kind < 0.06:
        empty = _photo_crop(rng, photos, side)
        return Scene(_camera(rng, empty, rng.uniform(0, 0.6)), np.empty((0, 3)))
    farm = kind < 0.33  # A crop of vannamei in murky water. The others are anything, in water clear enough to tell.
    length_px = log_uniform(rng, 42, LONGEST_PX) if farm else log_uniform(rng, SHORTEST_PX + 6, 125)
    if rng.random() < (0.1 if farm else 0.35):
        canvas = _photo_crop(rng, photos, side)
        canvas += (paint.flat(canvas.shape, np.array(cv2.mean(canvas)[:3])) - canvas) * rng.uniform(0, 0.6)
    else:
        canvas = bottoms.draw(rng, (side, side), bottoms.any_bottom(rng), log_uniform(rng, 400, 1200))
    shadow = Shadow()
    if rng.random() < 0.7:
        right, down = rng.normal(0, log_uniform(rng, 0.02, 0.1), 2)
        shadow = Shadow(rng.uniform(0.15, 0.7), right, down, rng.uniform(0.01, 0.06))

    _strew(rng, canvas, shadow, length_px, gear=0.15 if farm else 1.0, fish=0.15 if farm else 1.6)
    optical_depth = rng.uniform(1.5, 6.2) if farm else rng.uniform(0, 1.6) ** 2
    faintest = max(_FAINTEST, _FAINTEST_THROUGH_WATER * math.exp((1 - water.NUDGED_SHARE) * optical_depth))
    shrimp = _stock(rng, canvas, photos, shadow, length_px, farm, faintest)
    if rng.random() < 0.15:
        paint.stamp(rng, canvas, clutter.bubbles(rng), _anywhere(rng, side, rng.uniform(40, 150)), Shadow())
    if rng.random() < (0.4 if farm else 0.05):
        plate_px = rng.uniform(24, 42)
        x, y = np.abs(rng.integers(2, size=2) * side - plate_px * rng.uniform(0.5, 1, 2))
        target.draw(rng, canvas, x, y, plate_px, plate_px)
    canvas = _immerse(rng, canvas, optical_depth, length_px)
    return Scene(_camera(rng, canvas, rng.uniform(0, min(1.5, length_px / 45))), shrimp)


def _photo_crop(rng: Generator, photos: Photos, side: int) -> Canvas:
    pool = photos.underwater if rng.random() < 0.85 else photos.dry
    photo = pool[rng.integers(len(pool))]
    height, width = photo.shape[:2]
    zoom = log_uniform(rng, 320, 800) / max(height, width)
    photo = cv2.resize(photo, None, fx=zoom, fy=zoom)
    centre = rng.uniform(0.25, 0.75, 2) * photo.shape[1::-1]
    turn: Canvas = cv2.getRotationMatrix2D(centre.tolist(), rng.uniform(0, 360), 1)
    turn[:, 2] += side / 2 - centre
    crop = cv2.warpAffine(photo, turn, (side, side), borderMode=cv2.BORDER_REFLECT).astype(np.float32) / 255
    return np.ascontiguousarray(crop[..., rng.permutation(3)]) if rng.random() < 0.25 else crop


def _anywhere(rng: Generator, side: int, length_px: float, overhang: float = 0.2) -> Pose:
    x, y = rng.uniform(-overhang * length_px, side + overhang * length_px, 2)
    return Pose(x, y, rng.uniform(0, math.tau), length_px)


def _strew(rng: Generator, canvas: Canvas, shadow: Shadow, length_px: float, gear: float, fish: float) -> None:
    """Everything that is not a shrimp; `gear` and `fish` are mean numbers."""
    side = len(canvas)
    for _ in range(rng.poisson(1.1)):
        litter = clutter.LITTER[rng.integers(len(clutter.LITTER))](rng)
        pose = _anywhere(rng, side, log_uniform(rng, 30, 130))
        paint.stamp(rng, canvas, litter, pose, shadow if rng.random() < 0.3 else Shadow())
    for _ in range(rng.poisson(gear)):
        thing = clutter.GEAR[rng.integers(len(clutter.GEAR))](rng)
        paint.stamp(rng, canvas, thing, _anywhere(rng, side, log_uniform(rng, 60, 260)), shadow)
    for _ in range(rng.poisson(fish * rng.exponential())):
        swimming = Shadow(shadow.depth, 2 * shadow.right, 2 * shadow.down, 1.5 * shadow.softness)
        size_px = log_uniform(rng, 14, max(60, length_px))
        paint.stamp(rng, canvas, animals.fish(rng), _anywhere(rng, side, size_px), swimming)


def _stock(
    rng: Generator, canvas: Canvas, photos: Photos, shadow: Shadow, length_px: float, farm: bool, faintest: float
) -> Canvas:
    side = len(canvas)
    per_side2 = log_uniform(rng, 2, 11) if farm else log_uniform(rng, 1.5, 5)
    colour = paint.pick(rng, animals.PALE, 0.2)
    placed: list[tuple[float, float, float]] = []
    for _ in range(rng.poisson(per_side2 * (1 + 0.8 * length_px / side) ** 2)):
        size_px = max(SHORTEST_PX, length_px * math.exp(rng.normal(0, 0.1 if farm else 0.22)))
        pose = _anywhere(rng, side, size_px, overhang=0.4)
        if any(math.hypot(pose.x_px - x, pose.y_px - y) < max(12, 0.2 * size_px) for x, y, _ in placed):
            continue
        before, kind = canvas.copy(), rng.random()
        if kind < (0.05 if farm else 0.12):
            _paste(rng, canvas, photos.cutouts[rng.integers(len(photos.cutouts))], pose, shadow)
        elif farm:
            paint.stamp(rng, canvas, animals.vannamei(rng, colour), pose, shadow)
        else:
            paint.stamp(rng, canvas, animals.vannamei(rng) if kind < 0.24 else animals.prawn(rng), pose, shadow)
        if _change(before, canvas, pose) > faintest:
            placed.append((pose.x_px, pose.y_px, size_px))
        else:
            canvas[:] = before
    return np.array(placed).reshape(-1, 3)


def _change(before: Canvas, after: Canvas, pose: Pose) -> float:
    along, across = np.meshgrid(np.linspace(-0.4, 0.4, 15), (-0.03, 0.03))
    points = (np.transpose([along.ravel(), across.ravel()]) @ pose.axes + (pose.x_px, pose.y_px)).astype(int)
    xs, ys = points[((points >= 0) & (points < len(before))).all(axis=1)].T
    return float(np.abs(after[ys, xs] - before[ys, xs]).mean()) if len(xs) else math.inf


def _paste(rng: Generator, canvas: Canvas, cutout: Pixels, pose: Pose, shadow: Shadow) -> None:
    size = round(pose.length_px), round(pose.length_px * rng.uniform(0.38, 0.55))
    sprite = cv2.resize(cutout[:: rng.choice([-1, 1])], size, interpolation=cv2.INTER_AREA)
    turn: Canvas = cv2.getRotationMatrix2D((size[0] / 2, size[1] / 2), -math.degrees(pose.angle_rad), 1)
    turn[:, 2] += (pose.x_px - size[0] / 2, pose.y_px - size[1] / 2)
    layer = cv2.warpAffine(sprite, turn, canvas.shape[1::-1]).astype(np.float32) / 255
    opacity = layer[..., 3] * rng.uniform(0.65, 1)
    tint = paint.flat(canvas.shape, paint.vary(rng, paint.rgb(0.8, 0.75, 0.65), 0.35))
    paint.lay(canvas, layer[..., :3] * tint * paint.three(opacity), opacity, shadow, pose.length_px)


def _immerse(rng: Generator, canvas: Canvas, optical_depth: float, length_px: float) -> Canvas:
    shape = canvas.shape
    light = rng.uniform(0, 0.3) * paint.clouds(rng, shape, rng.uniform(50, 200))
    if rng.random() < 0.25:  # sunlight through ripples
        light += rng.uniform(0.03, 0.15) * paint.clouds(rng, shape, rng.uniform(5, 25), rng.uniform(1, 8))
    if rng.random() < 0.25:  # the shadow of something overhead
        light -= rng.uniform(0.3, 1) * np.clip(3 * paint.clouds(rng, shape, rng.uniform(40, 110)) - 1.5, 0, 1)
    canvas *= paint.three(np.exp(light))
    depth = optical_depth * np.exp(0.1 * paint.clouds(rng, shape, 150))
    blur_px = rng.uniform(0.4, 1.1) * math.sqrt(optical_depth) * min(1, length_px / 50)
    canvas = water.through(canvas, depth, paint.pick(rng, water.COLOURS, 0.2, 0.12), blur_px)
    if rng.random() < 0.5:
        water.specks(rng, canvas, int(rng.integers(3, 50)), rng.uniform(0.5, 1.6), log_uniform(rng, 0.02, 0.2))
    if rng.random() < 0.15:  # the lamp's glare
        ys, xs = ((np.arange(shape[0], dtype=np.float32) - at) / rng.uniform(6, 60) for at in rng.random(2) * shape[0])
        glare = np.outer(np.exp(-(ys**2)), np.exp(-(xs**2))).astype(np.float32)
        canvas += paint.three(glare * (rng.uniform(0.1, 0.6) * math.exp(-optical_depth / 4)))
    canvas *= paint.three(np.exp(rng.uniform(0, 0.12) * paint.clouds(rng, shape, 200)))
    if rng.random() < 0.25:
        canvas = water.smear(canvas, rng.uniform(0, length_px / 11), rng.uniform(0, math.pi))
    return canvas


def _camera(rng: Generator, canvas: Canvas, blur_px: float) -> Pixels:
    if blur_px > 0.35:
        canvas = cv2.GaussianBlur(canvas, (0, 0), blur_px)
    balance = np.exp(rng.normal(0, 0.12, 3))
    if rng.random() < 0.3:
        balance[2] *= rng.uniform(0.4, 1)
    gain = 255 * rng.uniform(0.18, 0.5) / max(float(np.mean(cv2.mean(canvas)[:3] * balance)), 0.02)
    levels: Canvas = cv2.transform(canvas, np.diag(gain * balance))
    contrast = float(cv2.meanStdDev(levels - cv2.blur(levels, (31, 31)))[1].mean())
    noise = min(log_uniform(rng, 0.3, 3), max(0.6, contrast / 3))
    levels += paint.three(noise * rng.standard_normal(canvas.shape[:2], np.float32))
    levels += cv2.resize(noise * 0.6 * rng.standard_normal((48, 48, 3), np.float32), canvas.shape[1::-1])
    pixels: Pixels = np.clip(levels + 0.5, 0, 255).astype(np.uint8)
    if contrast > 4 and rng.random() < 0.5:
        encoded = cv2.imencode(".jpg", pixels, [cv2.IMWRITE_JPEG_QUALITY, int(rng.integers(55, 96))])[1]
        pixels = np.asarray(cv2.imdecode(encoded, cv2.IMREAD_COLOR))
    return pixels
