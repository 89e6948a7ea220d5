"""A BLDC speed controller on a servo pulse."""

from time import ticks_diff

from machine import PWM
from micropython import const

from firmware.drivers.pulse import Pulse
from firmware.drivers.ticks import Ticks
from firmware.protocol.parameters import ESC_ONE_WAY, ESC_UNCONFIRMED

_ARMING_MS = const(3000)  # of unbroken stop pulses; AM32 needs more than 1 s
_DUTY_PER_S = 2.0


class Esc:
    def __init__(self, pwm: PWM, settings: dict[str, float], side: str, now_ms: Ticks) -> None:
        self._pulse = Pulse(pwm)
        self._settings = settings
        self._names = tuple(f"ESC_{side}_{name}" for name in ("MIN_US", "STOP_US", "MAX_US", "DEAD_US", "REVERSE"))
        self._mode: float = ESC_UNCONFIRMED
        self._since_ms = now_ms
        self.ready = False
        self.duty = 0.0

    def drive(self, duty: float, now_ms: Ticks, dt_s: float) -> None:
        """Move toward a duty from -1 (astern) to 1. Easing off is instant, and a reversal pauses at stop."""
        mode = self._settings["ESC_MODE"]
        if mode != self._mode:
            self._mode, self._since_ms, self.ready = mode, now_ms, False
        if not self.ready:
            self.ready = mode != ESC_UNCONFIRMED and ticks_diff(now_ms, self._since_ms) >= _ARMING_MS
        if not self.ready or duty * self.duty < 0 or (duty < 0 and mode == ESC_ONE_WAY):
            duty = 0.0
        limit = min(self._settings["ESC_MAX_DUTY"], abs(self.duty) + _DUTY_PER_S * dt_s)
        self.duty = max(-limit, min(limit, duty))
        self._send()

    def stop(self) -> None:
        self.duty = 0.0
        self._send()

    def _send(self) -> None:
        settings, duty = self._settings, self.duty
        low, stop, high, dead, reverse = self._names
        if self._mode == ESC_UNCONFIRMED:
            width = 0.0  # the wrong mode would turn stop into thrust
        elif self._mode == ESC_ONE_WAY:
            width = settings[low] + duty * (settings[high] - settings[low])
        elif duty == 0:
            width = settings[stop]
        elif (duty > 0) != bool(settings[reverse]):
            start = settings[stop] + settings[dead]
            width = start + abs(duty) * (settings[high] - start)
        else:
            start = settings[stop] - settings[dead]
            width = start + abs(duty) * (settings[low] - start)
        self._pulse.send(width)
