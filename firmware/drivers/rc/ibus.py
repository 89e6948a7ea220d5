"""FlySky's iBUS, 115200 baud: 20 40, fourteen channels of 16 bits, and 0xFFFF less the sum of those bytes."""

from machine import UART

from firmware.drivers.rc.receiver import READ_BYTES, Receiver
from firmware.drivers.ticks import Ticks


class Ibus(Receiver):
    def __init__(self, port: UART, settings: dict[str, float], now_ms: Ticks) -> None:
        super().__init__(settings, now_ms, 1)
        self._port = port
        self._pending = b""

    def _receive(self) -> list:
        """Only the newest frame, since seven come in each pass."""
        data = self._pending
        while True:
            fresh = self._port.read(READ_BYTES) or b""
            data = data[-96:] + fresh
            if len(fresh) < READ_BYTES:
                break
        self._pending = data[-31:]
        start = len(data) - 31
        while start > 0:
            start = data.rfind(b"\x20\x40", 0, start + 1)
            frame = data[start : start + 32]
            if start >= 0 and sum(frame[:30]) + frame[30] + (frame[31] << 8) == 0xFFFF:
                return [frame]
        return []

    def _width_us(self, frame: "bytes | list[int]", index: int) -> int:
        if (frame[3] | frame[9]) & 0xF0:  # some receivers flag their failsafe here
            return 0
        return frame[2 + 2 * index] | (frame[3 + 2 * index] & 15) << 8
