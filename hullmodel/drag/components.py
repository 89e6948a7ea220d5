"""What every resistance method is given, and what it gives."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from hullmodel.boat.tables import Boat
from hullmodel.drag.friction import FRICTION_LINES
from hullmodel.quantities import Floats


@dataclass(frozen=True, eq=False)
class Resistance:
    """Forces on the whole boat, shape (speeds,), and NaN where the method refuses.

    `friction_n` is that of a flat plate. `residuary_n` is the rest of the bare hulls' resistance, and includes
    `wave_n`, which is None where a method cannot tell it apart. `warnings` holds a tuple for each speed.
    """

    speed_mps: Floats
    froude: Floats
    friction_n: Floats
    residuary_n: Floats
    wave_n: Floats | None
    allowance_n: Floats
    appendage_n: Floats
    air_n: Floats
    warnings: tuple[tuple[str, ...], ...]

    @property
    def water_n(self) -> Floats:
        return self.friction_n + self.residuary_n + self.allowance_n + self.appendage_n

    @property
    def total_n(self) -> Floats:
        return self.water_n + self.air_n

    @property
    def effective_w(self) -> Floats:
        return self.total_n * self.speed_mps


class Flow:
    """A boat at several speeds, and a method's verdict on each. Refused speeds become NaN in all that follows."""

    def __init__(self, boat: Boat, speeds_mps: Floats) -> None:
        self._boat = boat
        self._asked_mps = speeds_mps
        self._warnings: list[tuple[str, ...]] = [()] * len(speeds_mps)
        self.speed_mps = speeds_mps

    @property
    def froude(self) -> Floats:
        return self.speed_mps / self._boat.hull.froude_speed_mps

    def warn(self, where: NDArray[np.bool_] | bool, warning: str) -> None:
        """Note a doubt at those speeds that are not refused already."""
        for index in np.flatnonzero(where & np.isfinite(self.speed_mps)).tolist():
            self._warnings[index] += (warning,)

    def refuse(self, where: NDArray[np.bool_] | bool, reason: str) -> None:
        self.warn(where, reason)
        self.speed_mps = np.where(where, np.nan, self.speed_mps)

    def resistance(
        self,
        *,
        residuary: Floats | float = 0.0,
        form_factor: float = 1.0,
        wave_n: Floats | None = None,
        allowance: float,
        appendage_factor: float,
    ) -> Resistance:
        """Turn a method's coefficients, which are on the hulls' wetted area, into forces."""
        hull, water, air = self._boat.hull, self._boat.water, self._boat.air
        pressure_pa = 0.5 * water.density_kg_m3 * self.speed_mps**2
        cf = FRICTION_LINES[hull.friction](self.speed_mps * hull.lwl_m / water.viscosity_m2_s)
        unit_n = pressure_pa * hull.count * hull.wetted_m2
        appendage_m2 = hull.count * hull.appendage_m2 * appendage_factor * cf + self._boat.appendages.drag_area_m2
        return Resistance(
            speed_mps=self._asked_mps,
            froude=self._asked_mps / hull.froude_speed_mps,
            friction_n=unit_n * cf,
            residuary_n=unit_n * (residuary + (form_factor - 1) * cf) + (0.0 if wave_n is None else wave_n),
            wave_n=wave_n,
            allowance_n=unit_n * allowance,
            appendage_n=pressure_pa * appendage_m2,
            air_n=0.5 * air.density_kg_m3 * air.front_coefficient * air.front_m2 * self.speed_mps**2,
            warnings=tuple(self._warnings),
        )
