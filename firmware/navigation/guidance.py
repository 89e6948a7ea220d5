"""Following a line and holding a spot.

Both choose a velocity over the ground, subtract the drift, and point the hulls along what is left.
"""

from math import atan2, pi, radians, sqrt

from firmware.navigation.estimator import Estimator
from firmware.navigation.helm import clamp
from firmware.protocol.prices import corner_share, wrap

_HEADING_GAIN_PER_S = 1.2
_CROSS_TRACK_GAIN_PER_S = 0.35
# Thrust fades out between these heading errors, so that a sharp turn is a pivot.
_FULL_AHEAD_RAD = radians(15)
_NO_AHEAD_RAD = radians(45)
_CREEP_MPS = 0.1

_HOLD_GAIN_PER_S = 0.25
_HOLD_FASTEST_MPS = 0.35
_HOLD_SLACK_MPS = 0.04  # a sideways need below this is not worth a turn
_HOLD_TURN_RAD_S = 0.35


class Guidance:
    def __init__(self, settings: dict[str, float], estimator: Estimator) -> None:
        self._settings = settings
        self._estimator = estimator
        self.north_m = self.east_m = 0.0  # the target
        self._along_north, self._along_east = 1.0, 0.0
        self._cruise_mps = self._end_mps = 0.0
        self.sailing = False
        self.cross_track_m = 0.0
        self.top_mps = 9.0
        # What the helm is asked for.
        self.speed_mps = self.accel_mps2 = self.yaw_rad_s = 0.0

    def hold_here(self) -> None:
        """Hold the spot where the boat can stop."""
        estimator = self._estimator
        speed_mps = sqrt(estimator.north_mps**2 + estimator.east_mps**2)
        stopping_s = speed_mps / (2 * self._settings["NAV_ACCEL_MPS2"])
        self.north_m = estimator.north_m + estimator.north_mps * stopping_s
        self.east_m = estimator.east_m + estimator.east_mps * stopping_s
        self.sailing = False

    def sail_to(self, point: tuple[float, float], speed_mps: float, onward: "tuple[float, float] | None") -> None:
        """Follow the line from the last target to `point`, and hold there. `onward` is the point after, if any."""
        north, east = point[0] - self.north_m, point[1] - self.east_m
        length_m = sqrt(north * north + east * east)
        self.north_m, self.east_m = point
        self.sailing = length_m > 0.01
        self._cruise_mps, self._end_mps = speed_mps, 0.0
        if not self.sailing:
            return
        self._along_north, self._along_east = north / length_m, east / length_m
        if onward is not None:
            next_north, next_east = onward[0] - point[0], onward[1] - point[1]
            next_m = sqrt(next_north * next_north + next_east * next_east)
            turn_rad = wrap(atan2(next_east, next_north) - atan2(east, north))
            can_stop_mps = sqrt(2 * self._settings["NAV_ACCEL_MPS2"] * next_m)
            self._end_mps = min(speed_mps * corner_share(turn_rad), can_stop_mps)

    def distance_m(self) -> float:
        return sqrt((self.north_m - self._estimator.north_m) ** 2 + (self.east_m - self._estimator.east_m) ** 2)

    def bearing_rad(self) -> float:
        return atan2(self.east_m - self._estimator.east_m, self.north_m - self._estimator.north_m)

    def arrived(self) -> bool:
        return not self.sailing and self.distance_m() < 3 * self._settings["NAV_RADIUS_M"]

    def steady(self) -> bool:
        estimator = self._estimator
        still = abs(estimator.ahead(estimator.north_mps, estimator.east_mps)) < 0.12
        return still and self.distance_m() < self._settings["NAV_RADIUS_M"]

    def update(self) -> None:
        north, east = self.north_m - self._estimator.north_m, self.east_m - self._estimator.east_m
        if self.sailing:
            remaining_m = north * self._along_north + east * self._along_east
            self.sailing = remaining_m > self._settings["NAV_RADIUS_M"] / 2 + self._end_mps / 2
            if self.sailing:
                self._follow(remaining_m, north * self._along_east - east * self._along_north)
                return
        self._hold(north, east)

    def _follow(self, remaining_m: float, cross_track_m: float) -> None:
        """`cross_track_m` is positive with the boat to starboard of the line."""
        estimator, braking = self._estimator, self._settings["NAV_ACCEL_MPS2"]
        self.cross_track_m = cross_track_m
        room_m = max(0.0, remaining_m - self._settings["NAV_RADIUS_M"] / 2)
        stoppable_mps = sqrt(max(self._end_mps, _CREEP_MPS) ** 2 + 2 * braking * room_m)
        along_mps = min(self._cruise_mps, stoppable_mps, self.top_mps)
        back_mps = clamp(_CROSS_TRACK_GAIN_PER_S * cross_track_m, along_mps)
        scale = along_mps / sqrt(along_mps * along_mps + back_mps * back_mps)
        north = scale * (along_mps * self._along_north + back_mps * self._along_east)
        east = scale * (along_mps * self._along_east - back_mps * self._along_north)

        water_north, water_east = north - estimator.drift.north_mps, east - estimator.drift.east_mps
        # Running before a current faster than the speed wanted, keep the bow ahead and go astern.
        lacking = max(0.0, 0.6 * along_mps - water_north * self._along_north - water_east * self._along_east)
        wanted_rad = atan2(water_east + lacking * self._along_east, water_north + lacking * self._along_north)
        error_rad = wrap(wanted_rad - estimator.heading_rad)
        share = max(0.0, min(1.0, (_NO_AHEAD_RAD - abs(error_rad)) / (_NO_AHEAD_RAD - _FULL_AHEAD_RAD)))
        self.speed_mps = share * estimator.ahead(north, east)
        # The speed wanted falls with the distance left, so a boat that is not closing in has nothing to brake for.
        closing = (estimator.north_mps * self._along_north + estimator.east_mps * self._along_east) / along_mps
        self.accel_mps2 = -braking * share * max(0.0, min(1.0, closing)) if stoppable_mps < self._cruise_mps else 0.0
        self.yaw_rad_s = clamp(_HEADING_GAIN_PER_S * error_rad, radians(self._settings["NAV_TURN_DPS"]))

    def _hold(self, north_m: float, east_m: float) -> None:
        estimator = self._estimator
        distance_m = sqrt(north_m * north_m + east_m * east_m)
        gain = min(_HOLD_GAIN_PER_S, _HOLD_FASTEST_MPS / max(distance_m, 0.01))
        north, east = gain * north_m, gain * east_m
        self.speed_mps = estimator.ahead(north, east)
        self.accel_mps2 = self.cross_track_m = 0.0

        north, east = north - estimator.drift.north_mps, east - estimator.drift.east_mps
        sideways_mps = estimator.starboard(north, east)
        error_rad = atan2(sideways_mps, estimator.ahead(north, east))
        if abs(error_rad) > pi / 2:
            error_rad = wrap(error_rad + pi)  # going astern is quicker than turning round
        urgency = max(0.0, min(1.0, abs(sideways_mps) / _HOLD_SLACK_MPS / 2 - 0.5))
        self.yaw_rad_s = clamp(_HEADING_GAIN_PER_S * urgency * error_rad / 2, _HOLD_TURN_RAD_S)
