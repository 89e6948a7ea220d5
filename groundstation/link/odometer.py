"""A trip's time and energy, from the boat's own counters, which start again from 0 whenever it does."""

from dataclasses import dataclass
from typing import Self

from groundstation.link.boat_state import BoatState

# The boat gives the time of day in whole seconds, and a receiver without a fix may give any date.
_UNHEARD_S = (3.0, 86_400.0)


@dataclass
class Odometer:
    """Each total is an offset plus the counter as last heard. Energy used unheard before a restart is unknown."""

    offset_s: float = 0.0
    clock_s: float = 0.0
    offset_wh: float = 0.0
    counter_wh: float = 0.0
    launched_s: float | None = None  # Unix time
    restarted: bool = False

    @classmethod
    def zeroed(cls, boat: BoatState) -> Self:
        return cls(-boat.clock_s, boat.clock_s, -(boat.used_wh or 0.0), boat.used_wh or 0.0)

    @property
    def duration_s(self) -> float:
        return self.offset_s + self.clock_s

    @property
    def used_wh(self) -> float:
        return self.offset_wh + self.counter_wh

    def read(self, boat: BoatState) -> None:
        if boat.clock_s < self.clock_s - 1:
            self.offset_s, self.restarted = self.offset_s + self.clock_s, True
        self.clock_s = boat.clock_s
        if boat.booted_s is not None:
            if self.launched_s is None:
                self.launched_s = boat.booted_s - self.offset_s
            unheard_s = boat.booted_s - self.launched_s - self.offset_s
            if _UNHEARD_S[0] < unheard_s < _UNHEARD_S[1]:
                self.offset_s, self.restarted = self.offset_s + unheard_s, True
        if boat.used_wh is not None and boat.used_wh < self.counter_wh and self.restarted:
            self.offset_wh, self.counter_wh = self.offset_wh + self.counter_wh, 0.0
        self.counter_wh = max(self.counter_wh, boat.used_wh or 0.0)
