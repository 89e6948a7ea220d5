"""Made-up pond scenes with known shrimp, as varied as we can make them, at the scale at which the counter works."""

import math

import cv2
import numpy as np
from numpy.random import Generator

from groundstation.scenes import animals, bottoms, clutter, paint, target, water
from groundstation.scenes.paint import Canvas, Pose, Shadow, log_uniform
from groundstation.training.photos import Photos
from groundstation.training.scene import Scene, any_shadow, anywhere, backdrop, paste, photograph, rows

# Scenes are drawn a third larger and then shrunk, as every picture is. All lengths here are of the drawing.
_DRAWN_LARGER = 4 / 3
_SHORTEST_PX, _YOUNG_PX, _LONGEST_PX = 34, 40, 150
# A shrimp that changes the bottom under it by less than this is left out, as nobody could mark it.
_FAINTEST, _FAINTEST_THROUGH_WATER = 0.06, 0.0065


def pond_scene(rng: Generator, photos: Photos, side: int) -> Scene:
    return _draw(rng, photos, round(side * _DRAWN_LARGER)).resized(side, side)


def _draw(rng: Generator, photos: Photos, side: int) -> Scene:
    kind, mean_level = rng.random(), rng.uniform(33, 133)
    if kind < 0.08:
        return Scene(photograph(rng, _photo(rng, photos, side), rng.uniform(0, 0.6), mean_level))
    farm = kind < 0.33  # A crop of vannamei in murky water. The others are anything, in water clear enough to tell.
    length_px = _YOUNG_PX * (_LONGEST_PX / _YOUNG_PX) ** rng.random() ** 1.3 if farm else log_uniform(rng, 42, 105)
    if rng.random() < (0.1 if farm else 0.35):
        canvas = _photo(rng, photos, side)
        canvas += (paint.flat(canvas.shape, np.array(cv2.mean(canvas)[:3])) - canvas) * rng.uniform(0, 0.6)
    else:
        canvas = bottoms.draw(rng, (side, side), bottoms.any_bottom(rng), log_uniform(rng, 400, 1200))
    shadow = any_shadow(rng)
    shelters = _strew(rng, canvas, photos, shadow, length_px, 0.1 if farm else 1.3)
    optical_depth = rng.uniform(1.5, 5.6) if farm else 2.2 * rng.random() ** 2.5
    faintest = max(_FAINTEST, _FAINTEST_THROUGH_WATER * math.exp((1 - water.NUDGED_SHARE) * optical_depth))
    shrimp = _stock(rng, canvas, photos, shadow, length_px, farm, faintest, shelters)
    if rng.random() < 0.15:
        paint.stamp(rng, canvas, clutter.bubbles(rng), anywhere(rng, side, rng.uniform(40, 150)), Shadow())
    if rng.random() < (0.4 if farm else 0.05):
        plate_px = rng.uniform(24, 42)
        x, y = np.abs(rng.integers(2, size=2) * side - plate_px * rng.uniform(0.5, 1, 2))
        target.draw(rng, canvas, x, y, plate_px, plate_px)
    canvas = _immerse(rng, canvas, optical_depth, length_px)
    hidden = np.zeros((side, side), np.float32)
    if rng.random() < 0.07:
        hidden = water.plume(rng, canvas, rng.uniform(0.15, 0.9), rng.uniform(60, 200))
        at = np.clip(rows(shrimp)[:, :2], 0, side - 1).astype(int)
        shrimp = [pose for pose, (x, y) in zip(shrimp, at, strict=True) if hidden[y, x] < 0.7]
    pixels = photograph(rng, canvas, rng.random() ** 2 * min(1.5, length_px / 55), mean_level)
    return Scene(pixels, rows(shrimp), cv2.resize(hidden, (24, 24), interpolation=cv2.INTER_AREA))


def _photo(rng: Generator, photos: Photos, side: int) -> Canvas:
    return backdrop(rng, photos.underwater if rng.random() < 0.85 else photos.dry, side, log_uniform(rng, 320, 800))


