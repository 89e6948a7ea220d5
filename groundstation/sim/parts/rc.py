"""An RC transmitter, and its receiver's iBUS, SBUS, PPM or servo pulses."""

import struct
from collections.abc import Callable, Mapping
from dataclasses import dataclass

from firmware.protocol.parameters import RC_IBUS, RC_PPM, RC_PWM, RC_SBUS
from groundstation.sim.serial_line import SerialLine

_PERIOD_US = {RC_IBUS: 7_700, RC_SBUS: 14_000, RC_PPM: 20_020, RC_PWM: 20_020}  # its clock is not the board's
_FAILSAFE_AFTER_US = 300_000  # until then it repeats the last sticks
_FAILSAFE_THROTTLE_US = 900
_PPM_CHANNELS, _PPM_MARK_US = 8, 400


@dataclass
class Transmitter:
    """Sticks run from -1 to 1, and their pulses from 1000 to 2000 microseconds."""

    steering: float = 0.0
    throttle: float = 0.0
    takeover: bool = False
    picture: bool = False
    on: bool = True


class RcReceiver:
    """`failsafe` is what it does without a signal. `edge(at_us, wire, level)` drives the wire "rx" or "throttle"."""

    def __init__(self, values: Mapping[str, float], failsafe: str, edge: Callable[[int, str, int], None]) -> None:
        self._kind, self._failsafe, self._edge = int(values["RC_TYPE"]), failsafe, edge
        names = ("PICTURE", "TAKEOVER", "STEER", "THROTTLE")
        self._places = [abs(int(values[f"RC_{name}_CH"])) for name in names]
        self._channels = [1500] * 16
        self._next_us, self._heard_us = 0, -_FAILSAFE_AFTER_US
        self.transmitter = Transmitter()
        self.out_of_range = False
        self.to_board = SerialLine("8E2 inverted" if self._kind == RC_SBUS else "8N1")
        self.from_board = SerialLine()

    def step(self, now_us: int, until_us: int) -> None:
        """Send the frames that begin before `until_us`."""
        hands = self.transmitter
        heard = hands.on and not self.out_of_range
        if heard:
            self._heard_us = now_us
            shares = (2 * hands.picture - 1, 2 * hands.takeover - 1, hands.steering, hands.throttle)
            for place, share in zip(self._places, shares, strict=True):
                if place:
                    self._channels[place - 1] = round(1500 + 500 * share)
        failed = now_us - self._heard_us >= _FAILSAFE_AFTER_US
        if failed and self._failsafe == "low-throttle":
            self._channels[self._places[3] - 1] = _FAILSAFE_THROTTLE_US
        flagged = self._failsafe == "flag" and self._kind in (RC_IBUS, RC_SBUS)
        silent = failed and self._failsafe in ("flag", "silence") and not flagged
        self.to_board.forget_before(now_us - 2_000_000)
        while self._next_us < until_us:
            if not silent:
                self._send(self._next_us, flagged and not heard, flagged and failed)
            self._next_us += _PERIOD_US[self._kind]

    def _send(self, at_us: int, frame_lost: bool, failed: bool) -> None:
        channels = self._channels
        if self._kind == RC_IBUS:
            body = struct.pack("<BB14H", 0x20, 0x40, channels[0] | 0xF000 * failed, *channels[1:14])
            self.to_board.send(at_us, body + struct.pack("<H", 0xFFFF - sum(body)), 115_200)
        elif self._kind == RC_SBUS:
            bits = sum(round((width - 880) * 1.6) << 11 * place for place, width in enumerate(channels))
            frame = b"\x0f" + bits.to_bytes(22, "little") + bytes((4 * frame_lost | 8 * failed, 0))
            self.to_board.send(at_us, frame, 100_000)
        elif self._kind == RC_PPM:
            for width_us in (*channels[:_PPM_CHANNELS], 0):
                self._pulse(at_us, "rx", _PPM_MARK_US)
                at_us += width_us
        else:
            self._pulse(at_us, "rx", channels[self._places[2] - 1])
            self._pulse(at_us, "throttle", channels[self._places[3] - 1])

    def _pulse(self, at_us: int, wire: str, width_us: int) -> None:
        self._edge(at_us, wire, 1)
        self._edge(at_us + width_us, wire, 0)
