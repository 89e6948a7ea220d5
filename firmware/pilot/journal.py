"""What the pilot has to tell, kept until the radio has room for it."""

from array import array

from micropython import const

from firmware.protocol import dialect

_MOST_WAITING = const(8)


class Journal:
    def __init__(self) -> None:
        self.events: list[tuple[int, int]] = []  # code, station
        self.reached: list[int] = []  # mission items
        self.unproven: list[int] = []  # stations whose picture has not been announced
        self._pictures = array("i")  # station, latitude and longitude of each picture of this trip

    def say(self, code: int, station: int = 0) -> None:
        if len(self.events) < _MOST_WAITING and (code, station) not in self.events:
            self.events.append((code, station))

    def reach(self, index: int) -> None:
        if len(self.reached) < _MOST_WAITING:
            self.reached.append(index)

    def new_trip(self) -> None:
        self._pictures = array("i")

    def add_picture(self, station: int, position_e7: tuple[int, int]) -> None:
        if len(self._pictures) >= 3 * dialect.MAX_MISSION_ITEMS:
            self._pictures = self._pictures[3:]
        self._pictures.extend(array("i", (station,) + position_e7))
        self.unproven.append(station)

    def picture_at(self, station: int) -> "tuple[int, int] | None":
        pictures = self._pictures
        for at in range(len(pictures) - 3, -1, -3):
            if pictures[at] == station:
                return pictures[at + 1], pictures[at + 2]
        return None
