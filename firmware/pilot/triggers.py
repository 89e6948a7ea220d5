"""Snapshots every so many seconds or metres, as stock ground stations ask for them."""

from math import sqrt

from firmware.navigation.estimator import Estimator


class Triggers:
    def __init__(self, estimator: Estimator) -> None:
        self._estimator = estimator
        self.stop()

    def stop(self) -> None:
        self._interval_s = self._spacing_m = self._since_s = 0.0
        self._left = 0.0  # pictures, or less than 0 for no end
        self._from: tuple[float, float] | None = None

    def every_s(self, interval_s: float, count: float) -> None:
        """The first is taken at once. A count of 0 goes on until stopped."""
        self.stop()
        self._interval_s = self._since_s = interval_s if interval_s > 1 else 1.0
        self._left = count if count >= 1 else -1

    def every_m(self, spacing_m: float, at_once: bool = False) -> None:
        """A spacing of 0 stops."""
        self.stop()
        self._spacing_m, self._left = spacing_m, -1 if spacing_m > 0 else at_once
        self._from = None if at_once else (self._estimator.north_m, self._estimator.east_m)

    def due(self, dt_s: float) -> bool:
        if not self._left:
            return False
        self._since_s += dt_s
        north_m, east_m, last = self._estimator.north_m, self._estimator.east_m, self._from
        if self._interval_s:
            return self._since_s >= self._interval_s
        return last is None or sqrt((north_m - last[0]) ** 2 + (east_m - last[1]) ** 2) >= self._spacing_m

    def taken(self) -> None:
        self._since_s, self._from = 0.0, (self._estimator.north_m, self._estimator.east_m)
        if self._left > 0:
            self._left = max(0, self._left - 1)
