"""A short closed tour: nearest neighbour, then 2-opt and Or-opt until neither helps."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Stops = NDArray[np.intp]

_GAIN = 1e-7
_LONGEST_RUN = 3
_STARTS = 4
_STOPS_FOR_ONE_START = 200


def short_tour(cost: Floats) -> list[int]:
    """The order in which to visit the stops of a symmetric (n, n) cost matrix, beginning with stop 0."""
    n = len(cost)
    if n <= 3:
        return list(range(n))
    starts = range(0, n, -(-n // _STARTS)) if n < _STOPS_FOR_ONE_START else [0]
    tours = [_improve(cost, nearest_neighbour_tour(cost, start)) for start in starts]
    best = min(tours, key=lambda tour: tour_cost(cost, tour))
    return [int(stop) for stop in np.roll(best, -int(np.argmin(best)))]


def tour_cost(cost: Floats, tour: Stops) -> float:
    return float(cost[tour, np.roll(tour, -1)].sum())


def nearest_neighbour_tour(cost: Floats, start: int = 0) -> Stops:
    tour = [start]
    visited = np.zeros(len(cost), dtype=bool)
    for _ in range(len(cost) - 1):
        visited[tour[-1]] = True
        tour.append(int(np.argmin(np.where(visited, np.inf, cost[tour[-1]]))))
    return np.array(tour, dtype=np.intp)


def _improve(cost: Floats, tour: Stops) -> Stops:
    ring = np.append(tour, tour[0])
    while _reverse_runs(cost, ring) or _move_runs(cost, ring):
        pass
    return ring[:-1]


def _reverse_runs(cost: Floats, ring: Stops) -> bool:
    """One pass of 2-opt, in place, over a tour whose first stop is repeated at its end."""
    improved = False
    for i in range(len(ring) - 3):
        a, b, c, d = ring[i], ring[i + 1], ring[i + 2 : -1], ring[i + 3 :]
        gain = cost[a, b] + cost[c, d] - cost[a, c] - cost[b, d]
        best = int(gain.argmax())
        if gain[best] > _GAIN:
            ring[i + 1 : i + best + 3] = ring[i + 1 : i + best + 3][::-1].copy()
            improved = True
    return improved


def _move_runs(cost: Floats, ring: Stops) -> bool:
    """One pass of Or-opt, in place: lift out a few stops and put them, either way round, where they cost least."""
    improved = False
    for length in range(1, _LONGEST_RUN + 1):
        for i in range(1, len(ring) - length):
            run, before, after = ring[i : i + length], ring[i - 1], ring[i + length]
            saved = cost[before, run[0]] + cost[run[-1], after] - cost[before, after]
            rest = np.concatenate([ring[:i], ring[i + length :]])
            a, b = rest[:-1], rest[1:]
            forward, backward = cost[run[0], a] + cost[run[-1], b], cost[run[-1], a] + cost[run[0], b]
            added = np.minimum(forward, backward) - cost[a, b]
            best = int(added.argmin())
            if saved - added[best] > _GAIN:
                turned = run if forward[best] <= backward[best] else run[::-1]
                ring[:] = np.concatenate([rest[: best + 1], turned, rest[best + 1 :]])
                improved = True
    return improved
