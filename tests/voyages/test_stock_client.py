"""`tambak sim`, met by pymavlink's own connection code, which knows nothing of this project."""

import csv
import math
import os

import pytest

from tests.afloat import BARRED_POND
from tests.commands import served

needs_pty = pytest.mark.skipif(os.name == "nt", reason="Windows has no pseudo-terminals.")


def expect(boat, kind, wanted=lambda message: True):
    for _ in range(5000):
        message = boat.recv_match(type=kind, blocking=True, timeout=60)
        assert message is not None, f"No {kind}"
        if wanted(message):
            return message
    raise AssertionError(f"No such {kind}")


@pytest.mark.parametrize(
    ("listen", "interpreter"),
    [
        ("tcp:127.0.0.1:0", "cpython"),
        ("udp:127.0.0.1:0", "cpython"),
        pytest.param("pty", "cpython", marks=needs_pty),
        ("tcp:127.0.0.1:0", "micropython"),
    ],
)
def test_plain_pymavlink_sails_a_mission(request, pond_file, tmp_path, listen, interpreter):
    from pymavlink import mavutil, mavwp

    if interpreter == "micropython":
        request.getfixturevalue("micropython")
    options = ("--listen", listen, "--interpreter", interpreter, "--time-factor", 30, "--out", tmp_path)
    with served(pond_file, *options) as address:
        boat = mavutil.mavlink_connection(address, baud=57600)
        assert boat.wait_heartbeat(timeout=60)
        mission = mavwp.MAVWPLoader(boat.target_system, boat.target_component)
        for place in (BARRED_POND.launch, (12, 20), (12, 10)):
            mission.add_latlonalt(*BARRED_POND.frame.to_position(*place), 0)
        for command in (mavutil.mavlink.MAV_CMD_DO_DIGICAM_CONTROL, mavutil.mavlink.MAV_CMD_NAV_RETURN_TO_LAUNCH):
            mission.add(mavutil.mavlink.MAVLink_mission_item_message(1, 1, 0, 2, command, 0, 1, 0, 0, 0, 0, 1, 0, 0))
        boat.waypoint_count_send(mission.count())
        while (asked := expect(boat, ["MISSION_REQUEST", "MISSION_ACK"])).get_type() != "MISSION_ACK":
            boat.mav.send(mission.wp(asked.seq))
        assert asked.type == mavutil.mavlink.MAV_MISSION_ACCEPTED
        boat.arducopter_arm()
        expect(boat, "HEARTBEAT", lambda _: boat.motors_armed())
        boat.set_mode("AUTO")
        expect(boat, "HEARTBEAT", lambda _: boat.flightmode == "AUTO")
        assert [expect(boat, "MISSION_ITEM_REACHED").seq for _ in range(3)] == [1, 2, 4]
        boat.close()

    with (tmp_path / "truth.csv").open(encoding="ascii") as file:
        rows = list(csv.DictReader(file))
    track = [BARRED_POND.frame.to_metres(float(row["lat"]), float(row["lon"])) for row in rows]
    assert all(min(math.dist(place, goal) for place in track) < 2.5 for goal in ((12, 20), (12, 10)))
    assert math.dist(track[-1], BARRED_POND.launch) < 3.5
    assert (rows[-1]["shots"], len(list(tmp_path.glob("card/tambak/trip0001/*.jpg")))) == ("1", 1)
