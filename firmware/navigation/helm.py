"""Turns a wanted speed and rate of turn into two motor duties and a rudder angle."""

from math import sqrt

from firmware.navigation.estimator import Estimator

_SPEED_GAIN_PER_S = 1.2
_ACCEL_SHARE = 1.8
_SWING_SHARE = 1.2
_YAW_GAIN_PER_S = 2.5
_YAW_TRIM_PER_S2 = 1.5
# The observer that smooths the receiver's speed and finds the force that the model lacks (wind, fouling).
_OBSERVER_PER_S = 1.0
_OBSERVER_PER_S2 = 0.3
_STEERAGE_WAY_MPS = 0.3
_RUDDER_SHARE = 0.7  # of the turning moment, where the rudder can give that much
_LEAST_THRUST_SHARE = 0.04  # of MOT_MAX_N. Below it a motor stops, since merely turning over costs its no-load current.


def clamp(value: float, limit: float) -> float:
    return max(-limit, min(limit, value))


class Helm:
    def __init__(self, settings: dict[str, float], estimator: Estimator) -> None:
        self._settings = settings
        self._estimator = estimator
        self.speed_mps = 0.0  # over the ground, along the bow
        self.left = self.right = self.rudder = 0.0
        self._thrust_n = self._unexplained_n = self._trim_nm = 0.0
        self.launch()

    def launch(self) -> None:
        self.fouled = self.straining = False

    def rest(self) -> None:
        self.by_hand(0.0, 0.0)

    def by_hand(self, throttle: float, steering: float) -> None:
        """Sticks from -1 to 1. Steering moves the rudder and splits the thrust."""
        estimator = self._estimator
        self.speed_mps = estimator.ahead(estimator.north_mps, estimator.east_mps)
        self._thrust_n = self._unexplained_n = self._trim_nm = 0.0
        estimator.thrust_n = None
        cap = self._settings["ESC_MAX_DUTY"]
        self.left = cap * clamp(throttle + steering / 2, 1.0)
        self.right = cap * clamp(throttle - steering / 2, 1.0)
        self.rudder = steering

    def steer(self, speed_mps: float, accel_mps2: float, yaw_rad_s: float, battery_v: float, dt_s: float) -> None:
        settings, estimator = self._settings, self._estimator
        mass_kg, most_n, arm_m = settings["HULL_MASS_KG"], settings["MOT_MAX_N"], settings["HULL_ARM_M"]
        drift = estimator.drift
        water_mps = self.speed_mps - estimator.ahead(drift.north_mps, drift.east_mps)
        drag_n = settings["HULL_DRAG"] * water_mps * abs(water_mps)

        surprise = estimator.ahead(estimator.north_mps, estimator.east_mps) - self.speed_mps
        swing = _SWING_SHARE * estimator.yaw_rad_s * estimator.starboard(drift.north_mps, drift.east_mps)
        net_n = self._thrust_n - drag_n + self._unexplained_n
        self.speed_mps += (net_n / mass_kg + swing + _OBSERVER_PER_S * surprise) * dt_s
        self._unexplained_n = clamp(self._unexplained_n + mass_kg * _OBSERVER_PER_S2 * surprise * dt_s, 2 * most_n)
        wanted_mps2 = accel_mps2 + _SPEED_GAIN_PER_S * (speed_mps - self.speed_mps)
        push_n = (
            mass_kg * (clamp(wanted_mps2, _ACCEL_SHARE * settings["NAV_ACCEL_MPS2"]) - swing)
            + drag_n
            - self._unexplained_n
        )

        yaw_error = settings["HULL_YAW_KGM2"] * (yaw_rad_s - estimator.yaw_rad_s)
        self._trim_nm = clamp(self._trim_nm + _YAW_TRIM_PER_S2 * yaw_error * dt_s, most_n * arm_m / 2)
        moment_nm = _YAW_GAIN_PER_S * yaw_error + self._trim_nm
        rudder_nm = settings["HULL_RUDDER"] * water_mps * water_mps if water_mps > _STEERAGE_WAY_MPS else 0.0
        self.rudder = clamp(_RUDDER_SHARE * moment_nm / rudder_nm, 1.0) if rudder_nm else 0.0

        # Steering comes first, but leaves enough thrust to brake or to stem a current.
        split_n = clamp((moment_nm - self.rudder * rudder_nm) / (2 * arm_m), most_n)
        each_n = clamp(push_n / 2, max(most_n - abs(split_n), most_n / 2))
        least_n = _LEAST_THRUST_SHARE * most_n
        left_n = clamp(each_n + split_n, most_n) if abs(each_n + split_n) > least_n else 0.0
        right_n = clamp(each_n - split_n, most_n) if abs(each_n - split_n) > least_n else 0.0
        self._thrust_n = estimator.thrust_n = left_n + right_n
        self.straining = abs(push_n) > 1.8 * most_n
        self.left = self._volts(left_n, water_mps) / battery_v
        self.right = self._volts(right_n, water_mps) / battery_v

    def _volts(self, thrust_n: float, water_mps: float) -> float:
        """Solve thrust = K U (U - slip x speed) for the motor voltage U."""
        if not thrust_n:
            return 0.0
        settings = self._settings
        sign = 1 if thrust_n > 0 else -1
        gain = settings["MOT_THRUST_K"] * (1 if sign > 0 else settings["MOT_ASTERN"])
        slip_v = settings["MOT_SLIP_V"] * max(0.0, sign * water_mps) / 2
        return sign * (settings["MOT_IDLE_V"] + slip_v + sqrt(slip_v * slip_v + abs(thrust_n) / gain))
