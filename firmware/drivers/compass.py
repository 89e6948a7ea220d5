"""QMC5883L magnetometer."""

import struct

from machine import I2C
from micropython import const

from firmware.drivers.i2c_part import I2cPart, along
from firmware.drivers.ticks import Ticks

_ADDRESS = const(0x0D)
_DATA = const(0x00)
_STATUS = const(0x06)  # bit 0 ready, bit 1 overflow
_IDENTITY = const(0x0D)


class Compass(I2cPart):
    # Reset; set/reset period; continuous at 200 Hz and 8 gauss.
    SETUP = ((0x0A, b"\x80", 30), (0x0B, b"\x01", 0), (0x09, b"\x1d", 10))

    def __init__(self, bus: I2C, settings: dict[str, float], now_ms: Ticks) -> None:
        super().__init__(bus, _ADDRESS, settings, now_ms)
        self._buffer = bytearray(6)
        self.forward = self.right = self.down = 0.0
        self.raw = (0, 0, 0)  # X, Y and Z as the chip gave them

    def _identify(self) -> bool:
        return self._read(_IDENTITY, 1) == b"\xff"

    def _sample(self) -> bool:
        if self._read(_STATUS, 1)[0] & 3 != 1:
            return False
        self._bus.readfrom_mem_into(self._address, _DATA, self._buffer)
        x, y, z = struct.unpack("<hhh", self._buffer)
        if x == y == z and x in (0, -1):
            return False
        self.raw, settings = (x, y, z), self._settings
        x, y, z = x - settings["MAG_ZERO_X"], y - settings["MAG_ZERO_Y"], z - settings["MAG_ZERO_Z"]
        self.forward = along(settings["MAG_FORWARD"], x, y, z)
        self.right = along(settings["MAG_RIGHT"], x, y, z)
        self.down = along(settings["MAG_DOWN"], x, y, z)
        return True
