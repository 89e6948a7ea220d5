"""From a network's planes to the shrimp that they show."""

import cv2
import numpy as np

from groundstation.vision.kinds import Kind
from groundstation.vision.network import DOWN, LENGTH, RIGHT, SCORE
from groundstation.vision.working import Floats

X, Y, LENGTH_PX, SURENESS = range(4)


def find_shrimp(planes: Floats, kind: Kind, lowest_score: float = 0.0) -> Floats:
    """Rows of (x, y, length, score), best first. A centre may lie outside the picture."""
    score = np.ascontiguousarray(planes[SCORE])
    best_around = score if kind.crowded else cv2.dilate(score, np.ones((3, 3), np.uint8))
    rows, columns = np.nonzero((score > lowest_score) & (score == best_around))
    down, right = np.indices(score.shape, np.float32) + 0.5
    centres = np.dstack([right + planes[RIGHT], down + planes[DOWN]])
    if not kind.crowded:  # The cells around a peak have their say, so a mark does not jump when the peak does.
        say = np.exp(4 * score.clip(-5, 5))[..., None].astype(float)
        centres = cv2.blur(centres * say, (3, 3)) / cv2.blur(say, (3, 3))[..., None]
    in_cells = np.column_stack([centres[rows, columns], np.exp(planes[LENGTH, rows, columns].clip(max=9))])
    scores = score[rows, columns]
    found = np.column_stack([kind.stride_px * in_cells, scores]).astype(float)[np.argsort(-scores, kind="stable")]
    kept = np.ones(len(found), bool)
    for index, (x, y, length, _) in enumerate(found.tolist()):
        if kept[index]:
            lesser = found[index + 1 :]
            kept[index + 1 :] &= np.hypot(lesser[:, X] - x, lesser[:, Y] - y) > kind.same_animal * length
    return np.asarray(found[kept])
