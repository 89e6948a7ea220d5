"""What the boat does by itself about each event of a scenario. No ground station helps it here."""

import csv
import math

import pytest

from firmware.protocol import dialect, events
from tests.afloat import ACCEPTED, BANK, BAR, BARRED_POND, RETURN, SHOOT, at, boat_with

BREEZE = {"wind": {"speed_mps": 3, "gust_mps": 1, "from_deg": 330}, "water": {"current_mps": 0.1}}
STOP_US = (1500, 1500)


@pytest.fixture
def surveying(afloat):
    """Sets out for three stations, the last two behind the cable."""

    def set_out(parameters=None, **scenario):
        boat = afloat(BARRED_POND, boat_with(STN_SETTLE_S=2.0, **parameters or {}), **{**BREEZE, **scenario})
        boat.upload(BANK + BAR, dialect.FENCE)
        boat.sail(at(13, 21), SHOOT, at(20, 23), at(27, 20), SHOOT, at(28, 12), SHOOT, RETURN)
        return boat

    return set_out


def until_near(boat, place):
    boat.until(lambda: math.dist(boat.place, place) < 1.5, 150)


def until_home(boat, code=events.AT_HOME):
    boat.until_said(code, 400)
    assert (boat.sim.vessel.contacts.count, boat.from_launch_m < 3.5) == (0, True)


def statuses(boat):
    return [row["status"] for row in boat.index()]


def named_value(boat, name):
    return [each.value for each in boat.run(4) if each.get_type() == "NAMED_VALUE_FLOAT" and each.name == name][-1]


def test_without_a_radio_it_finishes_comes_home_and_keeps_a_log(surveying):
    boat = surveying(event=[{"at_s": 3, "kind": "radio_lost"}])
    until_near(boat, (28, 12))
    until_near(boat, BARRED_POND.launch)
    boat.run(12)
    assert statuses(boat) == ["ok"] * 3
    with (boat.sim.card / "tambak/trip0001/log.csv").open(encoding="ascii") as log:
        assert [row["event"] for row in csv.DictReader(log)] == ["T101 Armed", "T120 Mission done"]


def test_a_lost_joystick_drops_its_thrust_and_the_boat_comes_home(surveying):
    boat = surveying()
    until_near(boat, (27, 20))
    boat.mode(dialect.MANUAL)
    for throttle in (0, 400):
        boat.run(1.5, lambda z=throttle: boat.mav.manual_control_send(1, 0, 0, z, 0, 0))
    boat.sim.strike("rc_lost")
    boat.run(1, lambda: boat.mav.manual_control_send(1, 0, 0, 400, 0, 0))
    assert boat.pulses_us[:2] == STOP_US
    until_home(boat)
    assert named_value(boat, dialect.HOME_BECAUSE) == events.STICKS_LOST


@pytest.mark.parametrize(
    "event", [("gnss_jump", 25, 10), ("gnss_jump", None, 3), ("gnss_jump", None, 400), ("gnss_lost", 2, None)]
)
def test_a_jump_or_a_short_gap_is_ridden_out(afloat, event):
    boat = afloat(gnss={"sigma_m": 0.3}, **BREEZE)
    boat.sail(at(35, 15, p1=90))
    boat.run(12)
    boat.sim.strike(*event)
    boat.until_said(events.MISSION_DONE, 150)
    assert max(abs(north_m - 15) for _, north_m in boat.track) < 1.2
    assert math.dist(boat.place, (35, 15)) < 1
    assert (events.GNSS_JUMPED in boat.said, events.NAVIGATION_LOST in boat.said) == (event[0] == "gnss_jump", False)


