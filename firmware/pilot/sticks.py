"""The joystick. It gives nothing until it has been seen at neutral, and lets go when its messages stop."""

_SILENCE_S = 0.8
_NEUTRAL = 0.06


class Sticks:
    def __init__(self) -> None:
        self.release()

    def release(self) -> None:
        self._age_s = 0.0
        self.live = False
        self.throttle = self.steering = 0.0

    def move(self, throttle: "float | None", steering: "float | None") -> None:
        """From -1 to 1. None leaves an axis as it is."""
        self._age_s = 0.0
        if not self.live:
            self.live = throttle is not None and abs(throttle) < _NEUTRAL and abs(steering or 0) < _NEUTRAL
            return
        if throttle is not None:
            self.throttle = _shaped(throttle)
        if steering is not None:
            self.steering = _shaped(steering)

    def timed_out(self, dt_s: float) -> bool:
        """True at the moment that a joystick in use falls silent."""
        self._age_s += dt_s
        if self.live and self._age_s > _SILENCE_S:
            self.release()
            return True
        return False


def _shaped(axis: float) -> float:
    return 0.0 if abs(axis) < _NEUTRAL else max(-1.0, min(1.0, axis))
