"""Finds and reads the contrast target: a white ring on a black square, in any corner of the picture.

The ring's outer diameter is 0.8 of the square's side and its inner 0.4. The side is 6-10% of the picture's long side.
"""

from dataclasses import dataclass
from functools import cache

import cv2
import numpy as np

from groundstation.vision.working import Floats

_SIDES = (0.063, 0.072, 0.082, 0.094)  # of the picture's long side
_CORNER = 0.17
_LIKENESS = 0.8  # the least correlation with the pattern


@dataclass(frozen=True)
class Reading:
    """The grey levels of the target's two paints, as they reach the camera."""

    white: float
    black: float


def read_target(grey: Floats) -> Reading | None:
    long_side = max(grey.shape)
    reach = round(_CORNER * long_side)
    if reach > min(grey.shape):
        return None
    ends = slice(reach), slice(-reach, None)
    corners = [cv2.GaussianBlur(grey[rows, columns], (0, 0), 0.8) for rows in ends for columns in ends]
    best, reading = _LIKENESS, None
    for corner in corners:
        # Without its mean, a faint corner does not drown in the rounding of float32.
        detail = corner - corner.mean()
        for share in _SIDES:
            pattern, white, black = _pattern(round(share * long_side))
            _, likeness, _, (left, top) = cv2.minMaxLoc(cv2.matchTemplate(detail, pattern, cv2.TM_CCOEFF_NORMED))
            if likeness > best:
                plate = corner[top : top + len(pattern), left : left + len(pattern)]
                best, reading = likeness, Reading(float(plate[white].mean()), float(plate[black].mean()))
    return reading


@cache
def _pattern(side_px: int) -> tuple[Floats, Floats, Floats]:
    """The target as water softens it, and the masks of its surely white and surely black parts."""
    across = (np.arange(side_px) + 0.5) / side_px - 0.5
    radius = np.hypot(across, across[:, None])
    ring = (np.abs(radius - 0.3) < 0.1).astype(np.float32)
    return cv2.GaussianBlur(ring, (0, 0), side_px / 22), np.abs(radius - 0.3) < 0.05, radius < 0.12
