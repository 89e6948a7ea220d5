"""What the networks are taught. Nothing here needs PyTorch."""

import math
from functools import partial

import cv2
import numpy as np
import pytest

from groundstation.errors import InputError
from groundstation.training import photos as photos_module
from groundstation.training.answers import answers
from groundstation.training.batches import finding_lessons, sorting_lessons
from groundstation.training.outlines import body
from groundstation.training.photos import Photos
from groundstation.training.recipes import RECIPES, SORTING_SIDE_PX
from groundstation.training.scene import Scene, view
from groundstation.training.whole_scenes import PAINTERS
from groundstation.vision.kinds import SAMPLE
from groundstation.vision.peaks import find_shrimp


@pytest.fixture(scope="module")
def opened():
    return []


@pytest.fixture(scope="module")
def photos(shared, opened):
    """The real sets, with one in ten of the outlined photos."""
    read = photos_module.read_picture
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(photos_module, "read_picture", lambda path: opened.append(path) or read(path))
        photos = Photos(shared / "shrimp")
        photos._outlined = photos._outlined[::10]
        yield photos


def test_a_perfect_answer_marks_exactly_the_centres_inside_the_picture():
    inside = [(1.0, 100.0), (60.5, 33.25), (150.0, 191.0)]
    outside = [(-1.0, 40.0), (100.0, 200.0), (230.0, 20.0)]
    planes = answers(Scene(np.zeros((192, 192, 3)), np.array([(x, y, 90, x) for x, y in inside + outside])), SAMPLE)
    planes[0] -= 0.5
    found = find_shrimp(planes, SAMPLE)
    assert np.array(sorted(found[SAMPLE.counts(found, 192, 192), :3].tolist())) == pytest.approx(
        np.array([(*each, 90) for each in inside]), abs=0.01
    )


@pytest.mark.parametrize("zoom", [0.4, 1, 2.5])
def test_a_view_of_a_photo_keeps_each_mark_on_its_animal(zoom):
    pixels = np.zeros((300, 400, 3), np.uint8)
    pixels[135:145, 205:215] = 255
    for seed in range(4):
        seen = view(
            np.random.default_rng(seed), Scene(pixels, np.array([(210, 140, 10, 0)])), 144, zoom, np.array([200, 150])
        )
        weights = cv2.moments(seen.pixels[..., 0])
        assert seen.shrimp[0, :2] == pytest.approx(
            np.array([weights["m10"], weights["m01"]]) / weights["m00"] + 0.5, abs=0.3
        )


def test_the_middle_of_a_curled_animal_is_on_its_back():
    turns = np.linspace(0, math.pi, 20)
    arc = np.transpose([np.cos(turns), np.sin(turns)])
    x, y, length, angle = body(np.vstack([200 + 110 * arc, 200 + 90 * arc[::-1]]).astype(np.float32))
    assert (x, y) == pytest.approx((200, 298), abs=9)
    assert length == pytest.approx(100 * math.pi, rel=0.1)
    assert math.sin(angle) == pytest.approx(0, abs=0.2)


@pytest.mark.parametrize("recipe", RECIPES.values(), ids=RECIPES)
def test_a_seed_gives_the_same_lessons(photos, recipe):
    painter = partial(recipe.scene, photos)
    first, again, other = (
        next(finding_lessons(np.random.default_rng(seed), painter, recipe.kind, 12)) for seed in (1, 1, 2)
    )
    assert all(map(np.array_equal, first, again))
    assert not np.array_equal(first[0], other[0])
    assert np.isfinite(first[0]).all() and np.isfinite(first[1]).all()
    assert (first[1][:, 0] == 1).any()


def test_lessons_come_from_no_pond_prawn_and_no_dev_picture(photos, opened):
    painters = [partial(each, photos=photos, side=SORTING_SIDE_PX) for each in PAINTERS.values()]
    lessons = sorting_lessons(np.random.default_rng(0), painters)
    assert [next(lessons)[1].tolist() for _ in range(8)][-1] == [0] * 4 + [1] * 4 + [2] * 4
    assert {path.parts[-3] for path in opened} == {"underwater-empty", "no-shrimp", "sample-table", "postlarvae-basin"}
    assert {path.parent.name for path in opened} == {"train"}


def test_missing_data_is_named(tmp_path):
    with pytest.raises(InputError, match="underwater-empty"):
        Photos(tmp_path)
