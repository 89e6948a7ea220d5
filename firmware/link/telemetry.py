"""What the boat reports, and how often: about 520 bytes a second."""

from math import atan2, degrees, sqrt

import machine
from micropython import const

from firmware.drivers import camera
from firmware.gauge import Gauge
from firmware.link import messages
from firmware.link.radio import Radio
from firmware.navigation.estimator import Estimator
from firmware.parts import Parts
from firmware.pilot.pilot import Pilot
from firmware.protocol import dialect, events

_SURFACE_BOAT = const(11)
_ARDUPILOT = const(3)
# MISSION_INT, COMMAND_INT, MAVLINK2, MISSION_FENCE and PARAM_ENCODE_C_CAST.
_CAPABILITIES = const(4 | 8 | 8192 | 16384 | 131072)
_VERSION = const(0x00010000)
# SYS_STATUS sensor bits.
_IMU = const(1 | 2)
_COMPASS = const(4)
_GNSS = const(32)
_LOGGING = const(1 << 24)
_BATTERY = const(1 << 25)
_PREARM = const(1 << 28)

_SHORTEST_PERIOD_MS = const(200)
_DAY_MS = const(86_400_000)
_PERIODS_MS = {
    messages.HEARTBEAT: 1000,
    messages.GLOBAL_POSITION_INT: 500,
    messages.ATTITUDE: 500,
    messages.VFR_HUD: 500,
    messages.NAMED_VALUE_FLOAT: 500,
    messages.SYS_STATUS: 1000,
    messages.GPS_RAW_INT: 1000,
    messages.NAV_CONTROLLER_OUTPUT: 1000,
    messages.MISSION_CURRENT: 1000,
    messages.FENCE_STATUS: 1000,
    messages.BATTERY_STATUS: 2000,
    messages.HOME_POSITION: 5000,
    messages.SYSTEM_TIME: 5000,
}


def unix_us(utc: tuple[int, ...]) -> int:
    """Worked out here because the board's own clock counts from 2000."""
    if not utc:
        return 0
    year, month, day, hour, minute, second = utc
    year, month = (year, month - 3) if month > 2 else (year - 1, month + 9)
    days = 365 * year + year // 4 - year // 100 + year // 400 + (153 * month + 2) // 5 + day - 719469
    return (((days * 24 + hour) * 60 + minute) * 60 + second) * 1_000_000


def _short(value: float) -> int:
    return int(max(-32767, min(32767, value)))


