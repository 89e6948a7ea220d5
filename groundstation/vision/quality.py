"""Whether a picture is good enough to count. It is judged at the size that its kind's limits give."""

import math
from typing import NamedTuple

import cv2
import numpy as np

from groundstation.vision.kinds import POND, Kind
from groundstation.vision.pictures import Pixels
from groundstation.vision.target import read_target
from groundstation.vision.working import Floats, as_grey

_DARKEST_LEVEL = 20
_BURNT_LEVEL = 248
_LEAST_TARGET_LEVELS = 13.0
_STRONGEST, _STEEPEST = 0.003, 0.001  # the shares of the pixels that stand for the clearest things and edges
_TURNS = np.arange(8, dtype=np.float32) * math.pi / 8
_DIRECTIONS = np.column_stack([np.cos(_TURNS), np.sin(_TURNS)])


class Verdict(NamedTuple):
    status: str
    visibility: float | None = None
    by_target: bool = False


def judge(pixels: Pixels, kind: Kind) -> Verdict:
    """The status, and the visibility: the contrast of the target or, without one, of the picture's clearest detail."""
    if _top(np.maximum.reduce(cv2.split(pixels))[::4, ::4].ravel(), 0.1) < _DARKEST_LEVEL:
        return Verdict("too_dark")
    grey = as_grey(pixels)
    if (grey > _BURNT_LEVEL).mean() > kind.limits.most_burnt:
        return Verdict("overexposed")

    # Lit specks float near the lens, and are crisp however little of the bottom shows.
    bottom, target = (cv2.medianBlur(grey, 3), read_target(grey)) if kind is POND else (grey, None)
    if target is None:
        levels = _detail(bottom)
        visibility, clear = levels / (levels + float(grey.mean())), levels >= kind.limits.least_detail_levels
    else:
        levels = target.white - target.black
        visibility, clear = levels / max(target.white + target.black, 1), levels >= _LEAST_TARGET_LEVELS
    sharp = _sharpness(bottom, kind.limits.blurs_px) >= kind.limits.least_sharpness
    status = "too_murky" if not clear else "ok" if sharp else "blurred"
    return Verdict(status, round(min(max(visibility, 0.0), 1.0), 3), target is not None)


def _top(values: Floats, share: float) -> Floats:
    """The value that this share of each row exceeds."""
    rank = math.ceil(share * values.shape[-1])
    return np.partition(values, -rank)[..., -rank]


def _detail(grey: Floats) -> float:
    """How far things about as wide as a shrimp stand out from what is around them, in grey levels."""
    half = cv2.resize(cv2.GaussianBlur(grey, (0, 0), 0.9), None, fx=0.5, fy=0.5, interpolation=cv2.INTER_AREA)
    return float(_top(np.abs(half - cv2.GaussianBlur(half, (0, 0), 4)).ravel(), _STRONGEST))


def _sharpness(grey: Floats, blurs_px: tuple[float, float]) -> float:
    """How much steeper the clearest edges are than after more blurring, in the direction where that is least.

    It is 1 where blurring changes nothing, and does not depend on contrast.
    """
    steepest = []
    for blur_px in blurs_px:
        smooth = cv2.GaussianBlur(grey, (0, 0), blur_px)
        slopes = np.stack([cv2.Sobel(smooth, -1, *order)[2:-2:2, 2:-2:2].ravel() for order in ((1, 0), (0, 1))])
        steepest.append(_top(np.abs(_DIRECTIONS @ slopes), _STEEPEST))
    return float((steepest[0] / np.maximum(steepest[1], 1e-3)).min())
