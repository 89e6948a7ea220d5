"""The bank, aerators and cables, as walls.

A wall is a segment with a thickness, so a circle is a wall of no length. A polygon's edges are walls in a row.
They are kept in whole centimetres, since on the board every float that is read or worked out is allocated.
"""

from array import array
from math import cos, pi, sin, sqrt

from firmware.navigation.items import COMMAND, P1, Items, X, Y
from firmware.navigation.origin import Origin
from firmware.protocol import dialect

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    Shape = tuple[array, array, int, bool]  # the corners' norths and easts, radius, whether the boat belongs inside
    Wall = tuple[int, int, int, int, int]  # north and east of each end, and the radius

_CIRCLE_SIDES = 16
_CORNERS_ROUND_A_CIRCLE = 6
_FURTHEST_CM = 1_000_000_000
_NEAR_WALL_WORK = 60  # against 1 for a wall that is passed over

BLOCKED = 0
TIGHT = 1  # passable, but inside the margin
CLEAR = 2


def centimetres(metres: float) -> int:
    return max(-_FURTHEST_CM, min(_FURTHEST_CM, round(100 * metres)))


def _offset(
    north: float, east: float, north_a: float, east_a: float, north_b: float, east_b: float
) -> tuple[float, float, float]:
    """From the segment a-b to a point: the distance, and its parts to north and east."""
    north, east, run_north, run_east = north - north_a, east - east_a, north_b - north_a, east_b - east_a
    run = run_north * run_north + run_east * run_east
    share = max(0.0, min(1.0, (north * run_north + east * run_east) / run)) if run else 0.0
    north, east = north - share * run_north, east - share * run_east
    return sqrt(north * north + east * east), north, east


