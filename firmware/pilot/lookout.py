"""Watches the budget and the fence for a reason to turn for home."""

from firmware.energy import Budget
from firmware.navigation.chart import Chart
from firmware.navigation.estimator import Estimator
from firmware.pilot.auto import Auto
from firmware.pilot.journal import Journal
from firmware.protocol import events

# The fence is not enforced until the boat has been this far inside it, since it is launched at the bank.
_AFLOAT_M = 1.5


class Lookout:
    def __init__(
        self, settings: dict[str, float], chart: Chart, estimator: Estimator, budget: Budget, journal: Journal
    ) -> None:
        self._settings = settings
        self._chart = chart
        self._estimator = estimator
        self._budget = budget
        self._journal = journal
        self.launch()

    def launch(self) -> None:
        self._afloat = self._warned = False
        self.breached = False
        self.breaches = 0

    def battery(self, auto: "Auto | None", at_station: bool) -> int:
        """BATTERY_LOW or 0. `auto` is the mission, while one is being sailed."""
        budget = self._budget
        if budget.work(auto.index if auto else 0, auto.cruise_mps() if auto else 0.0):
            # A station already begun is paid for, so only the way home counts there.
            if not budget.covers(budget.home_wh) or (not at_station and not budget.covers(budget.next_wh)):
                return events.BATTERY_LOW
            if auto and not self._warned and not budget.lasts_the_trip():
                self._warned = True
                self._journal.say(events.BATTERY_SHORT)
        return 0

    def fence(self) -> int:
        """FENCE_BREACHED at the moment that it is, else 0."""
        fence, north_m, east_m = self._chart.fence, self._estimator.north_m, self._estimator.east_m
        if self._chart.way_home is None:
            return 0
        inside = not self._settings["FENCE_ENABLE"] or fence.allows(north_m, east_m)
        if inside and not self._afloat:
            self._afloat = fence.clearance_m(north_m, east_m, _AFLOAT_M) >= _AFLOAT_M
        was_breached, self.breached = self.breached, self._afloat and not inside
        if self.breached and not was_breached:
            self.breaches += 1
            return events.FENCE_BREACHED
        return 0
