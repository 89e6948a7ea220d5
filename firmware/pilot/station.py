"""The routine at a station: stop, lower, wait, shoot, raise, confirm."""

from math import sqrt

from micropython import const

from firmware.drivers.ticks import Ticks
from firmware.navigation.estimator import Estimator
from firmware.navigation.guidance import Guidance
from firmware.navigation.helm import Helm
from firmware.parts import Parts
from firmware.pilot import photographer
from firmware.pilot.journal import Journal
from firmware.protocol import card, events

_STILL_MPS = 0.12
_STOPPING_PATIENCE_S = 25.0
_ATTEMPTS = const(3)

_IDLE = const(0)
_STOPPING = const(1)
_LOWERING = const(2)
_SETTLING = const(3)
_SHOOTING = const(4)
_RAISING = const(5)


def _degrees(e7: int) -> str:
    return f"{'-' if e7 < 0 else ''}{abs(e7) // 10_000_000}.{abs(e7) % 10_000_000:07d}"


class Station:
    def __init__(
        self,
        settings: dict[str, float],
        parts: Parts,
        estimator: Estimator,
        guidance: Guidance,
        helm: Helm,
        journal: Journal,
    ) -> None:
        self._settings = settings
        self._parts = parts
        self._estimator = estimator
        self._guidance = guidance
        self._helm = helm
        self._journal = journal
        self._photographer = photographer.Photographer(parts)
        self._state = _IDLE
        self._timer_s = 0.0
        self._survey = self._number = self._attempts_left = 0
        self._dropped_at = (0.0, 0.0)
        self._shot_at_e7 = (0, 0)
        self._depth_m = 0.0

    def busy(self) -> bool:
        return self._state != _IDLE

    def begin(self, survey: int, number: int) -> None:
        """The boat must be holding its spot."""
        self._survey, self._number, self._attempts_left = survey, number, _ATTEMPTS
        self._enter(_STOPPING)

    def abandon(self) -> None:
        """Bring the camera up. A picture already taken is still stored."""
        self._attempts_left = 0
        if self._state == _SHOOTING and self._photographer.state == photographer.STORING:
            return
        self._photographer.cancel()
        if self.busy():
            self._enter(_RAISING)

    def update(self, now_ms: Ticks, dt_s: float) -> None:
        if self._state == _IDLE:
            return
        self._timer_s += dt_s
        winch = self._parts.winch
        if self._state == _STOPPING:
            self._stop()
        elif self._state == _LOWERING:
            if winch.is_down():
                self._enter(_SETTLING)
        elif self._state == _SETTLING:
            self._settle()
        elif self._state == _SHOOTING:
            self._shoot(now_ms, dt_s)
        elif winch.is_up():
            self._enter(_STOPPING if self._attempts_left else _IDLE)

    def _stop(self) -> None:
        guidance = self._guidance
        steady = guidance.distance_m() < self._settings["NAV_RADIUS_M"] and abs(self._helm.speed_mps) < _STILL_MPS
        if steady or (self._timer_s > _STOPPING_PATIENCE_S and guidance.arrived()):
            self._dropped_at = self._winch_place()
            self._enter(_LOWERING)
        elif self._timer_s > _STOPPING_PATIENCE_S:
            self._give_up(card.NOT_HELD, events.STATION_NOT_HELD)

    def _settle(self) -> None:
        north_m, east_m = self._winch_place()
        strayed_m = sqrt((north_m - self._dropped_at[0]) ** 2 + (east_m - self._dropped_at[1]) ** 2)
        if strayed_m > self._settings["STN_STRAY_M"]:
            self._give_up(card.NOT_HELD, events.STATION_NOT_HELD)  # the line has come taut and dragged the frame
        elif self._timer_s >= self._settings["STN_SETTLE_S"]:
            self._shot_at_e7, self._depth_m = self._estimator.position_e7(), self._parts.winch.line_m
            self._photographer.shoot()
            self._enter(_SHOOTING)

    def _shoot(self, now_ms: Ticks, dt_s: float) -> None:
        taker = self._photographer
        taker.update(now_ms, dt_s)
        if taker.state == photographer.STORING:
            self._parts.winch.lowering = False  # the frame comes up while the picture goes to the card
        elif taker.state != photographer.IDLE:
            return
        elif taker.failure == events.CAMERA_FAILED:
            self._give_up(card.CAMERA_FAILED, taker.failure)
        elif taker.failure or not self._record(card.STORED, taker.name, self._shot_at_e7, self._depth_m):
            self._give_up("", events.CARD_FAILED)
        else:
            self._journal.add_picture(self._number, self._shot_at_e7)
            self._journal.say(events.PICTURE_STORED, self._number)
            self._attempts_left = 0
            self._enter(_RAISING)

    def _give_up(self, status: str, code: int) -> None:
        """End this attempt. Another follows once the camera is up, if any is left."""
        if status:
            self._record(status, "", self._estimator.position_e7(), self._parts.winch.line_m)
        self._attempts_left = max(0, self._attempts_left - 1)
        self._journal.say(events.TRYING_AGAIN if self._attempts_left else code, self._number)
        self._enter(_RAISING)

    def _record(self, status: str, name: str, position_e7: tuple[int, int], depth_m: float) -> bool:
        utc = self._parts.gnss.utc
        stamp = "{:04d}-{:02d}-{:02d}T{:02d}:{:02d}:{:02d}Z".format(*utc) if utc else ""
        lat, lon = _degrees(position_e7[0]), _degrees(position_e7[1])
        try:
            self._parts.card.add_row(
                (str(self._survey), str(self._number), lat, lon, stamp, f"{depth_m:.2f}", status, name)
            )
        except OSError:
            return False
        return True

    def _winch_place(self) -> tuple[float, float]:
        estimator, ahead_m = self._estimator, self._settings["WINCH_AHEAD_M"]
        return estimator.north_m + ahead_m * estimator.cos_heading, estimator.east_m + ahead_m * estimator.sin_heading

    def _enter(self, state: int) -> None:
        self._state, self._timer_s = state, 0.0
        self._parts.winch.lowering = state in (_LOWERING, _SETTLING, _SHOOTING)
