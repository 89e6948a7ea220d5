"""The same firmware on each board, with each choice of parts, and with parts that are missing or badly set up."""

import json
import math
from datetime import UTC, datetime
from random import Random

import pytest
from PIL import ExifTags, Image
from pyubx2 import GET, UBXMessage

from firmware.protocol import dialect, events
from groundstation.sim.parts.receiver import POWER_ON
from tests.afloat import ACCEPTED, RETURN, SHOOT, at, boat_with


def restart(boat):
    boat.sim.strike("reboot")
    boat.run(7)


@pytest.mark.parametrize(
    ("parameters", "parts"),
    [
        ({"RC_TYPE": 1, "WINCH_TYPE": 1}, {"board": "esp32-s3", "compass": "qmc5883p", "imu_address": 0x69}),
        ({"CAM_TYPE": 1}, {"gnss": "nmea"}),
    ],
    ids=["s3-plan-a", "wroom-plan-b-nmea"],
)
def test_it_sails_to_a_station_and_home(afloat, parameters, parts):
    boat = afloat(boat=boat_with(STN_SETTLE_S=2, **parameters), parts=parts, gnss={"sigma_m": 0.1})
    boat.sail(at(13, 18), SHOOT, RETURN)
    boat.until(lambda: boat.sim.vessel.frame.above_bottom_m == 0, 60)
    assert math.dist(boat.place, (13, 18)) < 1
    boat.until_said(events.MISSION_DONE, 90)
    assert boat.from_launch_m < 1.5 and boat.sim.winch.position < 0.01
    assert not [code for code in boat.said if events.is_alarm(code)]
    (row,) = boat.index()
    assert row["status"] == ("shutter" if "CAM_TYPE" in parameters else "ok")
    if "CAM_TYPE" in parameters:
        (path,) = boat.sim.camera_card.glob("DCIM/100MEDIA/*.JPG")
        with Image.open(path) as picture:
            stamp = picture.getexif().get_ifd(ExifTags.IFD.Exif)[ExifTags.Base.DateTimeOriginal]
        taken, logged = datetime.strptime(stamp, "%Y:%m:%d %H:%M:%S"), datetime.fromisoformat(row["utc"])
        late_s = (taken.replace(tzinfo=UTC) - logged).total_seconds()
        assert late_s == pytest.approx(boat.sim.outfit.action_camera.clock_error_s, abs=4)
        assert 0 < (logged - POWER_ON).total_seconds() < boat.sim.now_s()


def test_a_freshly_flashed_boat_sends_no_esc_pulse(afloat):
    boat, sent = afloat(), set()
    (boat.sim.flash / "settings.json").unlink()
    boat.sim.strike("reboot")
    boat.run(0.2)
    pins = boat.sim.board.wiring.pins
    boat.run(8, lambda: sent.update(boat.sim.board.widths_us.get(pins[name], 0) for name in ("esc_left", "esc_right")))
    assert sent == {0}
    assert boat.arm() != ACCEPTED


@pytest.mark.parametrize(
    "flaw",
    [
        {"esc_left": 34},
        {"lamp": 26},
        {"rudder": "27"},
        {"gnss": {"uart": 2, "tx": 4, "rx": 34}},
        {"i2c": {"bus": 0}},
        {"rc": 35},
        {"card": {"slot": 3, "sck": 18, "mosi": 23, "miso": 19, "cs": 5}},
        {"card": None},
    ],
    ids=str,
)
def test_a_bad_pin_map_is_told_by_radio_and_keeps_the_boat_ashore(afloat, flaw):
    boat = afloat(boat=boat_with(RC_TYPE=3))
    path = boat.sim.flash / "pins.json"
    path.write_text(json.dumps(json.loads(path.read_bytes()) | flaw), encoding="utf-8")
    restart(boat)
    assert boat.arm() != ACCEPTED
    assert events.BAD_PIN_MAP in boat.said


@pytest.mark.parametrize("text", ["", "[1, 2]", "{}"])
@pytest.mark.parametrize("parameters", [{"RC_TYPE": 2, "CAM_TYPE": 1}, {"RC_TYPE": 4, "WINCH_TYPE": 1}], ids=str)
def test_without_a_pin_map_the_loop_runs_and_drives_no_pin(afloat, text, parameters):
    boat = afloat(boat=boat_with(**parameters))
    (boat.sim.flash / "pins.json").write_text(text, encoding="utf-8")
    restart(boat)
    assert (boat.sim.board.widths_us, boat.sim.board.levels) == ({}, {})


def test_a_pin_map_may_leave_out_what_the_boat_lacks(afloat):
    boat = afloat()
    path = boat.sim.flash / "pins.json"
    pins = json.loads(path.read_bytes())
    path.write_text(json.dumps({name: pins[name] for name in ("esc_left", "esc_right", "radio")}), encoding="utf-8")
    restart(boat)
    assert (boat.mode(dialect.MANUAL), boat.arm()) == (ACCEPTED, ACCEPTED)


def test_parameters_that_contradict_each_other_do_not_stop_the_loop(afloat):
    clashing = {"RC_TYPE": 4, "RC_STEER_CH": 14, "RC_THROTTLE_CH": -14, "RC_TAKEOVER_CH": 14, "RC_LOST_US": 1100}
    winch = {"WINCH_TYPE": 1, "WINCH_SWITCH": 0, "WINCH_UP_US": 1500, "WINCH_DOWN_US": 1500, "RUD_THROW_US": 0}
    boat = afloat(boat=boat_with(**clashing, **winch, MAG_FORWARD=3, MAG_RIGHT=3, IMU_FORWARD=3, IMU_RIGHT=3))
    assert boat.set("RC_TYPE", 0) == 0
    assert boat.next("HEARTBEAT").custom_mode == dialect.HOLD


def test_a_missing_camera_is_never_taken_for_one_that_is_starting(afloat):
    boat = afloat(parts={"without": ["camera"]})
    boat.upload([at(5, 15), at(15, 15), SHOOT])
    boat.mode(dialect.AUTO)
    assert ACCEPTED not in [boat.arm() for _ in range(30)]
    assert events.NO_CAMERA in boat.said


@pytest.mark.parametrize(("parameters", "receiver"), [({}, "u-blox"), ({"GNSS_I2C": 1}, "u-blox"), ({}, "nmea")])
def test_rubbish_from_the_gnss_receiver_moves_no_motor(afloat, parameters, receiver):
    boat, random = afloat(boat=boat_with(**parameters), parts={"gnss": receiver}), Random(4)
    sim = boat.sim
    assert (boat.mode(dialect.MANUAL), boat.arm()) == (ACCEPTED, ACCEPTED)
    far_away = UBXMessage("NAV", "NAV-PVT", GET, fixType=3, gnssFixOk=1, lat=50.0, lon=8.0, hAcc=900).serialize()
    rmc = b"$GNRMC,020304.00,A,0907.40740,N,10607.40740,E,1.750,90.00,251226,,,A,V*3B\r\n"
    for _ in range(400):
        frame = random.choice([far_away, rmc])
        piece = random.choice([frame[: random.randrange(len(frame) - 4)], random.randbytes(30)])
        sim.outfit.gnss._send(sim.board.now_us, piece)
        boat.step()
        assert boat.pulses_us == (1500, 1500, 1500)
    boat.run(6)
    fix = boat.next("GPS_RAW_INT")
    assert fix.fix_type == 3 and math.dist(boat.pond.frame.to_metres(fix.lat / 1e7, fix.lon / 1e7), boat.place) < 4
