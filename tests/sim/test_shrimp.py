import math

import numpy as np
import pytest
import shapely

from groundstation.sim.shrimp import Shoal

SQUARE = shapely.box(0, 0, 40, 40)
BENT = shapely.Polygon([(0, 0), (6.2, 0.3), (6, 2.1), (2.3, 2), (2, 5.2), (-0.4, 5)], [[(1, 1), (1.7, 1), (1, 1.8)]])


def test_population_is_density_times_area():
    assert Shoal(SQUARE, 100, 0.1, 0.65, seed=1).population == 160_000


def test_every_animal_of_a_bent_pond_with_an_island_is_in_its_water():
    shoal = Shoal(BENT, 80, 0.1, 1.0, seed=1)
    everyone = shoal.near(3, 3, 10)
    assert len(everyone) == shoal.population
    assert all(shapely.contains_xy(BENT, shrimp.x_m, shrimp.y_m) for shrimp in everyone)


def test_only_the_share_in_view_lies_on_the_bottom():
    shoal = Shoal(BENT, 250, 0.1, 0.4, seed=1)
    assert len(shoal.near(3, 3, 10)) / shoal.population == pytest.approx(0.4, abs=0.025)


def test_a_place_shows_the_same_animals_however_it_is_approached():
    first, second = (Shoal(SQUARE, 80, 0.1, 0.65, seed=3) for _ in range(2))
    second.near(30, 30, 1)
    assert set() < set(first.near(10, 10, 0.4)) < set(second.near(10.3, 10, 1))
    assert first.near(10, 10, 0.4) != Shoal(SQUARE, 80, 0.1, 0.65, seed=4).near(10, 10, 0.4)


def test_random_stations_find_the_mean_density_and_more_scatter_than_chance():
    shoal = Shoal(SQUARE, 100, 0.1, 1.0, seed=5)
    counts = np.array([len(shoal.near(*place, 0.2)) for place in np.random.default_rng(0).uniform(0, 40, (700, 2))])
    assert counts.mean() / (math.pi * 0.2**2) == pytest.approx(100, rel=0.05)
    assert counts.var() > 1.5 * counts.mean()


def test_shrimp_avoid_the_sludge_in_the_middle():
    middle = [len(Shoal(SQUARE, 100, 0.1, 1.0, seed).near(20, 20, 1)) for seed in range(6)]
    assert np.mean(middle) / math.pi < 50


def test_a_lake_of_a_hundred_hectares_is_stocked():
    shoal = Shoal(shapely.box(-500, -500, 500, 500), 250, 0.05, 0.65, seed=1)
    assert shoal.population == 250_000_000
    assert shoal.near(400, -400, 0.3)


def test_nothing_lies_in_an_empty_pond_or_on_the_bank():
    assert Shoal(SQUARE, 0, 0.1, 0.65, seed=1).near(5, 5, 2) == []
    assert Shoal(SQUARE, 80, 0.1, 0.65, seed=1).near(-5, 50, 2) == []
