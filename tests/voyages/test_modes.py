import math

import pytest
import shapely

from firmware.protocol import dialect, events
from tests.afloat import ACCEPTED, BARRED_POND, RETURN, SHOOT, at, boat_with, polygon

BANK = polygon([(0, 0), (40, 0), (40, 30), (0, 30)])
BAR = [
    *polygon([(19.9, 0), (20.1, 0), (20.1, 17), (19.9, 17)], dialect.FENCE_OUTSIDE_POLYGON),
    at(20, 17, dialect.FENCE_OUTSIDE_CIRCLE, 1.5),
]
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


def test_the_way_home_goes_round_the_aerator_and_its_cable(afloat):
    boat = afloat(BARRED_POND)
    boat.upload(BANK + BAR, dialect.FENCE)
    boat.sail(at(20, 24), at(30, 20), at(30, 6), at(30, 6, dialect.LOITER_FOREVER))
    boat.until(lambda: math.dist(boat.place, (30, 6)) < 2, 120)
    boat.track = []
    assert boat.command(dialect.RETURN) == ACCEPTED
    boat.until_said(events.AT_HOME, 120)
    assert BARRED_POND.clearance_m(shapely.LineString(boat.track)) > 1.5
    assert boat.from_launch_m < 3.5


def test_leaving_the_fence_turns_the_boat_home(afloat):
    boat = afloat()
    boat.upload(polygon([(0, 0), (20, 0), (20, 30), (0, 30)]), dialect.FENCE)
    boat.sail(at(35, 15), SHOOT, RETURN)
    boat.until_said(events.AT_HOME, 120)
    assert events.FENCE_BREACHED in boat.said
    assert max(east_m for east_m, _ in boat.track) < 24.5
    assert boat.from_launch_m < 3.5


def test_an_exception_in_the_firmware_stops_the_motors_and_the_watchdog_restarts_it(afloat):
    boat = afloat()
    boat.sail(at(35, 15))
    boat.run(5)
    sim = boat.sim
    sim.board.wiring.chips[0].transfer = lambda *_: 1 / 0
    while not sim.faults:
        sim.exchange(b"")
    assert "ZeroDivisionError" in sim.faults[0]
    assert boat.pulses_us[:2] == (1500, 1500)
    for _ in range(45):
        sim.exchange(b"")
    assert "watchdog" in sim.faults[1]
