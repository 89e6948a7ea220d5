"""What the counter is taught. Nothing here needs PyTorch."""

import numpy as np
import pytest

from groundstation.errors import InputError
from groundstation.training.batches import batches
from groundstation.training.labels import labels
from groundstation.training.photos import Photos, load_photos
from groundstation.vision.network import centres


def test_a_perfect_answer_marks_exactly_the_centres_inside_the_picture():
    inside = [(1.0, 100.0), (60.5, 33.25), (150.0, 191.0)]
    outside = [(-1.0, 40.0), (100.0, 200.0), (230.0, 20.0)]
    planes = labels(np.array([(x, y, 90) for x, y in inside + outside]), 192)[:3]
    planes[0] -= 0.5
    assert np.array(sorted(centres(planes)[:, :2].tolist())) == pytest.approx(np.array(inside))


def test_a_seed_gives_the_same_lessons():
    noise = np.random.default_rng(0).integers(256, size=(80, 160, 4), dtype=np.uint8)
    photos = Photos([noise[..., :3].copy()], [noise[..., 1:].copy()], [noise], [])
    first, again, other = (next(batches(np.random.default_rng(seed), photos)) for seed in (1, 1, 2))
    assert all(map(np.array_equal, first, again))
    assert not np.array_equal(first[0], other[0])
    assert np.isfinite(first[0]).all()
    assert (first[1][:, 0] == 1).any()


def test_training_opens_no_pond_prawn_and_learns_from_no_dev_picture(shared, monkeypatch):
    monkeypatch.setattr("groundstation.training.photos.read_picture", lambda path: opened.append(path) or path)
    monkeypatch.setattr("groundstation.training.photos._cut", lambda path, outline: path)
    opened = []
    photos = load_photos(shared / "shrimp")
    assert {path.parts[-3] for path in opened} == {"underwater-empty", "no-shrimp", "sample-table"}
    assert {path.parent.name for path in photos.underwater + photos.dry + photos.cutouts} == {"train"}


def test_missing_data_is_named(tmp_path):
    with pytest.raises(InputError, match="underwater-empty"):
        load_photos(tmp_path)
