"""Works through the mission, an item at a time. Item 0 is home, and is never sailed to."""

from firmware.navigation.chart import Chart
from firmware.navigation.guidance import Guidance
from firmware.navigation.items import COMMAND, FRAME, P1, P2, PLACES, Item, X, Y, Z, has_position
from firmware.pilot.homing import Homing
from firmware.pilot.journal import Journal
from firmware.pilot.station import Station
from firmware.protocol import dialect

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator


def is_station(item: Item) -> bool:
    return item[COMMAND] == dialect.STATION and item[X] != 0


class Auto:
    def __init__(
        self, settings: dict[str, float], chart: Chart, guidance: Guidance, station: Station, journal: Journal
    ) -> None:
        self._settings = settings
        self._chart = chart
        self._guidance = guidance
        self._station = station
        self._journal = journal
        self._dt_s = 0.0
        self._jumps: dict[int, int] = {}
        self.rewind()

    def rewind(self, index: int = 1) -> None:
        self._jumps = {}
        self._stations_begun = 0
        self._interrupted = False
        self._place_index = 0
        self.index = index
        self.speed_mps = 0.0  # until the mission or the operator sets one
        self.finished = self.homing = False
        self._steps = self._working()

    def resume(self) -> None:
        """Carry on after another mode. A station left without its picture is sailed to again."""
        if self.finished:
            self.rewind()
        elif self._interrupted and self._place_index:
            self.index = self._place_index
        self._interrupted = self.homing = False
        self._steps = self._working()

    def cruise_mps(self) -> float:
        return self.speed_mps or self._settings["NAV_SPEED_MPS"]

    def update(self, dt_s: float) -> None:
        self._dt_s = dt_s
        self.finished = not next(self._steps, False)

    def _working(self) -> "Iterator[bool]":
        mission = self._chart.mission
        while self.index < mission.count:
            item = mission.get(self.index)
            command, following = item[COMMAND], self.index + 1
            if command in PLACES:
                yield from self._visiting(item)
            elif is_station(item):
                yield from self._photographing(item)
            elif command == dialect.RETURN:
                yield from self._returning()
                return
            elif command == dialect.DELAY:
                yield from self._waiting(item[P1])
            elif command == dialect.CHANGE_SPEED:
                self.speed_mps = item[P2] if item[P2] > 0 else self.speed_mps if item[P2] == -1 else 0.0
            elif command == dialect.JUMP and (item[P2] < 0 or self._jumps.get(self.index, 0) < item[P2]):
                self._jumps[self.index] = self._jumps.get(self.index, 0) + 1
                following = int(item[P1])
            if following >= mission.count:
                return
            self.index = following
            yield True

    def _visiting(self, item: Item) -> "Iterator[bool]":
        guidance, mission = self._guidance, self._chart.mission
        forever = item[COMMAND] == dialect.LOITER_FOREVER
        if has_position(item):
            onward = None
            if self.index + 1 < mission.count and not forever and not item[P1] > 0:
                after = mission.get(self.index + 1)
                onward = self._chart.place(after) if has_position(after) else None
            self._place_index = self.index
            guidance.sail_to(self._chart.place(item), self.cruise_mps(), onward)
            while not guidance.arrived():
                yield True
        self._journal.reach(self.index)
        while forever:
            yield True
        yield from self._waiting(item[P1])

    def _photographing(self, item: Item) -> "Iterator[bool]":
        self._stations_begun += 1
        numbered = item[FRAME] == dialect.FRAME_NO_POSITION and item[Y] > 0 and 1 <= item[Z] <= 0xFFFF
        self._station.begin(item[Y] if numbered else 0, int(item[Z]) if numbered else self._stations_begun)
        self._interrupted = True
        while self._station.busy():
            yield True
        self._interrupted = False

    def _returning(self) -> "Iterator[bool]":
        self.homing = True
        homing = Homing(self._settings, self._chart, self._guidance)
        while not homing.update():
            yield True
        self._journal.reach(self.index)

    def _waiting(self, seconds: float) -> "Iterator[bool]":
        while seconds > 0:
            yield True
            seconds -= self._dt_s
