"""The `[hull]` table."""

import math
from pathlib import Path
from typing import Literal, Self

from pydantic import Field, PrivateAttr, ValidationInfo, model_validator

from hullmodel.boat.table import DERIVED, ImpossibleValueError, Table
from hullmodel.errors import BoatFileError
from hullmodel.geometry.lines import Lines
from hullmodel.geometry.offsets import read_offsets
from hullmodel.geometry.parametric import Form, parametric_lines
from hullmodel.quantities import GRAVITY_M_S2

MAIN_DIMENSIONS = ("lwl_m", "beam_m", "draught_m", "volume_m3")
# Published figures disagree with their own offsets by a few percent. More than this is another hull or another unit.
OFFSETS_TOLERANCE = 0.15
ROUNDING = 1.001

SectionShape = Literal["U", "normal", "V"]


class Hull(Table):
    """One of `count` equal hulls."""

    lwl_m: float = Field(default=DERIVED, ge=0.05, le=1000)
    beam_m: float = Field(default=DERIVED, ge=0.001, le=200)
    draught_m: float = Field(default=DERIVED, ge=0.001, le=100)
    volume_m3: float = Field(default=DERIVED, ge=1e-9)
    cm: float = Field(default=DERIVED, gt=0, le=1)
    cwp: float = Field(default=DERIVED, gt=0, le=1)
    lcb_percent: float | None = Field(default=None, gt=-50, lt=50)
    wetted_m2: float = Field(default=DERIVED, gt=0)
    transom_m2: float = Field(default=DERIVED, ge=0)
    allowance: float | None = Field(default=None, ge=-0.001, le=0.01)
    friction: Literal["ittc-57", "schoenherr", "hughes", "transitional"] = "ittc-57"
    offsets: str | None = Field(default=None, pattern=r"^[^\x00-\x1f]+$")
    count: int = Field(default=1, ge=1, le=3)
    spacing_m: float = Field(default=0.0, ge=0, le=1000)

    entrance_deg: float | None = Field(default=None, gt=0, lt=90)
    draught_fore_m: float | None = Field(default=None, gt=0, le=100)
    bulb_m2: float = Field(default=0.0, ge=0)
    bulb_height_m: float | None = Field(default=None, ge=0, le=100)
    appendage_m2: float = Field(default=0.0, ge=0, le=1e5)
    appendage_factor: float = Field(default=1.5, ge=1, le=10)

    fore_sections: SectionShape = "normal"
    aft_sections: SectionShape = "normal"
    shafts: Literal["none", "bossings", "brackets"] = "none"
    ship_type: Literal["tanker", "bulk-carrier", "other"] = "other"

    _offsets: Lines | None = PrivateAttr(default=None)

    @property
    def cb(self) -> float:
        """Block coefficient."""
        return self.volume_m3 / (self.lwl_m * self.beam_m * self.draught_m)

    @property
    def cp(self) -> float:
        """Prismatic coefficient."""
        return self.cb / self.cm

    @property
    def slenderness(self) -> float:
        """Length over the cube root of the volume."""
        return self.lwl_m / math.cbrt(self.volume_m3)

    @property
    def section_m2(self) -> float:
        """Area of the largest section."""
        return self.cm * self.beam_m * self.draught_m

    @property
    def froude_speed_mps(self) -> float:
        """The speed at Froude number 1."""
        return math.sqrt(GRAVITY_M_S2 * self.lwl_m)

    def lines(self) -> Lines:
        """The offsets, or without them a shape drawn to the stated proportions."""
        if self._offsets is not None:
            return self._offsets
        form = Form(self.cp, self.cm, self.cwp, self.lcb_percent, min(self.transom_m2 / self.section_m2, 1))
        return parametric_lines(self.lwl_m, self.beam_m, self.draught_m, form)

    @model_validator(mode="after")
    def _complete(self, info: ValidationInfo) -> Self:
        if self.offsets is not None and self._offsets is None:
            self._measure(Path((info.context or {}).get("folder", ".")) / self.offsets)
        for key in MAIN_DIMENSIONS:
            if math.isnan(getattr(self, key)):
                raise ImpossibleValueError(key, "is missing. State it, or give offsets.")
        if self.cb > ROUNDING:
            raise ImpossibleValueError(
                "volume_m3",
                f"exceeds lwl_m x beam_m x draught_m: the block coefficient would be {self.cb:.3g}. "
                "Give the volume of one hull, in cubic metres.",
            )
        self._estimate()
        self._check_proportions()
        return self

    def _measure(self, path: Path) -> None:
        try:
            lines = read_offsets(path, None if math.isnan(self.draught_m) else self.draught_m)
        except BoatFileError as error:
            raise ImpossibleValueError("offsets", f"is unusable: {error}") from error
        measured = {"lwl_m": lines.length_m, "beam_m": lines.beam_m, "volume_m3": lines.volume_m3}
        self._derive(draught_m=lines.draught_m, **measured)
        for key, value in measured.items():
            if abs(getattr(self, key) - value) > OFFSETS_TOLERANCE * value:
                raise ImpossibleValueError(
                    key, f"is {getattr(self, key):g}, but {path.name} gives {value:.4g}. Correct one, or drop one."
                )
        # As ratios of the table's own dimensions, these stay possible where the stated ones differ a little.
        self._derive(
            cm=max(float(lines.sections_m2.max()) / (lines.beam_m * lines.draught_m), self.cb),
            cwp=lines.waterplane_m2 / (lines.length_m * lines.beam_m),
            lcb_percent=lines.lcb_percent,
            wetted_m2=lines.wetted_m2,
            transom_m2=lines.transom_m2,
        )
        self._offsets = lines

    def _estimate(self) -> None:
        """Rules of thumb for round-bilged ships; the wetted area is Mumford's."""
        self._derive(cm=1 / (1 + max(1 - self.cb, 0) ** 3.5))
        self._derive(
            cwp=min(0.18 + 0.86 * self.cp, 1),
            wetted_m2=1.025 * (self.volume_m3 / self.draught_m + 1.7 * self.lwl_m * self.draught_m),
            transom_m2=0.0,
        )

    def _check_proportions(self) -> None:
        stated = self.model_fields_set
        if self.cp > ROUNDING:
            raise ImpossibleValueError("cm", f"cannot be below the block coefficient, which is {self.cb:.3f}.")
        if "cwp" in stated and self.cwp * ROUNDING < self.cb:
            raise ImpossibleValueError("cwp", f"cannot be below the block coefficient, which is {self.cb:.3f}.")
        for key in ("transom_m2", "bulb_m2"):
            if key in stated and getattr(self, key) > ROUNDING * self.section_m2:
                raise ImpossibleValueError(key, f"exceeds the largest section, which is {self.section_m2:.4g} m2.")
        if "lcb_percent" in stated and abs(self.lcb_percent or 0) > 50 * (ROUNDING - self.cp):
            raise ImpossibleValueError(
                "lcb_percent",
                f"cannot lie more than {50 * max(1 - self.cp, 0):.1f} from amidships "
                f"at a prismatic coefficient of {self.cp:.3f}.",
            )
        # No hull wets less than a hemisphere of its volume, nor much more than the box around it.
        least_m2 = math.cbrt(18 * math.pi * self.volume_m3**2)
        most_m2 = 1.5 * (self.lwl_m * self.beam_m + 2 * self.draught_m * (self.lwl_m + self.beam_m))
        if "wetted_m2" in stated and not least_m2 <= self.wetted_m2 <= most_m2:
            raise ImpossibleValueError(
                "wetted_m2", f"must lie between {least_m2:.3g} and {most_m2:.3g} for one hull of this size."
            )
        if self.count > 1 and "spacing_m" not in stated:
            raise ImpossibleValueError("spacing_m", f"is missing. {self.count} hulls need it, between centre lines.")
        if self.count > 1 and self.spacing_m < self.beam_m:
            raise ImpossibleValueError(
                "spacing_m", f"is less than beam_m ({self.beam_m:g}), so the hulls overlap. Measure between centres."
            )
