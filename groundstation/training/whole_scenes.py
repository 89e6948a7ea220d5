"""Pictures of each kind at the small size at which their kind is told. Nothing in them is marked."""

import math

import numpy as np
from numpy.random import Generator

from groundstation.scenes import water
from groundstation.scenes.paint import log_uniform, pick
from groundstation.training.larvae_scenes import release, vessel
from groundstation.training.photos import Photos
from groundstation.training.pond_scenes import pond_scene
from groundstation.training.sample_scenes import on_another_surface
from groundstation.training.scene import Scene, backdrop, photograph, view
from groundstation.vision.kinds import POND


def pond(rng: Generator, photos: Photos, side: int) -> Scene:
    kind = rng.random()
    if kind < 0.57:
        return pond_scene(rng, photos, side)
    if kind < 0.88:
        pool = photos.feed if kind < 0.66 else photos.underwater
        return _glimpse(rng, Scene(pool[rng.integers(len(pool))]), side, log_uniform(rng, 1, 1.6))
    # Real shrimp, dim and behind water, are a pond too.
    seen = _glimpse(rng, photos.tables[rng.integers(len(photos.tables))], side, log_uniform(rng, 0.8, 1.2))
    canvas = on_another_surface(rng, photos, seen.pixels, 50)
    depth = np.full((side, side), rng.uniform(1.5, 3.5), np.float32)
    canvas = water.through(canvas, depth, pick(rng, water.COLOURS, 0.2, 0.12), rng.uniform(1, 2))
    return Scene(photograph(rng, canvas, rng.uniform(0.3, 1), rng.uniform(35, 120)))


def sample(rng: Generator, photos: Photos, side: int) -> Scene:
    kind = rng.random()
    if kind < 0.07:
        return _glimpse(rng, Scene(photos.baskets[rng.integers(len(photos.baskets))]), side)
    seen = _glimpse(rng, photos.any_table(rng), side)
    if kind < 0.5 or not seen.pixels[..., 3].mean() > 5:
        return Scene(np.ascontiguousarray(seen.pixels[..., :3]))
    canvas = on_another_surface(rng, photos, seen.pixels, 50)
    return Scene(photograph(rng, canvas, 0, min(max(255 * float(canvas.mean()), 70), 200)))


def larvae(rng: Generator, photos: Photos, side: int) -> Scene:
    if rng.random() < 0.6:
        basin = photos.basins[rng.integers(len(photos.basins))]
        return _glimpse(rng, basin, side, log_uniform(rng, 0.8, 3))
    canvas = vessel(rng, photos, 2 * side)
    if rng.random() < 0.4:
        canvas = 0.6 * canvas + 0.4 * backdrop(rng, photos.baskets, 2 * side, 600)
    release(rng, canvas, log_uniform(rng, 6, 26), round(log_uniform(rng, 25, 130)))
    return Scene(photograph(rng, canvas, 0, rng.uniform(120, 215))).resized(side, side)


def _glimpse(rng: Generator, photo: Scene, side: int, nearer: float = 1.0) -> Scene:
    height, width = photo.pixels.shape[:2]
    zoom = math.sqrt(POND.area_px / (height * width)) * nearer * log_uniform(rng, 0.8, 1.25)
    return view(rng, Scene(photo.pixels), side, zoom, rng.uniform(0.35, 0.65, 2) * (width, height), stretch=0.1)


PAINTERS = {"pond": pond, "sample": sample, "larvae": larvae}
