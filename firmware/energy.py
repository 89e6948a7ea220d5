"""The endurance budget: what the way home, the next station and the rest of the trip will cost.

The tariff knows neither fouling nor weather. So the boat compares what it has drawn with what the tariff asks for the
part of the mission behind it, and scales every price by that. The way home is also priced against the measured drift.

Pricing takes longer than a pass of the loop, so it is a generator that starts afresh every few seconds.
"""

from micropython import const

from firmware.gauge import Gauge
from firmware.navigation.chart import Chart
from firmware.navigation.estimator import Estimator
from firmware.navigation.items import COMMAND, P1, P2, has_position
from firmware.navigation.way_home import WayHome
from firmware.protocol import dialect
from firmware.protocol.prices import Bill

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator, Iterator

_REST_PASSES = const(60)
_LONG_REST_PASSES = const(200)
_AMPLE_WH = 1.0  # in hand, for the long rest
_ITEMS_PER_PASS = const(2)
_TRUSTED_WH = 0.5  # the tariff counts for as much as this many measured watt-hours
_MEMORY_WH = 5.0
_DRIFT_GAIN = 0.4


class Budget:
    def __init__(self, settings: dict[str, float], gauge: Gauge, chart: Chart, estimator: Estimator) -> None:
        self._settings = settings
        self._gauge = gauge
        self._chart = chart
        self._estimator = estimator
        self._pricing: Iterator[bool] | None = None
        self._resting = 0
        self._drift_mps = (0.0, 0.0)
        self._drawn_wh = self._asked_wh = _TRUSTED_WH
        self.forget()

    def forget(self) -> None:
        """Drop prices that no longer apply, and work out new ones at once."""
        self._pricing, self._resting = None, 0
        self._last = (0.0, 0)  # the tariff's price for the rest of the mission, and the joules drawn by then
        self.home_wh = 0.0  # from here
        self.next_wh = 0.0  # to the next station, the stop there, and home from there
        self.trip_wh = 0.0  # the rest of the mission

    def work(self, item_index: int, speed_mps: float) -> bool:
        """Price a little more. Index and speed are the mission's, or 0 outside one. True when prices are ready."""
        way_home = self._chart.way_home
        if way_home is None or not way_home.ready:
            self._pricing = None
        elif self._resting:
            self._resting -= 1
        elif self._pricing is None:
            self._pricing = self._prices(way_home, item_index, speed_mps)
        elif not next(self._pricing, False):
            ample = self.covers(self.next_wh + self.home_wh + _AMPLE_WH)
            self._pricing, self._resting = None, _LONG_REST_PASSES if ample else _REST_PASSES
            return True
        return False

    def dearness(self) -> float:
        """What the boat draws, over what the tariff asks."""
        return max(0.7, min(4.0, self._drawn_wh / self._asked_wh))

    def covers(self, energy_wh: float) -> bool:
        return self._gauge.left_wh() >= energy_wh * self._settings["PWR_SAFETY"]

    def lasts_the_trip(self) -> bool:
        return self._gauge.left_wh() >= self.trip_wh

    def _prices(self, way_home: WayHome, first: int, speed_mps: float) -> "Iterator[bool]":
        estimator, mission = self._estimator, self._chart.mission
        bill = Bill(self._settings, estimator.north_m, estimator.east_m, estimator.heading_rad)
        bill.speed_mps = speed_mps
        drift, (north, east) = estimator.drift, self._drift_mps
        north, east = north + _DRIFT_GAIN * (drift.north_mps - north), east + _DRIFT_GAIN * (drift.east_mps - east)
        drift_mps = self._drift_mps = (north, east)
        used_j, dearness = self._gauge.used_j, self.dearness()
        caution = max(1.0, dearness)
        self.home_wh = caution * (yield from self._home_from(way_home, bill, drift_mps))

        next_wh = 0.0
        for index in range(first, mission.count if first else 0):
            item = mission.get(index)
            command = item[COMMAND]
            if command == dialect.RETURN:
                break
            if has_position(item):
                bill.sail_to(*self._chart.place(item))
            if command in (dialect.WAYPOINT, dialect.LOITER_TIME, dialect.DELAY) and item[P1] > 0:
                bill.hold(item[P1])
            elif command == dialect.CHANGE_SPEED and item[P2] > 0:
                bill.speed_mps = item[P2]
            elif command == dialect.STATION:
                bill.station()
                if not next_wh:
                    next_wh = bill.energy_wh + (yield from self._home_from(way_home, bill, drift_mps))
            if index % _ITEMS_PER_PASS == 0:
                yield True
        trip_wh = bill.energy_wh + (yield from self._home_from(way_home, bill, (0.0, 0.0)))
        self.next_wh, self.trip_wh = caution * next_wh, dearness * trip_wh

        asked_wh, drawn_wh = self._last[0] - trip_wh, (used_j - self._last[1]) / 3600
        if first and self._last[0] and abs(asked_wh) < 0.2 + 3 * drawn_wh:  # not across a jump in the mission
            kept = max(0.0, 1 - drawn_wh / _MEMORY_WH)
            self._drawn_wh = kept * self._drawn_wh + drawn_wh
            self._asked_wh = max(0.1, kept * self._asked_wh + asked_wh)
        self._last = (trip_wh, used_j)

    def _home_from(
        self, way_home: WayHome, start: Bill, drift_mps: tuple[float, float]
    ) -> "Generator[bool, None, float]":
        route: list[tuple[float, float]] = []
        yield from way_home.finding(start.north_m, start.east_m, route)
        bill = Bill(self._settings, start.north_m, start.east_m, start.heading_rad)
        bill.drift_mps = drift_mps
        for point in route:
            bill.sail_to(*point)
        return bill.energy_wh
