"""The serial radio. A write to a full UART would block the loop, so sending keeps to a budget of bytes."""

from machine import UART
from micropython import const

from firmware.link import frames, messages
from firmware.protocol.dialect import COMPONENT, SYSTEM

_BYTES_PER_S = const(2000)  # a SiK radio shares 64 kbit/s between both directions
_MOST_BACKLOG = const(900)  # of the UART's 1024 bytes
_QUIET_BACKLOG = const(200)
_READ_PER_PASS = const(512)


class Radio:
    def __init__(self, port: UART) -> None:
        self._port = port
        self._decoder = frames.Decoder()
        self._sequence = 0
        self._backlog = 0.0
        self._pace = 1.0

    def receive(self, dt_s: float) -> list[tuple[int, tuple[int, int], tuple]]:
        """The messages meant for this boat."""
        self._backlog = max(0.0, self._backlog - _BYTES_PER_S * self._pace * dt_s)
        data = self._port.read(_READ_PER_PASS)
        ours = []
        for message in self._decoder.feed(data) if data else ():
            kind, _, fields = message
            target = messages.LAYOUTS[kind][2]
            if kind == messages.RADIO_STATUS:
                self._pace = 1.0 if fields[4] > 50 else 0.5 if fields[4] > 20 else 0.25  # per cent of its buffer free
            elif target >= 0 and fields[target] in (0, SYSTEM):
                has_component = kind not in (messages.SET_MODE, messages.MANUAL_CONTROL)
                if not has_component or fields[target + 1] in (0, COMPONENT):
                    ours.append(message)
        return ours

    def is_quiet(self) -> bool:
        """Whether there is room for what can wait. Replies go out regardless."""
        return self._backlog < _QUIET_BACKLOG

    def send(self, kind: int, *fields: object) -> None:
        frame = frames.encode(kind, self._sequence, fields)
        if self._backlog + len(frame) <= _MOST_BACKLOG:
            self._sequence = (self._sequence + 1) & 0xFF
            self._backlog += len(frame)
            self._port.write(frame)