@pytest.mark.parametrize("kind", ["gnss_lost", "imu_lost"])
def test_without_a_fix_it_anchors_says_why_and_resumes(surveying, kind):
    boat = surveying()
    until_near(boat, (19, 23))
    boat.sim.strike(kind, 90)
    boat.until_said(events.NAVIGATION_LOST, 4)
    boat.run(20)
    spot = boat.place
    assert (boat.pulses_us[:2], boat.sim.winch.position) == (STOP_US, 1)
    assert named_value(boat, dialect.TROUBLE) == events.NAVIGATION_LOST
    boat.run(55)
    assert math.dist(boat.place, spot) < 2.5  # adrift it would have gone 9 m
    boat.until_said(events.NAVIGATION_BACK, 20)
    until_home(boat, events.MISSION_DONE)
    assert statuses(boat) == ["ok"] * 3


@pytest.mark.parametrize("gap_s", [10, 50])
def test_a_jump_that_begins_in_a_gap_is_not_believed_for_good(afloat, gap_s):
    boat = afloat(
        event=[
            {"at_s": 30, "kind": "gnss_lost", "for_s": gap_s},
            {"at_s": 35, "kind": "gnss_jump", "size": 8, "for_s": gap_s + 10},
        ]
    )
    boat.sail(at(20, 15, dialect.LOITER_FOREVER))
    boat.run(gap_s + 100)
    assert math.dist(boat.place, (20, 15)) < 2


def test_a_recall_given_without_a_fix_is_obeyed_when_it_is_back(surveying):
    boat = surveying(event=[{"at_s": 8, "kind": "gnss_lost", "for_s": 25}])
    boat.until_said(events.NAVIGATION_LOST, 15)
    assert boat.mode(dialect.RTL) == ACCEPTED
    boat.run(12)
    assert boat.sim.winch.position == 1
    until_home(boat)


@pytest.mark.parametrize(
    ("event", "code"),
    [(("compass_lost",), events.COMPASS_LOST), (("compass_offset", None, -50), events.COMPASS_WRONG)],
)
def test_a_failed_compass_is_named_and_the_boat_comes_home_without_it(surveying, event, code):
    boat = surveying()
    until_near(boat, (28, 12))
    boat.sim.strike(*event)
    boat.until_said(code, 4)
    until_home(boat)
    assert boat.mode(dialect.AUTO) != ACCEPTED


@pytest.mark.parametrize("turned_deg", [50.0, 70.0, -120.0, 180.0])
def test_a_compass_that_was_wrong_from_the_start_is_found_out_by_the_track(afloat, turned_deg):
    boat = afloat(boat=boat_with(MAG_DECL_DEG=turned_deg), **BREEZE)
    boat.sail(at(30, 15))
    boat.until_said(events.COMPASS_WRONG, 20)
    until_home(boat)
    boat.run(30)
    assert boat.from_launch_m < 2


@pytest.mark.parametrize(
    ("kind", "health"), [("current_sensor_lost", 1.0), ("current_sensor_lost", 0.6), ("battery_monitor_lost", 0.7)]
)
def test_without_a_current_reading_it_still_turns_home_in_time(afloat, kind, health):
    boat = afloat(battery={"charge": 0.33, "health": health}, event=[{"at_s": 10, "kind": kind}], **BREEZE)
    boat.sail(at(30, 10), at(30, 20), (dialect.JUMP, 2, 1, -1, 0, 0, 0))
    boat.until_said(events.CURRENT_SENSOR_LOST, 20)
    boat.until_said(events.BATTERY_LOW, 600)
    until_home(boat)
    assert 0.15 < boat.sim.vessel.charge < 0.28


def test_the_budget_learns_what_a_foul_hull_in_a_wind_really_draws(afloat):
    boat = afloat(hull={"fouling": 3.5}, wind={"speed_mps": 5})
    boat.sail(*[at(35, 8), at(35, 22), at(8, 22), at(8, 8)] * 3, RETURN)

    def drawn_wh():
        return [each.energy_consumed for each in boat.heard if each.get_type() == "BATTERY_STATUS"][-1] / 36

    forecasts = []
    for seconds in (3, 200):
        boat.run(seconds)
        forecasts.append(named_value(boat, dialect.ENERGY_TRIP) + drawn_wh())
    boat.until_said(events.MISSION_DONE, 400)
    assert forecasts[0] < 0.8 * drawn_wh()
    assert forecasts[1] == pytest.approx(drawn_wh(), rel=0.1)


