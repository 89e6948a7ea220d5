import csv

import numpy as np
import pytest

from groundstation.errors import InputError
from groundstation.vision import Counter
from groundstation.vision.network import SHIPPED_MODEL


def totals(count, optics, stations):
    shots = [optics.shoot(x_m, y_m, x_m) for x_m, y_m in np.random.default_rng(0).uniform(1, 39, (stations, 2))]
    results = [count(shot.jpeg) for shot in shots]
    assert {result.status for result in results} == {"ok"}
    return sum(result.count for result in results), sum(shot.in_view for shot in shots)


def test_a_surveys_total_at_45_cm_is_within_a_tenth_of_those_in_view(count, pond):
    found, in_view = totals(count, pond(0.45), 64)
    assert found == pytest.approx(in_view, rel=0.1)


@pytest.mark.parametrize("water", [{"secchi_m": 0.35}, {"length_m": 0.05, "per_m2": 250}, {"length_m": 0.14}])
def test_other_waters_and_sizes_are_within_a_tenth_too(count, pond, water):
    found, in_view = totals(count, pond(**water), 14)
    assert found == pytest.approx(in_view, rel=0.1)


def test_real_prawns_are_counted_better_than_by_guessing_the_mean(counter, shared):
    folder = shared / "shrimp" / "pond-prawn"
    with (folder / "dev.csv").open(encoding="utf-8", newline="") as file:
        names, truths = np.unique([row["image"] for row in csv.DictReader(file)], return_counts=True)
    counts = np.array([counter.count_file(folder / "dev" / name).count for name in names], float)
    counted = ~np.isnan(counts)
    assert counted.mean() >= 0.9
    assert np.abs(counts - truths)[counted].sum() < np.abs(truths.mean() - truths)[counted].sum()


def test_the_version_follows_the_models_bytes_and_not_its_name(counter, tmp_path):
    copy = tmp_path / "\u6a21\u578b.onnx"
    copy.write_bytes(SHIPPED_MODEL.read_bytes())
    assert Counter(copy).version == counter.version
    copy.write_bytes(SHIPPED_MODEL.read_bytes().replace(b"pytorch", b"PyTorch"))
    assert Counter(copy).version != counter.version


@pytest.mark.parametrize("content", [None, b"", b"not a network"])
def test_a_missing_or_broken_model_is_named(tmp_path, content):
    model = tmp_path / "mine.onnx"
    if content is not None:
        model.write_bytes(content)
    with pytest.raises(InputError, match=r"mine\.onnx"):
        Counter(model)
