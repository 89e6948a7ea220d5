"""The serial radio. A write to a full UART would block the loop, so sending keeps to a budget of bytes."""

from machine import UART
from micropython import const

from firmware.link import frames, messages
from firmware.pilot.journal import Journal
from firmware.protocol import events
from firmware.protocol.dialect import COMPONENT, SYSTEM
from firmware.settings import secret

_BYTES_PER_S = const(2000)  # a SiK radio shares 64 kbit/s between both directions
# Replies go before telemetry, and telemetry before lists and files.
_MOST_BACKLOG = const(900)  # of the UART's 1024 bytes
_TELEMETRY_BACKLOG = const(450)
_QUIET_BACKLOG = const(200)
_READ_PER_PASS = const(384)  # a read allocates all that it asks for, and 57600 baud brings 288 bytes a pass
_CUT_OFF_S = 0.5
_COMPLAIN_EVERY_S = 5.0


class Radio:
    def __init__(self, port: UART, journal: Journal) -> None:
        self._port = port
        self._journal = journal
        self._decoder = frames.Decoder()
        self._sequence = self._backlog = 0
        self._bytes_per_s = _BYTES_PER_S
        self._silent_s = self._complained_s = 0.0
        self._complaints: list[int] = []
        self.signing = None
        passphrase = secret("passphrase")
        if passphrase:
            from firmware.link.signing import Signing

            self.signing = Signing(passphrase)

    def receive(self, dt_s: float) -> "list[tuple[int, tuple[int, int], tuple, bytes]] | tuple":
        """What the decoder makes of the bytes that have come. Each message must pass `admits`."""
        if self._backlog:
            self._backlog = max(0, self._backlog - int(self._bytes_per_s * dt_s))
        if self._complaints:
            self._complained_s += dt_s
            if self._complained_s > _COMPLAIN_EVERY_S:
                self._complaints, self._complained_s = [], 0.0
        data = self._port.read(_READ_PER_PASS)
        if not data:
            if not self._decoder.pending:
                return ()
            # A frame that was cut off would hold up the commands behind it.
            self._silent_s += dt_s
            if self._silent_s < _CUT_OFF_S:
                return ()
        self._silent_s = 0.0
        return self._decoder.feed(data or b"")

    def is_quiet(self) -> bool:
        """Whether there is room for lists and files."""
        return self._backlog < _QUIET_BACKLOG

    def has_room(self) -> bool:
        """Whether there is room for telemetry. Replies go out regardless."""
        return self._backlog < _TELEMETRY_BACKLOG

    def send(self, kind: int, *fields: object) -> None:
        self.send_fields(kind, fields)

    def send_fields(self, kind: int, fields: tuple) -> None:
        frame = frames.encode(kind, self._sequence, fields, self.signing is not None)
        if self.signing:
            self.signing.sign(frame)
        if self._backlog + len(frame) <= _MOST_BACKLOG:
            self._sequence = (self._sequence + 1) & 0xFF
            self._backlog += len(frame)
            self._port.write(frame)

    def admits(self, kind: int, fields: tuple, signed: bytes) -> bool:
        """Whether the message is meant for this boat, and trusted."""
        target = messages.TARGETS[messages.KINDS.index(kind)] - 1
        if kind == messages.RADIO_STATUS:
            free_percent = fields[4]
            self._bytes_per_s = _BYTES_PER_S >> (0 if free_percent > 50 else 1 if free_percent > 20 else 2)
        # A station's heartbeat is checked too: it brings the time, and shows a wrong key at once.
        if kind != messages.HEARTBEAT:
            if target < 0 or fields[target] not in (0, SYSTEM):
                return False
            if kind not in (messages.SET_MODE, messages.MANUAL_CONTROL) and fields[target + 1] not in (0, COMPONENT):
                return False
        refusal = events.KEY_BY_CABLE if kind == messages.SETUP_SIGNING else self.signing and self.signing.check(signed)
        if refusal and refusal not in self._complaints:
            self._complaints.append(refusal)
            self._journal.say(refusal)
        return target >= 0 and not refusal
