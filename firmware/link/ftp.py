"""MAVLink's file transfer. Stock stations ask for files that no boat has, so that much is answered here."""

import struct

from micropython import const

from firmware.link import messages
from firmware.link.radio import Radio
from firmware.parts import Parts
from firmware.pilot.pilot import Pilot

TYPE_CHECKING = False
if TYPE_CHECKING:
    from firmware.link.transfers import Transfers

_CLOSE_ALL = const(2)
_ACK = const(128)
_NAK = const(129)
_NOT_FOUND = const(10)


class Ftp:
    def __init__(self, radio: Radio, parts: Parts, pilot: Pilot) -> None:
        self._radio = radio
        self._card = parts.card
        self._transfers: Transfers | None = None

    def take(self, sender: tuple[int, int], request: bytes) -> None:
        sequence, session, opcode, size = struct.unpack_from("<HBBB", request)
        if opcode >= _ACK:
            return
        if opcode <= _CLOSE_ALL:
            answer, data = _ACK, b""
            if opcode and self._transfers:
                self._transfers.close(sender, session if opcode < _CLOSE_ALL else -1)
        elif request[12 : 12 + size].lstrip(b"/")[:1] == b"@":  # such as @PARAM/param.pck
            answer, data = _NAK, bytes((_NOT_FOUND,))
        else:
            if not self._transfers:
                from firmware.link.transfers import Transfers

                self._transfers = Transfers(self._radio, self._card)
            self._transfers.take(sender, request[: 12 + size])
            return
        head = struct.pack("<HBBBBBBI", (sequence + 1) & 0xFFFF, session, answer, len(data), opcode, 0, 0, 0)
        self._radio.send(messages.FILE_TRANSFER_PROTOCOL, 0, sender[0], sender[1], head + data)

    def update(self, dt_ms: int) -> None:
        """Called each pass, after the replies and the telemetry."""
        if self._transfers:
            self._transfers.update(dt_ms)
