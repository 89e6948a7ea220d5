"""Surge, sway and yaw under thrust, rudder, wind and current, after the Otter in Fossen's Marine Systems Simulator.

Body axes stand at the centre of gravity: x and u forward, y and v to starboard, and r turns the bow to starboard.
"""

from collections.abc import Callable
from math import cos, hypot, sin
from typing import NamedTuple

from hullmodel.boat.tables import Boat
from hullmodel.derivatives import derivatives, surge_drag_kg_m

NorthEast = tuple[float, float]
_Rates = Callable[[float, float, float, float, tuple[float, ...]], tuple[float, float, float, float, float]]


class MotionState(NamedTuple):
    """Position is over the ground; surge and sway are through the water. Heading is clockwise from north."""

    north_m: float = 0.0
    east_m: float = 0.0
    heading_rad: float = 0.0
    surge_mps: float = 0.0
    sway_mps: float = 0.0
    yaw_rad_s: float = 0.0


class Manoeuvring:
    """`drag_n` gives the water's resistance at a speed, which is never negative; by default it is Xuu u².

    The air's resistance is part of the wind force, so `drag_n` must leave it out.
    """

    def __init__(self, boat: Boat, drag_n: Callable[[float], float] | None = None) -> None:
        d = derivatives(boat)
        self.surge_mass_kg = d.m11
        self.yaw_inertia_kg_m2 = d.m33
        self.max_rudder_rad = boat.motion.max_rudder_rad
        self.stern_m = -d.x_stern
        self._thrust_share = 1 - boat.drive.thrust_deduction
        self._thrust_arm_m = d.thrust_arm
        self._rates = _equations(boat, drag_n)

    def step(
        self,
        state: MotionState,
        dt_s: float,
        left_n: float,
        right_n: float,
        rudder_rad: float,
        wind_mps: NorthEast = (0.0, 0.0),
        current_mps: NorthEast = (0.0, 0.0),
        force_n: NorthEast = (0.0, 0.0),
        force_ahead_m: float = 0.0,
    ) -> MotionState:
        """One fourth-order Runge-Kutta step. The heading is not wrapped.

        Thrust is before thrust deduction. Positive rudder turns to starboard, up to `max_rudder_rad`. Wind and current
        are velocities over the ground, and `force_n` pulls on the centre line, `force_ahead_m` ahead of the centre of
        gravity.
        """
        north, east, psi, u, v, r = state
        current_north, current_east = current_mps
        limit, rates = self.max_rudder_rad, self._rates
        inputs = (
            self._thrust_share * (left_n + right_n),
            self._thrust_share * (left_n - right_n) * self._thrust_arm_m
            + force_ahead_m * (force_n[1] * cos(psi) - force_n[0] * sin(psi)),
            limit if rudder_rad > limit else -limit if rudder_rad < -limit else rudder_rad,
            wind_mps[0] - current_north,
            wind_mps[1] - current_east,
            force_n[0],
            force_n[1],
        )
        half, sixth = dt_s / 2, dt_s / 6
        n1, e1, du1, dv1, dr1 = rates(psi, u, v, r, inputs)
        r2 = r + half * dr1
        n2, e2, du2, dv2, dr2 = rates(psi + half * r, u + half * du1, v + half * dv1, r2, inputs)
        r3 = r + half * dr2
        n3, e3, du3, dv3, dr3 = rates(psi + half * r2, u + half * du2, v + half * dv2, r3, inputs)
        r4 = r + dt_s * dr3
        n4, e4, du4, dv4, dr4 = rates(psi + dt_s * r3, u + dt_s * du3, v + dt_s * dv3, r4, inputs)
        return MotionState(
            north + sixth * (n1 + 2.0 * (n2 + n3) + n4) + dt_s * current_north,
            east + sixth * (e1 + 2.0 * (e2 + e3) + e4) + dt_s * current_east,
            psi + sixth * (r + 2.0 * (r2 + r3) + r4),
            u + sixth * (du1 + 2.0 * (du2 + du3) + du4),
            v + sixth * (dv1 + 2.0 * (dv2 + dv3) + dv4),
            r + sixth * (dr1 + 2.0 * (dr2 + dr3) + dr4),
        )


def _equations(boat: Boat, drag_n: Callable[[float], float] | None) -> _Rates:
    """The equations of motion, as a closure over plain floats: they run four times in each step."""
    d, air = derivatives(boat), boat.air
    m11, m22, m33, d22, d33, d33q = d.m11, d.m22, d.m33, d.d22, d.d33, d.d33q
    xs, xb, xr = d.x_stern, d.x_bow, d.x_rudder
    crossflow, stern_lift, rudder_lift = d.crossflow, d.stern_lift, d.rudder_lift
    xuu = surge_drag_kg_m(boat) if drag_n is None else 0.0
    air_x = 0.5 * air.density_kg_m3 * air.front_coefficient * air.front_m2
    air_y = 0.5 * air.density_kg_m3 * air.side_coefficient * air.side_m2
    xw = air.side_centre_m
    i0, i1, i2, i3 = ((xb**power - xs**power) / power for power in (1, 2, 3, 4))

    def rates(
        psi: float, u: float, v: float, r: float, inputs: tuple[float, ...]
    ) -> tuple[float, float, float, float, float]:
        """Velocity through the water to north and east, and the rates of u, v and r."""
        thrust, torque, delta, wind_north, wind_east, pull_north, pull_east = inputs
        c, s = cos(psi), sin(psi)

        # ∫ w|w| dx and ∫ x w|w| dx along the hull, where w = v + x r.
        stern, bow = v + xs * r, v + xb * r
        if stern * bow >= 0.0:
            vv, vr, rr = v * v, 2.0 * v * r, r * r
            k = crossflow if stern + bow < 0.0 else -crossflow
            y_cross, n_cross = k * (vv * i0 + vr * i1 + rr * i2), k * (vv * i1 + vr * i2 + rr * i3)
        else:
            # The flow changes side along the hull, so r is not 0.
            stern3, bow3 = abs(stern * stern * stern), abs(bow * bow * bow)
            y_cross = crossflow * (stern3 - bow3) / (3.0 * r)
            n_cross = (crossflow * (stern3 * stern - bow3 * bow) / (4.0 * r) - v * y_cross) / r

        ua, va = wind_north * c + wind_east * s - u, wind_east * c - wind_north * s - v
        apparent = hypot(ua, va)
        y_wind = air_y * apparent * va

        if u >= 0.0:
            drag = xuu * u * u if drag_n is None else drag_n(u)
            y_stern = -stern_lift * u * stern
            y_rudder = -rudder_lift * u * (u * delta + v + xr * r)
        else:
            drag = -xuu * u * u if drag_n is None else -drag_n(-u)
            y_stern = 0.0
            y_rudder = rudder_lift * u * (u * delta + v + xr * r)

        x = m22 * v * r + thrust - drag + air_x * apparent * ua + pull_north * c + pull_east * s
        y = y_cross + y_stern + y_rudder + y_wind + pull_east * c - pull_north * s - m11 * u * r - d22 * v
        n = (m11 - m22) * u * v - (d33 + d33q * abs(r)) * r + n_cross + xs * y_stern + xr * y_rudder + xw * y_wind
        return u * c - v * s, u * s + v * c, x / m11, y / m22, (n + torque) / m33

    return rates
