"""The shortest way home that keeps clear of the fence.

It is Dijkstra's search outward from home, over the points that round the fence's corners and the mission's own
waypoints inside it. Those keep narrow channels open, since a mission's leg is trusted as it stands. The search takes
longer than a pass of the loop, so it is a generator that does a little work each time it is asked.
"""

from array import array
from math import sqrt

from micropython import const

from firmware.navigation.fence import BLOCKED, CLEAR, Fence
from firmware.navigation.items import Items, X, Y, has_position
from firmware.navigation.origin import Origin

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

_WORK_PER_PASS = const(120)
_FAR = 1e9
# Legs are planned on the margin itself, so they must pass a test that is a little less strict.
_MARGIN_SHARE = 0.9
_TIGHT_COST = 4.0  # a metre inside the margin, against a metre outside it
_STOP_SHORT_M = 1.5


class WayHome:
    def __init__(
        self, fence: Fence, mission: Items, origin: Origin, home: tuple[float, float], margin_m: float
    ) -> None:
        self._fence = fence
        self._margin_m = margin_m
        self._north = array("f", (home[0],))
        self._east = array("f", (home[1],))
        self._cost = array("f")
        self._next = array("H")
        self._short_m = 0.0
        self._search = self._searching(mission, origin)
        self.ready = False

    def work(self) -> None:
        """Do one pass's share of the search."""
        if not self.ready:
            self.ready = not next(self._search, False)

    def finding(self, north: float, east: float, route: list[tuple[float, float]]) -> "Iterator[bool]":
        """Fill `route` with the points from here to home, a little work at a time. The search must be ready."""
        for _ in range(3):  # keep-outs may overlap
            out = self._fence.way_out(north, east, self._margin_m / 2)
            if out is None:
                break
            north, east = out
            route.append(out)
            yield True
        costs = self._cost
        hopes = array("f", (costs[node] + self._length(node, north, east) for node in range(len(costs))))
        best, best_cost = -1, _FAR
        for node in sorted(range(len(costs)), key=lambda node: hopes[node]):
            if hopes[node] >= best_cost:
                break
            cost = costs[node] + self._leg_cost(node, north, east)
            if cost < best_cost:
                best, best_cost = node, cost
            if self._tired():
                yield True
        if best < 0:
            # Walled in on every side. Make for the nearest safe point.
            best = min((hopes[node] - costs[node], node) for node in range(len(costs)) if costs[node] < _FAR)[1]
        while best:
            north, east = self._north[best], self._east[best]
            route.append((north, east))
            best = self._next[best]
        # A launch point close to the bank is not worth touching the bank for.
        length_m = self._length(0, north, east)
        share = max(0.0, 1 - self._short_m / length_m) if length_m else 0.0
        route.append((north + share * (self._north[0] - north), east + share * (self._east[0] - east)))

    def linking(
        self, start: tuple[float, float], goal: tuple[float, float], route: list[tuple[float, float]]
    ) -> "Iterator[bool]":
        """Fill `route` with the points from `start` to `goal`: the way home of each, joined and cut short."""
        points: list[tuple[float, float]] = []
        back = [goal]
        yield from self.finding(start[0], start[1], points)
        yield from self.finding(goal[0], goal[1], back)
        while len(points) > 1 and len(back) > 2 and points[-2] == back[-2]:
            points.pop()
            back.pop()
        back.reverse()
        points += back
        if not self._fence.allows(*start):
            start = points.pop(0)
            route.append(start)
        while points:
            last = len(points) - 1
            while last and self._fence.passage(*start + points[last], _MARGIN_SHARE * self._margin_m) == BLOCKED:
                last -= 1
                yield True
            start, points = points[last], points[last + 1 :]
            route.append(start)

    def _searching(self, mission: Items, origin: Origin) -> "Iterator[bool]":
        fence, norths, easts = self._fence, self._north, self._east
        needed_m = _MARGIN_SHARE * self._margin_m
        self._short_m = min(_STOP_SHORT_M, needed_m - fence.clearance_m(norths[0], easts[0], needed_m))
        for index in range(1, mission.count):
            item = mission.get(index)
            if has_position(item):
                north, east = origin.metres(item[X], item[Y])
                if fence.allows(north, east):
                    norths.append(north)
                    easts.append(east)
            fence.work += 5
            if self._tired():
                yield True
        waypoints_end = len(norths)
        for north, east in fence.turning_points(self._margin_m):
            if fence.clearance_m(north, east, needed_m) >= needed_m and fence.allows(north, east):
                norths.append(north)
                easts.append(east)
            if self._tired():
                yield True

        costs = self._cost = array("f", [0.0] + [_FAR] * (len(norths) - 1))
        self._next = array("H", [0] * len(norths))
        unsettled = list(range(1, len(norths)))
        settled = 0
        while unsettled:
            north, east = norths[settled], easts[settled]
            nearest = unsettled[0]
            for node in unsettled:
                length_m = self._length(node, north, east)
                if costs[settled] + length_m < costs[node] - 0.5:
                    leg = self._leg_cost(node, north, east)
                    if leg >= _FAR and abs(node - settled) == 1 and max(node, settled) < waypoints_end and settled:
                        leg = _TIGHT_COST * length_m if self._crosses_nothing(node, north, east) else _FAR
                    if costs[settled] + leg < costs[node]:
                        costs[node], self._next[node] = costs[settled] + leg, settled
                if costs[node] < costs[nearest]:
                    nearest = node
                fence.work += 1
                if self._tired():
                    yield True
            if costs[nearest] >= _FAR:
                if settled:
                    break
                # A poor fix can put home itself on land. Then the nearest point leads to it.
                length_m, nearest = min((self._length(node, north, east), node) for node in unsettled)
                costs[nearest] = length_m
            settled = nearest
            unsettled.remove(settled)

    def _tired(self) -> bool:
        if self._fence.work < _WORK_PER_PASS:
            return False
        self._fence.work = 0
        return True

    def _length(self, node: int, north: float, east: float) -> float:
        return sqrt((self._north[node] - north) ** 2 + (self._east[node] - east) ** 2)

    def _crosses_nothing(self, node: int, north: float, east: float) -> bool:
        return self._fence.passage(north, east, self._north[node], self._east[node], 0.0) != BLOCKED

    def _leg_cost(self, node: int, north: float, east: float) -> float:
        passage = self._fence.passage(north, east, self._north[node], self._east[node], _MARGIN_SHARE * self._margin_m)
        if passage == BLOCKED:
            return _FAR
        return self._length(node, north, east) * (1 if passage == CLEAR else _TIGHT_COST)
