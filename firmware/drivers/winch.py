"""The servo that lowers the camera frame, and the switch that closes when the frame is up.

A sail-winch servo runs at full speed to the position that its pulse names, so the pulse starts at "up" and is ramped.
A continuous servo takes a speed: it pays out by the clock and winds in until the switch closes. Neither reports
anything, so a jam shows only at the switch. With WINCH_LINE_M at 0 the camera is fixed, and is both up and down.
"""

from machine import PWM, Pin

from firmware.drivers.pulse import Pulse

_PATIENCE_S = 3.0


class Winch:
    def __init__(self, pwm: PWM, switch: Pin, settings: dict[str, float]) -> None:
        self._pulse = Pulse(pwm)
        self._switch = switch
        self._settings = settings
        # After a restart the frame may have the whole line to come.
        self._patience_s = _PATIENCE_S + settings["WINCH_LINE_M"] / settings["WINCH_SPEED_MPS"]
        self._obeys = True
        self.fitted = True  # if not, the switch's pin floats, and means nothing
        self.lowering = self.jammed = False
        self.line_m = 0.0  # as ordered

    def is_up(self) -> bool:
        return self.line_m <= 0 and self._obeys

    def is_down(self) -> bool:
        return self.line_m >= self._settings["WINCH_LINE_M"] and self._obeys

    def stop(self) -> None:
        """A continuous servo would otherwise wind on after the last `update`."""
        if self._settings["WINCH_TYPE"]:
            self._pulse.send(self._settings["WINCH_STOP_US"])

    def update(self, dt_s: float) -> None:
        settings, lowering = self._settings, self.lowering
        full_m, continuous = settings["WINCH_LINE_M"], settings["WINCH_TYPE"]
        up_us, down_us = settings["WINCH_UP_US"], settings["WINCH_DOWN_US"]
        step_m = settings["WINCH_SPEED_MPS"] * dt_s
        line_m = max(0.0, min(full_m, self.line_m + (step_m if lowering else -step_m)))
        self._obeys = True
        watched = full_m and (continuous or (self.fitted and settings["WINCH_SWITCH"]))
        is_open = self._switch.value() if watched else None
        if is_open is not None:
            self._obeys = is_open == lowering
            if continuous and not is_open:
                line_m = 0.0
            if self._obeys:
                self._patience_s = _PATIENCE_S
        if not self._obeys and (lowering or not line_m):
            self._patience_s -= dt_s
        self.line_m, self.jammed = line_m, self._patience_s < 0 and not self._obeys

        if not continuous:
            width = up_us + (down_us - up_us) * line_m / full_m if full_m else up_us
        elif self.jammed and self._patience_s % 10 > 3:
            width = settings["WINCH_STOP_US"]  # a stalled servo burns out, so it tries for 3 s in every 10
        elif lowering:
            width = down_us if line_m < full_m else settings["WINCH_STOP_US"]
        else:
            width = settings["WINCH_STOP_US"] if self._obeys and not line_m else up_us
        self._pulse.send(width)
