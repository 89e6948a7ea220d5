"""Arming and the five modes. Methods that can refuse give the event code of the reason, or 0."""

from firmware.drivers.ticks import Ticks
from firmware.energy import Budget
from firmware.gauge import Gauge
from firmware.navigation.chart import Chart
from firmware.navigation.estimator import Estimator
from firmware.navigation.guidance import Guidance
from firmware.navigation.helm import Helm
from firmware.navigation.items import Items
from firmware.parts import Parts
from firmware.pilot import checks
from firmware.pilot.auto import Auto
from firmware.pilot.homing import Homing
from firmware.pilot.journal import Journal
from firmware.pilot.lookout import Lookout
from firmware.pilot.station import Station
from firmware.pilot.sticks import Sticks
from firmware.protocol import events
from firmware.protocol.dialect import AUTO, HOLD, LOITER, MANUAL, MISSION, RTL

_NOMINAL_CELL_V = 3.8


class Pilot:
    def __init__(self, settings: dict[str, float], parts: Parts, estimator: Estimator, gauge: Gauge) -> None:
        self._settings = settings
        self._parts = parts
        self._gauge = gauge
        self.journal = Journal()
        self.sticks = Sticks()
        self.chart = Chart(settings, estimator)
        self.guidance = Guidance(settings, estimator)
        self.helm = Helm(settings, estimator)
        self.budget = Budget(settings, gauge, self.chart, estimator)
        self.lookout = Lookout(self.chart, estimator, self.budget, self.journal)
        self._station = Station(settings, parts, estimator, self.guidance, self.helm, self.journal)
        self.auto = Auto(settings, self.chart, self.guidance, self._station, self.journal)
        self._homing: Homing | None = None
        self._homing_because = 0
        self.adrift = False
        self.armed = False
        self.mode = HOLD
        self.home_because = 0  # an event code, once the boat has come home

    def arm(self) -> int:
        if self.armed:
            return 0
        refusal = checks.against_arming(self._settings, self._parts) or self._against(self.mode)
        if not refusal:
            self.armed = True
            self.chart.launch()
            self.lookout.launch()
            self.journal.new_trip()
            self.journal.say(events.ARMED)
            self._begin(self.mode, events.RECALLED)
        return refusal

    def disarm(self) -> None:
        if self.armed:
            self.armed = False
            self._station.abandon()
            self.chart.land()
            self.journal.say(events.DISARMED)

    def set_mode(self, mode: int) -> int:
        """While disarmed any mode is taken, and arming checks it."""
        if mode not in (MANUAL, HOLD, LOITER, AUTO, RTL):
            return events.NO_SUCH_MODE
        if not self.armed:
            self.mode = mode
        elif mode != self.mode:
            refusal = self._against(mode)
            if refusal:
                return refusal
            self._begin(mode, events.RECALLED)
        return 0

    def load(self, kind: int, items: Items) -> None:
        self.chart.replace(kind, items)
        if kind == MISSION:
            self.go_to_item(1)

    def go_to_item(self, index: int) -> None:
        self.auto.rewind(index)
        if self.armed and self.mode == AUTO:
            self._begin(AUTO, 0)

    def update(self, now_ms: Ticks, dt_s: float) -> None:
        self._station.update(now_ms, dt_s)
        if self.sticks.timed_out(dt_s) and self.armed and self.mode == MANUAL:
            self.journal.say(events.STICKS_LOST)
        if not self.armed:
            self.helm.rest()
            if not self._station.busy():
                self._parts.card.release()
            return

        self.chart.work()
        under_way = self.mode == AUTO and not self.auto.homing
        alarm = self.lookout.watch(dt_s, self.auto if under_way else None, self._station.busy())
        if alarm and (under_way or (self.mode == LOITER and not self.home_because)):
            self._begin(RTL, alarm)

        if self.mode == MANUAL:
            self.helm.by_hand(self.sticks.throttle, self.sticks.steering)
        elif self.mode == HOLD or self._lost():
            self.helm.rest()
        else:
            self._navigate(dt_s)

    def _navigate(self, dt_s: float) -> None:
        guidance, battery = self.guidance, self._parts.battery
        # Nothing sails off with the camera down.
        if self._station.busy():
            pass
        elif self.mode == AUTO:
            self.auto.update(dt_s)
            if self.auto.finished:
                self.journal.say(events.MISSION_DONE)
                self.mode, self.home_because = LOITER, events.MISSION_DONE if self.auto.homing else 0
        elif self._homing is not None and self._homing.update():
            self.journal.say(events.AT_HOME)
            self._homing, self.home_because = None, self._homing_because
        guidance.update()
        battery_v = battery.volts if battery.healthy else _NOMINAL_CELL_V * self._settings["BATT_CELLS"]
        self.helm.steer(guidance.speed_mps, guidance.accel_mps2, guidance.yaw_rad_s, battery_v, dt_s)

    def _lost(self) -> bool:
        adrift = bool(checks.against_navigating(self._parts))
        if adrift != self.adrift:
            self.adrift = adrift
            self.journal.say(events.NAVIGATION_LOST if adrift else events.NAVIGATION_BACK)
        return adrift

    def _against(self, mode: int) -> int:
        return checks.against_mode(mode, self._settings, self._parts, self._gauge, self.chart.mission)

    def _begin(self, mode: int, because: int) -> None:
        self.mode, self.home_because, self._homing = mode, 0, None
        self._station.abandon()
        self.sticks.release()
        self.guidance.hold_here()
        self.budget.forget()
        if mode == AUTO:
            self.auto.resume()
        elif mode == RTL:
            self.journal.say(because)
            self._homing, self._homing_because = Homing(self._settings, self.chart, self.guidance), because
