"""What keeps the boat from arming, or from a mode. Each check gives an event code, or 0 if all is well."""

from firmware.drivers import camera
from firmware.gauge import Gauge
from firmware.navigation.estimator import Estimator
from firmware.navigation.items import Items, is_station
from firmware.parts import Parts
from firmware.protocol import events
from firmware.protocol.parameters import ESC_ONE_WAY, ESC_UNCONFIRMED, POWER_CURVE


def against_arming(settings: dict[str, float], parts: Parts) -> int:
    if parts.fault:
        return events.BAD_PIN_MAP
    if settings["ESC_MODE"] == ESC_UNCONFIRMED:
        return events.ESC_MODE_UNSET
    return 0 if parts.left.ready and parts.right.ready else events.ESC_STARTING


def against_navigating(settings: dict[str, float], parts: Parts, estimator: Estimator, patient: bool) -> int:
    """A heading that the compass once gave is enough to come home on. With `patient`, a fix may come later."""
    if settings["ESC_MODE"] == ESC_ONE_WAY:
        return events.ESC_ONE_WAY
    if not (parts.gnss.healthy or (patient and estimator.located)):
        return events.NO_FIX
    if not estimator.has_heading:
        return events.NO_COMPASS
    return 0 if parts.imu.healthy or patient else events.NO_IMU


def against_setting_out(settings: dict[str, float], parts: Parts, estimator: Estimator, gauge: Gauge) -> int:
    if not (estimator.compass_good and parts.compass.healthy):
        return events.NO_COMPASS
    if not (parts.battery.healthy or (estimator.afloat and gauge.known())):
        return events.NO_BATTERY_MONITOR
    if not settings[POWER_CURVE[1]]:
        return events.NO_POWER_CURVE
    return events.BATTERY_EMPTY if gauge.left_wh() <= 0 else 0


def against_mission(parts: Parts, mission: Items) -> int:
    if mission.count < 2:
        return events.NO_MISSION
    if any(is_station(mission.get(index)) for index in range(1, mission.count)):
        if not parts.shutter and parts.camera.state == camera.ABSENT:
            return events.NO_CAMERA
        if not parts.card.has_room():
            return events.NO_CARD
        if parts.winch.jammed:
            return events.WINCH_NOT_UP
    return 0
