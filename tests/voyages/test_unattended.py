"""A boat that nobody is steering neither drifts into things, nor forgets its home, nor starts in somebody's hands."""

import math

import pytest
from pymavlink.dialects.v20 import ardupilotmega as mavlink

from firmware.protocol import dialect, events
from tests.afloat import ACCEPTED, BANK, RETURN, at

OFFSHORE = {"wind": {"speed_mps": 3, "from_deg": 270}}


@pytest.fixture
def out(afloat):
    """Loitering in mid-pond."""
    boat = afloat(**OFFSHORE)
    boat.upload(BANK, dialect.FENCE)
    boat.sail(at(25, 15, dialect.LOITER_FOREVER))
    boat.run(40)
    return boat


def stick(boat, seconds, throttle=0):
    boat.run(seconds, lambda: boat.mav.manual_control_send(1, 0, 0, throttle, 0, 0))


def recall(boat):
    assert (boat.mode(dialect.RTL), boat.arm()) == (ACCEPTED, ACCEPTED)
    boat.until_said(events.AT_HOME, 120)
    assert (boat.from_launch_m < 3.5, boat.sim.vessel.contacts.count) == (True, 0)


@pytest.mark.parametrize("kind", ["reboot", "firmware_exception"])
def test_a_restart_while_it_waits_at_home_ends_at_anchor(afloat, kind):
    boat = afloat(**OFFSHORE)
    boat.upload(BANK, dialect.FENCE)
    boat.sail(at(10, 15), RETURN)
    boat.until_said(events.MISSION_DONE, 60)
    boat.run(3)
    boat.sim.strike(kind)
    boat.until_said(events.RESTARTED, 90)
    boat.run(40)
    spot = boat.place
    boat.run(40)
    assert math.dist(boat.place, spot) < 2.5  # it swings, where adrift it would go 9 m
    recall(boat)


def test_a_restart_after_it_was_disarmed_out_on_the_pond_keeps_home(out):
    out.arm(0)
    out.run(2)
    out.sim.strike("reboot")
    out.until_said(events.RESTARTED, 15)
    recall(out)


def test_a_new_mission_for_a_restarted_boat_moves_neither_home_nor_anchor(out):
    out.sim.strike("reboot")
    out.run(12)
    out.upload([at(25, 15), at(20, 20)])
    out.run(8)
    assert out.sim.winch.position == 1
    recall(out)


def test_a_restarted_boat_that_finds_itself_outside_its_fence_is_in_another_pond(out):
    out.upload([at(*corner, dialect.FENCE_INSIDE_POLYGON, 3) for corner in ((0, 0), (15, 15), (0, 30))], dialect.FENCE)
    out.mode(dialect.HOLD)
    out.run(3)
    out.sim.strike("reboot")
    out.run(20)
    assert out.sim.winch.position == 0
    out.arm()
    home = out.next("HOME_POSITION")
    assert math.dist(out.pond.frame.to_metres(home.latitude / 1e7, home.longitude / 1e7), out.place) < 3


@pytest.mark.parametrize("mode", [dialect.HOLD, dialect.MANUAL])
def test_a_boat_left_to_drift_anchors_short_of_the_bank(out, mode):
    out.mode(mode)
    out.run(200)
    assert (out.sim.winch.position, out.sim.vessel.contacts.count) == (1, 0)
    recall(out)


def test_sticks_lost_in_a_gap_of_the_fix_still_bring_it_home(out):
    out.mode(dialect.MANUAL)
    stick(out, 1)
    out.sim.strike("gnss_lost", 10)
    stick(out, 3)
    out.until_said(events.AT_HOME, 90)
    assert out.from_launch_m < 3.5


def test_sticks_put_down_at_the_bank_start_no_motor(afloat):
    boat = afloat()
    assert (boat.mode(dialect.MANUAL), boat.arm()) == (ACCEPTED, ACCEPTED)
    stick(boat, 1)
    pulses = set()
    boat.run(30, lambda: pulses.add(boat.pulses_us[:2]))
    assert pulses == {(1500, 1500)}


def test_a_boat_that_is_held_while_it_keeps_its_spot_gives_up(afloat):
    boat = afloat(gnss={"sigma_m": 0.05})
    boat.sail(at(12, 15, dialect.LOITER_FOREVER))
    boat.until(lambda: boat.place[0] > 11.1, 30)
    boat.sim.strike("snag")
    boat.until_said(events.STUCK, 120)
    boat.run(1)
    assert boat.pulses_us[:2] == (1500, 1500)


def test_guided_refuses_a_place_that_it_could_not_hold_clear_of_the_bank(out):
    _, frame, _, _, x, y, _ = at(25, 29)
    out.mav.command_int_send(1, 1, frame, mavlink.MAV_CMD_DO_REPOSITION, 0, 0, -1, 1, 0, 0, x, y, 0)
    out.until_said(events.NOT_IN_SAFE_WATER, 3)
