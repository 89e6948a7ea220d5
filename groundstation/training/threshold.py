"""How sure a network must be. No picture of a pond test set has a say in it."""

from collections.abc import Iterable, Iterator

import numpy as np
from numpy.random import Generator

from groundstation.training.photos import Photos
from groundstation.training.recipes import Recipe
from groundstation.vision.finding import look_at
from groundstation.vision.kinds import LARVAE, POND
from groundstation.vision.network import Network
from groundstation.vision.peaks import SURENESS
from groundstation.vision.pictures import Photo, Pixels
from groundstation.vision.view import View
from groundstation.vision.working import Floats, to_area

_CANDIDATES = np.arange(-2, 2, 0.02)
_SCENES = 1000
_FALSE_PER_EMPTY_PICTURE = 1 / 40
_FLOOR_MARGIN = 0.1  # Those pictures are few, and have no litter of a pond's.


def choose_threshold(network: Network, recipe: Recipe, photos: Photos, rng: Generator) -> float:
    """The score that counts an exam best. A pond's must also find almost nothing in real, unseen, empty pictures."""
    errors = _miscounts(network, _exam(recipe, photos, rng))
    if recipe.kind is POND:
        empty = [(to_area(pixels, POND.area_px), 0) for pixels in photos.unseen_empty]
        false = _miscounts(network, empty) / len(empty)
        floor = _CANDIDATES[false <= max(_FALSE_PER_EMPTY_PICTURE, false.min())].min() + _FLOOR_MARGIN
        errors[floor - 1e-9 > _CANDIDATES] = np.inf
    return float(_CANDIDATES[errors.argmin()])


def _exam(recipe: Recipe, photos: Photos, rng: Generator) -> Iterator[tuple[Pixels, int]]:
    """Fresh scenes; for larvae, whose total must be exact, the real training photos."""
    if recipe.kind is LARVAE:
        yield from ((to_area(basin.pixels, LARVAE.area_px), len(basin.shrimp)) for basin in photos.basins)
        return
    for _ in range(_SCENES):
        scene = recipe.scene(photos, rng)
        yield scene.pixels, int(recipe.kind.counts(scene.shrimp, recipe.side_px, recipe.side_px).sum())


def _miscounts(network: Network, exam: Iterable[tuple[Pixels, int]]) -> Floats:
    errors = np.zeros(len(_CANDIDATES))
    for pixels, truth in exam:
        scores = look_at(network, View(Photo.of(pixels), pixels.size / 3)).shrimp(_CANDIDATES[0])[:, SURENESS]
        errors += np.abs((scores[:, None] > _CANDIDATES).sum(axis=0) - truth)
    return errors
