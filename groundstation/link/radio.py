"""MAVLink 2 to and from one boat, as bytes."""

from pymavlink.dialects.v20 import ardupilotmega as mavlink

from firmware.protocol import dialect
from groundstation.link.boat_state import BoatState, Message

_SYSTEM, _COMPONENT = 255, 190
_HEARTBEAT_S = 1.0
BOAT = (dialect.SYSTEM, dialect.COMPONENT)


class Radio:
    """`mav` has pymavlink's `*_send` methods. What they write waits for `outgoing()`."""

    def __init__(self) -> None:
        self.mav = mavlink.MAVLink(self, _SYSTEM, _COMPONENT)
        self.mav.robust_parsing = True
        self.boat = BoatState()
        self.now_s = 0.0
        self.bytes_heard = 0
        self._unsent = b""
        self._greeted_s: float | None = None

    def write(self, frame: bytes) -> None:
        self._unsent += frame

    def outgoing(self) -> bytes:
        unsent, self._unsent = self._unsent, b""
        return unsent

    def receive(self, data: bytes, now_s: float) -> list[Message]:
        """The boat's messages. The radios' own reports, and other stations', are left out."""
        self.now_s = now_s
        if self._greeted_s is None or now_s - self._greeted_s >= _HEARTBEAT_S:
            self._greeted_s = now_s
            self.mav.heartbeat_send(mavlink.MAV_TYPE_GCS, mavlink.MAV_AUTOPILOT_INVALID, 0, 0, mavlink.MAV_STATE_ACTIVE)
        if not data:
            return []
        self.bytes_heard += len(data)
        heard = self.mav.parse_buffer(data) or ()
        messages = [each for each in heard if (each.get_srcSystem(), each.get_srcComponent()) == BOAT]
        for message in messages:
            self.boat.take(message, now_s)
        return messages

    def is_for_us(self, message: Message) -> bool:
        return message.target_system in (0, _SYSTEM) and message.target_component in (0, _COMPONENT)
