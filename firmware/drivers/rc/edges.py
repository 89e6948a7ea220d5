"""PPM, and two plain servo channels, timed by their edges.

This port's interrupts are soft: an edge is stamped late, or never, while the loop is in a transfer. So frames of a
wrong shape are dropped, and of the last five the median counts.
"""

from time import ticks_diff, ticks_us

from machine import Pin
from micropython import const

from firmware.drivers.rc.receiver import Receiver
from firmware.drivers.ticks import Ticks

_SHORTEST_US = const(750)
_LONGEST_US = const(2250)
_PAUSE_US = const(2700)


class Trains:
    """The trains of widths that come between pauses on one pin."""

    def __init__(self, pin: Pin, trigger: int) -> None:
        self._last_us = ticks_us()
        self._gaps: list[int] = []
        self._train: list[int] | None = None
        pin.irq(handler=self._edge, trigger=trigger)

    def _edge(self, _: Pin) -> None:
        now_us = ticks_us()
        if len(self._gaps) < 100:
            self._gaps.append(ticks_diff(now_us, self._last_us))
        self._last_us = now_us

    def take(self) -> list[list[int]]:
        gaps, self._gaps = self._gaps, []
        trains, train = [], self._train
        for gap in gaps:
            if gap > _PAUSE_US:
                if train:
                    trains.append(train)
                train = []
            elif train is not None and _SHORTEST_US <= gap <= _LONGEST_US and len(train) < 16:
                train.append(gap)
            else:
                train = None
        self._train = train if len(gaps) < 100 else None
        return trains


class Ppm(Receiver):
    def __init__(self, pin: Pin, settings: dict[str, float], now_ms: Ticks) -> None:
        super().__init__(settings, now_ms, 5)
        self._trains = Trains(pin, Pin.IRQ_RISING)
        self._channels = self._last_length = 0

    def _receive(self) -> list:
        """Late edges split and join frames, so the longest that comes twice running gives the number of channels."""
        if not self._frames:
            self._channels = 0
        frames: list = []
        for train in self._trains.take():
            if self._last_length == len(train) > self._channels:
                self._channels, self._frames, frames = len(train), [], []
            self._last_length = len(train)
            if len(train) == self._channels >= 4:
                frames.append(train)
        return frames

    def _width_us(self, frame: "bytes | list[int]", index: int) -> int:
        return frame[index] if index < len(frame) else 0


class TwoChannels(Receiver):
    def __init__(self, steering: Pin, throttle: Pin, settings: dict[str, float], now_ms: Ticks) -> None:
        super().__init__(settings, now_ms, 5)
        self._steering = Trains(steering, Pin.IRQ_RISING | Pin.IRQ_FALLING)
        self._throttle = Trains(throttle, Pin.IRQ_RISING | Pin.IRQ_FALLING)

    def _receive(self) -> list:
        pairs = zip(self._steering.take(), self._throttle.take())
        return [steering + throttle for steering, throttle in pairs if len(steering) == len(throttle) == 1]

    def _width_us(self, frame: "bytes | list[int]", index: int) -> int:
        if index + 1 == abs(self._settings["RC_THROTTLE_CH"]):
            return frame[1]
        return frame[0] if index + 1 == abs(self._settings["RC_STEER_CH"]) else 0
