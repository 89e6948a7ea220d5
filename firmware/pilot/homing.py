"""Sails the way home, and holds there."""

from firmware.navigation.chart import Chart
from firmware.navigation.guidance import Guidance

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator


class Homing:
    def __init__(self, settings: dict[str, float], chart: Chart, guidance: Guidance) -> None:
        self._settings = settings
        self._chart = chart
        self._guidance = guidance
        self._steps = self._sailing()

    def update(self) -> bool:
        """True once the boat is home."""
        return not next(self._steps, False)

    def _sailing(self) -> "Iterator[bool]":
        guidance, chart = self._guidance, self._chart
        while True:
            while chart.way_home is None or not chart.way_home.ready:
                yield True
            way_home = chart.way_home
            route: list[tuple[float, float]] = []
            yield from way_home.finding(guidance.north_m, guidance.east_m, route)
            while route and chart.way_home is way_home:
                point = route.pop(0)
                guidance.sail_to(point, self._settings["NAV_SPEED_MPS"], route[0] if route else None)
                while not guidance.arrived() and chart.way_home is way_home:
                    yield True
            if chart.way_home is way_home:
                return
            guidance.hold_here()  # the fence or home has changed
