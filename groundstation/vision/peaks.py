"""From a network's planes to the shrimp that they show."""

import cv2
import numpy as np

from groundstation.vision.network import DOWN, LENGTH, RIGHT, SCORE
from groundstation.vision.working import Floats

X, Y, LENGTH_PX, SURENESS = range(4)
_SAME_ANIMAL = 0.15  # of its length


def find_shrimp(planes: Floats, stride_px: int, lowest_score: float = 0.0) -> Floats:
    """Rows of (x, y, length, score), best first. A centre may lie outside the picture."""
    score = np.ascontiguousarray(planes[SCORE])
    rows, columns = np.nonzero((score > lowest_score) & (score == cv2.dilate(score, np.ones((3, 3), np.uint8))))
    at = planes[: LENGTH + 1, rows, columns].astype(float)
    in_cells = np.column_stack([columns + 0.5 + at[RIGHT], rows + 0.5 + at[DOWN], np.exp(at[LENGTH].clip(max=9))])
    found = np.column_stack([stride_px * in_cells, at[SCORE]])[np.argsort(-at[SCORE], kind="stable")]
    kept = np.ones(len(found), bool)
    for index, (x, y, length, _) in enumerate(found.tolist()):
        if kept[index]:
            kept[index + 1 :] &= np.hypot(found[index + 1 :, X] - x, found[index + 1 :, Y] - y) > _SAME_ANIMAL * length
    return np.asarray(found[kept])
