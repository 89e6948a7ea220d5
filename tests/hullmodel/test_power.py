import numpy as np
import pytest

from hullmodel import BoatFileError, Pack, Thruster, budget_resistance_n, endurance, power_curve, resistance
from hullmodel.power import battery_power_w

SPEEDS = np.arange(0.5, 2.01, 0.25)
MAIN = {"lwl_m": 1.2, "beam_m": 0.16, "draught_m": 0.08}
OTHER_HULLS = {
    "michell is higher at the handover": MAIN | {"volume_m3": 0.0066, "cm": 0.72, "transom_m2": 0.006},
    "diagrams end before 0.33": {"lwl_m": 1, "beam_m": 0.28, "draught_m": 0.13, "volume_m3": 0.0155, "cm": 0.85},
    "deep hollow after the hump": MAIN | {"volume_m3": 0.011, "cm": 0.9, "count": 2, "spacing_m": 0.3},
    "too slender for the diagrams": MAIN | {"lwl_m": 2.4, "volume_m3": 0.012, "cm": 0.6},
    "box": MAIN | {"volume_m3": 1.2 * 0.16 * 0.08},
}


def power_by(method, boat, speeds):
    return battery_power_w(boat, speeds, resistance(boat, speeds, method).total_n)


@pytest.fixture(scope="module", params=["default", *OTHER_HULLS])
def any_boat(request, boat, variant):
    return boat if request.param == "default" else variant(hull=OTHER_HULLS[request.param])


@pytest.fixture(scope="module")
def outlook(boat):
    return endurance(boat, [0, 0.5, 0.75, 1.0, 1.25, 1.5, 1.75, 2.0, 6.0])


def test_curve_is_guldhammer_harvalds_at_survey_speeds(boat):
    speeds = np.linspace(0.05, 0.99, 95)
    assert power_curve(boat, speeds) == pytest.approx(power_by("guldhammer-harvald", boat, speeds), rel=1e-5)


def test_curve_holds_level_where_guldhammer_harvald_dips(boat):
    # The regression's hump peaks at 0.992 m/s on this hull.
    speeds = np.linspace(0.99, 1.0, 11)
    assert np.diff(resistance(boat, speeds, "guldhammer-harvald").total_n)[-1] < 0
    assert power_curve(boat, speeds) == pytest.approx(power_by("guldhammer-harvald", boat, speeds), rel=7e-4)


def test_curve_is_michells_above(boat):
    speeds = np.linspace(1.25, 4.0, 23)
    assert power_curve(boat, speeds) == pytest.approx(power_by("michell", boat, speeds), rel=1e-3)


def test_curve_starts_at_rest_has_no_step_and_never_falls(any_boat):
    speeds = np.linspace(0, 0.65, 3001) * any_boat.hull.froude_speed_mps
    force_n, power_w = budget_resistance_n(any_boat, speeds), power_curve(any_boat, speeds)
    assert (force_n[0], power_w[0]) == (0, 5)
    assert np.all(np.diff(force_n) >= 0)
    assert np.all(np.diff(power_w) > 0)
    # The first step is the current that starts the motors turning.
    assert np.max(np.diff(power_w[1:]) / power_w[2:]) < 0.01


@pytest.mark.parametrize("name", [name for name in OTHER_HULLS if name != "box"])
def test_other_hulls_follow_the_diagrams_where_they_apply_and_otherwise_michell(variant, name):
    any_boat = variant(hull=OTHER_HULLS[name])
    speeds = np.array([0.1, 0.15, 0.2, 0.7]) * any_boat.hull.froude_speed_mps
    diagrams, waves = (resistance(any_boat, speeds, method).total_n for method in ("guldhammer-harvald", "michell"))
    expected = np.where(np.isnan(diagrams), waves, diagrams)
    assert budget_resistance_n(any_boat, speeds) == pytest.approx(expected, rel=1e-4)


def test_answer_at_one_speed_does_not_depend_on_the_others_asked(boat):
    speeds = [1.3, 0.4, 1.1, 1.007]
    assert power_curve(boat, speeds).tolist() == [power_curve(boat, speed).item() for speed in speeds]
    assert power_curve(boat, []).size == 0


def test_a_hull_off_the_diagrams_is_told_so(variant):
    (warnings,) = endurance(variant(hull=OTHER_HULLS["too slender for the diagrams"]), 0.5).warnings
    assert "Michell's at every speed" in warnings[0]


def test_a_hull_beyond_both_methods_is_refused(variant):
    tub = variant(hull={"lwl_m": 0.65, "beam_m": 0.3, "draught_m": 0.18, "volume_m3": 0.0193})
    with pytest.raises(BoatFileError, match="No method"):
        power_curve(tub, 1)


def test_power_and_minutes_by_michell(boat):
    power_w = power_by("michell", boat, SPEEDS)
    minutes = [60 * Pack(boat.battery).energy_wh(watts) / watts for watts in power_w]
    assert power_w == pytest.approx([13.1, 18.2, 25.4, 38.4, 58.0, 77.7, 98.6], abs=0.06)
    assert minutes == pytest.approx([94, 68, 49, 32, 21, 16, 12], abs=0.5)
    assert minutes[2] == pytest.approx(48.6, abs=0.05)


def test_endurance_of_the_default_boat(outlook):
    assert outlook.electrical_w[:-1] == pytest.approx([5, 12.2, 17.4, 35.1, 38.4, 58.0, 77.7, 98.6], abs=0.06)
    assert outlook.endurance_s[1:-1] / 60 == pytest.approx([102, 71, 35, 32, 21, 16, 12], abs=0.5)
    assert outlook.endurance_s[0] / 3600 == pytest.approx(20.7 / 5, abs=0.02)
    assert outlook.range_m[2] == pytest.approx(0.75 * 71 * 60, rel=0.005)


def test_no_speed_goes_further_than_the_best(boat, outlook):
    range_m = endurance(boat, [outlook.best_range_mps, *np.arange(0.1, 2, 0.01)]).range_m
    assert range_m.argmax() == 0
    assert outlook.best_range_mps == pytest.approx(0.75, abs=0.1)


def test_top_speed_is_full_throttle_at_the_reserve(boat, outlook):
    top_mps = outlook.top_speed_mps
    below_w, above_w = power_curve(boat, [top_mps, 1.001 * top_mps])
    thrust_n, _ = Thruster(boat).run(0.95 * Pack(boat.battery).terminal_v(0.2, below_w), top_mps)
    assert 4.1 < top_mps < 5.0
    assert 2 * 0.95 * thrust_n == pytest.approx(budget_resistance_n(boat, top_mps), rel=1e-4)
    assert np.isnan([above_w, outlook.electrical_w[-1], outlook.range_m[-1]]).all()
    assert "top speed" in outlook.warnings[-1][-1]


def test_current_ratings_of_motor_and_pack_each_limit_the_speed(boat, variant):
    drive = boat.drive.model_dump()
    weak_motors = variant(drive=drive | {"motor": drive["motor"] | {"max_current_a": 4.5}})
    weak_pack = variant(battery=boat.battery.model_dump() | {"max_current_a": 2.5})
    for limited in (weak_motors, weak_pack):
        assert np.isnan(power_curve(limited, [0.75, 1.0])).tolist() == [False, True]


def test_a_battery_that_cannot_feed_the_hotel_load_goes_nowhere(boat, variant):
    stuck = endurance(variant(drive=boat.drive.model_dump() | {"hotel_w": 5000}), [0, 1])
    assert (stuck.top_speed_mps, stuck.best_range_mps) == (0, 0)
    assert np.isnan(stuck.endurance_s).all()
