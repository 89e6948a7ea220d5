"""Works through the mission, an item at a time. Item 0 is home, and is never sailed to."""

from firmware.navigation.chart import Chart
from firmware.navigation.guidance import Guidance
from firmware.navigation.items import COMMAND, P1, P2, P3, PLACES, Item, Y, has_position, is_station, station_number
from firmware.pilot.journal import Journal
from firmware.pilot.passage import sailing_home, sailing_to
from firmware.pilot.station import Station
from firmware.pilot.triggers import Triggers
from firmware.protocol import dialect

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator


class Auto:
    def __init__(
        self,
        settings: dict[str, float],
        chart: Chart,
        guidance: Guidance,
        station: Station,
        triggers: Triggers,
        journal: Journal,
    ) -> None:
        self._settings = settings
        self._chart = chart
        self._guidance = guidance
        self._station = station
        self._triggers = triggers
        self._journal = journal
        self._jumps: dict[int, int] = {}
        self.dt_s = 0.0
        self.rewind()

    def rewind(self, index: int = 1) -> None:
        self._jumps = {}
        self._place_index = 0  # of the place that the stations now due belong to
        self._first_missed = 0
        self.index = index
        self.speed_mps = 0.0  # until the mission or the operator sets one
        self.finished = self.homing = False

    def resume_index(self) -> int:
        """Where another battery takes the mission up: at the first station without a picture."""
        return self._first_missed or (1 if self.finished else self._place_index or self.index)

    def cruise_mps(self) -> float:
        return self.speed_mps or self._settings["NAV_SPEED_MPS"]

    def sailing(self) -> "Iterator[bool]":
        """Carry on from wherever the boat is. A station left without its picture is sailed to again."""
        mission = self._chart.mission
        self.index, self.homing = self._place_index or self.index, False
        margin_m = 0.9 * self._settings["FENCE_MARGIN"]
        while self.index < mission.count:
            item = mission.get(self.index)
            command, following = item[COMMAND], self.index + 1
            if command in PLACES:
                yield from self._visiting(item, margin_m)
                margin_m = 0.0  # the mission's own legs are trusted, unless they cross something
            elif is_station(item):
                yield from self._photographing(item)
            elif command == dialect.RETURN:
                self.homing, self._place_index = True, 0
                yield from sailing_home(self._chart, self._guidance, self._settings["NAV_SPEED_MPS"])
                self._journal.reach(self.index)
                break
            elif command == dialect.DELAY:
                yield from self._waiting(item[P1])
            elif command == dialect.CHANGE_SPEED:
                self.speed_mps = item[P2] if item[P2] > 0 else self.speed_mps if item[P2] == -1 else 0.0
            elif command == dialect.JUMP and (item[P2] < 0 or self._jumps.get(self.index, 0) < item[P2]):
                self._jumps[self.index] = self._jumps.get(self.index, 0) + 1
                following = int(item[P1])
            elif command == dialect.SHOOT_BY_DISTANCE:
                self._triggers.every_m(item[P1], item[P3] == 1)
            elif command == dialect.START_SHOOTING:
                self._triggers.every_s(item[P2], item[P3])
            elif command == dialect.STOP_SHOOTING:
                self._triggers.stop()
            if following >= mission.count:
                break
            self.index = following
            yield True
        self.finished = True

    def _visiting(self, item: Item, margin_m: float) -> "Iterator[bool]":
        chart, mission = self._chart, self._chart.mission
        forever = item[COMMAND] == dialect.LOITER_FOREVER
        if has_position(item):
            onward = None
            if self.index + 1 < mission.count and not forever and not item[P1] > 0:
                after = mission.get(self.index + 1)
                onward = chart.place(after) if has_position(after) else None
            self._place_index = self.index
            yield from sailing_to(chart, self._guidance, chart.place(item), self.cruise_mps(), margin_m, onward)
        self._journal.reach(self.index)
        while forever:
            yield True
        yield from self._waiting(item[P1])

    def _photographing(self, item: Item) -> "Iterator[bool]":
        station, number = self._station, station_number(item)
        if not (number and self._journal.picture_at(number)):
            while station.busy():
                yield True
            station.begin(item[Y] if number else 0, number, False, True)
            while station.busy():
                yield True
            if station.failure:
                self._first_missed = self._first_missed or self._place_index or self.index
        following = self.index + 1
        if following >= self._chart.mission.count or has_position(self._chart.mission.get(following)):
            self._place_index = 0

    def _waiting(self, seconds: float) -> "Iterator[bool]":
        while seconds > 0:
            yield True
            seconds -= self.dt_s
