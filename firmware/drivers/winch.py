"""A sail-winch servo that lowers the camera frame.

Its pulse sets a position, and it runs there at full speed, so the pulse starts at "up" and is ramped. It reports
nothing back. With WINCH_LINE_M at 0 the camera is fixed, and the winch is both up and down.
"""

from machine import Pin

from firmware.drivers.pulse import Pulse


class Winch:
    def __init__(self, pin: Pin, settings: dict[str, float]) -> None:
        self._pulse = Pulse(pin)
        self._settings = settings
        self.lowering = False
        self.line_m = 0.0

    def is_up(self) -> bool:
        return self.line_m <= 0

    def is_down(self) -> bool:
        return self.line_m >= self._settings["WINCH_LINE_M"]

    def update(self, dt_s: float) -> None:
        settings = self._settings
        full_m = settings["WINCH_LINE_M"]
        step_m = settings["WINCH_SPEED_MPS"] * dt_s
        self.line_m = max(0.0, min(full_m, self.line_m + (step_m if self.lowering else -step_m)))
        share = self.line_m / full_m if full_m else 0.0
        self._pulse.send(settings["WINCH_UP_US"] + share * (settings["WINCH_DOWN_US"] - settings["WINCH_UP_US"]))
