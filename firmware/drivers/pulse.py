"""The 50 Hz pulse train that ESCs and servos take."""

from machine import PWM


class Pulse:
    def __init__(self, pwm: PWM) -> None:
        self._pwm = pwm
        self.width_us = 0

    def send(self, width_us: float) -> None:
        """0 sends no pulses. The last width keeps coming until it is changed, even if the program dies."""
        width = int(width_us + 0.5)
        if width != self.width_us:
            self.width_us = width
            self._pwm.duty_ns(width * 1000)
