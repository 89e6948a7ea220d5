"""The network that finds shrimp, run by OpenCV: what goes into it, and how its answer is read.

It takes `flatten(pixels)` and gives three planes with a cell for every 8 x 8 pixels: a score, which is above zero where
a shrimp is, and the way from the cell's middle to that shrimp's centre, right and down, in cells.
"""

import hashlib
import math
import threading
from pathlib import Path
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from groundstation.errors import InputError
from groundstation.vision.pictures import Pixels

Floats = NDArray[Any]

SHIPPED_MODEL = Path(__file__).with_name("pond.onnx")
STRIDE_PX = 8
_WORKING_AREA_PX = 416 * 240
_SIDE_STEP_PX = 16
_LONGEST_SIDE_PX = 1024
_SURROUNDINGS_PX = 28
_LEAST_SPREAD_LEVELS = 1.5
_SAME_ANIMAL_PX = 8


def shrink(pixels: Pixels) -> Pixels:
    """The picture at the one size at which it is judged and counted, whatever the camera's resolution."""
    height, width = pixels.shape[:2]
    steps_per_px = math.sqrt(_WORKING_AREA_PX / (height * width)) / _SIDE_STEP_PX
    size = [min(max(round(side * steps_per_px), 4) * _SIDE_STEP_PX, _LONGEST_SIDE_PX) for side in (width, height)]
    return cv2.resize(pixels, size, interpolation=cv2.INTER_AREA if size[0] < width else cv2.INTER_CUBIC)


def flatten(pixels: Pixels) -> Floats:
    """Each pixel against the mean and spread around it, which takes out haze, tint and uneven light.

    The result is RGB, shaped (3, height, width).
    """
    detail = pixels.astype(np.float32)
    detail -= _surroundings(detail)
    spread = np.sqrt(_surroundings(cv2.transform(detail * detail, np.full((1, 3), 1 / 3))) + _LEAST_SPREAD_LEVELS**2)
    return np.stack(cv2.split(detail)[::-1]) / spread


def _surroundings(planes: Floats) -> Floats:
    height, width = planes.shape[:2]
    coarse = cv2.resize(planes, (width // STRIDE_PX, height // STRIDE_PX), interpolation=cv2.INTER_AREA)
    blurred = cv2.GaussianBlur(coarse, (0, 0), _SURROUNDINGS_PX / STRIDE_PX, borderType=cv2.BORDER_REFLECT)
    return cv2.resize(blurred, (width, height))


def centres(planes: Floats, lowest_score: float = 0.0) -> Floats:
    """Rows of (x, y, score), best first, for the shrimp whose centres lie inside the picture."""
    score = np.ascontiguousarray(planes[0])
    rows, columns = np.nonzero((score > lowest_score) & (score == cv2.dilate(score, np.ones((3, 3), np.uint8))))
    xs = (columns + 0.5 + planes[1, rows, columns]) * STRIDE_PX
    ys = (rows + 0.5 + planes[2, rows, columns]) * STRIDE_PX
    kept: list[tuple[float, float, float]] = []
    for best, x, y in sorted(zip(score[rows, columns], xs, ys, strict=True), reverse=True):
        if all(math.hypot(x - other[0], y - other[1]) > _SAME_ANIMAL_PX for other in kept):
            kept.append((x, y, best))
    found = np.array(kept, float).reshape(-1, 3)
    return np.asarray(found[is_inside(found[:, :2], score.shape[1] * STRIDE_PX, score.shape[0] * STRIDE_PX)])


def is_inside(points: Floats, width: int, height: int) -> NDArray[np.bool_]:
    """The edge rule, for rows of (x, y) that are the centres of bodies."""
    return np.asarray(((points >= 0) & (points < (width, height))).all(axis=1))


class Network:
    def __init__(self, model: Path) -> None:
        try:
            weights = model.read_bytes()
        except OSError as error:
            raise InputError(f"The model {model} cannot be read: {error.strerror}. Check its name.") from error
        self.digest = hashlib.sha256(weights).hexdigest()
        self._running = threading.Lock()
        not_ours = InputError(f"{model} is not a shrimp counter. Give an ONNX file made by Tambak's training.")
        try:
            self._net = cv2.dnn.readNetFromONNX(np.frombuffer(weights, np.uint8))
            trial = self.planes(np.zeros((8 * STRIDE_PX, 8 * STRIDE_PX, 3), np.uint8))
        except cv2.error as error:
            raise not_ours from error
        if trial.shape != (3, 8, 8):
            raise not_ours

    def planes(self, pixels: Pixels) -> Floats:
        """For a picture whose sides are multiples of 16."""
        flat = flatten(pixels)[None]
        with self._running:
            self._net.setInput(flat)
            return np.array(self._net.forward()[0])
