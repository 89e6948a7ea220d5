"""A ground station that was killed, or never heard the end, finds its trip again."""

import pytest
from pymavlink import mavutil

from groundstation.errors import JobError
from groundstation.link.keys import remember
from groundstation.link.logs import read_log
from tests.afloat import BARRED_POND
from tests.ashore import Doomed, Killed, Operator, is_safely_home


def pictures(boat):
    return boat.sim.board.storage.pictures_stored


def killed(sail, boat, happened, stations=3, **job):
    with pytest.raises(Killed):
        sail(boat, stations, link=Doomed(boat.sim, happened), **job)
    return sail.stored()


def test_a_signed_trip_over_a_bad_radio_is_picked_up_undisturbed_and_logged_whole(afloat, sail, tmp_path):
    boat = afloat(BARRED_POND, secrets={"passphrase": "pond"}, radio={"loss": 0.3})
    remember(tmp_path, 1, "pond")
    before = killed(sail, boat, lambda: pictures(boat) == 1)
    boat.until(lambda: pictures(boat) == 2, 120)
    boat.run(10)
    uploads, operator = boat.sim.radio.uploads_heard, Operator()
    stored = sail(boat, 3, operator, out=tmp_path / "out")

    (trip,) = stored.trips
    assert (stored.id, trip.reason, stored.pictured, trip.memory) == (before.id, "done", {1, 2, 3}, None)
    assert is_safely_home(boat) and (pictures(boat), boat.sim.radio.uploads_heard) == (3, uploads)
    assert trip.duration_s == pytest.approx(trip.predicted_s, rel=0.25)
    assert trip.used_wh == pytest.approx(trip.predicted_wh, rel=0.3)
    assert operator.heard("Picking that trip up") and not operator.heard("ignored")

    tlog = sail.sailed.tlog
    assert tlog.parent == tmp_path / "out" and tlog.read_bytes() == (stored.folder / tlog.name).read_bytes()
    reader = mavutil.mavlink_connection(str(tlog))
    messages = list(iter(reader.recv_msg, None))
    reader.close()
    kinds = {(each.get_srcSystem(), each.get_type()) for each in messages}
    assert {(1, "AUTOPILOT_VERSION"), (255, "MISSION_COUNT"), (1, "CAMERA_FEEDBACK"), (51, "RADIO_STATUS")} <= kinds
    assert len(messages) == read_log(tlog.read_bytes()).counts["messages"]
    assert "BAD_DATA" not in {kind for _, kind in kinds}


def test_a_trip_that_finished_meanwhile_is_ended_and_not_taken_for_another_survey(afloat, sail):
    boat = afloat(BARRED_POND)
    before = killed(sail, boat, lambda: boat.sim.radio.boat_armed, stations=2)
    with pytest.raises(JobError, match=f"--resume {before.id}"):
        sail(boat, 2, resume=1_234_567)
    boat.until(lambda: boat.sim.radio.boat_home, 300)
    stored = sail(boat, 2, resume=before.id)
    assert ([trip.reason for trip in stored.trips], stored.pictured) == (["done"], {1, 2})
    assert is_safely_home(boat)


def test_after_a_battery_change_no_station_is_sailed_twice_though_its_proof_was_never_heard(afloat, sail):
    boat = afloat(BARRED_POND, radio={"loss": 0.3}, battery={"charge": 0.26})
    before = killed(sail, boat, lambda: boat.sim.radio.boat_armed, stations=5)
    boat.until(lambda: boat.sim.radio.boat_home, 600)
    taken, route = pictures(boat), before.trips[0].stations
    assert 0 < taken < 5 and not before.pictured
    boat.run(3)
    boat.sim.vessel.charge = 1.0
    boat.sim.strike("reboot")
    boat.run(6)
    boat.sim.vessel.held = True  # by the operator, or it would drift to the bank while it is loaded

    stored = sail(boat, 5, resume=before.id)
    assert stored.trips[1].stations == route[taken:]
    assert (stored.trips[1].reason, len(stored.pictured), pictures(boat)) == ("done", 5, 5)
    assert is_safely_home(boat)


def test_a_station_killed_while_it_uploads_starts_afresh(afloat, sail):
    boat = afloat(BARRED_POND)
    before = killed(sail, boat, lambda: boat.sim.radio.uploads_heard > 5, stations=1)
    stored = sail(boat, 1, resume=before.id)
    assert ([trip.sailed for trip in stored.trips], stored.pictured) == ([False, True], {1})
