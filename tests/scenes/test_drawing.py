import math

import numpy as np
import pytest

from groundstation.scenes import animals, bottoms, clutter, paint, water
from groundstation.scenes.paint import Figure, Pose, Shadow, rgb


def drawn(figure, pose, shadow=None, ground=0.0):
    canvas = paint.flat((200, 200), rgb(ground, ground, ground))
    paint.stamp(np.random.default_rng(0), canvas, figure, pose, shadow or Shadow())
    return canvas


def disc(opacity=1.0):
    figure = Figure()
    figure.oval(0, 0, 0.5, 0.5, rgb(1, 1, 1), opacity)
    return figure


@pytest.mark.parametrize("length_px", [30, 150])
def test_a_figure_lands_on_its_pose(length_px):
    rows, columns = np.nonzero(drawn(disc(), Pose(90.5, 110.5, 1, length_px))[..., 0] > 0.5)
    assert (columns.mean(), rows.mean()) == pytest.approx((90, 110), abs=0.5)
    assert np.ptp(columns) == pytest.approx(length_px, abs=3)


def test_the_bottom_shows_through_a_translucent_figure_and_darkens_in_its_shadow():
    canvas = drawn(disc(0.5), Pose(50, 100, 0, 40), Shadow(0.8, right=2), ground=0.4)
    assert canvas[100, 50, 0] == pytest.approx(0.7, abs=0.01)
    assert canvas[100, 130, 0] == pytest.approx(0.4 * 0.6, abs=0.01)


def test_a_figure_off_the_canvas_leaves_it_alone():
    assert not drawn(disc(), Pose(-100, 500, 0, 40)).any()


@pytest.mark.parametrize("animal", [animals.vannamei, animals.prawn, animals.fish])
def test_an_animals_body_is_one_unit_long_about_its_origin(animal):
    for seed in range(10):
        body = np.concatenate([one.points for one in animal(np.random.default_rng(seed)).strokes if one.width is None])
        assert (body[:, 0].min(), body[:, 0].max()) == pytest.approx((-0.5, 0.5), abs=0.12)


@pytest.mark.parametrize("thing", dict.fromkeys(clutter.LITTER + clutter.GEAR))
def test_all_clutter_can_be_drawn(thing):
    for seed in range(8):
        canvas = drawn(thing(np.random.default_rng(seed)), Pose(100, 100, seed, 90))
        assert np.isfinite(canvas).all()
        assert canvas.any()


def test_a_bottom_is_the_same_for_the_same_seed():
    def bottom(seed):
        rng = np.random.default_rng(seed)
        return bottoms.draw(rng, (60, 90), bottoms.any_bottom(rng), 800)

    assert np.array_equal(bottom(1), bottom(1))
    assert not np.array_equal(bottom(1), bottom(2))


def test_contrast_decays_exponentially_towards_the_waters_colour():
    haze, white = rgb(0.3, 0.3, 0.3), paint.flat((20, 20), rgb(1, 1, 1))
    left = [water.through(white, np.full((20, 20), depth, np.float32), haze, 1).mean() - 0.3 for depth in (0, 2, 4)]
    assert left == pytest.approx([0.7, 0.7 / math.e, 0.7 / math.e**2], rel=1e-3)


def test_smear_spreads_light_along_the_motion_and_loses_none():
    spot = np.zeros((41, 41, 3), np.float32)
    spot[20, 20] = 1
    streak = water.smear(spot, 10, 0)[..., 0]
    assert streak[20, 15:26].sum() == pytest.approx(1)
    assert streak.max() < 0.15
