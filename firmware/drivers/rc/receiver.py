"""What the protocols share: a steady reading from the last few frames, and knowing when the sticks are lost."""

from time import ticks_diff

from micropython import const

from firmware.drivers.ticks import Ticks

_SILENCE_MS = const(500)
_AGREEMENT_US = const(100)
_UNSURE = const(-1)
READ_BYTES = const(256)  # a read allocates all that it asks for, and a heap in use has little room in one piece


class Receiver:
    """Pulses are in microseconds. `depth` frames are kept, and a reading counts when three of them agree."""

    def __init__(self, settings: dict[str, float], now_ms: Ticks, depth: int) -> None:
        self._settings = settings
        self._depth = depth
        self._frames: list = []
        self._heard_ms = now_ms
        self.dead_us = 25 if depth < 5 else 80  # timed edges are the noisier
        self.healthy = False
        self.overdue = False  # a reading is late, and the loop should leave the chip some idle time
        self.steering_us = self.throttle_us = 0

    def update(self, now_ms: Ticks) -> None:
        arrived = self._receive()
        if arrived:
            settings = self._settings
            self._frames = (self._frames + arrived)[-self._depth :]
            steering_us = self.pulse_us(settings["RC_STEER_CH"])
            throttle_us = self.pulse_us(settings["RC_THROTTLE_CH"])
            if steering_us != _UNSURE and throttle_us != _UNSURE:
                self.healthy = 800 <= steering_us <= 2200 and settings["RC_LOST_US"] <= throttle_us <= 2200
                self.steering_us, self.throttle_us, self._heard_ms = steering_us, throttle_us, now_ms
        silent_ms = ticks_diff(now_ms, self._heard_ms)
        if silent_ms > _SILENCE_MS:
            self.healthy, self._frames, self._heard_ms = False, [], now_ms
        self.overdue = self.healthy and silent_ms > 0

    def pulse_us(self, channel: float) -> int:
        """Channels count from 1. It is 0 for one that is not there or is in failsafe, and -1 if the frames disagree."""
        if len(self._frames) < self._depth:
            return _UNSURE
        index = int(abs(channel)) - 1
        if self._depth == 1:
            return self._width_us(self._frames[0], index)
        widths = sorted([self._width_us(frame, index) for frame in self._frames])
        middle = self._depth // 2
        if middle and widths[middle + 1] - widths[middle - 1] > _AGREEMENT_US:
            return _UNSURE
        return widths[middle]

    def _receive(self) -> list:
        """The sound frames that have arrived, oldest first."""
        raise NotImplementedError

    def _width_us(self, frame: "bytes | list[int]", index: int) -> int:
        raise NotImplementedError
