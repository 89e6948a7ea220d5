"""Watches the budget, the fence and the boat's own parts for a reason to turn for home."""

from firmware.energy import Budget
from firmware.gauge import Gauge
from firmware.navigation.chart import Chart
from firmware.navigation.estimator import Estimator
from firmware.navigation.guidance import Guidance
from firmware.pilot.auto import Auto
from firmware.pilot.hoist import Hoist
from firmware.pilot.journal import Journal
from firmware.pilot.station import Station
from firmware.protocol import events

# The fence is not enforced until the boat has been this far inside it, since it is launched at the bank.
_AFLOAT_M = 1.5
_FORESIGHT_S = 4.0
_ANCHORING_S = 10.0
_LEAST_ROOM = 0.8  # of the margin


class Lookout:
    def __init__(
        self,
        settings: dict[str, float],
        chart: Chart,
        estimator: Estimator,
        gauge: Gauge,
        budget: Budget,
        hoist: Hoist,
        journal: Journal,
    ) -> None:
        self._settings = settings
        self._chart = chart
        self._estimator = estimator
        self._gauge = gauge
        self._budget = budget
        self._hoist = hoist
        self._journal = journal
        self.launch()

    def launch(self) -> None:
        self._afloat = self._warned = self._warned_hand = False
        self.breached = False
        self.breaches = self.fault = 0

    def battery(self, auto: "Auto | None", at_station: bool, by_hand: bool) -> int:
        """BATTERY_LOW or 0. `auto` is the mission, while one is being sailed. A hand is only warned."""
        budget = self._budget
        if self._gauge.known() and budget.work(auto.index if auto else 0, auto.cruise_mps() if auto else 0.0):
            # A station already begun is paid for, so only the way home counts there.
            if not budget.covers(budget.home_wh) or (not at_station and not budget.covers(budget.next_wh)):
                if by_hand and not self._warned_hand:
                    self._warned_hand = True
                    self._journal.say(events.STEER_FOR_HOME)
                return events.BATTERY_LOW
            if auto and not self._warned and not budget.lasts_the_trip():
                self._warned = True
                self._journal.say(events.BATTERY_SHORT)
        return 0

    def breakdown(self, fouled: bool, station: Station) -> int:
        """The event code of a failure that ends the voyage, or 0. Each is said once, as are those that do not."""
        estimator = self._estimator
        if estimator.jumped:
            estimator.jumped = False
            self._journal.say(events.GNSS_JUMPED)
        if self._gauge.newly_blind():
            self._journal.say(events.CURRENT_SENSOR_LOST)
        fault = estimator.compass_fault
        if self._hoist.stuck_down:
            fault = events.DRAGGING_CAMERA
        elif fouled:
            fault = events.MOTOR_FOULED
        elif station.breakdowns >= (1 if station.failure == events.CARD_FAILED else 2):
            fault, station.breakdowns = events.NO_MORE_PICTURES, 0
        if fault and fault != self.fault:
            self._journal.say(fault)
        self.fault = fault
        return fault

    def drifting_ashore(self) -> bool:
        """Whether the frame must go down now, if it is to stop a drifting boat outside the margin."""
        return self._room_m(_ANCHORING_S) < self._settings["FENCE_MARGIN"]

    def endangered(self, guidance: Guidance) -> bool:
        """Whether the boat has lost its line, and is closing on something."""
        margin_m = self._settings["FENCE_MARGIN"]
        astray_m = abs(guidance.cross_track_m) if guidance.sailing else guidance.distance_m()
        return astray_m > margin_m / 6 and self._room_m(_FORESIGHT_S) < min(_LEAST_ROOM * margin_m, self._room_m(0.0))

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

    def _room_m(self, ahead_s: float) -> float:
        """The clearance that the boat will have, up to the margin."""
        estimator, fence = self._estimator, self._chart.fence
        soon = estimator.north_m + ahead_s * estimator.north_mps, estimator.east_m + ahead_s * estimator.east_mps
        return fence.clearance_m(*soon, self._settings["FENCE_MARGIN"]) if fence.allows(*soon) else 0.0