def _strew(rng: Generator, canvas: Canvas, photos: Photos, shadow: Shadow, length_px: float, mean: float) -> list[Pose]:
    """Everything that is not a shrimp, with this mean number of gear and of fish. Returns where the gear lies."""
    side = len(canvas)
    for _ in range(rng.poisson(1.1)):
        litter = clutter.LITTER[rng.integers(len(clutter.LITTER))](rng)
        pose = anywhere(rng, side, log_uniform(rng, 30, 130))
        paint.stamp(rng, canvas, litter, pose, shadow if rng.random() < 0.3 else Shadow())
    for _ in range(rng.poisson(mean / 3)):
        paint.stamp(rng, canvas, clutter.rod(rng), anywhere(rng, side, log_uniform(rng, 40, 160)), shadow)
    shelters = [anywhere(rng, side, log_uniform(rng, 70, 260)) for _ in range(rng.poisson(mean))]
    for pose in shelters:
        paint.stamp(rng, canvas, clutter.GEAR[rng.integers(len(clutter.GEAR))](rng), pose, shadow)
    # Scraps of real photos, or whatever has a real texture would pass for a shrimp.
    for _ in range(rng.poisson(mean / 2)):
        scrap = np.dstack([_photo(rng, photos, 64).clip(0, 1), paint.blot(rng, 64)])
        pose, tint = anywhere(rng, side, log_uniform(rng, 25, 130)), paint.vary(rng, paint.rgb(0.7, 0.6, 0.5), 0.4)
        paste(canvas, (255 * scrap).astype(np.uint8), pose, rng.uniform(0.3, 1), tint, 1, shadow)
    for _ in range(rng.poisson(2 * mean * rng.exponential())):
        height = log_uniform(rng, 1, 4)
        swimming = Shadow(shadow.depth, height * shadow.right, height * shadow.down, shadow.softness)
        size_px = log_uniform(rng, 18, max(55, 0.9 * length_px))
        paint.stamp(rng, canvas, animals.fish(rng), anywhere(rng, side, size_px), swimming)
    return shelters


def _stock(
    rng: Generator,
    canvas: Canvas,
    photos: Photos,
    shadow: Shadow,
    length_px: float,
    farm: bool,
    faintest: float,
    shelters: list[Pose],
) -> list[Pose]:
    side = len(canvas)
    per_side2 = log_uniform(rng, 3, 14) * math.sqrt(100 / length_px) if farm else log_uniform(rng, 2, 6)
    colour = paint.pick(rng, animals.PALE, 0.2)
    placed: list[Pose] = []
    for _ in range(rng.poisson(per_side2 * (1 + 0.5 * length_px / side) ** 2)):
        size_px = max(_SHORTEST_PX, length_px * math.exp(rng.normal(0, 0.1 if farm else 0.22)))
        pose = anywhere(rng, side, size_px, overhang=0.25)
        if shelters and rng.random() < 0.3:  # Shrimp gather on and beside whatever gives cover.
            cover = shelters[rng.integers(len(shelters))]
            x, y = rng.normal((cover.x_px, cover.y_px), cover.length_px / 5)
            pose = Pose(x, y, pose.angle_rad, size_px) if 0 < x < side and 0 < y < side else pose
        if any(math.hypot(pose.x_px - each.x_px, pose.y_px - each.y_px) < max(9, 0.15 * size_px) for each in placed):
            continue
        before, kind = canvas.copy(), rng.random()
        if kind < (0.05 if farm else 0.15):
            _real_body(rng, canvas, photos, pose, shadow)
        elif farm:
            paint.stamp(rng, canvas, animals.vannamei(rng, colour), pose, shadow)
        else:
            paint.stamp(rng, canvas, animals.vannamei(rng) if kind < 0.25 else animals.prawn(rng), pose, shadow)
        if _change(before, canvas, pose) > faintest:
            placed.append(pose)
        else:
            canvas[:] = before
    return placed


def _real_body(rng: Generator, canvas: Canvas, photos: Photos, pose: Pose, shadow: Shadow) -> None:
    """A shrimp cut from a photo. Its outline has no limbs, so most get drawn ones."""
    cutout = photos.straight_cutouts[rng.integers(len(photos.straight_cutouts))]
    tint = paint.vary(rng, paint.rgb(0.72, 0.6, 0.5), 0.35, 0.1)
    if rng.random() < 0.85:
        paint.stamp(rng, canvas, animals.limbs(rng, 0.07, tint * 0.45), pose, shadow)
    paste(canvas, cutout[:: rng.choice([-1, 1])], pose, rng.uniform(0.8, 1.25), tint, rng.uniform(0.7, 1), shadow)


def _change(before: Canvas, after: Canvas, pose: Pose) -> float:
    along, across = np.meshgrid(np.linspace(-0.4, 0.4, 15), (-0.03, 0.03))
    points = (np.transpose([along.ravel(), across.ravel()]) @ pose.axes + (pose.x_px, pose.y_px)).astype(int)
    xs, ys = points[((points >= 0) & (points < len(before))).all(axis=1)].T
    if not len(xs):
        return math.inf
    # In clear water a small change shows well on a dark ground.
    return float(np.abs(after[ys, xs] - before[ys, xs]).mean() / min(1.0, 0.55 + 1.5 * before[ys, xs].mean()))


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
    if rng.random() < 0.15:
        canvas = water.smear(canvas, rng.uniform(0, length_px / 12), rng.uniform(0, math.pi))
    return canvas
