import math

import numpy as np
import pytest

from hullmodel import Manoeuvring, MotionState
from hullmodel.derivatives import derivatives, surge_drag_kg_m

SLUGGISH = {"sway_damping_kg_s": 42.3, "yaw_damping_kg_m2_s": 2.46, "yaw_drag_kg_m2": 16.8}
CRUISE_N = 1.316


@pytest.fixture(scope="module")
def model(boat, variant):
    """The default boat out of the air, with changes to its [motion] table."""

    def build(drag_n=None, **motion):
        return Manoeuvring(variant(air=None, motion=boat.motion.model_dump() | motion), drag_n)

    return build


def sail(model, left_n=0.0, right_n=0.0, rudder_rad=0.0, *, seconds=120, dt_s=0.05, start=(), **surroundings):
    state = MotionState(*start)
    for _ in range(round(seconds / dt_s)):
        state = model.step(state, dt_s, left_n, right_n, rudder_rad, **surroundings)
    return state


def test_estimates_from_the_hull_alone(variant):
    boat = variant(motion={"mass_kg": 11.53})
    d = derivatives(boat)
    assert (d.m11, d.m22, d.m33) == pytest.approx((13.4, 28.8, 1.68), rel=0.002)
    assert (d.x_stern, d.x_bow, d.x_rudder, d.thrust_arm) == pytest.approx((-0.387, 0.542, -0.42, 0.161), abs=5e-4)
    assert (d.stern_lift, d.rudder_lift, d.d22, d.d33, d.d33q) == pytest.approx((31.8, 6.1, 3, 0.2, 0), rel=0.01)
    assert d.crossflow / (0.5 * 1011 * 0.1) == pytest.approx(1.6, abs=0.01)
    assert surge_drag_kg_m(boat) == pytest.approx(2.5, rel=0.02)


def test_the_motion_table_is_optional(variant):
    model = Manoeuvring(variant(motion=None))
    sizes = (model.surge_mass_kg, model.yaw_inertia_kg_m2, model.stern_m, model.max_rudder_rad)
    assert sizes == pytest.approx((13.4, 1.68, 0.387, 0.35), rel=0.015)


@pytest.mark.parametrize(
    ("motion", "one_motor_deg_s", "pivot_deg_s", "rudder_mps", "rudder_deg_s", "drift_mps"),
    [({}, 3.71, 33.4, 0.966, 8.03, 0.131), (SLUGGISH, 2.52, 9.39, 0.988, 5.13, 0.038)],
    ids=["default", "sluggish"],
)
def test_steady_states(model, motion, one_motor_deg_s, pivot_deg_s, rudder_mps, rudder_deg_s, drift_mps):
    hull = model(**motion)
    turning = sail(hull, CRUISE_N, CRUISE_N, 0.35)
    turns = [sail(hull, 2 * CRUISE_N, 0), sail(hull, 3, -3), turning]
    assert sail(hull, CRUISE_N, CRUISE_N).surge_mps == pytest.approx(1.000, abs=5e-4)
    assert [math.degrees(turn.yaw_rad_s) for turn in turns] == pytest.approx(
        [one_motor_deg_s, pivot_deg_s, rudder_deg_s], rel=0.005
    )
    assert turning.surge_mps == pytest.approx(rudder_mps, abs=1e-3)

    state = MotionState()
    for _ in range(2400):
        to_starboard = (-1.71 * math.sin(state.heading_rad), 1.71 * math.cos(state.heading_rad))
        state = hull.step(state, 0.05, 0, 0, 0, force_n=to_starboard)
    assert state.sway_mps == pytest.approx(drift_mps, abs=1e-3)


@pytest.mark.parametrize(("speed_mps", "holds"), [(0.68, True), (0.74, False)])
def test_without_stern_lift_and_rudders_even_the_sluggish_hull_loses_its_course(model, speed_mps, holds):
    hull = model(**SLUGGISH, stern_lift_kg_m=0, rudder_area_m2=0)
    thrust_n = CRUISE_N * speed_mps**2
    state = sail(hull, thrust_n, thrust_n, seconds=60, start=(0, 0, 0, speed_mps, 0, 1e-4))
    assert (abs(state.yaw_rad_s) < 1e-4) == holds


