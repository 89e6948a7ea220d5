"""Between positions in 1e-7 degrees and metres on the pond.

A 32-bit float holds a longitude to 0.8 m only, so the origin is subtracted as an integer first.
"""

from math import cos, radians, sin, sqrt

_EQUATOR_M_PER_E7 = 6378137 * radians(1) / 1e7
_ECCENTRICITY_SQUARED = 0.00669438  # WGS 84


class Origin:
    def __init__(self, lat_e7: int, lon_e7: int) -> None:
        self._lat_e7, self._lon_e7 = lat_e7, lon_e7
        latitude = radians(lat_e7 / 1e7)
        flattening = sqrt(1 - _ECCENTRICITY_SQUARED * sin(latitude) ** 2)
        self._north_scale = _EQUATOR_M_PER_E7 * (1 - _ECCENTRICITY_SQUARED) / flattening**3
        self._east_scale = _EQUATOR_M_PER_E7 * max(cos(latitude), 0.01) / flattening

    def metres(self, lat_e7: int, lon_e7: int) -> tuple[float, float]:
        return (lat_e7 - self._lat_e7) * self._north_scale, (lon_e7 - self._lon_e7) * self._east_scale

    def degrees_e7(self, north_m: float, east_m: float) -> tuple[int, int]:
        return self._lat_e7 + round(north_m / self._north_scale), self._lon_e7 + round(east_m / self._east_scale)
