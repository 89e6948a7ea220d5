"""An action camera's shutter button, closed through an optocoupler. Nothing confirms the picture."""

from time import ticks_diff

from machine import Pin
from micropython import const

from firmware.drivers.ticks import Ticks

_EXPOSING_MS = const(1000)  # many cameras shoot only when the button is let go


class Shutter:
    def __init__(self, pin: Pin, settings: dict[str, float], now_ms: Ticks) -> None:
        self._pin = pin
        self._settings = settings
        self._pressed_ms = now_ms
        self.busy = False

    def press(self, now_ms: Ticks) -> None:
        self._pin.value(1)
        self._pressed_ms, self.busy = now_ms, True

    def update(self, now_ms: Ticks) -> None:
        if self.busy:
            released_ms = ticks_diff(now_ms, self._pressed_ms) - self._settings["CAM_PULSE_MS"]
            self._pin.value(released_ms < 0)
            self.busy = released_ms < _EXPOSING_MS
