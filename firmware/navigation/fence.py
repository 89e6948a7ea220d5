"""The bank, aerators and cables, as walls.

A wall is a segment with a thickness, so a circle is a wall of no length. A polygon's edges are walls in a row.
"""

from array import array
from math import cos, pi, sin, sqrt

from micropython import const

from firmware.navigation.items import COMMAND, P1, Items, X, Y
from firmware.navigation.origin import Origin
from firmware.protocol import dialect

_WALL = const(5)  # numbers in a wall: north and east of each end, and the radius
_CIRCLE_SIDES = const(16)
_CORNERS_ROUND_A_CIRCLE = const(6)

BLOCKED = 0
TIGHT = 1  # passable, but inside the margin
CLEAR = 2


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
        self._walls = array("f")
        self._shapes: list[tuple[int, int, bool]] = []  # first wall, end, and whether the boat belongs inside
        self._last_blocker = 0
        self.work = 0  # walls looked at, so that callers can spread a long job over many passes
        index = 0
        while index < items.count:
            item = items.get(index)
            command, taken = item[COMMAND], 1
            north, east = origin.metres(item[X], item[Y])
            if command == dialect.FENCE_OUTSIDE_CIRCLE:
                self._add([(north, east)], False, item[P1])
            elif command == dialect.FENCE_INSIDE_CIRCLE:
                self._add(_ring(north, east, item[P1], _CIRCLE_SIDES), True)
            elif command != dialect.FENCE_RETURN_POINT:
                taken = int(item[P1])
                corners = [origin.metres(*items.get(index + step)[X : Y + 1]) for step in range(taken)]
                self._add(corners, command == dialect.FENCE_INSIDE_POLYGON)
            index += taken

    def allows(self, north: float, east: float) -> bool:
        return self._broken(north, east) is None

    def way_out(self, north: float, east: float, beyond_m: float) -> "tuple[float, float] | None":
        """From a forbidden place, the point `beyond_m` past the nearest wall of what forbids it. Else None."""
        broken = self._broken(north, east)
        if broken is None:
            return None
        walls, best = self._walls, (1e9, 0.0, 0.0)
        for at in range(broken[0], broken[1], _WALL):
            best = min(best, _offset(north, east, walls[at], walls[at + 1], walls[at + 2], walls[at + 3]))
        gap_m, off_north, off_east = best
        radius_m = walls[broken[0] + 4]
        # Away from a circle's centre, or through a polygon's edge.
        reach_m = radius_m + beyond_m - gap_m if radius_m else -gap_m - beyond_m
        if gap_m < 0.001:
            return north + abs(reach_m), east
        return north + off_north * reach_m / gap_m, east + off_east * reach_m / gap_m

    def _broken(self, north: float, east: float) -> "tuple[int, int] | None":
        """The walls of the first shape that forbids this place."""
        walls = self._walls
        self.work += len(walls) // _WALL
        for first, end, belongs_inside in self._shapes:
            radius = walls[first + 4]
            inside = (north - walls[first]) ** 2 + (east - walls[first + 1]) ** 2 < radius * radius
            for at in range(first, end, _WALL):
                north_a, north_b = walls[at], walls[at + 2]
                if (north_a > north) != (north_b > north):
                    share = (north - north_a) / (north_b - north_a)
                    inside ^= east < walls[at + 1] + share * (walls[at + 3] - walls[at + 1])
            if inside != belongs_inside:
                return first, end
        return None

    def clearance_m(self, north: float, east: float, enough_m: float) -> float:
        """The distance to the nearest wall, or `enough_m` if that is less."""
        walls = self._walls
        self.work += len(walls) // _WALL
        for at in range(0, len(walls), _WALL):
            if self._near(at, north, north, east, east, enough_m):
                gap = _offset(north, east, walls[at], walls[at + 1], walls[at + 2], walls[at + 3])[0] - walls[at + 4]
                enough_m = max(0.0, min(enough_m, gap))
        return enough_m

    def passage(self, north_a: float, east_a: float, north_b: float, east_b: float, margin_m: float) -> int:
        """Whether the straight line from a to b keeps the margin. Its ends may lie inside the margin: it is then
        TIGHT, as long as it comes no nearer to that wall than the nearer end does."""
        walls = self._walls
        south, north = min(north_a, north_b), max(north_a, north_b)
        west, east = min(east_a, east_b), max(east_a, east_b)
        verdict = CLEAR
        # Lines that are tried one after another tend to meet the same wall.
        for step in range(0, len(walls), _WALL):
            at = (self._last_blocker + step) % len(walls)
            self.work += 1
            if self._near(at, south, north, west, east, margin_m):
                verdict = min(verdict, self._past_wall(at, north_a, east_a, north_b, east_b, margin_m))
                if verdict == BLOCKED:
                    self._last_blocker = at
                    break
        return verdict

    def turning_points(self, margin_m: float) -> list[tuple[float, float]]:
        """Places from which to round each corner that juts into the water. Some may lie on land."""
        walls = self._walls
        points: list[tuple[float, float]] = []
        for first, end, belongs_inside in self._shapes:
            if end - first == _WALL:
                reach = (walls[first + 4] + margin_m) / cos(pi / _CORNERS_ROUND_A_CIRCLE)
                points += _ring(walls[first], walls[first + 1], reach, _CORNERS_ROUND_A_CIRCLE)
                continue
            area = sum(walls[at] * walls[at + 3] - walls[at + 2] * walls[at + 1] for at in range(first, end, _WALL))
            side = 1 if (area > 0) == belongs_inside else -1  # of a wall, toward the water
            for at in range(first, end, _WALL):
                north_in, east_in = self._direction(at - _WALL if at > first else end - _WALL)
                north_out, east_out = self._direction(at)
                if side * (north_in * east_out - east_in * north_out) >= 0:
                    continue
                straightness = north_in * north_out + east_in * east_out
                if straightness > -0.2:
                    reach = side * margin_m / (1 + straightness)
                    offsets = [(-(east_in + east_out) * reach, (north_in + north_out) * reach)]
                else:
                    offsets = [
                        ((north_in - side * east_in) * margin_m, (east_in + side * north_in) * margin_m),
                        ((-north_out - side * east_out) * margin_m, (side * north_out - east_out) * margin_m),
                    ]
                points += [(walls[at] + north, walls[at + 1] + east) for north, east in offsets]
        return points

    def _add(self, corners: list[tuple[float, float]], belongs_inside: bool, radius_m: float = 0.0) -> None:
        first = len(self._walls)
        for index, corner in enumerate(corners):
            self._walls.extend(array("f", corner + corners[(index + 1) % len(corners)] + (radius_m,)))
        self._shapes.append((first, len(self._walls), belongs_inside))

    def _direction(self, at: int) -> tuple[float, float]:
        north, east = self._walls[at + 2] - self._walls[at], self._walls[at + 3] - self._walls[at + 1]
        length = sqrt(north * north + east * east) or 1.0
        return north / length, east / length

    def _near(self, at: int, south: float, north: float, west: float, east: float, reach_m: float) -> bool:
        walls = self._walls
        reach_m += walls[at + 4]
        one, other = walls[at], walls[at + 2]
        if min(one, other) > north + reach_m or max(one, other) < south - reach_m:
            return False
        one, other = walls[at + 1], walls[at + 3]
        return min(one, other) <= east + reach_m and max(one, other) >= west - reach_m

    def _past_wall(self, at: int, north_a: float, east_a: float, north_b: float, east_b: float, margin_m: float) -> int:
        self.work += 5
        north_c, east_c, north_d, east_d, radius = self._walls[at : at + _WALL]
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
        if min(at_ends, between) >= margin_m + radius:
            return CLEAR
        return TIGHT if between >= at_ends - 0.1 else BLOCKED


def _ring(north: float, east: float, radius_m: float, sides: int) -> list[tuple[float, float]]:
    angles = [2 * pi * side / sides for side in range(sides)]
    return [(north + radius_m * cos(angle), east + radius_m * sin(angle)) for angle in angles]
