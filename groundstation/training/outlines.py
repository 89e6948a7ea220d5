"""What an animal's outline gives: the middle of its body, its length, and a cut-out."""

import math

import cv2
import numpy as np
from scipy.sparse.csgraph import shortest_path
from scipy.spatial.distance import cdist

from groundstation.scenes.paint import Points
from groundstation.vision.pictures import Pixels

CUTOUT_PX = 160
CUTOUT_LENGTHS = 1.25  # a cut-out's length over its animal's, since the middle of a body is not the middle of its box
_GRID_POINTS = 70  # about this many stand for a body


def body(outline: Points) -> tuple[float, float, float, float]:
    """(x, y, length, angle). Distances run through the body, so the middle of a curled animal is on it."""
    step = math.sqrt(max(cv2.contourArea(outline), 1) / _GRID_POINTS)
    corner = outline.min(axis=0)
    cells = (outline - corner) / step
    fine = np.zeros(4 * (np.ceil(cells.max(axis=0)).astype(int) + 1)[::-1], np.uint8)
    cv2.fillPoly(fine, [np.rint(4 * cells).astype(np.int32)], 255)
    cover = cv2.resize(fine, None, fx=0.25, fy=0.25, interpolation=cv2.INTER_AREA)
    points = np.argwhere(cover >= cover.max() / 3)[:, ::-1] + 0.375
    apart = cdist(points, points)
    through = shortest_path(np.where(apart < 2.3, apart, 0), directed=False)
    through = np.where(np.isfinite(through), through, apart)
    length = max(float(through.max()), 1.0)
    from_middle = through[(through**2).sum(axis=1).argmin()]
    near = points[from_middle <= max(0.16 * length, 1.5)]
    waist = points[from_middle <= max(0.3 * length, 1.5)]
    along = np.linalg.svd(waist - waist.mean(axis=0), full_matrices=False)[2][0]
    x, y = corner + near.mean(axis=0) * step
    return float(x), float(y), length * step, math.atan2(along[1], along[0])


def cut_out(pixels: Pixels, outline: Points, pose: Points) -> Pixels:
    """BGRA, square, with the middle of the body at its centre, lying along x, and `CUTOUT_PX` long."""
    x, y, length, angle = pose.tolist()
    side = round(CUTOUT_LENGTHS * CUTOUT_PX)
    upright: Points = cv2.getRotationMatrix2D((x, y), math.degrees(angle), CUTOUT_PX / length)
    upright[:, 2] += side / 2 - pose[:2]
    mask = np.zeros((side, side), np.uint8)
    cv2.fillPoly(mask, [np.rint(outline @ upright[:, :2].T + upright[:, 2]).astype(np.int32)], 255)
    # The thicker end is the head, which points along x.
    turn = 1 if mask[:, side // 2 :].sum() > mask[:, : side // 2].sum() else -1
    edge = cv2.GaussianBlur(cv2.erode(mask, np.ones((2, 2), np.uint8)), (0, 0), 0.8)
    return np.dstack([cv2.warpAffine(pixels, upright, (side, side)), edge])[:, ::turn].copy()
