"""What each piece of a trip costs. The planner and the boat's budget use this one tariff, so they agree."""

from math import atan2, pi, radians, sqrt

from firmware.protocol.parameters import POWER_CURVE

# The boat stops and pivots for a turn this sharp, and slows in proportion for a gentler one.
PIVOT_RAD = radians(60)
# Seconds: to come to rest over a station, to gather and lose the rate of turn, and to light the lamp and expose.
STEADY_S = 1.0
SWING_S = 1.0
EXPOSURE_S = 1.5


def wrap(angle_rad: float) -> float:
    """The same direction, from -pi to pi."""
    return (angle_rad + pi) % (2 * pi) - pi


def clamp(value: float, limit: float) -> float:
    return limit if value > limit else -limit if value < -limit else value


def corner_share(turn_rad: float) -> float:
    """The share of its cruising speed that the boat keeps through a turn."""
    return max(0.0, 1 - abs(turn_rad) / PIVOT_RAD)


def cruise_w(parameters: dict[str, float], speed_mps: float) -> float:
    """Battery power at a steady speed. Past the curve's last point it grows with the cube of speed."""
    last = len(POWER_CURVE) - 1
    place = speed_mps / parameters["PWR_STEP_MPS"]
    if place >= last:
        return parameters[POWER_CURVE[last]] * (place / last) ** 3
    below = int(place)
    low = parameters[POWER_CURVE[below]]
    return low + (parameters[POWER_CURVE[below + 1]] - low) * (place - below)


class Bill:
    """Adds up the time and energy of a route, point by point, from rest."""

    def __init__(
        self, parameters: dict[str, float], north_m: float, east_m: float, heading_rad: "float | None" = None
    ) -> None:
        self._parameters = parameters
        self.speed_mps = parameters["NAV_SPEED_MPS"]
        self.north_m = north_m
        self.east_m = east_m
        self.heading_rad = heading_rad
        self.drift_mps = (0.0, 0.0)  # north and east
        self.seconds = 0.0
        self.energy_wh = 0.0
        self._at_rest = True

    def sail_to(self, north_m: float, east_m: float) -> None:
        north, east = north_m - self.north_m, east_m - self.east_m
        length_m = sqrt(north * north + east * east)
        if length_m < 0.01:
            return
        parameters = self._parameters
        bearing = atan2(east, north)
        turn = pi / 2 if self.heading_rad is None else abs(wrap(bearing - self.heading_rad))
        kept = 0.0 if self._at_rest else corner_share(turn)
        turning_s = turn / radians(parameters["NAV_TURN_DPS"]) + SWING_S * min(1.0, turn / PIVOT_RAD)
        self._add(turning_s * (1 - kept), parameters["PWR_TURN_W"])

        # Each leg pays for regaining the speed lost at its start, and for shedding as much again.
        acceleration = parameters["NAV_ACCEL_MPS2"]
        entry = self.speed_mps * kept
        peak = min(self.speed_mps, sqrt(entry * entry + acceleration * length_m))
        self._add(2 * (peak - entry) / acceleration, parameters["PWR_RAMP_W"])
        steady_m = length_m - (peak * peak - entry * entry) / acceleration
        north, east = peak * north / length_m - self.drift_mps[0], peak * east / length_m - self.drift_mps[1]
        self._add(steady_m / peak, cruise_w(parameters, sqrt(north * north + east * east)))
        self.north_m, self.east_m, self.heading_rad, self._at_rest = north_m, east_m, bearing, False

    def hold(self, seconds: float) -> None:
        self._add(seconds, self._parameters["PWR_HOLD_W"])
        self._at_rest = True

    def station(self) -> None:
        parameters = self._parameters
        winding_s = 2 * parameters["WINCH_LINE_M"] / parameters["WINCH_SPEED_MPS"]
        self.hold(STEADY_S + winding_s + parameters["STN_SETTLE_S"] + EXPOSURE_S)
        self.energy_wh += winding_s * parameters["PWR_WINCH_W"] / 3600

    def _add(self, seconds: float, power_w: float) -> None:
        self.seconds += seconds
        self.energy_wh += seconds * power_w / 3600
