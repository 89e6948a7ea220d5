"""What the boat reports, and how often: about 500 bytes a second."""

from math import atan2, degrees, sqrt

import machine
from micropython import const

from firmware.drivers import camera
from firmware.gauge import Gauge
from firmware.link import messages
from firmware.link.radio import Radio
from firmware.navigation.estimator import Estimator
from firmware.parts import Parts
from firmware.pilot.checks import against_arming
from firmware.pilot.pilot import Pilot
from firmware.protocol import dialect, events

_SURFACE_BOAT = const(11)
_ARDUPILOT = const(3)
# MISSION_INT, COMMAND_INT, FTP, SET_POSITION_TARGET_GLOBAL_INT, COMPASS_CALIBRATION, MAVLINK2, MISSION_FENCE and
# PARAM_ENCODE_C_CAST.
_CAPABILITIES = const(4 | 8 | 32 | 256 | 4096 | 8192 | 16384 | 131072)
_VERSION = const(0x00010000)
# SYS_STATUS sensor bits.
_IMU = const(1 | 2)
_COMPASS = const(4)
_GNSS = const(32)
_FENCE = const(1 << 20)
_LOGGING = const(1 << 24)
_BATTERY = const(1 << 25)
_PREARM = const(1 << 28)

_SHORTEST_PERIOD_MS = const(200)
_NEVER_MS = const(86_400_000)
_WRAP_MS = const(1_000_000_000)  # eleven days, which keeps the clock a small integer
_NO_STREAM = const(255)
# The message, its usual period in tenths of a second (0 if only on request), and ArduPilot's stream for it.
_ROUTINE = bytes((
    messages.HEARTBEAT, 10, _NO_STREAM,
    messages.GLOBAL_POSITION_INT, 5, 6,
    messages.ATTITUDE, 5, 10,
    messages.VFR_HUD, 5, 11,
    messages.NAMED_VALUE_FLOAT, 4, _NO_STREAM,
    messages.SYS_STATUS, 10, 2,
    messages.GPS_RAW_INT, 10, 2,
    messages.NAV_CONTROLLER_OUTPUT, 10, 2,
    messages.MISSION_CURRENT, 10, 2,
    messages.FENCE_STATUS, 10, 2,
    messages.BATTERY_STATUS, 20, 12,
    messages.HOME_POSITION, 50, _NO_STREAM,
    messages.SYSTEM_TIME, 50, 12,
    messages.EXTENDED_SYS_STATE, 0, _NO_STREAM,
))  # fmt: skip
_MOTION = (
    messages.ATTITUDE,
    messages.GLOBAL_POSITION_INT,
    messages.VFR_HUD,
    messages.GPS_RAW_INT,
    messages.HOME_POSITION,
    messages.SYSTEM_TIME,
)
_HEALTH = (messages.SYS_STATUS, messages.BATTERY_STATUS, messages.AUTOPILOT_VERSION)
_NAMES = (dialect.ENERGY_LEFT, dialect.ENERGY_HOME, dialect.ENERGY_TRIP, dialect.HOME_BECAUSE, dialect.TROUBLE)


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


def _centidegrees(angle_rad: float) -> int:
    return int(degrees(angle_rad) * 100) % 36000


