"""The receiver's driver, against pyubx2 and a real receiver's log."""

import io

import pytest
from pyubx2 import GET, SET, UBXMessage, UBXReader

from firmware.protocol.parameters import defaults


class Port:
    def __init__(self):
        self.waiting, self.written, self.rates = b"", b"", []

    def read(self, size):
        data, self.waiting = self.waiting[:size], self.waiting[size:]
        return data or None

    def write(self, data):
        self.written += data

    def init(self, baudrate):
        self.rates.append(baudrate)


@pytest.fixture
def port():
    return Port()


@pytest.fixture
def gnss(aboard, port):
    return aboard("firmware.drivers.gnss").Gnss(port, {**defaults(), "GNSS_MAX_ERR_M": 20}, 0)


def fix(**changes):
    fields = {"fixType": 3, "gnssFixOk": 1, "lat": -7.8513229, "lon": 109.9131513, "hAcc": 900, **changes}
    return UBXMessage("NAV", "NAV-PVT", GET, **fields).serialize()


def test_a_real_log_gives_the_fixes_that_pyubx2_finds(gnss, port, shared):
    log = (shared / "link/samples/gnss/nav_pvt_mixed.ubx").read_bytes()
    expected = [
        (round(each.lat * 1e7), round(each.lon * 1e7), each.velN / 1000, each.velE / 1000, each.numSV, each.second)
        for _, each in UBXReader(io.BytesIO(log))
        if each.identity == "NAV-PVT"
    ]
    found = []
    for at in range(0, len(log), 64):
        port.waiting = log[at : at + 64]
        if gnss.update(0):
            found.append((gnss.lat_e7, gnss.lon_e7, gnss.north_mps, gnss.east_mps, gnss.satellites, gnss.utc[5]))
    assert len(expected) == 39
    assert found == expected


@pytest.mark.parametrize("flaw", [{"fixType": 2}, {"fixType": 0}, {"gnssFixOk": 0}, {"hAcc": 30000}, {"invalidLlh": 1}])
def test_a_poor_fix_is_not_used(gnss, port, flaw):
    port.waiting = fix(**flaw)
    assert not gnss.update(0)
    assert not gnss.healthy


def test_a_fix_keeps_every_digit_and_goes_stale_after_a_second(gnss, port):
    port.waiting = fix()
    assert gnss.update(0)
    assert (gnss.lat_e7, gnss.lon_e7, gnss.healthy) == (-78513229, 1099131513, True)
    gnss.update(1100)
    assert not gnss.healthy


def test_a_silent_receiver_is_offered_its_set_up_at_each_rate(gnss, port):
    for now_ms in range(0, 4000, 50):
        gnss.update(now_ms)
    assert sorted(port.rates) == [9600, 38400, 115200]
    _, asked = UBXReader(io.BytesIO(port.written), msgmode=SET).read()
    assert (asked.identity, asked.ram, asked.flash) == ("CFG-VALSET", 1, 0)
    assert (asked.CFG_RATE_MEAS, asked.CFG_MSGOUT_UBX_NAV_PVT_UART1, asked.CFG_UART1OUTPROT_NMEA) == (200, 1, 0)


def test_an_m8_that_refuses_it_gets_the_older_messages(gnss, port):
    gnss.update(0)
    port.waiting, port.written = UBXMessage("ACK", "ACK-NAK", GET, clsID=0x06, msgID=0x8A).serialize(), b""
    gnss.update(50)
    *_, pvt, rate = (each for _, each in UBXReader(io.BytesIO(port.written), msgmode=SET))
    assert (pvt.identity, pvt.msgClass, pvt.msgID) == ("CFG-MSG", 0x01, 0x07)
    assert (rate.identity, rate.measRate) == ("CFG-RATE", 200)
