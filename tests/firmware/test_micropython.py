"""The compiled firmware under the real interpreter."""

import math

from firmware.protocol import dialect, events
from tests.afloat import BARRED_POND, RETURN, SHOOT, at, polygon


def test_it_sails_a_mission_and_finds_its_way_home_as_under_cpython(afloat, micropython):
    boats = [afloat(BARRED_POND, micropython=each) for each in (micropython, None)]
    fence = [
        *polygon([(0, 0), (40, 0), (40, 30), (0, 30)]),
        *polygon([(19.9, 0), (20.1, 0), (20.1, 17), (19.9, 17)], dialect.FENCE_OUTSIDE_POLYGON),
        at(20, 17, dialect.FENCE_OUTSIDE_CIRCLE, 1.5),
    ]
    for boat in boats:
        assert boat.upload(fence, dialect.FENCE) == 0
        assert boat.set("STN_SETTLE_S", 6) == 6
        boat.run(2)
        boat.sail(at(20, 24), at(27, 18), SHOOT, RETURN)
        boat.until_said(events.MISSION_DONE, 240)
        assert (boat.sim.vessel.contacts.count, [row["status"] for row in boat.index()]) == (0, ["ok"])
        assert boat.from_launch_m < 3.5
    real, emulated = boats
    assert real.said == emulated.said
    assert math.dist(real.place, emulated.place) < 0.5
