"""A u-blox M10 or M8 receiver on a UART, giving five NAV-PVT fixes a second.

Boards arrive at any of three baud rates and forget their settings, so the driver offers its set-up at each rate in
turn until fixes come, and again after a silence.
"""

import struct
from time import ticks_add, ticks_diff

from machine import UART
from micropython import const

from firmware.drivers import ubx
from firmware.drivers.ticks import Ticks

_BAUD_RATES = (38400, 9600, 115200)
_SILENCE_MS = const(1500)
_STALE_MS = const(1000)
_NAV_PVT = const(0x0107)
_REFUSED = const(0x0500)

# CFG-VALSET to RAM: UBX on, NMEA off, NAV-PVT with each fix, a fix every 200 ms, the portable motion model.
_SETUP_M10 = ubx.frame(
    0x068A,
    struct.pack("<IIBIBIBIHIB", 0x100, 0x10740001, 1, 0x10740002, 0, 0x20910007, 1, 0x30210001, 200, 0x20110021, 0),
)
# An M8 refuses VALSET. CFG-MSG turns its six NMEA sentences off and NAV-PVT on, and CFG-RATE sets the period.
_SETUP_M8 = (
    b"".join([ubx.frame(0x0601, bytes((0xF0, sentence, 0))) for sentence in range(6)])
    + ubx.frame(0x0601, b"\x01\x07\x01")
    + ubx.frame(0x0608, struct.pack("<HHH", 200, 1, 1))
)


class Gnss:
    def __init__(self, port: UART, settings: dict[str, float], now_ms: Ticks) -> None:
        self._port = port
        self._settings = settings
        self._reader = ubx.UbxReader()
        self._tries = 0
        self._retry_ms = self._fixed_ms = now_ms
        self.healthy = False
        self.fix_type = self.satellites = 0
        self.lat_e7 = self.lon_e7 = self.height_mm = 0
        self.north_mps = self.east_mps = self.error_m = 0.0
        self.pdop_e2 = 0xFFFF
        self.utc: tuple[int, ...] = ()  # year, month, day, hour, minute, second; empty until known

    def update(self, now_ms: Ticks) -> bool:
        """True if a usable fix has just arrived."""
        fresh = False
        data = self._port.read(512)
        if data:
            for kind, payload in self._reader.feed(data):
                if kind == _NAV_PVT and len(payload) >= 92:
                    self._retry_ms = ticks_add(now_ms, _SILENCE_MS)
                    fresh = self._take(payload)
                elif kind == _REFUSED and payload == b"\x06\x8a":
                    self._retry_ms = ticks_add(now_ms, _SILENCE_MS)
                    self._port.write(_SETUP_M8)
        if fresh:
            self._fixed_ms, self.healthy = now_ms, True
        elif ticks_diff(now_ms, self._fixed_ms) > _STALE_MS:
            self.healthy = False
        if ticks_diff(now_ms, self._retry_ms) >= 0:
            self.fix_type = 0
            self._port.init(baudrate=_BAUD_RATES[self._tries % len(_BAUD_RATES)])
            self._port.write(_SETUP_M10)
            self._tries += 1
            self._retry_ms = ticks_add(now_ms, _SILENCE_MS)
        return fresh

    def _take(self, pvt: bytes) -> bool:
        self.fix_type, self.satellites = pvt[20], pvt[23]
        lon, lat, _, height, error_mm, _, north, east = struct.unpack_from("<iiiiIIii", pvt, 24)
        self.pdop_e2, flags = struct.unpack_from("<HH", pvt, 76)
        usable = self.fix_type in (3, 4) and pvt[21] & 1 and not flags & 1
        if not usable or error_mm > self._settings["GNSS_MAX_ERR_M"] * 1000:
            return False
        self.lat_e7, self.lon_e7, self.height_mm = lat, lon, height
        self.north_mps, self.east_mps, self.error_m = north / 1000, east / 1000, error_mm / 1000
        if pvt[11] & 3 == 3:
            self.utc = struct.unpack_from("<HBBBBB", pvt, 4)
        return True