class Telemetry:
    def __init__(
        self, radio: Radio, settings: dict[str, float], parts: Parts, estimator: Estimator, gauge: Gauge, pilot: Pilot
    ) -> None:
        self._radio = radio
        self._settings = settings
        self._parts = parts
        self._estimator = estimator
        self._gauge = gauge
        self._pilot = pilot
        self.uptime_ms = self._next_ms = self._turn = 0
        self._fitted = _FENCE | _PREARM
        self._announced = -1  # the mode and the arming in the last heartbeat
        self._periods_ms = [100 * _ROUTINE[at] or _NEVER_MS for at in range(1, len(_ROUTINE), 3)]
        self._due_ms = [50 * row if period < _NEVER_MS else period for row, period in enumerate(self._periods_ms)]

    def update(self, dt_ms: int) -> None:
        """News first, then at most one routine message."""
        self.uptime_ms += dt_ms
        pilot, radio = self._pilot, self._radio
        journal = pilot.journal
        if 2 * pilot.mode + pilot.armed != self._announced:
            self._announced = 2 * pilot.mode + pilot.armed
            self.send(messages.HEARTBEAT)
        if not radio.has_room():
            return
        if journal.unproven:
            self.prove_picture(journal.unproven.pop(0))
        if journal.reached:
            radio.send(messages.MISSION_ITEM_REACHED, journal.reached.pop(0))
        if journal.events:
            code, station = journal.events.pop(0)
            radio.send(messages.STATUSTEXT, events.severity_of(code), events.text_of(code, station).encode())
        if self._next_ms <= self.uptime_ms:
            row = self._due_ms.index(self._next_ms)
            self.send(_ROUTINE[3 * row])
            # A late message does not put off the next, so the rate holds through slow passes.
            self._schedule(row, max(self._next_ms + self._periods_ms[row], self.uptime_ms))

    def send(self, kind: int) -> bool:
        """False if the boat has no such message to give."""
        fields = self._motion(kind) if kind in _MOTION else self._health(kind) if kind in _HEALTH else self._work(kind)
        if fields:
            self._radio.send_fields(kind, fields)
        return bool(fields)

    def set_interval(self, kind: int, interval_us: float) -> bool:
        """0 restores the default and -1 turns the message off. The heartbeat stays as it is."""
        for row in range(1, len(self._due_ms)):
            if _ROUTINE[3 * row] == kind:
                wish_ms = _NEVER_MS if interval_us < 0 else int(interval_us / 1000) or 100 * _ROUTINE[3 * row + 1]
                self._periods_ms[row] = max(wish_ms or _NEVER_MS, _SHORTEST_PERIOD_MS)
                # A message that is asked for again and again keeps its turn.
                self._schedule(row, self._due_ms[row] if 0 < wish_ms < _NEVER_MS else self.uptime_ms + _NEVER_MS)
                return True
        return kind == messages.HEARTBEAT

    def set_stream(self, stream: int, rate_hz: int) -> None:
        """Stream 0 is all of them. Stations ask for more than the radio carries, so none beats its usual rate."""
        for at in range(0, len(_ROUTINE), 3):
            if _ROUTINE[at + 2] != _NO_STREAM and stream in (0, _ROUTINE[at + 2]):
                self.set_interval(
                    _ROUTINE[at], max(1_000_000 // rate_hz, 100_000 * _ROUTINE[at + 1]) if rate_hz else -1
                )

    def prove_picture(self, station: int) -> bool:
        """CAMERA_FEEDBACK, with the station as its picture index. False if this trip has no picture of it."""
        position = self._pilot.journal.picture_at(station)
        if position is not None:
            self._radio.send(
                messages.CAMERA_FEEDBACK,
                unix_us(self._parts.gnss.utc), position[0], position[1], 0, 0, 0, -90, 0, 0, station, 0, 0, 0,
            )  # fmt: skip
        return position is not None

    def _schedule(self, row: int, latest_ms: int) -> None:
        self._due_ms[row] = min(self.uptime_ms + self._periods_ms[row], latest_ms)
        self._next_ms = min(self._due_ms)

    def _motion(self, kind: int) -> tuple:
        estimator, gnss, clock_ms = self._estimator, self._parts.gnss, self.uptime_ms % _WRAP_MS
        if kind == messages.ATTITUDE:
            return clock_ms, estimator.roll_rad, estimator.pitch_rad, estimator.heading_rad, 0, 0, estimator.yaw_rad_s
        if kind == messages.GLOBAL_POSITION_INT and estimator.located:
            lat_e7, lon_e7 = estimator.position_e7()
            north, east = _short(estimator.north_mps * 100), _short(estimator.east_mps * 100)
            return clock_ms, lat_e7, lon_e7, gnss.height_mm, 0, north, east, 0, _centidegrees(estimator.heading_rad)
        if kind == messages.VFR_HUD:
            speed = sqrt(estimator.north_mps**2 + estimator.east_mps**2)
            throttle = int(50 * abs(self._parts.left.duty + self._parts.right.duty))
            return speed, speed, gnss.height_mm / 1000, 0, _centidegrees(estimator.heading_rad) // 100, throttle
        if kind == messages.GPS_RAW_INT:
            return (
                clock_ms * 1000, gnss.lat_e7, gnss.lon_e7, gnss.height_mm, gnss.pdop_e2, 0xFFFF,
                _short(100 * sqrt(gnss.north_mps**2 + gnss.east_mps**2)),
                _centidegrees(atan2(gnss.east_mps, gnss.north_mps)),
                3 if gnss.healthy else 2 if 2 <= gnss.fix_type <= 4 else 1,
                gnss.satellites, 0, int(gnss.error_m * 1000),
            )  # fmt: skip
        if kind == messages.HOME_POSITION:
            # Until the boat is armed, home is where it lies.
            home = self._pilot.chart.home_e7 or (estimator.position_e7() if estimator.located else ())
            return home and home + (gnss.height_mm, 0, 0, 0, 1) + (0,) * 6
        return (unix_us(gnss.utc), clock_ms) if kind == messages.SYSTEM_TIME else ()

    def _health(self, kind: int) -> tuple:
        parts, gauge = self._parts, self._gauge
        if kind == messages.AUTOPILOT_VERSION:
            return _CAPABILITIES, int.from_bytes(machine.unique_id(), "big"), _VERSION, 0, 0, 0, 0, 0, b""
        battery, percent = parts.battery, round(100 * gauge.charge())
        millivolts = min(int(battery.volts * 1000), 0xFFFE) if battery.healthy else 0xFFFF
        centiamps = _short(battery.amps * 100) if battery.healthy else -1
        if kind == messages.BATTERY_STATUS:
            return gauge.used_mah, gauge.used_j // 100, 32767, millivolts, b"\xff" * 18, centiamps, 0, 1, 1, percent
        fenced = self._settings["FENCE_ENABLE"] and self._pilot.chart.items(dialect.FENCE).count
        healthy = (
            _IMU * parts.imu.healthy
            | _COMPASS * (parts.compass.healthy and self._estimator.compass_good)
            | _GNSS * parts.gnss.healthy
            | _FENCE * (not self._pilot.lookout.breached)
            | _LOGGING * (parts.camera.state != camera.ABSENT)
            | _BATTERY * battery.healthy
            | _PREARM * (not against_arming(self._settings, parts))
        )
        # A part that has never answered is not fitted, which is no fault.
        fitted = self._fitted = self._fitted | healthy | _COMPASS * parts.compass.healthy
        enabled = fitted if fenced else fitted ^ _FENCE
        return fitted, enabled, healthy, 0, millivolts, centiamps, 0, 0, 0, 0, 0, 0, percent

    def _work(self, kind: int) -> tuple:
        pilot = self._pilot
        if kind == messages.HEARTBEAT:
            state = 5 if pilot.trouble else 4 if pilot.armed else 3  # critical, active, standby
            return pilot.mode, _SURFACE_BOAT, _ARDUPILOT, 129 if pilot.armed else 1, state, 3
        if kind == messages.NAMED_VALUE_FLOAT:
            turn = self._turn = (self._turn + 1) % len(_NAMES)
            values = (pilot.budget.home_wh, pilot.budget.trip_wh, pilot.home_because, pilot.trouble)
            return self.uptime_ms % _WRAP_MS, values[turn - 1] if turn else self._gauge.left_wh(), _NAMES[turn].encode()
        if kind == messages.NAV_CONTROLLER_OUTPUT:
            guidance = pilot.guidance
            bearing = int(degrees(guidance.bearing_rad()))
            return 0, 0, 0, 0, guidance.cross_track_m, bearing, bearing, _short(guidance.distance_m())
        if kind == messages.MISSION_CURRENT:
            last, sailing = pilot.chart.mission.count - 1, pilot.armed and pilot.mode == dialect.AUTO
            state = 5 if pilot.auto.finished else 3 if sailing else 4 if pilot.auto.index > 1 else 2
            return (pilot.auto.index, last, state, 1 if sailing else 2) if last > 0 else (0, 0xFFFF, 1, 0)
        if kind == messages.FENCE_STATUS:
            lookout = pilot.lookout
            return 0, lookout.breaches & 0xFFFF, int(lookout.breached), 3 if lookout.breaches else 0
        # Stations offer "go to" only to a vehicle that is "in the air".
        return (0, 2 if pilot.armed else 1) if kind == messages.EXTENDED_SYS_STATE else ()
