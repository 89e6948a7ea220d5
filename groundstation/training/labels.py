"""What the network should answer for a scene."""

import numpy as np

from groundstation.vision.network import STRIDE_PX, Floats

# A shrimp centred just outside is still taught, with the way to its centre; the counter then drops it by its position.
# So the edge rule does not hang on how sure the network is.
_TAUGHT_OUTSIDE = 0.15  # of its length
_PEAK_WIDTH = 0.09  # of its length


def labels(shrimp: Floats, side: int) -> Floats:
    """For rows of (x, y, length), four planes: closeness to a centre (1 at its cell), right, down, and their weight."""
    cells = side // STRIDE_PX
    planes = np.zeros((4, cells, cells), np.float32)
    rows, columns = np.mgrid[:cells, :cells]
    for x, y, length in shrimp / STRIDE_PX:
        outside = max(-x, -y, x - cells, y - cells) / length
        column, row = (min(max(int(part), 0), cells - 1) for part in (x, y))
        spread = max(0.7, _PEAK_WIDTH * length)
        closeness = np.exp(-((columns - column) ** 2 + (rows - row) ** 2) / (2 * spread**2))
        if outside > _TAUGHT_OUTSIDE:
            closeness *= 0.8
        nearest = closeness > planes[0]
        answer = np.stack([closeness, x - columns - 0.5, y - rows - 0.5, closeness * (closeness > 0.3)])
        planes[:, nearest] = answer[:, nearest]
    return planes
