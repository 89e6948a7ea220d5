"""The manoeuvring model's coefficients: those that `[motion]` states, and estimates from the hull for the rest."""

import math
from dataclasses import dataclass

import numpy as np

from hullmodel.boat.tables import Boat
from hullmodel.drag.total import water_resistance_n
from hullmodel.quantities import GRAVITY_M_S2

# Hoerner's drag coefficient of a section in cross-flow, against B/2T.
HOERNER_RATIOS = (0.18, 0.35, 0.45, 0.49, 0.56, 0.65, 0.83, 1.31, 1.86, 3.0, 4.0)
HOERNER_DRAG = (1.97, 1.90, 1.79, 1.28, 1.08, 1.00, 0.88, 0.76, 0.66, 0.59, 0.56)
SHELTERED_HULL_SHARE = 0.5

# The default boat's proportions, which carry over to another size by Froude scaling.
RUDDER_SHARE_OF_PROFILE = 0.026
RUDDER_BEHIND_STERN = 0.035
SWAY_DECAY = 0.032
YAW_DECAY = 0.037
CRUISING_FROUDES = np.linspace(1 / 6, 2 / 3, 7)


@dataclass(frozen=True)
class Derivatives:
    """In Fossen's symbols and SI units. Lengths are from the centre of gravity, positive forward."""

    m11: float
    m22: float
    m33: float
    d22: float
    d33: float
    d33q: float
    crossflow: float  # ½ ρ T Cd
    stern_lift: float
    rudder_lift: float
    x_stern: float
    x_bow: float
    x_rudder: float
    thrust_arm: float


def derivatives(boat: Boat) -> Derivatives:
    hull, motion, rho = boat.hull, boat.motion, boat.water.density_kg_m3
    length, draught, volume = hull.lwl_m, hull.draught_m, hull.count * hull.volume_m3
    mass = _stated(motion.mass_kg, rho * volume)
    # Added mass in surge is Söding's; in sway and yaw it has the ratios of Fossen's Otter.
    m22 = _stated(motion.sway_mass_kg, 2.5 * mass)
    m33 = _stated(motion.yaw_inertia_kg_m2, 2.7 * mass * (0.25 * length) ** 2)
    per_second = math.sqrt(GRAVITY_M_S2 / length)
    section_drag = float(np.interp(hull.beam_m / (2 * draught), HOERNER_RATIOS, HOERNER_DRAG))
    cd = _stated(motion.crossflow_coefficient, section_drag * (1 + SHELTERED_HULL_SHARE * (hull.count - 1)))
    rudder_m2 = _stated(motion.rudder_area_m2, RUDDER_SHARE_OF_PROFILE * hull.count * length * draught)
    stern_m = length * (0.5 + (hull.lcb_percent or 0.0) / 100)
    return Derivatives(
        m11=_stated(motion.surge_mass_kg, mass + 2.7 * rho * volume ** (5 / 3) / length**2),
        m22=m22,
        m33=m33,
        d22=_stated(motion.sway_damping_kg_s, SWAY_DECAY * per_second * m22),
        d33=_stated(motion.yaw_damping_kg_m2_s, YAW_DECAY * per_second * m33),
        d33q=motion.yaw_drag_kg_m2,
        crossflow=0.5 * rho * draught * cd,
        # Slender-body theory: the added mass per metre of the last section.
        stern_lift=_stated(motion.stern_lift_kg_m, hull.count * rho * math.pi * draught**2 / 2),
        rudder_lift=0.5 * rho * rudder_m2 * motion.rudder_lift_slope,
        x_stern=-stern_m,
        x_bow=length - stern_m,
        x_rudder=-_stated(motion.rudder_arm_m, stern_m + RUDDER_BEHIND_STERN * length),
        thrust_arm=_stated(motion.thruster_spacing_m, (hull.count - 1) * hull.spacing_m) / 2,
    )


def surge_drag_kg_m(boat: Boat) -> float:
    """Xuu: the water's resistance over speed squared, averaged over cruising speeds."""
    if boat.motion.surge_drag_kg_m is not None:
        return boat.motion.surge_drag_kg_m
    speeds_mps = CRUISING_FROUDES * boat.hull.froude_speed_mps
    return float(np.mean(water_resistance_n(boat, speeds_mps) / speeds_mps**2))


def _stated(value: float | None, estimate: float) -> float:
    return estimate if value is None else value