class Telemetry:
    def __init__(self, radio: Radio, parts: Parts, estimator: Estimator, gauge: Gauge, pilot: Pilot) -> None:
        self._radio = radio
        self._parts = parts
        self._estimator = estimator
        self._gauge = gauge
        self._pilot = pilot
        self._uptime_ms = self._turn = 0
        self._announced = (False, -1)
        self._periods_ms = dict(_PERIODS_MS)
        self._due = sorted((50 * place, kind) for place, kind in enumerate(sorted(_PERIODS_MS)))
        self._senders = {
            messages.HEARTBEAT: self._heartbeat,
            messages.GLOBAL_POSITION_INT: self._position,
            messages.ATTITUDE: self._attitude,
            messages.VFR_HUD: self._speeds,
            messages.NAMED_VALUE_FLOAT: self._budget,
            messages.SYS_STATUS: self._health,
            messages.GPS_RAW_INT: self._fix,
            messages.NAV_CONTROLLER_OUTPUT: self._guidance,
            messages.MISSION_CURRENT: self._progress,
            messages.FENCE_STATUS: self._fence,
            messages.BATTERY_STATUS: self._battery,
            messages.HOME_POSITION: self._home,
            messages.SYSTEM_TIME: self._time,
            messages.AUTOPILOT_VERSION: self._version,
        }

    def update(self, dt_ms: int) -> None:
        """News first, then at most one routine message."""
        self._uptime_ms += dt_ms
        pilot, radio = self._pilot, self._radio
        journal = pilot.journal
        if pilot.armed != self._announced[0] or pilot.mode != self._announced[1]:
            self.send(messages.HEARTBEAT)
        if not radio.has_room():
            return
        if journal.unproven:
            self.prove_picture(journal.unproven.pop(0))
        if journal.reached:
            radio.send(messages.MISSION_ITEM_REACHED, journal.reached.pop(0))
        if journal.events:
            code, station = journal.events.pop(0)
            radio.send(messages.STATUSTEXT, events.EVENTS[code][0], events.text_of(code, station).encode())
        if self._due[0][0] <= self._uptime_ms:
            kind = self._due.pop(0)[1]
            self.send(kind)
            self._schedule(kind)

    def send(self, kind: int) -> bool:
        """False if the boat has no such message to give."""
        fields = self._senders[kind]() if kind in self._senders else ()
        if fields:
            self._radio.send(kind, *fields)
        return bool(fields)

    def set_interval(self, kind: int, interval_us: float) -> bool:
        """0 restores the default and -1 turns the message off. The heartbeat stays as it is."""
        if kind not in _PERIODS_MS:
            return False
        if kind != messages.HEARTBEAT:
            wish_ms = _DAY_MS if interval_us < 0 else int(min(interval_us / 1000, _DAY_MS)) or _PERIODS_MS[kind]
            self._periods_ms[kind] = max(wish_ms, _SHORTEST_PERIOD_MS)
            self._due = [entry for entry in self._due if entry[1] != kind]
            self._schedule(kind)
        return True

    def prove_picture(self, station: int) -> bool:
        """CAMERA_FEEDBACK, with the station as its picture index. False if this trip has no picture of it."""
        position = self._pilot.journal.picture_at(station)
        if position is not None:
            self._radio.send(
                messages.CAMERA_FEEDBACK,
                unix_us(self._parts.gnss.utc), position[0], position[1], 0, 0, 0, -90, 0, 0, station, 0, 0, 0,
            )  # fmt: skip
        return position is not None

    def _schedule(self, kind: int) -> None:
        self._due.append((self._uptime_ms + self._periods_ms[kind], kind))
        self._due.sort()

    def _clock(self) -> int:
        return self._uptime_ms & 0xFFFFFFFF

    def _heartbeat(self) -> tuple:
        pilot = self._pilot
        self._announced = (pilot.armed, pilot.mode)
        state = 3 if not pilot.armed else 5 if pilot.adrift else 4  # standby, critical, active
        return pilot.mode, _SURFACE_BOAT, _ARDUPILOT, 129 if pilot.armed else 1, state, 3

    def _position(self) -> tuple:
        estimator = self._estimator
        if not estimator.located:
            return ()
        lat_e7, lon_e7 = estimator.position_e7()
        north, east = _short(estimator.north_mps * 100), _short(estimator.east_mps * 100)
        heading = int(degrees(estimator.heading_rad) * 100) % 36000
        return self._clock(), lat_e7, lon_e7, self._parts.gnss.height_mm, 0, north, east, 0, heading

    def _attitude(self) -> tuple:
        estimator = self._estimator
        return self._clock(), estimator.roll_rad, estimator.pitch_rad, estimator.heading_rad, 0, 0, estimator.yaw_rad_s

    def _speed_mps(self) -> float:
        return sqrt(self._estimator.north_mps**2 + self._estimator.east_mps**2)

    def _speeds(self) -> tuple:
        parts, speed = self._parts, self._speed_mps()
        throttle = int(50 * abs(parts.left.duty + parts.right.duty))
        return speed, speed, parts.gnss.height_mm / 1000, 0, int(degrees(self._estimator.heading_rad)) % 360, throttle

    def _budget(self) -> tuple:
        self._turn = (self._turn + 1) % 4
        budget = self._pilot.budget
        name, value = (
            (dialect.ENERGY_LEFT, self._gauge.left_wh()),
            (dialect.ENERGY_HOME, budget.home_wh),
            (dialect.ENERGY_TRIP, budget.trip_wh),
            (dialect.HOME_BECAUSE, self._pilot.home_because),
        )[self._turn]
        return self._clock(), value, name.encode()

    def _power(self) -> tuple[int, int, int]:
        """Millivolts, centiamps and per cent left, or the protocol's values for unknown."""
        battery = self._parts.battery
        if not battery.healthy:
            return 0xFFFF, -1, -1
        return min(int(battery.volts * 1000), 0xFFFE), _short(battery.amps * 100), round(100 * self._gauge.charge())

    def _health(self) -> tuple:
        parts = self._parts
        fitted = _IMU | _COMPASS | _GNSS | _LOGGING | _BATTERY | _PREARM
        healthy = (
            _IMU * parts.imu.healthy
            | _COMPASS * parts.compass.healthy
            | _GNSS * parts.gnss.healthy
            | _LOGGING * (parts.camera.state != camera.ABSENT)
            | _BATTERY * parts.battery.healthy
            | _PREARM * (parts.left.ready and parts.right.ready)
        )
        millivolts, centiamps, percent = self._power()
        return fitted, fitted, healthy, 0, millivolts, centiamps, 0, 0, 0, 0, 0, 0, percent

    def _fix(self) -> tuple:
        gnss = self._parts.gnss
        fix_type = 3 if gnss.healthy else 2 if gnss.fix_type in (2, 3, 4) else 1
        course = int(degrees(atan2(gnss.east_mps, gnss.north_mps)) * 100) % 36000
        return (
            self._uptime_ms * 1000, gnss.lat_e7, gnss.lon_e7, gnss.height_mm, gnss.pdop_e2, 0xFFFF,
            _short(self._speed_mps() * 100), course, fix_type, gnss.satellites, 0, int(gnss.error_m * 1000),
        )  # fmt: skip

    def _guidance(self) -> tuple:
        guidance = self._pilot.guidance
        bearing = int(degrees(guidance.bearing_rad()))
        return 0, 0, 0, 0, guidance.cross_track_m, bearing, bearing, _short(guidance.distance_m())

    def _progress(self) -> tuple:
        pilot = self._pilot
        last = pilot.chart.mission.count - 1
        if last < 1:
            return 0, 0xFFFF, 1, 0
        sailing = pilot.armed and pilot.mode == dialect.AUTO
        state = 5 if pilot.auto.finished else 3 if sailing else 4 if pilot.auto.index > 1 else 2
        return pilot.auto.index, last, state, 1 if sailing else 2

    def _fence(self) -> tuple:
        lookout = self._pilot.lookout
        return 0, lookout.breaches & 0xFFFF, int(lookout.breached), 3 if lookout.breaches else 0

    def _battery(self) -> tuple:
        millivolts, centiamps, percent = self._power()
        gauge = self._gauge
        return gauge.used_mah, gauge.used_j // 100, 32767, millivolts, b"\xff" * 18, centiamps, 0, 1, 1, percent

    def _home(self) -> tuple:
        """Until the boat is armed, home is where it lies."""
        home = self._pilot.chart.home_e7 or (self._estimator.position_e7() if self._estimator.located else ())
        return home + (self._parts.gnss.height_mm, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0) if home else ()

    def _time(self) -> tuple:
        return unix_us(self._parts.gnss.utc), self._clock()

    def _version(self) -> tuple:
        return _CAPABILITIES, int.from_bytes(machine.unique_id(), "big"), _VERSION, 0, 0, 0, 0, 0, b""
