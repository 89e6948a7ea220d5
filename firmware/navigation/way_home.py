"""The shortest way home that keeps clear of the fence.

It is Dijkstra's search outward from home, over the points that round the fence's corners and the mission's own
waypoints inside it. Those keep narrow channels open, since a mission's leg is trusted as it stands. The search takes
longer than a pass of the loop, so it is a generator that does a little work each time it is asked.
Places and costs are whole centimetres, like the fence's.
"""

from array import array
from math import sqrt

from micropython import const

from firmware.navigation.fence import BLOCKED, CLEAR, Fence, centimetres
from firmware.navigation.items import Items, X, Y, has_position
from firmware.navigation.origin import Origin

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

_WORK_PER_PASS = const(300)
_FAR = 1_000_000_000
_WORTH_CM = 50  # a way must be this much shorter to be looked at
_NODE_BITS = 12
# Legs are planned on the margin itself, so they must pass a test that is a little less strict.
_MARGIN_SHARE = 0.9
_TIGHT_COST = 4  # a metre inside the margin, against a metre outside it
_STOP_SHORT_M = 1.5


class WayHome:
    def __init__(
        self, fence: Fence, mission: Items, origin: Origin, home: tuple[float, float], margin_m: float
    ) -> None:
        self._fence = fence
        self._margin_m = margin_m
        self._north = array("i", (centimetres(home[0]),))
        self._east = array("i", (centimetres(home[1]),))
        self._cost = array("i")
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
        costs, here_north, here_east = self._cost, centimetres(north), centimetres(east)
        # No way can be shorter than the straight one, and most often that is clear.
        best, best_cost = 0, self._leg_cost(0, here_north, here_east, self._margin_m)
        hopes = []  # of the nodes that could do better: the least that each could cost, and then the node
        if best_cost > self._length(0, here_north, here_east):
            for node in range(1, len(costs)):
                hope = costs[node] + self._length(node, here_north, here_east)
                if hope < best_cost:
                    hopes.append(hope << _NODE_BITS | node)
                if self._tired(5):
                    yield True
        while hopes:
            hope = min(hopes)
            if hope >> _NODE_BITS >= best_cost:
                break
            hopes.remove(hope)
            node = hope & (1 << _NODE_BITS) - 1
            cost = costs[node] + self._leg_cost(node, here_north, here_east, self._margin_m)
            if cost < best_cost:
                best, best_cost = node, cost
            if self._tired(len(hopes) // 4):
                yield True
        if best_cost >= _FAR:
            # Walled in on every side. Make for the nearest safe point.
            safe = (node for node in range(len(costs)) if costs[node] < _FAR)
            best = min(safe, key=lambda node: self._length(node, here_north, here_east))
        while best:
            north, east = self._north[best] / 100, self._east[best] / 100
            route.append((north, east))
            best = self._next[best]
        # A launch point close to the bank is not worth touching the bank for.
        to_north, to_east = self._north[0] / 100 - north, self._east[0] / 100 - east
        length_m = sqrt(to_north * to_north + to_east * to_east)
        share = max(0.0, 1 - self._short_m / length_m) if length_m else 0.0
        route.append((north + share * to_north, east + share * to_east))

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
        self._short_m = min(_STOP_SHORT_M, needed_m - fence.clearance_m(norths[0] / 100, easts[0] / 100, needed_m))
        for index in range(1, mission.count):
            item = mission.get(index)
            if has_position(item):
                north, east = origin.metres(item[X], item[Y])
                if fence.allows(north, east):
                    norths.append(centimetres(north))
                    easts.append(centimetres(east))
            if self._tired(20):
                yield True
        waypoints_end = len(norths)
        for north, east in fence.turning_points(self._margin_m):
            if fence.clearance_m(north, east, needed_m) >= needed_m and fence.allows(north, east):
                norths.append(centimetres(north))
                easts.append(centimetres(east))
            if self._tired(20):
                yield True

        # Each is made at its size at once, since a heap in use has little room in one piece.
        costs = self._cost = array("i", range(len(norths)))
        self._next = array("H", range(len(norths)))
        unsettled = [0] * (len(norths) - 1)
        for node in range(1, len(norths)):
            costs[node], self._next[node], unsettled[node - 1] = _FAR, 0, node
        settled = costs[0] = 0
        while unsettled:
            from_north, from_east, so_far = norths[settled], easts[settled], costs[settled]
            nearest, least = 0, _FAR
            for node in unsettled:
                cost, run_north, run_east = costs[node], norths[node] - from_north, easts[node] - from_east
                slack = cost - so_far - _WORTH_CM
                if cost == _FAR or (slack > 0 and run_north * run_north + run_east * run_east < slack * slack):
                    leg = self._leg_cost(node, from_north, from_east, self._margin_m)
                    if leg == _FAR and abs(node - settled) == 1 and max(node, settled) < waypoints_end and settled:
                        leg = _TIGHT_COST * self._leg_cost(node, from_north, from_east, 0.0)
                    if so_far + leg < cost:
                        cost = costs[node] = so_far + leg
                        self._next[node] = settled
                    if self._tired(0):
                        yield True
                if cost < least:
                    nearest, least = node, cost
            if self._tired(len(unsettled)):
                yield True
            if not nearest:
                if settled:
                    break
                # A poor fix can put home itself on land. Then the nearest point leads to it.
                least, nearest = min((self._length(node, from_north, from_east), node) for node in unsettled)
                costs[nearest] = min(least, _FAR - 1)
            settled = nearest
            unsettled.remove(settled)

    def _tired(self, more_work: int) -> bool:
        fence = self._fence
        fence.work += more_work
        if fence.work < _WORK_PER_PASS:
            return False
        fence.work = 0
        return True

    def _length(self, node: int, north: int, east: int) -> int:
        north -= self._north[node]
        east -= self._east[node]
        return int(sqrt(north * north + east * east))

    def _leg_cost(self, node: int, north: int, east: int, margin_m: float) -> int:
        ends = north / 100, east / 100, self._north[node] / 100, self._east[node] / 100
        passage = self._fence.passage(*ends, _MARGIN_SHARE * margin_m)
        if passage == BLOCKED:
            return _FAR
        return self._length(node, north, east) * (1 if passage == CLEAR else _TIGHT_COST)
