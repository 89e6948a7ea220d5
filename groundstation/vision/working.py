"""The working picture: what a photo becomes before a network sees it."""

import math
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from groundstation.vision.kinds import Kind
from groundstation.vision.pictures import Pixels

Floats = NDArray[Any]

_SIDE_STEP_PX = 16
_LONGEST_SIDE = 4  # times a square picture's
_COARSE_PX = 8
# Logarithms make an animal in a shadow stand out as much as one in the light. A step near level 100 keeps its size.
_LOGARITHMS = (124 * np.log(np.arange(256) + 24)).astype(np.float32)


def to_area(pixels: Pixels, area_px: float) -> Pixels:
    """The picture with about this many pixels, and sides that are multiples of 16."""
    height, width = pixels.shape[:2]
    scale, longest = math.sqrt(area_px / (height * width)), _LONGEST_SIDE * math.sqrt(area_px)
    size = [max(round(min(side * scale, longest) / _SIDE_STEP_PX), 4) * _SIDE_STEP_PX for side in (width, height)]
    return cv2.resize(pixels, size, interpolation=cv2.INTER_AREA if size[0] < width else cv2.INTER_CUBIC)


def as_grey(pixels: Pixels) -> Floats:
    return cv2.transform(pixels.astype(np.float32), np.full((1, 3), 1 / 3))


def flatten(pixels: Pixels, kind: Kind) -> Floats:
    """Each pixel against the mean and spread around it, which takes out haze, tint and uneven light.

    The result is RGB, shaped (3, height, width).
    """
    detail: Floats = cv2.LUT(pixels, _LOGARITHMS)
    detail -= _surroundings(detail, kind)
    power = _surroundings(cv2.transform(detail * detail, np.full((1, 3), 1 / 3)), kind)
    return np.stack(cv2.split(detail)[::-1]) / np.sqrt(power + kind.least_spread_levels**2)


def plain(pixels: Pixels) -> Floats:
    """As `flatten`, but with its haze and colours, which help to tell one kind of picture from another."""
    return np.stack(cv2.split(pixels.astype(np.float32) / 58 - 2)[::-1])


def _surroundings(planes: Floats, kind: Kind) -> Floats:
    height, width = planes.shape[:2]
    coarse = cv2.resize(planes, (width // _COARSE_PX, height // _COARSE_PX), interpolation=cv2.INTER_AREA)
    blurred = cv2.GaussianBlur(coarse, (0, 0), kind.surroundings_px / _COARSE_PX, borderType=cv2.BORDER_REFLECT)
    return cv2.resize(blurred, (width, height))
