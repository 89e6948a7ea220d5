"""The pond as the boat's small memory holds it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import shapely
from shapely import LineString, Point, Polygon

from groundstation.errors import InputError
from groundstation.pond import Pond, Position

MAX_FENCE_POINTS = 160
_CABLE_HALF_WIDTH_M = 0.05
_TOLERANCES_M = (0.0, *(0.02 * 1.25**step for step in range(32)))  # up to 20 m


@dataclass(frozen=True)
class Fence:
    """The obstacles themselves, with no margin. Rings do not repeat their first vertex."""

    boundary: tuple[Position, ...]
    keep_outs: tuple[tuple[Position, ...], ...]
    circles: tuple[tuple[float, float, float], ...]  # lat, lon, radius_m

    @property
    def points(self) -> int:
        return len(self.boundary) + sum(map(len, self.keep_outs)) + len(self.circles)


@dataclass(frozen=True)
class _Rings:
    tolerance_m: float
    shore: Polygon
    holes: list[Polygon]
    cables: list[Polygon]


def build_fence(pond: Pond, max_points: int = MAX_FENCE_POINTS) -> Fence:
    """Where the outline has too many corners, the fence gives up water and never takes in land."""
    rings = _fit(pond, max_points)

    def positions(polygon: Polygon) -> tuple[Position, ...]:
        return tuple(pond.frame.to_position(x, y) for x, y in polygon.exterior.coords[:-1])

    circles = tuple((*pond.frame.to_position(each.x_m, each.y_m), each.radius_m) for each in pond.aerators)
    return Fence(positions(rings.shore), tuple(map(positions, rings.holes + rings.cables)), circles)


def fenced(pond: Pond, max_points: int) -> Pond:
    """The pond without the water that its fence gives up. A route planned in it suits the boat's fence too."""
    rings = _fit(pond, max_points)
    if not rings.tolerance_m:
        return pond
    water = _main_part(pond, rings.shore.difference(shapely.union_all(rings.holes)))
    return replace(pond, water=water, cables=tuple(LineString(cable.exterior.coords) for cable in rings.cables))


def _fit(pond: Pond, max_points: int) -> _Rings:
    shore = Polygon(pond.water.exterior)
    holes = [Polygon(ring) for ring in pond.water.interiors]
    cables = [cable.buffer(_CABLE_HALF_WIDTH_M, cap_style="square", join_style="mitre") for cable in pond.cables]
    # A rope that closes on itself fences off what it encloses, unless that is where the survey is.
    cables = [piece for cable in cables for piece in _without_large_holes(cable, pond)]
    for tolerance_m in _TOLERANCES_M:
        rings = _Rings(
            tolerance_m,
            _main_part(pond, _simplified(shore, -tolerance_m)),
            [_around(hole, tolerance_m) for hole in holes],
            [_around(cable, tolerance_m) for cable in cables],
        )
        points = len(pond.aerators) + sum(map(_corners, [rings.shore, *rings.holes, *rings.cables]))
        if points <= max_points and not rings.shore.is_empty and shore.buffer(1e-6).covers(rings.shore):
            return rings
    raise InputError(
        f"The boat's fence holds {max_points} points, too few for {pond.name} with its {len(pond.aerators)} aerators, "
        f"{len(pond.cables)} cables and {len(holes)} holes. Draw one keep-out area around each group of them."
    )


def _without_large_holes(cable: Polygon, pond: Pond) -> Sequence[Polygon]:
    if all(Polygon(ring).area < pond.area_m2 / 4 for ring in cable.interiors):
        return [Polygon(cable.exterior)]
    left, bottom, right, top = cable.bounds
    cut = max((Polygon(ring) for ring in cable.interiors), key=lambda hole: hole.area).representative_point().x
    halves = (cable.intersection(shapely.box(a, bottom, b, top)) for a, b in ((left, cut), (cut, right)))
    parts = [part for half in halves for part in shapely.get_parts(half) if isinstance(part, Polygon)]
    return [piece for part in parts for piece in _without_large_holes(part, pond)]


def _simplified(polygon: Polygon, offset_m: float) -> shapely.Geometry:
    """Move the edge by `offset_m`, so that simplifying it by less cannot bring it back across the original."""
    moved = polygon.buffer(offset_m, join_style="mitre", mitre_limit=2) if offset_m else polygon
    return moved.simplify(0.95 * abs(offset_m))


def _around(obstacle: Polygon, tolerance_m: float) -> Polygon:
    grown = _simplified(obstacle, tolerance_m)
    if isinstance(grown, Polygon) and _corners(grown) < _corners(obstacle) and grown.covers(obstacle):
        return Polygon(grown.exterior)
    return obstacle


def _main_part(pond: Pond, water: shapely.Geometry) -> Polygon:
    """Where simplifying has closed a neck: the part at the launch point, or else the largest."""
    parts = [part for part in shapely.get_parts(water) if isinstance(part, Polygon)]
    largest = max(parts, key=lambda part: part.area, default=Polygon())
    at_launch = (part for part in parts if pond.launch is not None and part.contains(Point(pond.launch)))
    return next(at_launch, largest)


def _corners(polygon: Polygon) -> int:
    return len(polygon.exterior.coords) - 1
