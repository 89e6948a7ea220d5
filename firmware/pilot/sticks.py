"""The sticks: a MAVLink joystick, an RC transmitter, or both.

Each gives nothing until it has been seen at neutral. The one that was last moved drives, and while both are off
neutral the transmitter does. So one that lies idle neither fights the other nor hides its loss.
"""

JOYSTICK = 0
TRANSMITTER = 1

_NOBODY = -1
_SILENCE_S = 0.8
_NEUTRAL = 0.06


class Sticks:
    def __init__(self) -> None:
        self._silent_s = [9.0, 9.0]
        self.joystick_barred = False
        self.release()

    @property
    def live(self) -> bool:
        """A joystick is sending."""
        return self._silent_s[JOYSTICK] <= _SILENCE_S

    def silent(self) -> bool:
        return min(self._silent_s) > _SILENCE_S

    def release(self) -> None:
        self._centred = [False, False]
        self._driver = _NOBODY
        self.throttle = self.steering = 0.0

    def move(self, throttle: "float | None", steering: "float | None", source: int = JOYSTICK) -> None:
        """From -1 to 1. None leaves an axis as it is."""
        if source == JOYSTICK and self.joystick_barred:
            return
        self._silent_s[source] = 0.0
        idle = not (_shaped(throttle or 0) or _shaped(steering or 0))
        if not self._centred[source]:
            self._centred[source] = idle and throttle is not None
            return
        if source != self._driver:
            if idle or (source == JOYSTICK and (self.throttle or self.steering)):
                return
            self._driver, self.throttle, self.steering = source, 0.0, 0.0
        if throttle is not None:
            self.throttle = _shaped(throttle)
        if steering is not None:
            self.steering = _shaped(steering)

    def lose(self, source: int) -> None:
        """Without waiting for the silence."""
        self._silent_s[source] = max(self._silent_s[source], _SILENCE_S)

    def timed_out(self, dt_s: float) -> bool:
        """True at the moment that the sticks which drive fall silent, or the last that could."""
        lost, silent_s = False, self._silent_s
        for source in (JOYSTICK, TRANSMITTER):
            if silent_s[source] <= _SILENCE_S:
                silent_s[source] += dt_s
                if silent_s[source] > _SILENCE_S:
                    self._centred[source] = False
                    lost = lost or source == self._driver or silent_s[1 - source] > _SILENCE_S
        if lost:
            self.release()
        return lost


def _shaped(axis: float) -> float:
    return 0.0 if abs(axis) < _NEUTRAL else max(-1.0, min(1.0, axis))
