"""A picture as a network is shown it: at a set size, and always the same way round."""

import cv2
import numpy as np

from groundstation.vision.pictures import Photo, Pixels
from groundstation.vision.working import Floats, as_grey, to_area


class View:
    """It lies on its long side with its brightest quarter at the top left, so a turned photo gives the same count."""

    def __init__(self, photo: Photo, area_px: float) -> None:
        pixels = to_area(photo.pixels, area_px)
        height, width = pixels.shape[:2]
        self._size = np.array([width, height])
        self._scale = np.array(photo.size) / self._size
        grey = as_grey(pixels)
        (first, second), (third, fourth) = cv2.resize(grey, (2, 2), interpolation=cv2.INTER_AREA).tolist()
        rightward, downward = second + fourth - first - third, third + fourth - first - second
        self._flipped = np.array([rightward > 0, downward > 0])
        self._transposed = (height, abs(downward)) > (width, abs(rightward))
        pixels = pixels[:: -1 if downward > 0 else 1, :: -1 if rightward > 0 else 1]
        self.pixels: Pixels = np.ascontiguousarray(pixels.swapaxes(0, 1) if self._transposed else pixels)

    def to_photo(self, points: Floats) -> Floats:
        points = points[:, ::-1] if self._transposed else points
        return np.asarray(np.where(self._flipped, self._size - points, points) * self._scale)

    def from_photo(self, points: Floats) -> Floats:
        points = np.where(self._flipped, self._size - points / self._scale, points / self._scale)
        return np.asarray(points[:, ::-1] if self._transposed else points)
