"""The way home, and every other way that the boat finds by itself."""

import math

import pytest
import shapely
from pymavlink.dialects.v20 import ardupilotmega as mavlink

from firmware.protocol import dialect, events
from tests.afloat import ACCEPTED, BANK, BAR, BARRED_POND, RETURN, SHOOT, at, polygon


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


def test_from_inside_a_keep_out_it_leaves_by_the_near_side_and_goes_round(afloat):
    boat = afloat(gnss={"sigma_m": 0.1})
    boat.sail(at(26, 15, dialect.LOITER_FOREVER))
    boat.until(lambda: math.dist(boat.place, (26, 15)) < 0.4, 60)
    assert boat.upload([*BANK, at(23, 15, dialect.FENCE_OUTSIDE_CIRCLE, 4)], dialect.FENCE) == 0
    boat.track = []
    boat.mode(dialect.RTL)
    boat.until_said(events.AT_HOME, 150)
    assert min(math.dist(place, (23, 15)) for place in boat.track) > 2.3
    assert boat.from_launch_m < 3.5


def test_from_outside_the_fence_it_comes_back_in_and_does_not_cross_the_cable(afloat):
    boat = afloat(BARRED_POND, gnss={"sigma_m": 0.1})
    boat.sail(at(20, 24), at(34, 20), at(34, 5, dialect.LOITER_FOREVER))
    boat.until(lambda: math.dist(boat.place, (34, 5)) < 1, 120)
    boat.upload(polygon([(0, 0), (28, 0), (28, 30), (0, 30)]) + BAR, dialect.FENCE)
    boat.track = []
    boat.mode(dialect.RTL)
    boat.until_said(events.AT_HOME, 150)
    assert BARRED_POND.clearance_m(shapely.LineString(boat.track)) > 2
    assert boat.from_launch_m < 3.5


@pytest.mark.parametrize("guided", [True, False])
def test_a_place_behind_the_cable_is_reached_round_it(afloat, guided):
    boat = afloat(BARRED_POND, gnss={"sigma_m": 0.1})
    boat.upload(BANK + BAR, dialect.FENCE)
    if guided:
        boat.arm()
        _, frame, _, _, x, y, _ = at(30, 6)
        boat.mav.command_int_send(1, 1, frame, mavlink.MAV_CMD_DO_REPOSITION, 0, 0, -1, 1, 0, 0, x, y, 0)
    else:
        boat.sail(at(10, 6), at(30, 6))
    boat.until(lambda: math.dist(boat.place, (30, 6)) < 0.5, 150)
    assert BARRED_POND.clearance_m(shapely.LineString(boat.track)) > 2


def test_a_boat_disarmed_out_on_the_pond_keeps_its_home(afloat):
    boat = afloat()
    boat.sail(at(20, 15, dialect.LOITER_FOREVER))
    boat.run(35)
    assert (boat.arm(0), boat.mode(dialect.RTL), boat.arm()) == (ACCEPTED,) * 3
    boat.until_said(events.AT_HOME, 60)
    assert boat.from_launch_m < 3.5
