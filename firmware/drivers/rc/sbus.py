"""SBUS, 100000 baud 8E2 and inverted: 0F, sixteen channels of 11 bits, flags, and an end byte.

It has no checksum, so a frame counts only when it follows straight on another.
"""

from machine import UART
from micropython import const

from firmware.drivers.rc.receiver import READ_BYTES, Receiver
from firmware.drivers.ticks import Ticks

_SIZE = const(25)
_FRAME_LOST = const(4)
_FAILSAFE = const(8)


class Sbus(Receiver):
    def __init__(self, port: UART, settings: dict[str, float], now_ms: Ticks) -> None:
        super().__init__(settings, now_ms, 3)
        self._port = port
        self._pending = b""
        self._aligned = False

    def _receive(self) -> list:
        frames: list[bytes] = []
        while True:
            fresh = self._port.read(READ_BYTES) or b""
            frames = frames[-3:] + self._frames_in(self._pending + fresh)
            if len(fresh) < READ_BYTES:
                return frames

    def _frames_in(self, data: bytes) -> list[bytes]:
        frames, start = [], 0
        while start + _SIZE <= len(data):
            flags, end = data[start + 23], data[start + 24]
            if data[start] == 0x0F and flags < 16 and (not end or end & 0xCF == 4):  # SBUS2 ends in 04, 14, 24 or 34
                if self._aligned and flags & (_FRAME_LOST | _FAILSAFE) != _FRAME_LOST:
                    frames.append(data[start : start + _SIZE])
                start, self._aligned = start + _SIZE, True
            else:
                start, self._aligned = data.find(b"\x0f", start + 1), False
                if start < 0:
                    start = len(data)
        self._pending = data[start:]
        return frames

    def _width_us(self, frame: "bytes | list[int]", index: int) -> int:
        if frame[23] & _FAILSAFE:
            return 0
        at = 1 + 11 * index // 8
        bits = frame[at] | frame[at + 1] << 8 | frame[at + 2] << 16
        return 880 + (bits >> (11 * index & 7) & 0x7FF) * 5 // 8
