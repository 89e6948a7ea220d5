import math

import numpy as np
import pytest
import shapely

from benchmarks.voyages.voyage import HULLS, boat_of
from firmware.protocol import dialect, events
from tests.afloat import ACCEPTED, SHOOT, at, boat_with

STOPPED = (1500, 1500, 1500)


def stick(boat, throttle, steering=0):
    return lambda: boat.mav.manual_control_send(1, 0, steering, throttle, 0, 0)


@pytest.fixture
def manual(afloat):
    boat = afloat()
    assert (boat.mode(dialect.MANUAL), boat.arm()) == (ACCEPTED, ACCEPTED)
    return boat


def test_manual_gives_no_thrust_until_the_stick_has_been_at_neutral(manual):
    manual.run(2, stick(manual, 500))
    assert manual.pulses_us == STOPPED
    manual.run(0.5, stick(manual, 0))
    manual.run(4, stick(manual, 500))
    assert manual.from_launch_m > 1


def test_steering_to_starboard_uses_rudder_and_both_motors(manual):
    manual.run(0.5, stick(manual, 0))
    manual.run(2, stick(manual, 300, 400))
    left_us, right_us, rudder_us = manual.pulses_us
    assert left_us > right_us > 1500 < rudder_us
    assert manual.sim.vessel.yaw_rad_s > 0.1


def test_rc_override_drives_too_and_a_released_channel_is_not_full_astern(manual):
    for throttle_us, wanted in ((1500, 0), (1800, 1), (0, 0), (1200, -1)):
        manual.run(1, lambda us=throttle_us: manual.mav.rc_channels_override_send(1, 1, 1500, 0, us, 0, 0, 0, 0, 0))
        assert (manual.pulses_us[0] > 1500) - (manual.pulses_us[0] < 1500) == wanted


def test_a_silent_joystick_stops_the_motors_within_a_second(manual):
    manual.run(0.5, stick(manual, 0))
    manual.run(2, stick(manual, 600))
    manual.run(1)
    assert manual.pulses_us == STOPPED


def test_a_disarmed_boat_ignores_the_stick(manual):
    manual.arm(0)
    manual.run(0.5, stick(manual, 0))
    manual.run(2, stick(manual, 1000))
    assert manual.pulses_us == STOPPED


def test_hold_drifts_and_loiter_keeps_its_place(afloat):
    boat = afloat(water={"current_mps": 0.15, "current_to_deg": 70}, wind={"speed_mps": 3.0, "from_deg": 270.0})
    boat.arm()
    boat.run(30)
    assert boat.pulses_us == STOPPED
    assert boat.from_launch_m > 4
    boat.mode(dialect.LOITER)
    boat.run(20)
    spot, boat.track = boat.place, []
    boat.run(90)
    assert max(math.dist(spot, place) for place in boat.track) < 1.5


def test_auto_follows_its_legs_across_a_current(afloat):
    boat = afloat(water={"current_mps": 0.15, "current_to_deg": 0}, gnss={"sigma_m": 0.1})
    boat.sail(at(30, 15), at(30, 6))
    boat.until_said(events.MISSION_DONE, 90)
    legs = shapely.LineString([(5, 15), (30, 15), (30, 6)])
    assert shapely.distance(legs, shapely.points(boat.track)).max() < 1
    assert [each.seq for each in boat.heard if each.get_type() == "MISSION_ITEM_REACHED"] == [1, 2]
    assert math.dist(boat.place, (30, 6)) < 1


def test_a_jump_repeats_and_a_speed_is_kept(afloat):
    boat = afloat()
    boat.sail((dialect.CHANGE_SPEED, 2, 1, 0.4, 0, 0, 0), at(11, 15), at(11, 20), (dialect.JUMP, 2, 2, 1, 0, 0, 0))
    boat.until_said(events.MISSION_DONE, 150)
    assert [each.seq for each in boat.heard if each.get_type() == "MISSION_ITEM_REACHED"] == [2, 3, 2, 3]
    assert 0.35 < max(each.groundspeed for each in boat.heard if each.get_type() == "VFR_HUD") < 0.6


@pytest.mark.parametrize("seed", range(3))
def test_short_legs_do_not_stall_the_boat(afloat, seed):
    boat = afloat(seed=seed, water={"current_mps": 0.1, "current_to_deg": 120.0 * seed})
    boat.sail(*(at(10 + 0.35 * step, 15 + 0.6 * (step % 2)) for step in range(16)))
    boat.until_said(events.MISSION_DONE, 180)
    assert math.dist(boat.place, (15.25, 15.6)) < 2.5


@pytest.mark.parametrize("has_rudder", [True, False])
def test_auto_steers_with_the_rudder_if_it_has_one(afloat, has_rudder):
    boat = afloat(boat=None if has_rudder else boat_with(RUD_THROW_US=0, HULL_RUDDER=0.0))
    boat.sail(at(20, 18), at(30, 14), at(20, 8))
    rudder_us = set()
    boat.until(lambda: rudder_us.add(boat.pulses_us[2]) or math.dist(boat.place, (20, 8)) < 2, 100)
    assert (rudder_us != {1500}) == has_rudder


@pytest.mark.parametrize("hull", HULLS)
def test_each_hull_keeps_its_legs_and_holds_without_circling_in_wind_and_current(afloat, hull):
    weather = {"wind": {"speed_mps": 4, "gust_mps": 2, "from_deg": 20}, "water": {"current_mps": 0.15}}
    boat = afloat(boat=boat_of(hull), gnss={"sigma_m": 0.05}, **weather)
    boat.sail(at(16, 15), at(16, 22), at(24, 14))
    boat.until_said(events.MISSION_DONE, 120)
    legs = shapely.LineString([(5, 15), (16, 15), (16, 22), (24, 14)])
    assert np.percentile(shapely.distance(legs, shapely.points(boat.track)), 90) < 0.6
    boat.run(20)
    boat.track, headings = [], []
    boat.run(60, lambda: headings.append(boat.sim.vessel.heading_rad))
    assert max(math.dist(place, (24, 14)) for place in boat.track) < 0.5
    assert np.ptp(headings) < math.radians(120)


def test_a_board_that_takes_twice_its_period_for_a_pass_still_keeps_its_line(afloat):
    boat = afloat(gnss={"sigma_m": 0.05}, wind={"speed_mps": 4, "gust_mps": 2}, water={"current_mps": 0.15})
    board, feed = boat.sim.board, boat.sim.board.watchdog_feed
    board.watchdog_feed = lambda: (board.spend(90_000), feed())
    boat.sail(at(16, 15), SHOOT, at(16, 22), SHOOT, at(24, 14), SHOOT)
    boat.until_said(events.MISSION_DONE, 180)
    legs = shapely.LineString([(5, 15), (16, 15), (16, 22), (24, 14)])
    assert np.percentile(shapely.distance(legs, shapely.points(boat.track)), 95) < 0.5
    assert boat.said.count(events.PICTURE_STORED) == 3