def test_the_way_home_against_a_current_is_priced_dearer(afloat):
    prices_wh = []
    for to_deg in (90, 270):
        boat = afloat(water={"current_mps": 0.25, "current_to_deg": to_deg})
        boat.sail(at(35, 15, dialect.LOITER_FOREVER))
        boat.run(90)
        prices_wh.append(named_value(boat, dialect.ENERGY_HOME))
    assert prices_wh[0] > 1.5 * prices_wh[1]


def test_a_hand_on_the_sticks_is_warned_of_a_low_battery_and_not_overruled(afloat):
    boat = afloat(battery={"charge": 0.19})
    assert (boat.mode(dialect.MANUAL), boat.arm()) == (ACCEPTED, ACCEPTED)
    heard = boat.run(10)
    assert boat.said.count(events.STEER_FOR_HOME) == 1
    assert {each.custom_mode for each in heard if each.get_type() == "HEARTBEAT"} == {dialect.MANUAL}


def test_a_boat_without_a_battery_monitor_may_loiter(afloat):
    boat = afloat(parts={"without": ["battery_monitor"]})
    assert (boat.mode(dialect.LOITER), boat.arm()) == (ACCEPTED, ACCEPTED)
    boat.run(10)
    assert not any(map(events.is_alarm, boat.said))


@pytest.mark.parametrize(("lost", "endings"), [(0.7, {events.AT_HOME}), (1.0, {events.AT_HOME, events.STUCK})])
def test_with_a_fouled_motor_it_steers_for_home_with_what_is_left_and_anchors(surveying, lost, endings):
    boat = surveying()
    until_near(boat, (13, 21))
    boat.sim.strike("motor_fouled", None, lost)
    boat.until_said(events.MOTOR_FOULED, 120)
    boat.until(lambda: endings & set(boat.said), 300)
    boat.run(30)
    assert (boat.pulses_us[:2], boat.sim.winch.position, boat.sim.vessel.contacts.count) == (STOP_US, 1, 0)


def test_in_open_water_one_motor_and_the_rudder_bring_it_home(afloat):
    boat = afloat(event=[{"at_s": 25, "kind": "motor_fouled", "size": 1.0}])
    boat.sail(at(22, 15, p1=20), at(22, 22), at(15, 8))
    until_home(boat)
    assert events.MOTOR_FOULED in boat.said


@pytest.mark.parametrize("throw", [-1, 1])
def test_with_the_rudder_stuck_hard_over_it_finishes(surveying, throw):
    boat = surveying(event=[{"at_s": 5, "kind": "rudder_stuck", "size": throw}])
    until_home(boat, events.MISSION_DONE)
    assert statuses(boat).count("ok") == 3


def test_a_snag_that_lets_go_costs_nothing(surveying):
    boat = surveying(event=[{"at_s": 6, "kind": "snag", "for_s": 20}])
    boat.until_said(events.SNAGGED, 25)
    boat.run(2)
    assert sum(boat.pulses_us[:2]) < 2900
    until_home(boat, events.MISSION_DONE)
    assert events.FREE_AGAIN in boat.said


def test_a_snag_that_holds_ends_with_the_motors_stopped_and_a_call_for_help(surveying):
    boat = surveying(event=[{"at_s": 6, "kind": "snag", "for_s": 150}])
    boat.until_said(events.STUCK, 120)
    assert boat.said.count(events.SNAGGED) == 3
    pulses = set()
    boat.run(120, lambda: pulses.add(boat.pulses_us[:2]))
    assert (pulses, boat.sim.winch.position) == ({STOP_US}, 1)
    assert boat.mode(dialect.AUTO) == ACCEPTED
    until_home(boat, events.MISSION_DONE)


def test_stemming_a_current_is_no_snag(afloat):
    boat = afloat(water={"current_mps": 0.7, "current_to_deg": 270}, hull={"fouling": 1.5})
    boat.sail(at(15, 15, p1=40), at(25, 15))
    boat.until_said(events.MISSION_DONE, 120)
    assert not any(map(events.is_alarm, boat.said))


