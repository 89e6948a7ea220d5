"""Where a basin is in its photo. Dirt on the floor around it looks just like post-larvae."""

import cv2
import numpy as np
from numpy.typing import NDArray

from groundstation.vision.pictures import Pixels
from groundstation.vision.working import Floats, to_area

_AREA_PX = 192 * 144
_RIM_STEP = 28  # the Sobel response, in Lab levels, from which an edge may be a rim
_SMALLEST, _LARGE = 0.02, 0.15  # shares of the picture
_SLACK_PX = 3


def in_basin(pixels: Pixels, points: Floats) -> NDArray[np.bool_]:
    """Rims cut the picture into smooth regions. One at its edge is floor, unless it is central or holds most points."""
    lab = cv2.cvtColor(cv2.medianBlur(to_area(pixels, _AREA_PX), 5), cv2.COLOR_BGR2Lab)
    steepness = np.hypot(cv2.Sobel(lab, cv2.CV_32F, 1, 0), cv2.Sobel(lab, cv2.CV_32F, 0, 1)).max(axis=2)
    _, regions = cv2.connectedComponents((steepness < _RIM_STEP).astype(np.uint8), connectivity=4)
    height, width = regions.shape
    shares = np.bincount(regions.ravel()) / regions.size
    at = points * (width / pixels.shape[1], height / pixels.shape[0])
    held = np.bincount(regions[at[:, 1].astype(int), at[:, 0].astype(int)], minlength=len(shares))
    at_edge = np.concatenate([regions[0], regions[-1], regions[:, 0], regions[:, -1]])
    in_middle = regions[height // 3 : -height // 3, width // 3 : -width // 3]
    water = [
        region
        for region in np.flatnonzero(shares >= _SMALLEST).tolist()
        if region
        and (region in in_middle or region not in at_edge or (shares[region] > _LARGE and held[region] == held.max()))
    ]
    if shares[water].sum() < _LARGE:
        return np.ones(len(points), bool)
    outline = cv2.convexHull(np.argwhere(np.isin(regions, water))[:, ::-1].astype(np.int32))
    return np.array([cv2.pointPolygonTest(outline, point, True) > -_SLACK_PX for point in at.tolist()], bool)
