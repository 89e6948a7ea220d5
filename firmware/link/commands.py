"""Commands, mode changes and the joystick. A repeated command never acts twice."""

from micropython import const

from firmware.link import messages
from firmware.link.radio import Radio
from firmware.link.telemetry import Telemetry
from firmware.navigation.estimator import Estimator
from firmware.pilot.pilot import Pilot
from firmware.protocol import dialect, events
from firmware.protocol.parameters import checked

_ACCEPTED = const(0)
_DENIED = const(2)
_UNSUPPORTED = const(3)
_FAILED = const(4)

_SET_MODE = const(176)
_SET_HOME = const(179)
_SET_CURRENT_ITEM = const(224)
_START_MISSION = const(300)
_ARM = const(400)
_GET_HOME = const(410)
_SET_INTERVAL = const(511)
_REQUEST_MESSAGE = const(512)
_REQUEST_CAPABILITIES = const(520)
_SEND_BANNER = const(42428)

_AXIS_UNUSED = const(32767)
_CHANNEL_UNCHANGED = const(65535)


def _number(value: float) -> float:
    """Unused parameters may be NaN, which int() would raise on."""
    return value if -1e9 < value < 1e9 else 0.0


def _channel(width_us: int) -> "float | None":
    return None if width_us == _CHANNEL_UNCHANGED else (width_us - 1500) / 500 if 800 <= width_us <= 2200 else 0.0


class Commands:
    def __init__(self, radio: Radio, telemetry: Telemetry, estimator: Estimator, pilot: Pilot) -> None:
        self._radio = radio
        self._telemetry = telemetry
        self._estimator = estimator
        self._pilot = pilot

    def take(self, kind: int, sender: tuple[int, int], fields: tuple) -> None:
        pilot = self._pilot
        if kind in (messages.COMMAND_LONG, messages.COMMAND_INT):
            if kind == messages.COMMAND_INT:
                position = fields[4:6]
            else:
                position = (int(_number(fields[4]) * 1e7), int(_number(fields[5]) * 1e7))
            result = self._obey(fields[7], _number(fields[0]), _number(fields[1]), position)
            self._radio.send(messages.COMMAND_ACK, fields[7], result, 0, 0, sender[0], sender[1])
        elif kind == messages.SET_MODE:
            result = self._explained(pilot.set_mode(fields[0]))
            self._radio.send(messages.COMMAND_ACK, kind, result, 0, 0, sender[0], sender[1])
        elif kind == messages.MISSION_SET_CURRENT:
            self._go_to_item(fields[0])
        elif kind == messages.AUTOPILOT_VERSION_REQUEST:
            self._telemetry.send(messages.AUTOPILOT_VERSION)
        elif kind == messages.MANUAL_CONTROL:
            steering, throttle = (None if axis == _AXIS_UNUSED else axis / 1000 for axis in fields[1:3])
            pilot.sticks.move(throttle, steering)
        elif kind == messages.RC_CHANNELS_OVERRIDE:
            pilot.sticks.move(_channel(fields[2]), _channel(fields[0]))

    def _obey(self, command: int, first: float, second: float, position_e7: tuple[int, int]) -> int:
        pilot, telemetry = self._pilot, self._telemetry
        if command == _ARM:
            if first == 0:
                pilot.disarm()
                return _ACCEPTED
            return self._explained(pilot.arm()) if first == 1 else _DENIED
        if command == _SET_MODE:
            return self._explained(pilot.set_mode(int(second)))
        if command == _START_MISSION:
            return _DENIED if first or second else self._explained(pilot.set_mode(dialect.AUTO))
        if command == dialect.RETURN:
            return self._explained(pilot.set_mode(dialect.RTL))
        if command == dialect.CHANGE_SPEED:
            done = checked("NAV_SPEED_MPS", second) is not None
            if done:
                pilot.auto.speed_mps = second
        elif command == _SET_HOME:
            done = self._set_home(position_e7 if first != 1 else None)
        elif command == _SET_CURRENT_ITEM:
            done = self._go_to_item(int(first))
        elif command == _GET_HOME:
            done = telemetry.send(messages.HOME_POSITION)
        elif command == _SET_INTERVAL:
            done = telemetry.set_interval(int(first), second)
        elif command == _REQUEST_MESSAGE and first == messages.CAMERA_FEEDBACK:
            done = telemetry.prove_picture(int(second))
        elif command == _REQUEST_MESSAGE:
            return _ACCEPTED if telemetry.send(int(first)) else _UNSUPPORTED
        elif command == _REQUEST_CAPABILITIES:
            done = telemetry.send(messages.AUTOPILOT_VERSION)
        elif command == _SEND_BANNER:
            pilot.journal.say(events.STARTED)
            done = True
        else:
            return _UNSUPPORTED
        return _ACCEPTED if done else _DENIED

    def _explained(self, refusal: int) -> int:
        if refusal:
            self._pilot.journal.say(refusal)
        return _FAILED if refusal else _ACCEPTED

    def _set_home(self, position_e7: "tuple[int, int] | None") -> bool:
        if position_e7 is None and self._estimator.located:
            position_e7 = self._estimator.position_e7()
        if position_e7 is None or not any(position_e7):
            return False
        if abs(position_e7[0]) > 900_000_000 or abs(position_e7[1]) > 1_800_000_000:
            return False
        self._pilot.chart.set_home(position_e7)
        return self._telemetry.send(messages.HOME_POSITION)

    def _go_to_item(self, index: int) -> bool:
        if not 0 <= index < self._pilot.chart.mission.count:
            return False
        self._pilot.go_to_item(max(index, 1))
        return self._telemetry.send(messages.MISSION_CURRENT)