@pytest.mark.parametrize(
    ("kind", "code", "rows"),
    [
        ("winch_jam", events.WINCH_JAMMED, ["winch_jammed"] * 6),
        ("camera_dead", events.CAMERA_FAILED, ["camera_failed"] * 6),
        ("card_full", events.CARD_FAILED, []),
    ],
)
def test_a_boat_that_can_take_no_more_pictures_retries_and_comes_home(surveying, kind, code, rows):
    boat = surveying(event=[{"at_s": 4, "kind": kind}])
    until_home(boat)
    assert statuses(boat) == rows
    assert {events.TRYING_AGAIN, code, events.NO_MORE_PICTURES} <= set(boat.said)
    assert min(math.dist(place, (28, 12)) for place in boat.track) > 5


def test_a_camera_stuck_down_is_announced_and_dragged_home_slowly(surveying):
    boat = surveying()
    boat.until(lambda: boat.sim.winch.position == 1, 60)
    boat.sim.strike("winch_jam")
    spot = boat.place
    boat.until_said(events.DRAGGING_CAMERA, 60)
    assert math.dist(boat.place, spot) < 1.5
    speeds, vessel = [], boat.sim.vessel
    boat.until(lambda: speeds.append(math.hypot(vessel.north_mps, vessel.east_mps)) or events.AT_HOME in boat.said, 200)
    assert max(speeds) < 0.5
    assert statuses(boat) == ["winch_jammed"]


@pytest.mark.parametrize(
    ("kind", "stops_s", "mode"),
    [("firmware_exception", 1, dialect.AUTO), ("firmware_hang", 3, dialect.RTL), ("reboot", 1, dialect.AUTO)],
)
def test_after_a_restart_it_lies_at_anchor_until_it_is_resumed_or_recalled(surveying, kind, stops_s, mode):
    boat = surveying()
    boat.until(lambda: boat.said.count(events.PICTURE_STORED) == 2, 150)
    until_near(boat, (27.7, 15))
    boat.sim.strike(kind)
    boat.run(stops_s)
    assert [esc.step(0, 0) for esc in boat.sim.escs] == [0, 0]
    boat.until_said(events.RESTARTED, 8)
    boat.run(40)
    assert (boat.pulses_us[:2], boat.sim.winch.position, boat.sim.radio.boat_armed) == (STOP_US, 1, False)
    assert (boat.mode(mode), boat.arm()) == (ACCEPTED, ACCEPTED)
    until_home(boat, events.MISSION_DONE if mode == dialect.AUTO else events.AT_HOME)
    assert len(list(boat.sim.card.rglob("*.jpg"))) == (3 if mode == dialect.AUTO else 2)


def test_after_a_battery_change_it_goes_on_at_the_first_station_without_a_picture(surveying):
    boat = surveying()
    boat.until_said(events.PICTURE_STORED, 60)
    boat.mode(dialect.RTL)
    until_home(boat)
    boat.arm(0)
    boat.run(2)
    boat.sim.strike("reboot")
    boat.run(9)
    assert (boat.mode(dialect.AUTO), boat.arm()) == (ACCEPTED, ACCEPTED)
    until_home(boat, events.MISSION_DONE)
    assert [[row["station"] for row in boat.index(trip)] for trip in (1, 2)] == [["1"], ["2", "3"]]
    assert events.RESTARTED not in boat.said


@pytest.mark.parametrize("name", ["route.bin", "progress.bin"])
@pytest.mark.parametrize("kept", [0, 5, 30])
def test_a_damaged_memory_of_the_voyage_does_not_stop_the_boot(surveying, name, kept):
    boat = surveying()
    boat.run(4)
    path = boat.sim.flash / name
    path.write_bytes(path.read_bytes()[:kept])
    boat.sim.strike("reboot")
    boat.until_said(events.STARTED, 5)
    assert boat.next("HEARTBEAT").base_mode == 1
