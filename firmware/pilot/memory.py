"""What outlives a restart or a battery change: mission, fence, home, progress and the proofs of the pictures.

A write to the internal flash stalls the chip for about 80 ms, so a file is written a piece each pass, under a
temporary name. It is the old one or the new, never a mixture.
"""

import os
import struct

from firmware.navigation.chart import Chart
from firmware.navigation.items import Items
from firmware.pilot.auto import Auto
from firmware.pilot.journal import PROOF_SIZE, Journal
from firmware.protocol import events

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

# Where the boat was when its progress was saved.
ASHORE = 0
LAUNCHED = 1  # armed at the bank, or disarmed away from it
AFLOAT = 2

_ITEMS_PER_SAVE = 4

_FORMAT = 1
_ROUTE_FILE = "/route.bin"
_ROUTE = "<BHHHH"  # format; the count and the size of the kinds, for the mission and the fence. Their bytes follow.
_PROGRESS_FILE = "/progress.bin"
_PROGRESS = "<BBBHHfIii"  # format, standing, finished, item, spare number, speed, pictures, home. The proofs follow.
_TEMPORARY_FILE = "/voyage.new"


class Memory:
    def __init__(self, chart: Chart, auto: Auto, journal: Journal) -> None:
        self._chart = chart
        self._auto = auto
        self._journal = journal
        self._saving: Iterator[bool] | None = None
        self.route_changed = self.changed = self._noticed = False
        self.standing = ASHORE
        self._index, self._pictures = 1, 0
        try:
            self._recall()
        except (OSError, ValueError):
            pass  # nothing was kept

    def note_pictures(self) -> None:
        """A picture is saved at the next call but one, when the mission has moved on from its station."""
        self.changed |= self._noticed
        self._noticed = not self.changed and self._pictures != self._journal.pictures

    def note(self, standing: int) -> None:
        self.changed |= standing != self.standing or abs(self._auto.resume_index() - self._index) >= _ITEMS_PER_SAVE
        self.standing = standing

    def update(self) -> None:
        if self._saving is not None:
            try:
                if not next(self._saving, False):
                    self._saving = None
            except OSError:
                self._saving = None
                self._journal.say(events.VOYAGE_NOT_SAVED)
        elif self.changed:
            # Progress goes first, so that a new mission is never found beside the old one's.
            chart, auto, journal = self._chart, self._auto, self._journal
            self.changed, self._index, self._pictures = False, auto.resume_index(), journal.pictures
            finished, home = auto.finished and self._index == 1, chart.home_e7 or (0, 0)
            state = (self.standing, finished, self._index, journal.last_spare, auto.speed_mps, journal.pictures) + home
            proofs = memoryview(journal.proofs)[: PROOF_SIZE * journal.pictures]
            self._saving = _writing(_PROGRESS_FILE, [struct.pack(_PROGRESS, _FORMAT, *state), proofs])
        elif self.route_changed:
            mission, fence = self._chart.mission, self._chart.fence_items
            self.route_changed = False
            head = struct.pack(_ROUTE, _FORMAT, mission.count, len(mission.kinds), fence.count, len(fence.kinds))
            self._saving = _writing(_ROUTE_FILE, [head + mission.kinds + fence.kinds] + mission.pages + fence.pages)

    def _recall(self) -> None:
        chart, auto, journal = self._chart, self._auto, self._journal
        with open(_PROGRESS_FILE, "rb") as file:
            head = _head(_PROGRESS, file.read(struct.calcsize(_PROGRESS)))
            file.readinto(journal.proofs)
        self._index, self._pictures, journal.pictures = head[3], head[6], head[6]
        auto.rewind(self._index)
        self.standing, auto.finished, journal.last_spare, auto.speed_mps = head[1], bool(head[2]), head[4], head[5]
        if self.standing:
            chart.keep_home(head[7:])
        with open(_ROUTE_FILE, "rb") as file:
            head = _head(_ROUTE, file.read(struct.calcsize(_ROUTE)))
            mission, fence = Items(head[1]), Items(head[3])
            mission.kinds, fence.kinds = file.read(head[2]), file.read(head[4])
            for page in mission.pages + fence.pages:
                if file.readinto(page) != len(page):
                    raise ValueError
        chart.mission, chart.fence_items = mission, fence


def _head(layout: str, data: bytes) -> tuple:
    if len(data) != struct.calcsize(layout) or data[0] != _FORMAT:
        raise ValueError
    return struct.unpack(layout, data)


def _writing(path: str, pieces: list) -> "Iterator[bool]":
    file = open(_TEMPORARY_FILE, "wb")
    for piece in pieces:
        yield True
        file.write(piece)
    yield True
    file.close()
    yield True
    os.rename(_TEMPORARY_FILE, path)
