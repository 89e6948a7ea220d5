"""What every outline format is read into, before it is sorted into ponds."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from groundstation.errors import InputError
from groundstation.pond.frame import Position

DECIMALS = 9  # 0.1 mm. Rounding on the way in and out lets a stored pond read back exactly.
_NAME_KEYS = ("name", "nama", "kolam", "pond", "petak", "title", "label", "number", "id")


@dataclass(frozen=True)
class Shape:
    """A point or line has one path. A polygon has its outer ring, then its holes."""

    kind: Literal["point", "line", "polygon"]
    paths: list[list[Position]]
    properties: Mapping[str, object]  # with keys in lower case

    @property
    def name(self) -> str:
        values = (self.properties.get(key) for key in _NAME_KEYS)
        names = (" ".join(str(value).split()) for value in values if isinstance(value, str | int | float))
        return next(filter(None, names), "")


def read_path(coordinates: Iterable[Sequence[float | str]]) -> list[Position]:
    """Check coordinates that are written longitude first, as GeoJSON and KML have them."""
    return [_read_coordinate(coordinate) for coordinate in coordinates]


def _read_coordinate(coordinate: Sequence[float | str]) -> Position:
    try:
        lon, lat = float(coordinate[0]), float(coordinate[1])
    except (LookupError, OverflowError, TypeError, ValueError):
        lon = lat = math.nan
    if isinstance(coordinate, str) or not (math.isfinite(lon) and math.isfinite(lat)):
        raise InputError(f"{str(coordinate)[:60]} is not a longitude and a latitude.")
    if abs(lat) <= 90 and abs(lon) <= 180:
        return round(lat, DECIMALS), round(lon, DECIMALS)
    if abs(lon) <= 90 and abs(lat) <= 180:
        raise InputError(f"latitude and longitude are swapped in {lon}, {lat}. This format has the longitude first.")
    raise InputError(f"{lon}, {lat} is not in degrees. If it is projected, export the file in WGS 84 (EPSG:4326).")
