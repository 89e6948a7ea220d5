"""Sails to a place or home, round whatever lies between. Each voyage is a generator, stepped once a pass."""

from firmware.navigation.chart import Chart
from firmware.navigation.fence import BLOCKED
from firmware.navigation.guidance import Guidance

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    Point = tuple[float, float]


def sailing_to(
    chart: Chart, guidance: Guidance, goal: "Point", speed_mps: float, margin_m: float, onward: "Point | None" = None
) -> "Iterator[bool]":
    """Straight, if that keeps `margin_m` or the goal itself is forbidden. `onward` is the point after."""
    start, route = (guidance.north_m, guidance.east_m), [goal]
    if chart.fence.passage(*start + goal, margin_m) == BLOCKED and chart.fence.allows(*goal):
        while chart.way_home is None or not chart.way_home.ready:
            yield True
        route = []
        yield from chart.way_home.linking(start, goal, route)
    yield from _following(guidance, route, speed_mps, onward)


def sailing_home(chart: Chart, guidance: Guidance, speed_mps: float) -> "Iterator[bool]":
    while chart.way_home is None or not chart.way_home.ready:
        yield True
    route: list[Point] = []
    yield from chart.way_home.finding(guidance.north_m, guidance.east_m, route)
    yield from _following(guidance, route, speed_mps, None)


def _following(guidance: Guidance, route: "list[Point]", speed_mps: float, onward: "Point | None") -> "Iterator[bool]":
    while route:
        guidance.sail_to(route.pop(0), speed_mps, route[0] if route else onward)
        while not guidance.arrived():
            yield True
