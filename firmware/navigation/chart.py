"""What the boat knows of the pond: home, mission, fence and the way home. With it the boat needs no radio."""

from math import sqrt

from firmware.navigation.estimator import Estimator
from firmware.navigation.fence import Fence
from firmware.navigation.items import Item, Items, X, Y
from firmware.navigation.way_home import WayHome
from firmware.protocol import dialect

_ANOTHER_POND_M = 400
_ASHORE_M = 3.0


class Chart:
    def __init__(self, settings: dict[str, float], estimator: Estimator) -> None:
        self._settings = settings
        self._estimator = estimator
        self._margin_m = 0.0
        self._home_given = self._home_kept = False
        self.home_e7: tuple[int, int] | None = None
        self.mission = Items()
        self.fence_items = Items()
        self.fence = Fence(self.fence_items, estimator.origin)
        self.way_home: WayHome | None = None

    def items(self, kind: int) -> Items:
        return self.mission if kind == dialect.MISSION else self.fence_items if kind == dialect.FENCE else Items()

    def replace(self, kind: int, items: Items) -> None:
        if kind == dialect.MISSION:
            self.mission = items
        elif kind == dialect.FENCE:
            self.fence_items = items
        self.way_home = None

    def set_home(self, position_e7: tuple[int, int]) -> None:
        """This home stands until the boat is next disarmed."""
        self.home_e7, self._home_given, self.way_home = position_e7, True, None

    def launch(self) -> None:
        """Home is where the boat is armed, unless it was given, or kept from a voyage that is not over."""
        if self._estimator.located and not (self._home_given or (self._home_kept and self.in_homes_pond())):
            self.home_e7, self.way_home = self._estimator.position_e7(), None

    def land(self, out_on_the_pond: bool) -> None:
        self._home_given, self._home_kept = False, out_on_the_pond
        if not out_on_the_pond:
            self.way_home = None  # the next trip has its own, and Wi-Fi needs the heap

    def keep_home(self, position_e7: tuple[int, int]) -> None:
        self.home_e7, self._home_kept = position_e7, True

    def forget_kept_home(self) -> None:
        self._home_kept = False

    def in_homes_pond(self) -> bool:
        """As far as the fence and the distance can tell. The boat must be located."""
        estimator, fence = self._estimator, self.drawn_fence()
        for north, east in ((estimator.north_m, estimator.east_m), estimator.origin.metres(*self.home_e7 or (0, 0))):
            back = fence.way_out(north, east, 0.0)
            if back and abs(back[0] - north) + abs(back[1] - east) > _ASHORE_M:
                return False
        return self.from_home_m() < _ANOTHER_POND_M

    def drawn_fence(self) -> Fence:
        """The boat must be located."""
        if self.fence.items is not self.fence_items:
            self.fence = Fence(self.fence_items, self._estimator.origin)
        return self.fence

    def from_home_m(self) -> float:
        if self.home_e7 is None or not self._estimator.located:
            return 0.0
        north_m, east_m = self._estimator.origin.metres(*self.home_e7)
        return sqrt((north_m - self._estimator.north_m) ** 2 + (east_m - self._estimator.east_m) ** 2)

    def place(self, item: Item) -> tuple[float, float]:
        return self._estimator.origin.metres(item[X], item[Y])

    def work(self) -> None:
        """Keep the way home up to date, a little each pass."""
        if not self._estimator.located:
            return
        if self.home_e7 is None:
            self.home_e7 = self._estimator.position_e7()
        if self.way_home is None or self._margin_m != self._settings["FENCE_MARGIN"]:
            origin = self._estimator.origin
            self._margin_m = self._settings["FENCE_MARGIN"]
            self.way_home = WayHome(
                self.drawn_fence(), self.mission, origin, origin.metres(*self.home_e7), self._margin_m
            )
        try:
            self.way_home.work()
        except MemoryError:
            self.way_home = None  # its arrays are the loop's largest, and the heap's gaps soon change
