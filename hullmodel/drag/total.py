"""Resistance by a method's name."""

from numpy.typing import ArrayLike

from hullmodel.boat.tables import Boat
from hullmodel.drag import guldhammer_harvald, michell
from hullmodel.drag.components import Resistance
from hullmodel.errors import BoatFileError
from hullmodel.quantities import Floats, as_speeds

METHODS = {"guldhammer-harvald": guldhammer_harvald.resistance, "michell": michell.resistance}


def resistance(boat: Boat, speeds_mps: ArrayLike, method: str) -> Resistance:
    """Calm-water resistance and its components, by "guldhammer-harvald" or "michell"."""
    if method not in METHODS:
        raise ValueError(f"There is no method {method!r}. Choose from: {', '.join(METHODS)}.")
    return METHODS[method](boat, as_speeds(speeds_mps))


def water_resistance_n(boat: Boat, speeds_mps: ArrayLike) -> Floats:
    """Hulls by Michell, and appendages, but no air: for a simulation that has its own wind."""
    if reason := michell.refusal(boat.hull):
        raise BoatFileError(f"{reason} Check hull.lwl_m and hull.beam_m.")
    return resistance(boat, speeds_mps, "michell").water_n
