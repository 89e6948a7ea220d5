"""The rudder servo."""

from machine import PWM

from firmware.drivers.pulse import Pulse


class Rudder:
    def __init__(self, pwm: PWM, settings: dict[str, float]) -> None:
        self._pulse = Pulse(pwm)
        self._settings = settings

    def steer(self, share: float) -> None:
        """From -1 (hard to port) to 1 (hard to starboard)."""
        self._pulse.send(self._settings["RUD_CENTRE_US"] + share * self._settings["RUD_THROW_US"])
