"""Hands each message from the radio to the part of the protocol that deals with it."""

from firmware.gauge import Gauge
from firmware.link import messages
from firmware.link.commands import Commands
from firmware.link.missions import Missions
from firmware.link.parameters import Parameters
from firmware.link.radio import Radio
from firmware.link.telemetry import Telemetry, unix_us
from firmware.navigation.estimator import Estimator
from firmware.parts import Parts
from firmware.pilot.pilot import Pilot
from firmware.settings import Settings

TYPE_CHECKING = False
if TYPE_CHECKING:
    from firmware.link.ftp import Ftp

_MISSION_MESSAGES = (
    messages.MISSION_ITEM,
    messages.MISSION_ITEM_INT,
    messages.MISSION_REQUEST,
    messages.MISSION_REQUEST_INT,
    messages.MISSION_REQUEST_LIST,
    messages.MISSION_COUNT,
    messages.MISSION_CLEAR_ALL,
    messages.MISSION_ACK,
)
_PARAMETER_MESSAGES = (messages.PARAM_REQUEST_LIST, messages.PARAM_REQUEST_READ, messages.PARAM_SET)


class Link:
    def __init__(self, settings: Settings, parts: Parts, estimator: Estimator, gauge: Gauge, pilot: Pilot) -> None:
        self._radio = Radio(parts.radio, pilot.journal)
        self._parts = parts
        self._pilot = pilot
        self._telemetry = Telemetry(self._radio, settings.values, parts, estimator, gauge, pilot)
        self._commands = Commands(self._radio, self._telemetry, settings, parts, estimator, pilot)
        self._parameters = Parameters(self._radio, settings, pilot)
        self._missions = Missions(self._radio, settings.values, pilot)
        self._ftp: Ftp | None = None

    def listen(self, dt_s: float) -> None:
        for kind, sender, fields, signed in self._radio.receive(dt_s):
            if not self._radio.admits(kind, fields, signed):
                continue
            if kind in _MISSION_MESSAGES:
                self._missions.take(kind, sender, fields)
            elif kind in _PARAMETER_MESSAGES:
                self._parameters.take(kind, fields)
            elif kind == messages.FILE_TRANSFER_PROTOCOL:
                if self._ftp is None:
                    from firmware.link.ftp import Ftp

                    self._ftp = Ftp(self._radio, self._parts, self._pilot)
                self._ftp.take(sender, fields[3])
            else:
                self._commands.take(kind, sender, fields)

    def report(self, dt_ms: int) -> None:
        signing = self._radio.signing
        if signing:
            signing.update(dt_ms, self._pilot.armed)
            if not signing.dated and self._parts.gnss.utc:
                signing.date(unix_us(self._parts.gnss.utc))
        self._commands.update(dt_ms)
        self._missions.update(dt_ms)
        self._telemetry.update(dt_ms)
        self._parameters.update(dt_ms)
        if self._ftp:
            self._ftp.update(dt_ms)
