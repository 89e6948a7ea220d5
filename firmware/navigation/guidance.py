"""Following a line and holding a spot.

Both choose a velocity over the ground, subtract the drift, and point the hulls along what is left.
"""

from math import atan2, pi, radians, sqrt

from firmware.navigation.estimator import Estimator
from firmware.protocol.prices import clamp, corner_share, wrap

_HEADING_GAIN_PER_S = 1.2
_CROSS_TRACK_GAIN_PER_S = 0.5
# Thrust fades out between these heading errors, so that a sharp turn is a pivot.
_FULL_AHEAD_RAD = radians(15)
_NO_AHEAD_RAD = radians(45)
_LINE_WEIGHT = 6.0
_LEAST_WAY_SHARE = 0.6
_FASTEST_BACK_MPS = 0.4
_BRAKING_SHARE = 0.6
_FORESIGHT_S = 1.5
_CREEP_MPS = 0.1
_ARRIVAL_M = 0.25
_ASTERN_MPS = 0.25  # through the water. Any faster, the hulls try to swing round.
_ASTERN_S = 10.0  # a leg behind the boat is sailed astern if that takes no longer than this

_HOLD_GAIN_PER_S = 0.25
_HOLD_FASTEST_MPS = 0.35
# A sideways need is not worth a turn if it is this small, or as small as the receiver's error could make it.
_HOLD_SLACK_MPS = 0.015
_HOLD_SLACK_PER_S = 0.025
_HOLD_LEAST_MPS = 0.05
_HOLD_HEADING_GAIN_PER_S = 0.8
_HOLD_TURN_RAD_S = 0.6


class Guidance:
    def __init__(self, settings: dict[str, float], estimator: Estimator) -> None:
        self._settings = settings
        self._estimator = estimator
        self.north_m = self.east_m = 0.0  # the target
        self._along_north, self._along_east = 1.0, 0.0
        self._cruise_mps = self._end_mps = 0.0
        self.sailing = self._astern = False
        self.cross_track_m = 0.0
        self.top_mps = 9.0
        self.may_back = True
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
        drift = self._estimator.drift
        backing_mps = _ASTERN_MPS + drift.north_mps * self._along_north + drift.east_mps * self._along_east
        water = (backing_mps * self._along_north - drift.north_mps, backing_mps * self._along_east - drift.east_mps)
        self._astern = self.may_back and length_m < _ASTERN_S * backing_mps and self._estimator.ahead(*water) < 0
        if onward is not None and not self._astern:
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
            self.sailing = remaining_m > _ARRIVAL_M + self._end_mps / 2
            if self.sailing:
                self._follow(remaining_m, north * self._along_east - east * self._along_north)
                return
        self._hold(north, east)

    def _follow(self, remaining_m: float, cross_track_m: float) -> None:
        """`cross_track_m` is positive with the boat to starboard of the line."""
        estimator, braking = self._estimator, self._settings["NAV_ACCEL_MPS2"]
        drift, along_north, along_east = estimator.drift, self._along_north, self._along_east
        self.cross_track_m = cross_track_m
        drift_along = drift.north_mps * along_north + drift.east_mps * along_east
        drift_across = drift.east_mps * along_north - drift.north_mps * along_east
        cruise_mps = min(self._cruise_mps, self.top_mps)
        if self._astern:
            cruise_mps = min(cruise_mps, max(2 * _CREEP_MPS, _ASTERN_MPS + drift_along))
        room_m = max(0.0, remaining_m - _ARRIVAL_M)
        stoppable_mps = sqrt(max(self._end_mps, _CREEP_MPS) ** 2 + 2 * braking * _BRAKING_SHARE * room_m)
        along_mps = min(cruise_mps, stoppable_mps)
        across_mps = clamp(-_CROSS_TRACK_GAIN_PER_S * cross_track_m, _FASTEST_BACK_MPS)

        # The hulls' direction, in parts along the line and across it.
        bow_along, bow_across = estimator.ahead(along_north, along_east), estimator.ahead(-along_east, along_north)
        # Running before a current faster than the speed wanted, the boat keeps its heading and backs its motors.
        soon_mps = max(_CREEP_MPS / 2, min(cruise_mps, stoppable_mps - braking * _BRAKING_SHARE * _FORESIGHT_S))
        wanted_rad = atan2(across_mps - drift_across, max(soon_mps - drift_along, _LEAST_WAY_SHARE * soon_mps))
        error_rad = wrap(wanted_rad - atan2(bow_across, bow_along) + pi * self._astern)
        self.yaw_rad_s = clamp(_HEADING_GAIN_PER_S * error_rad, radians(self._settings["NAV_TURN_DPS"]))

        # Only the speed along the hulls can be chosen. Until they point right, it goes to keeping the line.
        sideways_mps = estimator.starboard(drift.north_mps, drift.east_mps)
        share = max(0.0, min(1.0, (_NO_AHEAD_RAD - abs(error_rad)) / (_NO_AHEAD_RAD - _FULL_AHEAD_RAD)))
        speed_mps = _LINE_WEIGHT * bow_across * (across_mps - sideways_mps * bow_along)
        speed_mps += bow_along * (share * along_mps + sideways_mps * bow_across)
        self.speed_mps = clamp(speed_mps / (_LINE_WEIGHT * bow_across * bow_across + bow_along * bow_along), cruise_mps)
        # The speed wanted falls with the distance left, so a boat that is not closing in has nothing to brake for.
        closing = (estimator.north_mps * along_north + estimator.east_mps * along_east) / along_mps
        slowing = share * max(0.0, min(1.0, closing)) if stoppable_mps < cruise_mps else 0.0
        self.accel_mps2 = -braking * _BRAKING_SHARE * slowing * bow_along

    def _hold(self, north_m: float, east_m: float) -> None:
        estimator = self._estimator
        distance_m = sqrt(north_m * north_m + east_m * east_m)
        gain = min(_HOLD_GAIN_PER_S, _HOLD_FASTEST_MPS / max(distance_m, 0.01))
        north, east = gain * north_m, gain * east_m
        self.speed_mps = estimator.ahead(north, east)
        self.accel_mps2 = self.cross_track_m = 0.0

        north, east = north - estimator.drift.north_mps, east - estimator.drift.east_mps
        sideways_mps, ahead_mps = estimator.starboard(north, east), estimator.ahead(north, east)
        # Going astern is quicker than turning round.
        error_rad = atan2(sideways_mps, max(abs(ahead_mps), _HOLD_LEAST_MPS))
        if ahead_mps < 0:
            error_rad = -error_rad
        slack_mps = _HOLD_SLACK_MPS + _HOLD_SLACK_PER_S * min(1.0, estimator.error_m)
        urgency = max(0.0, min(1.0, abs(sideways_mps) / slack_mps / 2 - 0.5))
        self.yaw_rad_s = clamp(_HOLD_HEADING_GAIN_PER_S * urgency * error_rad, _HOLD_TURN_RAD_S)
