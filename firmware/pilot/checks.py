"""What keeps the boat from arming, or from a mode. Each check gives an event code, or 0 if all is well."""

from firmware.drivers import camera
from firmware.gauge import Gauge
from firmware.navigation.items import Items
from firmware.parts import Parts
from firmware.pilot.auto import is_station
from firmware.protocol import dialect, events
from firmware.protocol.parameters import ESC_ONE_WAY, ESC_UNCONFIRMED, POWER_CURVE


def against_arming(settings: dict[str, float], parts: Parts) -> int:
    if settings["ESC_MODE"] == ESC_UNCONFIRMED:
        return events.ESC_MODE_UNSET
    return 0 if parts.left.ready and parts.right.ready else events.ESC_STARTING


def against_navigating(parts: Parts) -> int:
    if not parts.gnss.healthy:
        return events.NO_FIX
    if not parts.compass.healthy:
        return events.NO_COMPASS
    return 0 if parts.imu.healthy else events.NO_IMU


def against_mode(mode: int, settings: dict[str, float], parts: Parts, gauge: Gauge, mission: Items) -> int:
    if mode in (dialect.MANUAL, dialect.HOLD):
        return 0
    if settings["ESC_MODE"] == ESC_ONE_WAY:
        return events.ESC_ONE_WAY
    return against_navigating(parts) or (_against_auto(settings, parts, gauge, mission) if mode == dialect.AUTO else 0)


def _against_auto(settings: dict[str, float], parts: Parts, gauge: Gauge, mission: Items) -> int:
    if mission.count < 2:
        return events.NO_MISSION
    if not parts.battery.healthy:
        return events.NO_BATTERY_MONITOR
    if not settings[POWER_CURVE[1]]:
        return events.NO_POWER_CURVE
    if gauge.left_wh() <= 0:
        return events.BATTERY_EMPTY
    if any(is_station(mission.get(index)) for index in range(1, mission.count)):
        if parts.camera.state == camera.ABSENT:
            return events.NO_CAMERA
        if not parts.card.mount():
            return events.NO_CARD
    return 0
