"""The routine at a station: stop, lower, wait, shoot, raise, confirm. A snapshot is the shot alone."""

from math import sqrt

from firmware.drivers.ticks import Ticks
from firmware.navigation.estimator import Estimator
from firmware.navigation.guidance import Guidance
from firmware.parts import Parts
from firmware.pilot import photographer
from firmware.pilot.hoist import Hoist
from firmware.pilot.journal import Journal
from firmware.pilot.records import add_row
from firmware.protocol import card, events

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator, Iterator

_STOPPING_PATIENCE_S = 25.0
_ATTEMPTS = 3
_STATUSES = {
    events.STATION_NOT_HELD: card.NOT_HELD,
    events.CAMERA_FAILED: card.CAMERA_FAILED,
    events.WINCH_JAMMED: card.WINCH_JAMMED,
}


class Station:
    def __init__(
        self,
        settings: dict[str, float],
        parts: Parts,
        estimator: Estimator,
        guidance: Guidance,
        hoist: Hoist,
        journal: Journal,
    ) -> None:
        self._settings = settings
        self._parts = parts
        self._estimator = estimator
        self._guidance = guidance
        self._hoist = hoist
        self._journal = journal
        self._photographer = photographer.Photographer(parts)
        self._steps: Iterator[bool] | None = None
        self._timer_s = 0.0
        self._attempts_left = 0
        self._exposed = self._on_mission = False
        self._shot: tuple = ()  # position, time and depth
        self.lowering = self.snapshot = False
        self.failure = 0  # the event code of why the last station has no picture
        self.breakdowns = 0  # stations of the mission in a row that camera, card or winch have cost

    def busy(self) -> bool:
        return self._steps is not None

    def begin(self, survey: int, number: int, snapshot: bool = False, on_mission: bool = False) -> None:
        """Number 0 takes the next that is spare."""
        self._on_mission = on_mission
        self._attempts_left, self.snapshot, self.failure = 1 if snapshot else _ATTEMPTS, snapshot, 0
        self._steps = self._working(survey, number or self._journal.spare_number())

    def abandon(self) -> None:
        """Bring the camera up. A picture already taken is still stored."""
        self._attempts_left, self.lowering = 0, False
        if not (self._exposed or self.snapshot):
            self._photographer.cancel()
            self._steps = None

    def update(self, now_ms: Ticks, dt_s: float) -> None:
        if self._steps is not None:
            self._timer_s += dt_s
            self._photographer.update(now_ms, dt_s)
            if not next(self._steps, False):
                self._steps = None

    def _working(self, survey: int, number: int) -> "Iterator[bool]":
        parts, taker, hoist, journal = self._parts, self._photographer, self._hoist, self._journal
        while True:
            failure = 0 if self.snapshot else (yield from self._standing())
            self._shot = (self._estimator.position_e7(), parts.gnss.utc, parts.winch.line_m)
            if not failure:
                taker.shoot()
                while taker.state not in (photographer.IDLE, photographer.STORING):
                    yield True
                self._shot = (self._shot[0], parts.gnss.utc, self._shot[2])
            # The frame comes up while the picture goes to the card. If it sticks, it may never have reached the bottom.
            self._exposed, self.lowering = True, False
            while taker.state != photographer.IDLE or not (self.snapshot or hoist.done()):
                failure = events.WINCH_JAMMED if hoist.tries and not self.snapshot else failure
                yield True
            self._exposed = False
            failure = failure or taker.failure
            status = _STATUSES.get(failure, "") if failure else card.SHUTTER_PRESSED if parts.shutter else card.STORED
            if status and not add_row(parts.card, survey, number, self._shot, status, taker.name):
                failure = events.CARD_FAILED
            taker.name = ""
            self._attempts_left -= 1
            if not failure or self._attempts_left <= 0 or hoist.stuck_down:
                break
            journal.say(events.TRYING_AGAIN, number)
            yield True
        if not failure:
            journal.add_picture(number, self._shot[0])
        journal.say(failure or events.PICTURE_STORED, number)
        self.failure = failure
        if failure != events.STATION_NOT_HELD and self._on_mission:
            self.breakdowns = self.breakdowns + 1 if failure else 0

    def _standing(self) -> "Generator[bool, None, int]":
        """Stand the frame on the bottom and let the silt settle. Gives the event code of a failure, or 0."""
        settings, guidance, winch = self._settings, self._guidance, self._parts.winch
        self._timer_s = 0.0
        while self._estimator.thrust_n is not None and not guidance.steady():
            if self._timer_s > _STOPPING_PATIENCE_S:
                if guidance.arrived():
                    break
                return events.STATION_NOT_HELD
            yield True
        dropped_north, dropped_east = self._winch_place()
        self.lowering = True
        yield True
        while not winch.is_down():
            if winch.jammed:
                return events.WINCH_JAMMED
            yield True
        self._timer_s = 0.0
        while self._timer_s < settings["STN_SETTLE_S"]:
            north_m, east_m = self._winch_place()
            if sqrt((north_m - dropped_north) ** 2 + (east_m - dropped_east) ** 2) > settings["STN_STRAY_M"]:
                return events.STATION_NOT_HELD  # the line has come taut and dragged the frame
            yield True
        return 0

    def _winch_place(self) -> tuple[float, float]:
        estimator, ahead_m = self._estimator, self._settings["WINCH_AHEAD_M"]
        return estimator.north_m + ahead_m * estimator.cos_heading, estimator.east_m + ahead_m * estimator.sin_heading
