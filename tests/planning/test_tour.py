from itertools import permutations

import numpy as np
import pytest

from groundstation.planning.tour import short_tour, tour_cost


def distances(points):
    return np.linalg.norm(points[:, None] - points[None], axis=2)


@pytest.mark.parametrize("stops", range(1, 9))
def test_small_tours_match_brute_force(stops):
    cost = distances(np.random.default_rng(stops).random((stops, 2)))
    tour = short_tour(cost)
    assert (tour[0], sorted(tour)) == (0, list(range(stops)))
    best = min(tour_cost(cost, np.array([0, *rest])) for rest in permutations(range(1, stops)))
    assert tour_cost(cost, np.array(tour)) == pytest.approx(best)


def test_a_shuffled_grid_is_toured_within_4_percent_of_the_optimum():
    grid = np.random.default_rng(1).permutation(np.indices((8, 8)).reshape(2, -1).T)
    cost = distances(grid)
    assert 64 <= tour_cost(cost, np.array(short_tour(cost))) <= 64 * 1.04
