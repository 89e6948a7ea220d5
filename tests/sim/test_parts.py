import io
import math
from random import Random
from types import SimpleNamespace

import numpy as np
import pytest
from pymavlink.dialects.v20 import ardupilotmega as mavlink
from pyubx2 import UBXMessage, UBXReader

from groundstation.sim.contacts import Contacts
from groundstation.sim.frame import CameraFrame
from groundstation.sim.parts.pulsed import Esc
from groundstation.sim.parts.radio import RadioPair
from groundstation.sim.parts.receiver import Receiver
from tests.afloat import BARRED_POND, default_boat


def test_an_esc_arms_only_on_its_own_stop_pulse():
    def duty_after(esc, *spells):
        return [esc.step(0.05, width_us) for seconds, width_us in spells for _ in range(round(seconds / 0.05))][-1]

    reversing, one_way = (lambda both=both: Esc(both, 1000, 1500, 2000, 25) for both in (True, False))
    assert duty_after(reversing(), (0.5, 1500), (3, 2000)) == 0
    assert duty_after(reversing(), (2, 1500), (1, 2000)) == 1
    assert duty_after(reversing(), (2, 1500), (1, 1000)) == -1
    assert duty_after(reversing(), (2, 1500), (0.6, 0), (1, 2000)) == 0
    assert duty_after(one_way(), (2, 1000), (1, 1500)) == pytest.approx(0.5, abs=0.02)


def listen(receiver, start_s, end_s):
    data = b""
    for now_us in range(start_s * 10**6, end_s * 10**6, 50_000):
        receiver.step(now_us)
        data += receiver.to_board.arrived(now_us, 9600)
    return [message for _, message in UBXReader(io.BytesIO(data))]


@pytest.fixture
def receiver():
    vessel = SimpleNamespace(east_m=3.0, north_m=4.0, north_mps=0.5, east_mps=0.0)
    return Receiver(vessel, BARRED_POND.frame, 0.7, Random(2))


def test_a_new_receiver_speaks_nmea_and_starts_without_a_fix(receiver):
    first, *_, last = listen(receiver, 0, 8)
    assert (first.identity, first.status, last.identity, last.quality) == ("GNRMC", "V", "GNGGA", 1)
    assert math.dist(BARRED_POND.frame.to_metres(last.lat, last.lon), (3, 4)) < 3


def test_set_up_by_pyubx2_it_gives_fixes_that_wander_as_the_scenario_says(receiver):
    wishes = [("CFG_UART1OUTPROT_NMEA", 0), ("CFG_MSGOUT_UBX_NAV_PVT_UART1", 1), ("CFG_RATE_MEAS", 1000)]
    receiver.from_board.send(0, UBXMessage.config_set(1, 0, wishes).serialize(), 9600)
    assert "ACK-ACK" in [each.identity for each in listen(receiver, 0, 5)]
    fixes = listen(receiver, 5, 2000)
    errors = np.array([BARRED_POND.frame.to_metres(each.lat, each.lon) for each in fixes]) - (3, 4)
    assert np.sqrt(np.mean(errors**2)) == pytest.approx(0.7, rel=0.2)
    assert np.mean(errors[30:] * errors[:-30]) / np.mean(errors**2) == pytest.approx(1 / math.e, abs=0.2)
    assert np.std([each.velN / 1000 for each in fixes]) == pytest.approx(0.05, rel=0.1)


def frames_through(radio, each_pass, passes):
    """How many of the ground's frames reach the board."""
    mav = mavlink.MAVLink(None, 255, 190)
    frame = bytes(mav.param_request_read_encode(1, 1, b"SIXTEEN_LETTERS_", -1).pack(mav))
    for count in range(passes):
        radio.write(50_000 * count, frame * each_pass)
    return radio.to_board.arrived(50_000 * passes + 300_000, 57600).count(frame)


def test_the_radio_loses_its_share_of_frames():
    assert frames_through(RadioPair(0.0, 1), 1, 1000) == 1000
    assert frames_through(RadioPair(0.2, 1), 1, 1000) == pytest.approx(800, abs=40)


def test_the_radio_carries_no_more_than_its_air_rate():
    assert frames_through(RadioPair(0.0, 1), 8, 400) * 32 / 20 == pytest.approx(4000, rel=0.05)


@pytest.mark.parametrize(
    ("north_m", "east_m", "heading_deg", "touches"),
    [
        (15, 0.4, 90, True),
        (15, 0.4, 0, False),
        (15, 0.2, 0, True),
        (5, 19.6, 90, True),
        (5, 19.6, 0, False),
        (18.9, 20, 0, True),
        (19.1, 20, 0, False),
    ],
)
def test_contact_is_judged_on_the_hulls_outline(north_m, east_m, heading_deg, touches):
    contacts = Contacts(BARRED_POND, default_boat().design)
    assert contacts.touches(north_m, east_m, math.radians(heading_deg)) is touches


def test_one_long_touch_counts_once():
    contacts = Contacts(BARRED_POND, default_boat().design)
    for east_m in (2, 0.4, 0.4, 0.5, 0.4, 2, 0.4):
        contacts.touches(15, east_m, math.pi / 2)
    assert contacts.count == 2


def test_the_frame_stands_within_its_slack_and_drags_beyond_it():
    frame = CameraFrame(depth_m=1.2)

    def lie(north_m, line_m=2.0, seconds=10.0):
        for _ in range(round(seconds / 0.05)):
            frame.step(0.05, line_m, (north_m, 0), 0, (0, 0))

    lie(0, line_m=1.0)
    assert frame.above_bottom_m == pytest.approx(0.2)
    lie(0)
    lie(1.5)
    assert (frame.north_m, frame.moving_mps) == (0, 0)
    assert frame.silt < 0.01
    lie(1.7, seconds=0.05)
    assert (frame.north_m, frame.silt) == pytest.approx((0.1, 1))
    assert frame.pull_n[0] < 0


def test_no_checksum_makes_the_price_of_the_way_home_read_as_being_home():
    radio, boat = RadioPair(0.0, 1), mavlink.MAVLink(None, 1, 1)
    for clock_ms in range(2000):
        frame = boat.named_value_float_encode(clock_ms, b"HOME_WH", 0.5).pack(boat)
        radio.from_board.send(clock_ms * 50_000, bytes(frame), 57600)
        radio.read(clock_ms * 50_000)
        assert not radio.boat_home
