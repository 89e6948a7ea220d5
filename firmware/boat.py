"""One pass of the loop: sense, estimate, decide, act, report. Nothing in it waits."""

from time import ticks_diff

from firmware.drivers.ticks import Ticks
from firmware.gauge import Gauge
from firmware.link.link import Link
from firmware.navigation.estimator import Estimator
from firmware.parts import Parts
from firmware.pilot.pilot import Pilot
from firmware.protocol import events
from firmware.settings import Settings, secret


class Boat:
    def __init__(self, now_ms: Ticks) -> None:
        settings = Settings()
        self._last_ms = self._gauged_ms = self._acted_ms = now_ms
        self._turn = 0
        self._parts = Parts(settings.values, now_ms)
        self._estimator = Estimator(settings.values)
        self._gauge = Gauge(settings.values)
        self._pilot = Pilot(settings.values, self._parts, self._estimator, self._gauge)
        self._link = Link(settings, self._parts, self._estimator, self._gauge, self._pilot)
        self._remote = self._hotspot = None
        if self._parts.rc:
            from firmware.pilot.remote import Remote

            self._remote = Remote(settings.values, self._parts, self._pilot)
        if secret("wifi_password"):
            from firmware.wifi.hotspot import Hotspot

            self._hotspot = Hotspot(self._parts.card, self._pilot.journal)
        self._pilot.journal.say(events.SETTINGS_UNREADABLE if settings.unreadable else events.STARTED)
        if self._parts.fault:
            self._pilot.journal.say(events.BAD_PIN_MAP)

    def step(self, now_ms: Ticks) -> None:
        dt_ms = ticks_diff(now_ms, self._last_ms)
        self._last_ms = now_ms
        dt_s = dt_ms / 1000
        self._sense(now_ms, dt_s)
        self._link.listen(dt_s)
        if self._remote:
            self._remote.update(now_ms, dt_s)
        if self._pilot.update(now_ms, dt_s):
            self._act(now_ms)
        self._link.report(dt_ms)
        if self._hotspot:
            # Starting the Wi-Fi may brown the board out, so it waits until a boat in trouble has been fetched.
            self._hotspot.update(now_ms, self._pilot.armed or self._pilot.out_in_trouble())

    def stop(self) -> None:
        """The loop is ending. Stop the motors, and anchor if the boat is out on the pond."""
        self._parts.left.stop()
        self._parts.right.stop()
        self._parts.winch.stop()
        self._pilot.let_go()

    def _sense(self, now_ms: Ticks, dt_s: float) -> None:
        parts, estimator = self._parts, self._estimator
        if parts.imu.update(now_ms):
            estimator.take_imu(parts.imu)
        estimator.predict(dt_s)
        # The compass and the battery monitor take turns on the bus.
        self._turn = (self._turn + 1) % 4
        if self._turn % 2:
            if parts.compass.update(now_ms):
                estimator.take_compass(parts.compass)
        elif self._turn and (parts.battery.update(now_ms) or not parts.battery.healthy):
            monitor = parts.battery if parts.battery.healthy else None
            duty = abs(parts.left.duty) + abs(parts.right.duty)
            self._gauge.take(monitor, duty, ticks_diff(now_ms, self._gauged_ms) / 1000)
            self._gauged_ms = now_ms
        if parts.gnss.update(now_ms):
            estimator.take_fix(parts.gnss)
        parts.camera.update(now_ms)
        parts.update(now_ms)

    def _act(self, now_ms: Ticks) -> None:
        parts, helm, dt_s = self._parts, self._pilot.helm, ticks_diff(now_ms, self._acted_ms) / 1000
        self._acted_ms = now_ms
        parts.left.drive(helm.left, now_ms, dt_s)
        parts.right.drive(helm.right, now_ms, dt_s)
        parts.rudder.steer(helm.rudder)
        parts.winch.update(dt_s)
