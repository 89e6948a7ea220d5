"""A pair of SiK radios: 57600 baud at each end, an air rate shared by both ways, a small buffer, and lost frames."""

from collections.abc import Callable
from random import Random

from pymavlink.dialects.v20 import ardupilotmega as mavlink

from firmware.protocol import dialect
from groundstation.sim.serial_line import SerialLine

BAUD = 57600
_AIR_US_PER_BYTE = 250  # each way's half of 64 kbit/s
_BUFFER = 1024
_LATENCY_US = 20_000
_JOYSTICK_IDS = (mavlink.MAVLINK_MSG_ID_MANUAL_CONTROL, mavlink.MAVLINK_MSG_ID_RC_CHANNELS_OVERRIDE)


def message_id(frame: bytes) -> int:
    """-1 for what is not a MAVLink frame."""
    if frame[0] == 0xFD:
        return int.from_bytes(frame[7:10], "little")
    return frame[5] if frame[0] == 0xFE else -1


class _Direction:
    def __init__(self, loss: float, random: Random, overhear: Callable[[bytes], None]) -> None:
        self._loss, self._random, self._overhear = loss, random, overhear
        self.cut, self.powered = False, True
        self.unsent_ids: tuple[int, ...] = ()
        self._unframed = b""
        self._on_air_until_us = 0
        self._status = mavlink.MAVLink(None, 51, 68)
        self.into, self.out_of = SerialLine(), SerialLine()

    def forward(self, back: SerialLine) -> None:
        """Put what has been written on the air, each frame at its own time. `back` leads to whoever wrote it."""
        for at_us, data in self.into.arrivals(BAUD):
            for frame in self._frames(data):
                self._overhear(frame)
                if not self.powered or message_id(frame) in self.unsent_ids:
                    continue
                waiting = max(0, self._on_air_until_us - at_us) // _AIR_US_PER_BYTE
                if waiting + len(frame) <= _BUFFER:
                    self._on_air_until_us = max(self._on_air_until_us, at_us) + len(frame) * _AIR_US_PER_BYTE
                    if self._random.random() >= self._loss and not self.cut:
                        self.out_of.send(self._on_air_until_us + _LATENCY_US, frame, BAUD)
                if message_id(frame) == mavlink.MAVLINK_MSG_ID_HEARTBEAT:
                    free_percent = max(0, 100 - 100 * waiting // _BUFFER)
                    status = self._status.radio_status_encode(190, 190, free_percent, 40, 40, 0, 0)
                    back.send(at_us, bytes(status.pack(self._status, force_mavlink1=frame[0] == 0xFE)), BAUD)
                    self._status.seq = (self._status.seq + 1) % 256

    def _frames(self, data: bytes) -> list[bytes]:
        """The radio packs whole frames, so they are lost whole. Anything else goes a byte at a time."""
        data, frames, at = self._unframed + data, [], 0
        while at < len(data):
            size = 1
            if data[at] in (0xFD, 0xFE):
                if at + 3 > len(data):
                    break
                size = data[at + 1] + (12 + 13 * (data[at + 2] & 1) if data[at] == 0xFD else 8)
                if at + size > len(data):
                    break
            frames.append(data[at : at + size])
            at += size
        self._unframed = data[at:]
        return frames


class RadioPair:
    """Without a radio `aboard`, the simulator still overhears what the firmware writes to the empty port."""

    def __init__(self, loss: float, seed: int, aboard: bool = True) -> None:
        self._down = _Direction(loss, Random(f"{seed} radio down"), self._overhear_boat)
        self._up = _Direction(loss, Random(f"{seed} radio up"), self._overhear_ground)
        self.from_board, self.to_board = self._down.into, self._up.out_of
        self.boat_armed = self.boat_home = False
        self.uploads_heard = 0
        self._down.powered = aboard

    def cut(self, lost: bool, joystick: bool = False) -> None:
        """Nothing crosses the air, or no joystick's frames do. Each radio still reports to its own end."""
        self._up.cut = self._down.cut = lost or not self._down.powered
        self._up.unsent_ids = _JOYSTICK_IDS if joystick else ()

    def write(self, now_us: int, data: bytes) -> None:
        # In pieces, as a serial port gives them, so that a long write does not swamp the radio's buffer at once.
        for at in range(0, len(data), 64):
            self._up.into.send(now_us, data[at : at + 64], BAUD)
        self._up.forward(back=self._down.out_of)

    def read(self, now_us: int) -> bytes:
        self._down.forward(back=self._up.out_of)
        return self._down.out_of.arrived(now_us, BAUD)

    def _overhear_boat(self, frame: bytes) -> None:
        kind = message_id(frame) if frame[0] == 0xFD else -1
        if kind == mavlink.MAVLINK_MSG_ID_HEARTBEAT and frame[6] == 1:
            self.boat_armed = bool(frame[16] & mavlink.MAV_MODE_FLAG_SAFETY_ARMED)
        elif kind == mavlink.MAVLINK_MSG_ID_NAMED_VALUE_FLOAT:
            name = frame[18 : 10 + frame[1]]  # past the payload, a checksum could turn HOME_WH into HOME_WHY
            if name == dialect.HOME_BECAUSE.encode():
                self.boat_home = any(frame[14:18])

    def _overhear_ground(self, frame: bytes) -> None:
        self.uploads_heard += message_id(frame) in (
            mavlink.MAVLINK_MSG_ID_MISSION_COUNT,
            mavlink.MAVLINK_MSG_ID_MISSION_ITEM,
            mavlink.MAVLINK_MSG_ID_MISSION_ITEM_INT,
        )
