"""Shortest ways between stops in safe water, on a visibility graph, then redrawn with few corners."""

import math
from functools import cache

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra
from shapely import LineString, Polygon

Floats = NDArray[np.float64]
XY = tuple[float, float]

CORNER_COST_M = 2.0
"""A corner costs the boat a turn and a mission item: about as much as sailing this far."""

_GRAZE_M = 0.01  # within the allowance that safe water has beyond its margin


class Paths:
    """`length_m` and `direct` are (n, n), over the n stops."""

    def __init__(self, water: Polygon, stops: Floats) -> None:
        self._open = water.buffer(_GRAZE_M, join_style="mitre")
        shapely.prepare(self._open)
        corners, before, after = _jutting_corners(water)
        n = len(stops)
        self._nodes = nodes = np.vstack([stops, corners])

        self.direct = np.eye(n, dtype=bool)
        for i in range(1, n):
            self.direct[i, :i] = self.direct[:i, i] = self._sees(stops[i], stops[:i])

        # A shortest way only ever grazes a corner, so other lines to it need no test.
        starts, ends = [np.empty(0, dtype=np.intp)], [np.empty(0, dtype=np.intp)]
        for k, corner in enumerate(corners):
            towards = nodes[: n + k] - corner
            grazes = _grazes(towards, before[k], after[k])
            grazes[n:] &= _grazes(towards[n:], before[:k], after[:k])
            others = np.flatnonzero(grazes)
            ends.append(others[self._sees(corner, nodes[others])])
            starts.append(np.full(len(ends[-1]), n + k))
        start, end = np.concatenate(starts), np.concatenate(ends)
        lengths = np.linalg.norm(nodes[start] - nodes[end], axis=1) + 1e-9
        graph = csr_array((lengths, (start, end)), shape=(len(nodes), len(nodes)))
        around_m, self._previous = dijkstra(graph, directed=False, indices=np.arange(n), return_predecessors=True)
        straight_m = np.linalg.norm(stops[:, None] - stops[None], axis=2)
        self.length_m: Floats = np.where(self.direct, straight_m, around_m[:, :n])
        self.corners = cache(self._corners)

    def _corners(self, start: int, end: int) -> list[XY]:
        """The points to pass on the way from one stop to another."""
        if self.direct[start, end]:
            return []
        nodes = [end]
        while nodes[-1] != start:
            nodes.append(int(self._previous[start, nodes[-1]]))
        path = [(float(x), float(y)) for x, y in self._nodes[nodes[::-1]]]
        while self._drop_corner(path) or self._merge_corners(path):
            pass
        return path[1:-1]

    def _sees(self, point: Floats, others: Floats) -> NDArray[np.bool_]:
        lines = shapely.linestrings(np.stack([np.broadcast_to(point, others.shape), others], axis=1))
        return np.asarray(shapely.contains_properly(self._open, lines), dtype=bool)

    def _drop_corner(self, path: list[XY]) -> bool:
        for i in range(1, len(path) - 1):
            if self._open.contains_properly(LineString([path[i - 1], path[i + 1]])):
                del path[i]
                return True
        return False

    def _merge_corners(self, path: list[XY]) -> bool:
        """Replace two corners by the point where their outer legs meet, taking the smallest detour first."""
        merges = []
        for i in range(1, len(path) - 2):
            if (apex := _apex(*path[i - 1 : i + 3])) is not None:
                detour_m = math.dist(path[i], apex) + math.dist(apex, path[i + 1]) - math.dist(path[i], path[i + 1])
                merges.append((detour_m, i, apex))
        for detour_m, i, apex in sorted(merges):
            if detour_m <= CORNER_COST_M and self._open.contains_properly(LineString([path[i], apex, path[i + 1]])):
                path[i : i + 2] = [apex]
                return True
        return False


def _jutting_corners(water: Polygon) -> tuple[Floats, Floats, Floats]:
    """The vertices that point into the water, with the vectors to their two neighbours. Each is (m, 2)."""
    found = []
    for ring in shapely.get_rings(shapely.orient_polygons(shapely.remove_repeated_points(water))):
        points = shapely.get_coordinates(ring)[:-1]
        before, after = np.roll(points, 1, axis=0) - points, np.roll(points, -1, axis=0) - points
        found.append(np.stack([points, before, after])[:, _cross(before, after) > 0])
    corners, before, after = np.concatenate(found, axis=1)
    return corners, before, after


def _cross(a: Floats, b: Floats) -> Floats:
    return a[..., 0] * b[..., 1] - a[..., 1] * b[..., 0]


def _grazes(line: Floats, before: Floats, after: Floats) -> NDArray[np.bool_]:
    """Whether both neighbours of a corner lie on one side of a line through it."""
    return _cross(line, before) * _cross(line, after) >= -1e-9


def _apex(a: XY, b: XY, c: XY, d: XY) -> XY | None:
    """Where a→b, carried on past b, meets d→c carried on past c."""
    ux, uy, vx, vy = b[0] - a[0], b[1] - a[1], c[0] - d[0], c[1] - d[1]
    det = ux * vy - uy * vx
    if abs(det) < 1e-12:
        return None
    gap_x, gap_y = c[0] - b[0], c[1] - b[1]
    s, t = (gap_x * vy - gap_y * vx) / det, (gap_x * uy - gap_y * ux) / det
    return (b[0] + s * ux, b[1] + s * uy) if s >= 0 and t >= 0 else None
