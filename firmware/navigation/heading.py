"""Heading from the gyro, held to north by the compass, or by the track once the compass has failed."""

from math import atan2, cos, radians, sin

from firmware.drivers.compass import Compass
from firmware.drivers.imu import Imu
from firmware.protocol import events
from firmware.protocol.prices import wrap

# Each sample moves the estimate by these shares of its error.
_TILT_GAIN = 0.05
_HEADING_GAIN = 0.05
_GYRO_BIAS_GAIN = 0.01
_COMPASS_SILENCE_S = 2.0
_IMU_SILENCE_S = 0.4
_COMPASS_STEP_RAD = 0.3  # the gyro never leads the heading this far astray
_DOUBTS_TO_REJECT = 10

_KEPT_PER_FIX = 0.99
_SMOOTHING_PER_FIX = 0.05
_SETTLING_FIXES = 5  # a boat that has just been let go takes up the current's speed
_ENOUGH_CHANGE_MPS2 = 0.8
_LEAST_LIKENESS = 0.78
_LEAST_SEEN_SHARE = 0.3
_TRACK_DISAGREES_RAD = 0.55
_TRACK_DOUBT_RAD_MPS2 = 1.0  # a first turn in a wind can mislead, so little evidence must disagree by more
_TRACK_GAIN = 0.004


class Heading:
    def __init__(self, settings: dict[str, float]) -> None:
        self._settings = settings
        self._gyro_bias = self._compass_age_s = self._imu_age_s = 0.0
        self._usual = (0.0, 0.0, 0.0, 0.0)
        self.roll_rad = self.pitch_rad = self.heading_rad = self.yaw_rad_s = self.sin_heading = 0.0
        self.cos_heading = 1.0
        self.afloat = self.has_heading = False
        self.trust_compass()

    def trust_compass(self) -> None:
        """Take its next sample as the truth."""
        self._doubts = 0
        self.forget_track()
        self.compass_good = False
        self.compass_fault = 0  # an event code

    def forget_track(self) -> None:
        self._along = self._across = self._change = self._seen = 0.0
        self._settling = _SETTLING_FIXES

    def turn(self, dt_s: float) -> None:
        self._imu_age_s += dt_s
        if self._imu_age_s > _IMU_SILENCE_S:
            self.yaw_rad_s = 0.0
        self.heading_rad = wrap(self.heading_rad + self.yaw_rad_s * dt_s)
        self.cos_heading, self.sin_heading = cos(self.heading_rad), sin(self.heading_rad)
        self._compass_age_s += dt_s
        if self._compass_age_s > _COMPASS_SILENCE_S and self.compass_good:
            self._reject(events.COMPASS_LOST)

    def take_imu(self, imu: Imu) -> None:
        self.yaw_rad_s, self._imu_age_s = imu.yaw_rad_s - self._gyro_bias, 0.0
        self.roll_rad += _TILT_GAIN * wrap(imu.roll_rad - self.roll_rad)
        self.pitch_rad += _TILT_GAIN * (imu.pitch_rad - self.pitch_rad)

    def take_compass(self, field: Compass) -> None:
        sin_roll, cos_roll = sin(self.roll_rad), cos(self.roll_rad)
        level_down = field.right * sin_roll + field.down * cos_roll
        ahead = field.forward * cos(self.pitch_rad) + level_down * sin(self.pitch_rad)
        to_port = field.down * sin_roll - field.right * cos_roll
        error = wrap(atan2(to_port, ahead) + radians(self._settings["MAG_DECL_DEG"]) - self.heading_rad)
        self._compass_age_s = 0.0
        agrees = abs(error) < _COMPASS_STEP_RAD
        if self.compass_fault == events.COMPASS_WRONG or (self.compass_fault and self.afloat):
            self._doubts = self._doubts - 1 if agrees else _DOUBTS_TO_REJECT
            if not self._doubts:
                self.compass_good, self.compass_fault = True, 0
        elif not self.compass_good or not (agrees or self.afloat) or self._imu_age_s > _IMU_SILENCE_S:
            self.heading_rad += error  # the first sample, a boat in somebody's hands, or no gyro
            self.has_heading, self.compass_good, self.compass_fault = True, True, 0
        elif agrees:
            self._doubts = 0
            self.heading_rad += _HEADING_GAIN * error
            self._gyro_bias -= _GYRO_BIAS_GAIN * error
        else:
            self._doubts += 1
            if self._doubts >= _DOUBTS_TO_REJECT:
                self._reject(events.COMPASS_WRONG)

    def take_track(self, north_mps: float, east_mps: float, water_mps: float) -> bool:
        """Compare the velocity over the ground with the one that the thrust should give. True if the heading leapt.

        Only their changes are compared, in which wind and current cancel.
        """
        usual, kept = self._usual, 1 - _SMOOTHING_PER_FIX
        thrust_north, thrust_east = water_mps * self.cos_heading, water_mps * self.sin_heading
        if self._settling:
            self._settling, kept = self._settling - 1, 0.0
        seen_north, seen_east = kept * (north_mps - usual[0]), kept * (east_mps - usual[1])
        due_north, due_east = kept * (thrust_north - usual[2]), kept * (thrust_east - usual[3])
        self._usual = (north_mps - seen_north, east_mps - seen_east, thrust_north - due_north, thrust_east - due_east)
        along = self._along = _KEPT_PER_FIX * self._along + due_north * seen_north + due_east * seen_east
        across = self._across = _KEPT_PER_FIX * self._across + due_north * seen_east - due_east * seen_north
        change = self._change = _KEPT_PER_FIX * self._change + due_north * due_north + due_east * due_east
        self._seen = _KEPT_PER_FIX * self._seen + seen_north * seen_north + seen_east * seen_east
        # A boat that does not move as its thrust says is snagged or fouled, and tells nothing of its heading.
        likeness = (along * along + across * across) / (change * max(_LEAST_SEEN_SHARE * change, self._seen) + 1e-6)
        if change < _ENOUGH_CHANGE_MPS2 or likeness < _LEAST_LIKENESS:
            return False
        error = atan2(across, along)
        if abs(error) < _TRACK_DISAGREES_RAD + _TRACK_DOUBT_RAD_MPS2 / change:
            if not self.compass_good:
                self.heading_rad += _TRACK_GAIN * error
            return False
        self.heading_rad += error
        self.turn(0.0)
        self.forget_track()
        self._reject(events.COMPASS_WRONG)
        return True

    def ahead(self, north: float, east: float) -> float:
        """The part of a vector that lies along the bow."""
        return north * self.cos_heading + east * self.sin_heading

    def starboard(self, north: float, east: float) -> float:
        return east * self.cos_heading - north * self.sin_heading

    def _reject(self, code: int) -> None:
        self.compass_good, self.compass_fault, self._doubts = False, code, _DOUBTS_TO_REJECT
