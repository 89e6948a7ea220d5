"""The camera frame on its line, which hangs from the bow.

The frame stands once the line reaches the bottom. The slack then lets the boat wander; past that, the frame drags.
"""

import math

_DRAG_AREA_M2 = 0.02
_WATER_KG_M3 = 1011
_SILT_SETTLES_S = 2.0


class CameraFrame:
    """`holds_n` is a dragged frame's pull on the boat."""

    def __init__(self, depth_m: float, holds_n: float = 1.5) -> None:
        self._depth_m, self._holds_n = depth_m, holds_n
        self._standing = False
        self.north_m = self.east_m = self.heading_rad = 0.0
        self.above_bottom_m = depth_m
        self.moving_mps = 0.0
        self.silt = 0.0
        self.pull_n = (0.0, 0.0)

    def step(
        self, dt_s: float, line_m: float, bow: tuple[float, float], heading_rad: float, current: tuple[float, float]
    ) -> None:
        north, east = bow[0] - self.north_m, bow[1] - self.east_m
        away_m = math.hypot(north, east)
        self.above_bottom_m = max(0.0, self._depth_m - line_m)
        slack_m = math.sqrt(line_m**2 - self._depth_m**2) if not self.above_bottom_m else 0.0
        moved = max(0.0, 1 - slack_m / away_m) if away_m else 0.0
        self.north_m += moved * north
        self.east_m += moved * east
        self.moving_mps = moved * away_m / dt_s
        self.silt *= math.exp(-dt_s / _SILT_SETTLES_S)

        self.pull_n = (0.0, 0.0)
        if self.above_bottom_m:
            self.heading_rad, self._standing = heading_rad, False
            if line_m > 0.01:
                through_north, through_east = north / dt_s - current[0], east / dt_s - current[1]
                drag = -_WATER_KG_M3 * _DRAG_AREA_M2 / 2 * min(math.hypot(through_north, through_east), 2.0)
                self.pull_n = (drag * through_north, drag * through_east)
        elif moved or not self._standing:
            self.silt, self._standing = 1.0, True
            if moved:
                self.pull_n = (-self._holds_n * north / away_m, -self._holds_n * east / away_m)
