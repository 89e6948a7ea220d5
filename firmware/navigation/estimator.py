"""Heading from the gyro and the compass; position from the receiver's velocity and its fixes."""

from math import atan2, cos, radians, sin

from firmware.drivers.compass import Compass
from firmware.drivers.gnss import Gnss
from firmware.drivers.imu import Imu
from firmware.navigation.drift import Drift
from firmware.navigation.origin import Origin
from firmware.protocol.prices import wrap

# Each sample moves the estimate by these shares of its error.
_TILT_GAIN = 0.05
_HEADING_GAIN = 0.05
_GYRO_BIAS_GAIN = 0.01

# A receiver's position error wanders for about half a minute, so 300 fixes in a row tell as much as one
# independent fix. Its velocity is good to a few centimetres a second, and carries the position in between.
_FIXES_PER_INDEPENDENT_FIX = 300
_DEAD_RECKONING_M2_PER_FIX = 0.002
_LOST_TRACK_M = 5.0


class Estimator:
    def __init__(self, settings: dict[str, float]) -> None:
        self._settings = settings
        self._gyro_bias = 0.0
        self._variance_m2 = 0.0
        self._has_heading = False
        self.origin = Origin(0, 0)
        self.located = False
        self.north_m = self.east_m = self.north_mps = self.east_mps = 0.0
        self.roll_rad = self.pitch_rad = self.heading_rad = self.yaw_rad_s = 0.0
        self.cos_heading, self.sin_heading = 1.0, 0.0
        self.drift = Drift()

    def predict(self, dt_s: float) -> None:
        self.heading_rad = wrap(self.heading_rad + self.yaw_rad_s * dt_s)
        self.cos_heading, self.sin_heading = cos(self.heading_rad), sin(self.heading_rad)
        self.north_m += self.north_mps * dt_s
        self.east_m += self.east_mps * dt_s

    def take_imu(self, imu: Imu) -> None:
        self.yaw_rad_s = imu.yaw_rad_s - self._gyro_bias
        self.roll_rad += _TILT_GAIN * wrap(imu.roll_rad - self.roll_rad)
        self.pitch_rad += _TILT_GAIN * (imu.pitch_rad - self.pitch_rad)

    def take_compass(self, field: Compass) -> None:
        sin_roll, cos_roll = sin(self.roll_rad), cos(self.roll_rad)
        level_down = field.right * sin_roll + field.down * cos_roll
        ahead = field.forward * cos(self.pitch_rad) + level_down * sin(self.pitch_rad)
        to_port = field.down * sin_roll - field.right * cos_roll
        error = wrap(atan2(to_port, ahead) + radians(self._settings["MAG_DECL_DEG"]) - self.heading_rad)
        if self._has_heading:
            self.heading_rad += _HEADING_GAIN * error
            self._gyro_bias -= _GYRO_BIAS_GAIN * max(-0.2, min(0.2, error))
        else:
            self.heading_rad += error
            self._has_heading = True

    def take_fix(self, fix: Gnss) -> None:
        if not self.located:
            self.origin = Origin(fix.lat_e7, fix.lon_e7)
        north_m, east_m = self.origin.metres(fix.lat_e7, fix.lon_e7)
        north_error, east_error = north_m - self.north_m, east_m - self.east_m
        fix_m2 = max(fix.error_m * fix.error_m / 2, 1e-4)  # per axis
        if self.located and abs(north_error) + abs(east_error) < _LOST_TRACK_M + 3 * fix.error_m:
            self._variance_m2 += _DEAD_RECKONING_M2_PER_FIX
            gain = self._variance_m2 / (self._variance_m2 + fix_m2 * _FIXES_PER_INDEPENDENT_FIX)
            self._variance_m2 *= 1 - gain
        else:
            gain, self._variance_m2, self.located = 1.0, 4 * fix_m2, True
        self.north_m += gain * north_error
        self.east_m += gain * east_error
        self.north_mps, self.east_mps = fix.north_mps, fix.east_mps
        sideways_mps = self.starboard(fix.north_mps, fix.east_mps)
        skid_mps = self.yaw_rad_s * (abs(self.ahead(fix.north_mps, fix.east_mps)) + 0.1)
        self.drift.observe(-self.sin_heading, self.cos_heading, sideways_mps, skid_mps)

    def ahead(self, north: float, east: float) -> float:
        """The part of a vector that lies along the bow."""
        return north * self.cos_heading + east * self.sin_heading

    def starboard(self, north: float, east: float) -> float:
        return east * self.cos_heading - north * self.sin_heading

    def position_e7(self) -> tuple[int, int]:
        return self.origin.degrees_e7(self.north_m, self.east_m)
