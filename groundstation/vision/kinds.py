"""The kinds of picture, and the scale at which each is counted."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class Limits:
    """Past these, a picture is declined. They are set a little short of where its count starts to fall."""

    area_px: int  # at which it is judged
    most_burnt: float  # the share that may be pure white
    least_detail_levels: float
    blurs_px: tuple[float, float]  # sharpness is how much steeper its edges are under the first than the second
    least_sharpness: float


@dataclass(frozen=True)
class Kind:
    """Lengths are in pixels of the working picture, which has about `area_px` whatever the camera's resolution."""

    name: str
    area_px: int
    stride_px: int  # the side of a cell in the network's answer
    surroundings_px: float  # each pixel is seen against this much around it
    least_spread_levels: float  # fainter detail than this is not stretched to full contrast
    limits: Limits
    same_animal: float  # marks nearer than this share of its length are one
    sure_score: float = 0.0
    fewest_sure: int = 1  # Without this many sure marks, or half of all, the rest are taken for dirt and patterns.
    crowded: bool = False  # animals lie in neighbouring cells, so a mark need not be a peak
    border: float = 0.0  # at each edge, as a share of the width or height. Stored counts and corrections rest on it.

    def counts(self, shrimp: NDArray[Any], width: float, height: float) -> NDArray[np.bool_]:
        """The edge rule, for rows that start with the centres of bodies: those inside the border count."""
        shares = shrimp[:, :2] / (width, height)
        return np.asarray(((shares >= self.border) & (shares < 1 - self.border)).all(axis=1))

    @property
    def counted_share(self) -> float:
        """Of a picture's area."""
        return (1 - 2 * self.border) ** 2


POND = Kind(
    "pond",
    320 * 176,
    8,
    22,
    1.5,
    Limits(320 * 176, 0.2, 6, (0.8, 4), 1.85),
    same_animal=0.15,
    sure_score=0.3,
    border=0.04,
)
SAMPLE = Kind("sample", 320 * 320, 4, 48, 8, Limits(320 * 320, 0.75, 9, (1, 5), 1.7), same_animal=0.11, sure_score=0.85)
LARVAE = Kind(
    "larvae",
    1280 * 768,
    4,
    24,
    5,
    Limits(640 * 384, 0.55, 13, (0.3, 1.5), 1.45),
    same_animal=0.33,
    sure_score=0.52,
    fewest_sure=5,
    crowded=True,
)
BY_NAME = {kind.name: kind for kind in (POND, SAMPLE, LARVAE)}
