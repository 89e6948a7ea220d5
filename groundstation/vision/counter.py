"""From a picture to its count, or to the reason why it has none."""

from dataclasses import dataclass
from pathlib import Path

from groundstation.vision.network import SHIPPED_MODEL, Network, centres, shrink
from groundstation.vision.pictures import Pixels, read_picture
from groundstation.vision.quality import judge

STATUSES = ("ok", "unreadable", "too_dark", "overexposed", "too_murky", "blurred")


@dataclass(frozen=True)
class Count:
    """`count` is None unless `status` is "ok".

    Marks are the centres of bodies, in pixels from the top left of the upright picture. `visibility` runs from 0, for
    nothing but haze, to 1, for clear water; it is None where a picture is unreadable, too dark or overexposed.
    """

    status: str
    count: int | None
    marks: tuple[tuple[float, float], ...]
    visibility: float | None


class Counter:
    """Counts the shrimp on a pond's bottom whose body's centre lies inside the picture. It sees only pixels."""

    def __init__(self, model: Path | None = None) -> None:
        self._network = Network(SHIPPED_MODEL if model is None else Path(model))
        self.version = self._network.digest[:12]

    def count_file(self, path: Path) -> Count:
        pixels = read_picture(Path(path))
        return Count("unreadable", None, (), None) if pixels is None else self.count_pixels(pixels)

    def count_pixels(self, pixels: Pixels) -> Count:
        """For uint8 BGR, shaped (height, width, 3)."""
        small = shrink(pixels)
        status, visibility = judge(small)
        if status != "ok":
            return Count(status, None, (), visibility)
        scale = pixels.shape[1] / small.shape[1], pixels.shape[0] / small.shape[0]
        found = centres(self._network.planes(small))[:, :2] * scale
        marks = tuple(sorted((round(x, 1), round(y, 1)) for x, y in found.tolist()))
        return Count(status, len(marks), marks, visibility)
