"""Lines for a hull that is known only by its main dimensions and form coefficients.

The curve of section areas is two power curves that meet at the largest section. Their exponent gives the volume,
and their meeting point the centre of buoyancy. The waterline is a power of that curve, which gives the waterplane.
With cm = cp = cwp = 2/3 and no transom, the result is Wigley's hull.
"""

from dataclasses import dataclass

import numpy as np

from hullmodel.bisection import last_true
from hullmodel.errors import BoatFileError
from hullmodel.geometry.lines import Lines
from hullmodel.quantities import Floats

PANELS = 60
WATERLINES = 31
SHORTEST_END = 0.02
LOWEST_EXPONENT = 0.3
# A coefficient of exactly 1 needs an infinite exponent.
FULLEST = 0.9999
LCB_TOLERANCE_PERCENT = 0.5


@dataclass(frozen=True)
class Form:
    """A hull's proportions. `transom_share` is the transom's area over the largest section's."""

    cp: float
    cm: float
    cwp: float
    lcb_percent: float | None
    transom_share: float


def parametric_lines(length_m: float, beam_m: float, draught_m: float, form: Form) -> Lines:
    peak = _largest_section(form)
    x, area = _area_curve(form, peak)

    def waterline(power: float) -> Floats:
        # No section can be fuller than the rectangle around it.
        return np.maximum(area**power, form.cm * area)

    breadth = waterline(last_true(lambda power: bool(np.trapezoid(waterline(power), x) > form.cwp), 1e-3, 20))
    mean_depth = form.cm * area / np.maximum(breadth, 1e-12)

    # Aft, sections keep their shape and the keel rises. Forward they sharpen to a V before it does.
    finest = np.where(x < peak, form.cm, min(form.cm, 0.5))
    fullness = np.minimum(np.maximum(mean_depth, finest), FULLEST)
    keel = np.clip(mean_depth / fullness, 1e-12, 1)
    depth = np.sin(np.linspace(0, np.pi / 2, WATERLINES))
    y = 1 - np.minimum(depth / keel[:, None], 1) ** (fullness / (1 - fullness))[:, None]
    return Lines(length_m * x, draught_m * depth, beam_m / 2 * breadth[:, None] * y)


def _area_curve(form: Form, peak: float) -> tuple[Floats, Floats]:
    """Stations as shares of the length, and their areas as shares of the largest, which stands at `peak`."""
    exponent = (1 - peak * form.transom_share) / (1 - min(form.cp, FULLEST)) - 1
    # Closest at the ends, where a full hull turns sharply.
    run = np.sin(np.linspace(np.pi / 2, 0, PANELS // 2 + 1))
    entrance = run[-2::-1]
    x = np.concatenate([peak * (1 - run), peak + (1 - peak) * entrance])
    return x, np.concatenate([1 - (1 - form.transom_share) * run**exponent, 1 - entrance**exponent])


def _largest_section(form: Form) -> float:
    """Where the largest section must stand, as a share of the length from the stern."""
    room = 1 - (1 + LOWEST_EXPONENT) * (1 - form.cp)
    foremost = min(1 - SHORTEST_END, room / max(form.transom_share, 1e-12))
    if foremost < SHORTEST_END:
        raise BoatFileError(
            f"hull.volume_m3 and hull.cm make a prismatic coefficient of {form.cp:.2f}, too fine to draw a hull from. "
            "Check them, or give hull.offsets."
        )
    wanted = form.lcb_percent
    if wanted is None:
        return min(0.5, foremost)

    def lcb_percent(peak: float) -> float:
        x, area = _area_curve(form, peak)
        return 100 * (float(np.trapezoid(area * x, x) / np.trapezoid(area, x)) - 0.5)

    low, high = lcb_percent(SHORTEST_END), lcb_percent(foremost)
    if not low - LCB_TOLERANCE_PERCENT <= wanted <= high + LCB_TOLERANCE_PERCENT:
        raise BoatFileError(
            f"hull.lcb_percent is {wanted:g}, but a fair hull with this volume, cm and transom has it between "
            f"{low:.1f} and {high:.1f}. Correct it, leave it out, or give hull.offsets."
        )
    return last_true(lambda peak: lcb_percent(peak) < wanted, SHORTEST_END, foremost)
