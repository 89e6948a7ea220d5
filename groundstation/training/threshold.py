"""How sure the network must be. Chosen on pictures that it never trained on, none of them from a pond test set."""

from collections.abc import Sequence

import numpy as np

from groundstation.training.compose import Scene
from groundstation.vision.network import Network, centres, is_inside, shrink
from groundstation.vision.pictures import Pixels

_CANDIDATES = np.arange(-2, 2, 0.02)
_FALSE_PER_EMPTY_PICTURE = 0.1


def choose_threshold(network: Network, scenes: Sequence[Scene], empty: Sequence[Pixels]) -> float:
    """The score that counts made-up scenes best, among those that find almost nothing in real empty pictures."""
    errors = np.zeros(len(_CANDIDATES))
    for scene in scenes:
        height, width = scene.pixels.shape[:2]
        errors += np.abs(_counts(network, scene.pixels) - is_inside(scene.shrimp[:, :2], width, height).sum())
    false = np.mean([_counts(network, shrink(pixels)) for pixels in empty], axis=0)
    errors[false > max(_FALSE_PER_EMPTY_PICTURE, false.min())] = np.inf
    return float(_CANDIDATES[errors.argmin()])


def _counts(network: Network, pixels: Pixels) -> Pixels:
    scores = centres(network.planes(pixels), _CANDIDATES[0])[:, 2]
    return np.asarray((scores[:, None] > _CANDIDATES).sum(axis=0))
