"""A seeded few of the benchmark's random voyages, cut to a few stations."""

from dataclasses import replace

import pytest

from benchmarks.voyages.cases import random_voyages
from benchmarks.voyages.voyage import sail


@pytest.mark.parametrize("number", range(6))
def test_a_random_voyage_touches_nothing_and_ends_at_home(shared, tmp_path, number):
    case = list(random_voyages(sorted((shared / "ponds").glob("*.geojson")), 6))[number]
    verdict = sail(replace(case, stations=5), tmp_path)
    assert (verdict.contacts, verdict.pictured > 0, verdict.from_launch_m < 3.5) == (0, True, True)
    assert verdict.charge >= 0.1
    assert verdict.reason == "done" or (verdict.reason == "battery" and verdict.charge <= 0.35)


def test_a_first_turn_in_a_wind_is_not_taken_for_a_wrong_compass(shared, tmp_path):
    case = next(random_voyages(sorted((shared / "ponds").glob("*.geojson")), 1))
    verdict = sail(replace(case, scenario={**case.scenario, "battery": {"charge": 0.25}}), tmp_path)
    assert (verdict.reason, verdict.pictured > 0) == ("battery", True)
