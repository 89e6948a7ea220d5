"""Signing, against pymavlink's."""

from datetime import UTC, datetime
from hashlib import sha256

import pytest
from pymavlink.dialects.v20 import ardupilotmega as mavlink

from firmware.protocol import dialect, events
from tests.afloat import ACCEPTED, boat_with

SECOND = 100_000
YEAR = 365 * 86400 * SECOND
SIMULATED_DAWN = round(datetime(2026, 3, 30, 2, tzinfo=UTC).timestamp() - 1_420_070_400) * SECOND
NO_FIX = {"boat": boat_with(GNSS_MAX_ERR_M=0.1)}


def pair(station, passphrase="pond", timestamp=0):
    station.signing.secret_key, station.signing.sign_outgoing = sha256(passphrase.encode()).digest(), True
    station.signing.timestamp, station.signing.allow_unsigned_callback = timestamp, lambda _, kind: kind == 109
    return station


def loiter(passphrase="pond", timestamp=0, component=190):
    """A mode change from a station that keeps to its own clock."""
    station = mavlink.MAVLink(None, 255, component)
    if passphrase:
        pair(station, passphrase, timestamp)
    return bytes(station.set_mode_encode(1, 1, dialect.LOITER).pack(station))


def obeys(boat, frame):
    boat.heard.clear()
    boat.write(frame)
    return "COMMAND_ACK" in {each.get_type() for each in boat.run(1)}


def now(boat):
    return SIMULATED_DAWN + round(boat.sim.now_s() * SECOND)


def restart(boat):
    boat.sim._boot()
    boat.run(8)


@pytest.fixture
def keyed(afloat):
    return lambda **options: afloat(secrets={"passphrase": "pond"}, **options)


def test_a_signed_heartbeat_is_the_published_frame(aboard):
    signing = aboard("firmware.link.signing").Signing("pond")
    signing.check(loiter(timestamp=999_999))
    frame = aboard("firmware.link.frames").encode(0, 0, (10, 11, 3, 129, 4, 3), True)
    signing.sign(frame)
    assert frame.hex() == "fd0901000001010000000a0000000b038104036c0a0040420f000000f502f779cac9"


@pytest.mark.parametrize("interpreter", ["cpython", "micropython"])
def test_pymavlink_verifies_every_frame_and_is_obeyed(request, keyed, interpreter):
    boat = keyed(micropython=request.getfixturevalue("micropython") if interpreter == "micropython" else None)
    pair(boat.mav)
    heard = boat.run(2)
    assert len(heard) > 20 and all(each.get_signed() for each in heard)
    assert boat.mav.signing.timestamp == pytest.approx(now(boat), abs=2 * SECOND)
    assert boat.arm() == ACCEPTED
    assert boat.mav.signing.badsig_count == 0


def test_the_cause_is_named_but_not_for_every_frame(keyed):
    boat = keyed()
    causes = {
        events.UNSIGNED: loiter(""),
        events.WRONG_KEY: loiter("neighbour", now(boat) + YEAR),
        events.STALE_SIGNATURE: loiter(timestamp=now(boat) - 70 * SECOND),
    }
    heard = boat.run(8, lambda: boat.write(b"".join(causes.values())))
    assert "COMMAND_ACK" not in {each.get_type() for each in heard}
    assert [boat.said.count(code) for code in causes] == [2, 2, 2]
    assert obeys(boat, loiter(timestamp=now(boat)))


def test_a_replay_is_ignored_however_many_stations_have_spoken(keyed):
    boat = keyed()
    recorded = loiter(timestamp=now(boat))
    assert [obeys(boat, recorded), obeys(boat, recorded)] == [True, False]
    assert all(obeys(boat, loiter(timestamp=now(boat), component=each)) for each in range(10))
    assert not obeys(boat, recorded)


def test_a_replay_is_ignored_after_a_restart_afloat(keyed):
    boat = keyed()
    recorded = loiter(timestamp=now(boat))
    assert obeys(boat, recorded)
    boat.run(2)
    restart(boat)
    assert [obeys(boat, recorded), obeys(boat, loiter(timestamp=now(boat)))] == [False, True]


def test_without_a_fix_the_stations_time_is_taken_and_outlasts_a_restart(keyed):
    boat = keyed(**NO_FIX)
    recorded = loiter(timestamp=now(boat))
    assert obeys(boat, recorded)
    boat.run(55)
    restart(boat)
    assert [obeys(boat, recorded), obeys(boat, loiter(timestamp=now(boat)))] == [False, True]


def test_the_flash_is_not_written_while_armed(keyed):
    boat = keyed()
    pair(boat.mav, timestamp=now(boat))
    assert boat.arm() == ACCEPTED
    boat.run(60)
    assert not (boat.sim.flash / "signed_until").exists()
    boat.arm(0)
    boat.run(1)
    assert (boat.sim.flash / "signed_until").exists()


def test_a_laptop_set_to_a_later_year_shuts_nobody_out_past_a_restart(keyed):
    boat = keyed()
    assert obeys(boat, loiter(timestamp=now(boat) + 14 * YEAR))
    boat.run(55)
    restart(boat)
    assert obeys(boat, loiter(timestamp=now(boat)))


@pytest.mark.parametrize("wrong", [now, lambda boat: now(boat) + 14 * YEAR])
def test_without_a_fix_a_station_that_takes_the_boats_time_always_gets_in(keyed, wrong):
    boat = keyed(**NO_FIX)
    assert obeys(boat, loiter(timestamp=wrong(boat)))
    pair(boat.mav)
    boat.run(1)
    assert boat.mode(dialect.MANUAL) == ACCEPTED


def test_the_last_timestamp_of_all_does_not_stop_the_boat(keyed):
    boat = keyed()
    assert obeys(boat, loiter(timestamp=2**48 - 1))
    assert boat.run(60)


@pytest.mark.parametrize("passphrase", ["", "pond"])
def test_no_key_is_taken_over_the_radio(afloat, passphrase):
    boat = afloat(secrets={"passphrase": passphrase})
    if passphrase:
        pair(boat.mav, timestamp=now(boat))
    boat.mav.setup_signing_send(1, 1, sha256(b"neighbour").digest(), 1)
    boat.until_said(events.KEY_BY_CABLE, 2)
    assert boat.arm() == ACCEPTED