def test_a_rudderless_boat_ignores_the_helm(model):
    assert sail(model(rudder_area_m2=0), CRUISE_N, CRUISE_N, 0.35, seconds=5).heading_rad == 0


def test_the_rudder_stops_at_its_limit_and_is_the_same_to_port(model):
    starboard, port = (sail(model(), 1, 1, angle, seconds=10) for angle in (0.35, -2.0))
    assert starboard.east_m > 0
    assert port == pytest.approx(np.multiply(starboard, [1, -1, -1, 1, -1, -1]))


@pytest.mark.parametrize(("sway", "yaw"), [(0.2, 0.1), (-0.2, 0.1), (0.05, 0.6), (0.05, -0.6), (0, 1e-30), (0.1, 0)])
def test_closed_form_cross_flow_equals_a_sum_over_strips(boat, model, sway, yaw):
    d, dt_s = derivatives(boat), 1e-7
    x = np.linspace(d.x_stern, d.x_bow, 2001)
    per_metre = -d.crossflow * np.abs(sway + x * yaw) * (sway + x * yaw)
    hull = model(sway_damping_kg_s=0, yaw_damping_kg_m2_s=0)
    after = hull.step(MotionState(0, 0, 0, 0, sway, yaw), dt_s, 0, 0, 0)
    assert d.m22 * (after.sway_mps - sway) / dt_s == pytest.approx(np.trapezoid(per_metre, x), rel=1e-4)
    assert d.m33 * (after.yaw_rad_s - yaw) / dt_s == pytest.approx(np.trapezoid(x * per_metre, x), rel=1e-4)


def test_a_beam_wind_pushes_to_leeward_and_blows_the_bow_off(boat):
    hull, dt_s = Manoeuvring(boat), 1e-4
    heading_east = MotionState(heading_rad=math.pi / 2)
    after = hull.step(heading_east, dt_s, 0, 0, 0, wind_mps=(-5, 0))
    assert after.north_m < 0
    assert 28.8 * after.sway_mps / dt_s == pytest.approx(1.71, abs=0.005)
    assert 1.68 * after.yaw_rad_s / dt_s == pytest.approx(0.08 * 1.71, rel=0.005)


def test_still_air_drags_too(boat):
    expected = math.sqrt(2 * 0.95 * CRUISE_N / (2.5 + 0.5 * 1.17 * 0.55 * 0.06))
    assert sail(Manoeuvring(boat), CRUISE_N, CRUISE_N).surge_mps == pytest.approx(expected)


def test_water_and_air_moving_together_only_carry_the_boat_along(boat):
    hull, flow = Manoeuvring(boat), (0.1, -0.2)
    still = sail(hull, 2, 1, seconds=10)
    carried = sail(hull, 2, 1, seconds=10, wind_mps=flow, current_mps=flow)
    assert carried == pytest.approx(np.add(still, [1, -2, 0, 0, 0, 0]))


def test_a_supplied_drag_curve_acts_ahead_and_astern(model):
    hull = model(drag_n=lambda speed_mps: 3.8 * math.sqrt(speed_mps) ** 2)
    assert [sail(hull, each_n, each_n).surge_mps for each_n in (1, -1)] == pytest.approx([0.5, -0.5])


def test_coasting_follows_the_analytic_curve(model):
    hull = model()
    state = sail(hull, seconds=10, start=(0, 0, 0, 1))
    decay = 1 + 2.5 * 10 / hull.surge_mass_kg
    assert (state.surge_mps, state.north_m) == pytest.approx((1 / decay, hull.surge_mass_kg / 2.5 * math.log(decay)))


def test_a_fiftieth_of_a_second_is_step_enough(boat):
    coarse, fine = (sail(Manoeuvring(boat), 8, 2, 0.3, seconds=10, dt_s=dt_s) for dt_s in (0.02, 0.002))
    assert coarse == pytest.approx(fine, abs=1e-5)
