"""What a network should answer for a scene."""

import math

import cv2
import numpy as np

from groundstation.training.scene import Scene
from groundstation.vision.kinds import Kind
from groundstation.vision.working import Floats

# A shrimp centred just outside is still taught, with the way to its centre; the counter then drops it by its position.
# So the edge rule does not hang on how sure the network is.
_FADING_OUTSIDE = (0.1, 0.4)  # of its length
_FADING_IN_BORDER = (-0.05, 0.1)  # With a border, those at the very edge never count, and are not worth learning.
_PEAK_ALONG, _PEAK_ACROSS = 0.11, 0.045  # of its length
_NARROWEST_CELLS = 0.6


def answers(scene: Scene, kind: Kind) -> Floats:
    """Six planes: closeness to a centre, up to 1; right, down, log length, and their weight; what silt hides."""
    stride_px = kind.stride_px
    cells = len(scene.pixels) // stride_px
    fading = _FADING_IN_BORDER if kind.border else _FADING_OUTSIDE
    planes = np.zeros((5, cells, cells), np.float32)
    rows, columns = np.mgrid[:cells, :cells]
    for x, y, length, angle in (scene.shrimp / (stride_px, stride_px, stride_px, 1)).tolist():
        outside = max(-x, -y, x - cells, y - cells) / length
        if outside > fading[1]:
            continue
        right, down = columns + 0.5 - min(max(x, 0), cells), rows + 0.5 - min(max(y, 0), cells)
        along = (right * math.cos(angle) + down * math.sin(angle)) / max(_NARROWEST_CELLS, _PEAK_ALONG * length)
        across = (down * math.cos(angle) - right * math.sin(angle)) / max(_NARROWEST_CELLS, _PEAK_ACROSS * length)
        closeness = np.exp(-(along**2 + across**2) / 2)
        closeness *= np.interp(outside, fading, (1, 0)) / closeness.max()
        nearest = closeness > planes[0]
        size = np.full((cells, cells), math.log(length))
        answer = np.stack([closeness, x - columns - 0.5, y - rows - 0.5, size, closeness * (closeness > 0.3)])
        planes[:, nearest] = answer[:, nearest]
    return np.concatenate([planes, cv2.resize(scene.hidden, (cells, cells))[None]])
