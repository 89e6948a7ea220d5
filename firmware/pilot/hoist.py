"""Works the winch for whoever wants the frame down, and shakes a frame that will not come up."""

from firmware.drivers.winch import Winch

_TRIES = 3
_EASING_S = 2.0


class Hoist:
    def __init__(self, winch: Winch) -> None:
        self._winch = winch
        self._easing_s = 0.0
        self.tries = 0  # since the frame was last up
        self.stuck_down = False

    def done(self) -> bool:
        """The frame is up, or as far up as it will come."""
        return self.stuck_down or self._winch.is_up()

    def update(self, down: bool, dt_s: float) -> None:
        winch = self._winch
        if winch.is_up():
            self.tries, self.stuck_down = 0, False
        elif winch.jammed and not (winch.lowering or self.stuck_down):
            self.tries += 1
            self.stuck_down = self.tries >= _TRIES
            self._easing_s = 0.0 if self.stuck_down else _EASING_S
        if self._easing_s > 0:
            self._easing_s -= dt_s
            down = True
        winch.lowering = down
