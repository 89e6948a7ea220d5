"""Turns a wanted speed and rate of turn into two motor duties and a rudder angle."""

from math import sqrt

from firmware.navigation.balance import Balance
from firmware.navigation.estimator import Estimator
from firmware.protocol.prices import clamp

_SPEED_GAIN_PER_S = 1.2
_ACCEL_SHARE = 1.8  # of NAV_ACCEL_MPS2, so that there is some in hand to catch up with
_YAW_GAIN_PER_S = 2.5
_YAW_TRIM_PER_S2 = 1.5
# The observer that smooths the receiver's speed and finds the force that the model lacks (wind, a weak motor).
_OBSERVER_PER_S = 1.0
_OBSERVER_PER_S2 = 0.3
_FOULING_PER_S = 0.05
_SWING_SHARE = 1.2  # a turn brings sideways motion round to the bow, and with it the water that moves along
_STEERAGE_WAY_MPS = 0.3
_RUDDER_SHARE = 0.7  # of the turning moment, where the rudder can give that much
_LEAST_THRUST_SHARE = 0.03  # of MOT_MAX_N. Below it a motor stops, since merely turning over costs its no-load current.
_GATHERING_MPS = 0.15


class Helm:
    def __init__(self, settings: dict[str, float], estimator: Estimator) -> None:
        self._settings = settings
        self._estimator = estimator
        self.balance = Balance()
        self.rest()

    def rest(self) -> None:
        self.by_hand(0.0, 0.0)

    def by_hand(self, throttle: float, steering: float) -> None:
        """Sticks from -1 to 1. Steering moves the rudder and splits the thrust."""
        self._estimator.thrust_n = None
        self._speed_mps = self._unexplained_n = self._trim_nm = 0.0
        cap = self._settings["ESC_MAX_DUTY"]
        self.left = cap * clamp(throttle + steering / 2, 1.0)
        self.right = cap * clamp(throttle - steering / 2, 1.0)
        self.rudder = steering
        self.straining = False

    def steer(self, speed_mps: float, accel_mps2: float, yaw_rad_s: float, battery_v: float, dt_s: float) -> None:
        """The speed is over the ground, along the bow."""
        settings, estimator, balance = self._settings, self._estimator, self.balance
        mass_kg, most_n, arm_m = settings["HULL_MASS_KG"], settings["MOT_MAX_N"], settings["HULL_ARM_M"]
        drift, measured_mps = estimator.drift, estimator.ahead(estimator.north_mps, estimator.east_mps)
        if estimator.thrust_n is None:
            self._speed_mps = measured_mps
        water_mps = self._speed_mps - estimator.ahead(drift.north_mps, drift.east_mps)
        swing_mps2 = _SWING_SHARE * estimator.yaw_rad_s * estimator.starboard(drift.north_mps, drift.east_mps)
        clean_n = settings["HULL_DRAG"] * water_mps * abs(water_mps)
        fouling = estimator.fouling - _FOULING_PER_S * dt_s * self._unexplained_n * clean_n / (clean_n * clean_n + 0.5)
        estimator.fouling = max(0.7, min(5.0, fouling))
        outside_n = mass_kg * swing_mps2 + self._unexplained_n - estimator.fouling * clean_n

        surprise = measured_mps - self._speed_mps
        self._speed_mps += (((estimator.thrust_n or 0.0) + outside_n) / mass_kg + _OBSERVER_PER_S * surprise) * dt_s
        self._unexplained_n = clamp(self._unexplained_n + mass_kg * _OBSERVER_PER_S2 * surprise * dt_s, 2 * most_n)
        wanted_mps2 = accel_mps2 + _SPEED_GAIN_PER_S * (speed_mps - self._speed_mps)
        push_n = mass_kg * clamp(wanted_mps2, _ACCEL_SHARE * settings["NAV_ACCEL_MPS2"]) - outside_n
        self.straining = abs(push_n) > 1.8 * most_n

        yaw_error = settings["HULL_YAW_KGM2"] * (yaw_rad_s - estimator.yaw_rad_s)
        self._trim_nm = clamp(self._trim_nm + _YAW_TRIM_PER_S2 * yaw_error * dt_s, most_n * arm_m)
        moment_nm = _YAW_GAIN_PER_S * yaw_error + self._trim_nm
        rudder_nm = settings["HULL_RUDDER"] * water_mps * water_mps if water_mps > _STEERAGE_WAY_MPS else 0.0
        self.rudder = clamp(_RUDDER_SHARE * moment_nm / rudder_nm, 1.0) if rudder_nm else 0.0
        rudder_nm *= self.rudder

        # Steering comes first, but leaves enough thrust to brake or to stem a current.
        split_n = clamp((moment_nm - rudder_nm) / (2 * arm_m), most_n)
        each_n = clamp(push_n / 2, max(most_n - abs(split_n), most_n / 2))
        left_n, right_n = clamp(each_n + split_n, most_n), clamp(each_n - split_n, most_n)
        if balance.fouled:
            gathering = speed_mps > _GATHERING_MPS and water_mps < 1.5 * _STEERAGE_WAY_MPS
            left_n, right_n = balance.share(each_n, split_n, most_n, yaw_rad_s, gathering)
        least_n = _LEAST_THRUST_SHARE * most_n
        left_n = left_n / balance.left if abs(left_n) > least_n else 0.0
        right_n = right_n / balance.right if abs(right_n) > least_n else 0.0
        estimator.thrust_n = left_n * balance.left + right_n * balance.right
        self.left = self._volts(left_n, water_mps) / battery_v
        self.right = self._volts(right_n, water_mps) / battery_v
        if not (self.straining and left_n * right_n > most_n * most_n / 4):  # that is a snag
            balance.take(left_n, right_n, self._unexplained_n, dt_s)

    def _volts(self, thrust_n: float, water_mps: float) -> float:
        """Solve thrust = K U (U - slip x speed) for the motor voltage U."""
        if not thrust_n:
            return 0.0
        settings = self._settings
        sign = 1 if thrust_n > 0 else -1
        gain = settings["MOT_THRUST_K"] * (1 if sign > 0 else settings["MOT_ASTERN"])
        slip_v = settings["MOT_SLIP_V"] * max(0.0, sign * water_mps) / 2
        return sign * (settings["MOT_IDLE_V"] + slip_v + sqrt(slip_v * slip_v + abs(thrust_n) / gain))