class Fence:
    def __init__(self, items: Items, origin: Origin) -> None:
        self.items = items
        self._shapes: list[Shape] = []
        self._last_blocker: Wall | None = None
        self.work = 0  # walls looked at, so that callers can spread a long job over many passes
        index = 0
        while index < items.count:
            item = items.get(index)
            command, taken, radius = item[COMMAND], 1, 0
            if command in (dialect.FENCE_INSIDE_POLYGON, dialect.FENCE_OUTSIDE_POLYGON):
                taken = int(item[P1])
            corners = (origin.metres(*items.get(at)[X : Y + 1]) for at in range(index, index + taken))
            if command == dialect.FENCE_OUTSIDE_CIRCLE:
                radius = centimetres(item[P1])
            elif command == dialect.FENCE_INSIDE_CIRCLE:
                corners = _ring(*next(corners), item[P1], _CIRCLE_SIDES)  # type: ignore[assignment]
            if command != dialect.FENCE_RETURN_POINT:
                norths, easts = array("i"), array("i")
                for north, east in corners:
                    norths.append(centimetres(north))
                    easts.append(centimetres(east))
                inside = command in (dialect.FENCE_INSIDE_POLYGON, dialect.FENCE_INSIDE_CIRCLE)
                self._shapes.append((norths, easts, radius, inside))
            index += taken

    def allows(self, north: float, east: float) -> bool:
        return self._broken(north, east) is None

    def way_out(self, north: float, east: float, beyond_m: float) -> "tuple[float, float] | None":
        """From a forbidden place, the point `beyond_m` past the nearest wall of what forbids it. Else None."""
        broken = self._broken(north, east)
        if broken is None:
            return None
        norths, easts, radius, _ = broken
        gap, off_north, off_east = min(
            _offset(100 * north, 100 * east, norths[at - 1], easts[at - 1], norths[at], easts[at])
            for at in range(len(norths))
        )
        # Away from a circle's centre, or through a polygon's edge.
        reach_m = (radius - gap) / 100 + beyond_m if radius else -gap / 100 - beyond_m
        if gap < 0.1:
            return north + abs(reach_m), east
        return north + off_north * reach_m / gap, east + off_east * reach_m / gap

    def _broken(self, north_m: float, east_m: float) -> "Shape | None":
        """The first shape that forbids this place."""
        north, east = round(100 * north_m), round(100 * east_m)
        for shape in self._shapes:
            norths, easts, radius, belongs_inside = shape
            self.work += len(norths) // 2 + 3
            inside = radius > 0 and (north - norths[0]) ** 2 + (east - easts[0]) ** 2 < radius * radius
            at, north_a = -1, norths[-1]
            for north_b in norths:
                if (north_a > north) != (north_b > north):
                    inside ^= east < easts[at] + (north - north_a) * (easts[at + 1] - easts[at]) // (north_b - north_a)
                at += 1
                north_a = north_b
            if inside != belongs_inside:
                return shape
        return None

    def clearance_m(self, north_m: float, east_m: float, enough_m: float) -> float:
        """The distance to the nearest wall, or `enough_m` if that is less."""
        north, east = round(100 * north_m), round(100 * east_m)
        for wall in self._near(north, east, north, east, int(100 * enough_m)):
            enough_m = max(0.0, min(enough_m, (_offset(north, east, *wall[:4])[0] - wall[4]) / 100))
        return enough_m

    def passage(self, north_a: float, east_a: float, north_b: float, east_b: float, margin_m: float) -> int:
        """Whether the straight line from a to b keeps the margin. Its ends may lie inside the margin: it is then
        TIGHT, as long as it comes no nearer to that wall than the nearer end does."""
        line = round(100 * north_a), round(100 * east_a), round(100 * north_b), round(100 * east_b), int(100 * margin_m)
        # Lines that are tried one after another tend to meet the same wall.
        if self._last_blocker:
            self.work += _NEAR_WALL_WORK
            if _past(line, self._last_blocker) == BLOCKED:
                return BLOCKED
        verdict, self._last_blocker = CLEAR, None
        for wall in self._near(*line):
            verdict = min(verdict, _past(line, wall))
            if verdict == BLOCKED:
                self._last_blocker = wall
                break
        return verdict

    def turning_points(self, margin_m: float) -> "Iterator[tuple[float, float]]":
        """Places from which to round each corner that juts into the water. Some may lie on land."""
        for norths, easts, radius, belongs_inside in self._shapes:
            corners = len(norths)
            if corners == 1:
                reach = (radius / 100 + margin_m) / cos(pi / _CORNERS_ROUND_A_CIRCLE)
                yield from _ring(norths[0] / 100, easts[0] / 100, reach, _CORNERS_ROUND_A_CIRCLE)
                continue
            area = sum(norths[at - 1] * easts[at] - norths[at] * easts[at - 1] for at in range(corners))
            side = 1 if (area > 0) == belongs_inside else -1  # of a wall, toward the water
            for at in range(-1, corners - 1):
                north_in, east_in = norths[at] - norths[at - 1], easts[at] - easts[at - 1]
                north_out, east_out = norths[at + 1] - norths[at], easts[at + 1] - easts[at]
                if side * (north_in * east_out - east_in * north_out) >= 0:
                    continue
                north_in, east_in = _direction(north_in, east_in)
                north_out, east_out = _direction(north_out, east_out)
                north, east = norths[at] / 100, easts[at] / 100
                straightness = north_in * north_out + east_in * east_out
                if straightness > -0.2:
                    reach = side * margin_m / (1 + straightness)
                    yield north - (east_in + east_out) * reach, east + (north_in + north_out) * reach
                else:
                    yield north + (north_in - side * east_in) * margin_m, east + (east_in + side * north_in) * margin_m
                    yield (
                        north - (north_out + side * east_out) * margin_m,
                        east + (side * north_out - east_out) * margin_m,
                    )

    def _near(self, north_a: int, east_a: int, north_b: int, east_b: int, margin: int) -> "Iterator[Wall]":
        """The walls that may come within the margin of a line: all but those wholly to one side of it or of its box."""
        run_north, run_east = north_b - north_a, east_b - east_a
        length = int(sqrt(run_north * run_north + run_east * run_east)) + 1
        low, high, left, right = min(north_a, north_b), max(north_a, north_b), min(east_a, east_b), max(east_a, east_b)
        for norths, easts, radius, _ in self._shapes:
            self.work += len(norths) + 3
            reach = margin + radius + 1
            south, north, west, east = low - reach, high + reach, left - reach, right + reach
            reach *= length
            at, north_c = -1, norths[-1]
            for north_d in norths:
                if (north_c >= south or north_d >= south) and (north_c <= north or north_d <= north):
                    east_c, east_d = easts[at], easts[at + 1]
                    if (east_c >= west or east_d >= west) and (east_c <= east or east_d <= east):
                        off_c = (north_c - north_a) * run_east - (east_c - east_a) * run_north
                        off_d = (north_d - north_a) * run_east - (east_d - east_a) * run_north
                        if (off_c <= reach or off_d <= reach) and (off_c >= -reach or off_d >= -reach):
                            self.work += _NEAR_WALL_WORK
                            yield north_c, east_c, north_d, east_d, radius
                at += 1
                north_c = north_d


def _direction(north: float, east: float) -> tuple[float, float]:
    length = sqrt(north * north + east * east)
    return north / length, east / length


def _past(line: "Wall", wall: "Wall") -> int:
    """How a line gets past one wall. The line's last number is its margin."""
    north_a, east_a, north_b, east_b, margin = line
    north_c, east_c, north_d, east_d, radius = wall
    run_north, run_east, wall_north, wall_east = (
        north_b - north_a,
        east_b - east_a,
        north_d - north_c,
        east_d - east_c,
    )
    cross = run_north * wall_east - run_east * wall_north
    if cross:
        on_line = ((north_c - north_a) * wall_east - (east_c - east_a) * wall_north) / cross
        on_wall = ((north_c - north_a) * run_east - (east_c - east_a) * run_north) / cross
        if 0 <= on_line <= 1 and 0 <= on_wall <= 1:
            return BLOCKED
    at_ends = min(
        _offset(north_a, east_a, north_c, east_c, north_d, east_d)[0],
        _offset(north_b, east_b, north_c, east_c, north_d, east_d)[0],
    )
    between = min(
        _offset(north_c, east_c, north_a, east_a, north_b, east_b)[0],
        _offset(north_d, east_d, north_a, east_a, north_b, east_b)[0],
    )
    if min(at_ends, between) >= margin + radius:
        return CLEAR
    return TIGHT if between >= at_ends - 10 else BLOCKED


def _ring(north: float, east: float, radius_m: float, sides: int) -> list[tuple[float, float]]:
    angles = [2 * pi * side / sides for side in range(sides)]
    return [(north + radius_m * cos(angle), east + radius_m * sin(angle)) for angle in angles]
