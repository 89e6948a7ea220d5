"""The kinds of picture, and the scale at which each is counted."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class Kind:
    """Lengths are in pixels of the working picture, which has about `area_px` whatever the camera's resolution."""

    name: str
    area_px: int
    stride_px: int  # the side of a cell in the network's answer
    surroundings_px: float  # each pixel is seen against this much around it
    least_spread_levels: float  # fainter detail than this is not stretched to full contrast
    judged_px: int  # the area at which its quality is judged
    most_burnt: float  # the share of it that may be pure white
    border: float = 0.0  # a share of the short side

    def counts(self, shrimp: NDArray[Any], width: float, height: float) -> NDArray[np.bool_]:
        """The edge rule, for rows that start with the centres of bodies: those inside the border count."""
        border = self.border * min(width, height)
        return np.asarray(((shrimp[:, :2] >= border) & (shrimp[:, :2] < (width - border, height - border))).all(axis=1))


POND = Kind("pond", 320 * 176, 8, 22, 1.5, 320 * 176, 0.2)
SAMPLE = Kind("sample", 320 * 320, 4, 48, 8, 320 * 320, 0.6)
LARVAE = Kind("larvae", 1280 * 768, 4, 24, 5, 640 * 384, 0.3)
BY_NAME = {kind.name: kind for kind in (POND, SAMPLE, LARVAE)}
