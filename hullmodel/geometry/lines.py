"""A hull's underwater surface on a grid, and what can be measured from it."""

from dataclasses import dataclass

import numpy as np

from hullmodel.quantities import Floats


@dataclass(frozen=True, eq=False)
class Lines:
    """Half-breadths, shape (stations, depths). The surface is straight between grid points.

    `x_m` rises from 0 at the stern, and `depth_m` from 0 at the waterline.
    """

    x_m: Floats
    depth_m: Floats
    half_breadth_m: Floats

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Lines) and all(map(np.array_equal, vars(self).values(), vars(other).values()))

    @property
    def length_m(self) -> float:
        return float(self.x_m[-1])

    @property
    def beam_m(self) -> float:
        return 2 * float(self.half_breadth_m.max())

    @property
    def draught_m(self) -> float:
        return float(self.depth_m[-1])

    @property
    def sections_m2(self) -> Floats:
        """Immersed area at each station."""
        return 2 * np.asarray(np.trapezoid(self.half_breadth_m, self.depth_m, axis=1))

    @property
    def volume_m3(self) -> float:
        return float(np.trapezoid(self.sections_m2, self.x_m))

    @property
    def waterplane_m2(self) -> float:
        return 2 * float(np.trapezoid(self.half_breadth_m[:, 0], self.x_m))

    @property
    def lcb_percent(self) -> float:
        """Centre of buoyancy, in percent of the length forward of amidships."""
        from_stern_m = float(np.trapezoid(self.sections_m2 * self.x_m, self.x_m)) / self.volume_m3
        return 100 * (from_stern_m / self.length_m - 0.5)

    @property
    def wetted_m2(self) -> float:
        """Both sides and any flat bottom, without the transom."""
        y = self.half_breadth_m
        dx, dz = np.diff(self.x_m)[:, None], np.diff(self.depth_m)[None, :]
        aft, fore, upper, lower = y[:-1], y[1:], y[:, :-1], y[:, 1:]
        along, down = (fore - aft) / dx, (lower - upper) / dz
        stretch = np.sqrt(1 + ((along[:, :-1] + along[:, 1:]) / 2) ** 2 + ((down[:-1] + down[1:]) / 2) ** 2)
        # A panel with no breadth at any corner is open water under a rising keel.
        is_hull = (upper + lower)[:-1] + (upper + lower)[1:] > 0
        return 2 * float(np.sum(stretch * dx * dz * is_hull) + np.trapezoid(y[:, -1], self.x_m))

    @property
    def transom_m2(self) -> float:
        return float(self.sections_m2[0])

    @property
    def transom_beam_m(self) -> float:
        return 2 * float(self.half_breadth_m[0].max())

    @property
    def transom_depth_m(self) -> float:
        """The tabulated depth at which the transom's breadth comes to nothing; 0 without a transom."""
        wet = np.flatnonzero(self.half_breadth_m[0])
        return float(self.depth_m[min(int(wet[-1]) + 1, len(self.depth_m) - 1)]) if wet.size else 0.0
