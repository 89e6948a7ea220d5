"""MAVLink's file transfer."""

import struct

from micropython import const

from firmware.link import messages
from firmware.link.radio import Radio
from firmware.parts import Parts
from firmware.pilot.pilot import Pilot

_OPEN = const(4)
_REFUSED = const(129)
_UNKNOWN_OPCODE = const(7)
_NOT_FOUND = const(10)


class Ftp:
    def __init__(self, radio: Radio, parts: Parts, pilot: Pilot) -> None:
        self._radio = radio

    def take(self, sender: tuple[int, int], request: bytes) -> None:
        """Stock stations first ask for the parameters as a file, and move on at once if told there is none."""
        sequence, session, opcode = struct.unpack_from("<HBB", request)
        reason = _NOT_FOUND if opcode == _OPEN else _UNKNOWN_OPCODE
        reply = struct.pack("<HBBBBBBIB", (sequence + 1) & 0xFFFF, session, _REFUSED, 1, opcode, 0, 0, 0, reason)
        self._radio.send(messages.FILE_TRANSFER_PROTOCOL, 0, sender[0], sender[1], reply)

    def update(self, dt_ms: int) -> None:
        """Called each pass, after the replies and the telemetry."""
