"""One request to the boat, repeated until it is answered. Each is a small state machine with a named result."""

import math
from collections.abc import Sequence
from enum import Enum

from pymavlink.dialects.v20 import ardupilotmega as mavlink

from groundstation.link.boat_state import Message
from groundstation.link.items import Item
from groundstation.link.radio import BOAT, Radio


class Result(Enum):
    PENDING = "pending"
    DONE = "done"
    REFUSED = "refused"
    SILENT = "silent"


class Exchange:
    """`what` names it in an error, and `why` explains a refusal."""

    repeat_s = 0.6
    patience_s = 20.0

    def __init__(self, what: str) -> None:
        self.what, self.why = what, ""
        self._result = Result.PENDING
        self._sent_s = -math.inf
        self._progress_s: float | None = None

    def step(self, radio: Radio, messages: Sequence[Message]) -> Result:
        if self._progress_s is None:
            self._progress_s = radio.now_s
        else:
            for message in messages:
                if self._result is Result.PENDING:
                    self._take(radio, message)
        if self._result is Result.PENDING and radio.now_s - self._progress_s > self.patience_s:
            self._result = Result.SILENT
        if self._result is Result.PENDING and radio.now_s - self._sent_s >= self.repeat_s:
            self._sent_s = radio.now_s
            self._send(radio)
        return self._result

    def _send(self, radio: Radio) -> None:
        raise NotImplementedError

    def _take(self, radio: Radio, message: Message) -> None:
        raise NotImplementedError


class Command(Exchange):
    """With a position it goes as COMMAND_INT, since a float would round it by a metre."""

    def __init__(
        self, what: str, command: int, p1: float = 0, p2: float = 0, position: tuple[float, float] = (0, 0)
    ) -> None:
        super().__init__(what)
        self._command, self._parameters, self._position = command, (p1, p2, 0, 0), position
        self._sends = 0

    def _send(self, radio: Radio) -> None:
        if any(self._position):
            x, y = (round(degrees * 1e7) for degrees in self._position)
            radio.mav.command_int_send(*BOAT, mavlink.MAV_FRAME_GLOBAL, self._command, 0, 0, *self._parameters, x, y, 0)
        else:
            radio.mav.command_long_send(*BOAT, self._command, min(self._sends, 255), *self._parameters, 0, 0, 0)
        self._sends += 1

    def _take(self, radio: Radio, message: Message) -> None:
        if message.get_type() == "COMMAND_ACK" and message.command == self._command and radio.is_for_us(message):
            self._result = Result.DONE if message.result == mavlink.MAV_RESULT_ACCEPTED else Result.REFUSED


class Request(Command):
    """Done only when the message itself has come, since it can be lost where its acknowledgement is not."""

    def __init__(self, what: str, message_id: int, index: int = 0) -> None:
        super().__init__(what, mavlink.MAV_CMD_REQUEST_MESSAGE, message_id, index)
        self._message_id, self._index = message_id, index

    def _take(self, radio: Radio, message: Message) -> None:
        if message.get_msgId() == self._message_id and getattr(message, "img_idx", 0) == self._index:
            self._result = Result.DONE
        elif message.get_type() == "COMMAND_ACK" and message.result != mavlink.MAV_RESULT_ACCEPTED:
            super()._take(radio, message)


class ReadParameters(Exchange):
    """Asks for the list, then for the gaps in it. The values land in `radio.boat.parameters`."""

    def __init__(self) -> None:
        super().__init__("the request for its parameters")
        self._missing: set[int] | None = None

    def _send(self, radio: Radio) -> None:
        if self._missing is None:
            radio.mav.param_request_list_send(*BOAT)
        for index in sorted(self._missing or ())[:16]:
            radio.mav.param_request_read_send(*BOAT, b"", index)

    def _take(self, radio: Radio, message: Message) -> None:
        if message.get_type() == "PARAM_VALUE":
            if self._missing is None:
                self._missing = set(range(message.param_count))
            self._missing.discard(message.param_index)
            self._sent_s = self._progress_s = radio.now_s
            if not self._missing:
                self._result = Result.DONE


class SetParameter(Exchange):
    def __init__(self, name: str, value: float) -> None:
        super().__init__(f"the setting {name} = {value:g}")
        self._name, self._value = name, value
        self._other_answers = 0

    def _send(self, radio: Radio) -> None:
        radio.mav.param_set_send(*BOAT, self._name.encode(), self._value, mavlink.MAV_PARAM_TYPE_REAL32)

    def _take(self, radio: Radio, message: Message) -> None:
        if message.get_type() != "PARAM_VALUE" or message.param_id != self._name:
            return
        if same_value(message.param_value, self._value):
            self._result = Result.DONE
            return
        # One answer with the old value may be a straggler from reading the list.
        self._other_answers += 1
        if self._other_answers == 3:
            self._result, self.why = Result.REFUSED, f"it keeps {message.param_value:g}"


def same_value(aboard: float, wanted: float) -> bool:
    """To the precision of the 32-bit float that it travelled in."""
    return math.isclose(aboard, wanted, rel_tol=1e-6, abs_tol=1e-9)


class Upload(Exchange):
    """The boat asks for each item in turn, and asks again for any that is lost."""

    repeat_s = 1.5
    _ATTEMPTS = 5

    def __init__(self, what: str, kind: int, items: Sequence[Item]) -> None:
        super().__init__(what)
        self._kind, self._items = kind, items
        self._attempts = 0
        self.sent = 0

    def _send(self, radio: Radio) -> None:
        if self.sent:
            self._send_item(radio, self.sent - 1)
        else:
            radio.mav.mission_count_send(*BOAT, len(self._items), self._kind)

    def _send_item(self, radio: Radio, index: int) -> None:
        command, frame, p1, p2, x, y, z = self._items[index]
        radio.mav.mission_item_int_send(*BOAT, index, frame, command, 0, 1, p1, p2, 0, 0, x, y, z, self._kind)

    def _take(self, radio: Radio, message: Message) -> None:
        name = message.get_type()
        if name not in ("MISSION_REQUEST", "MISSION_REQUEST_INT", "MISSION_ACK"):
            return
        if message.mission_type != self._kind or not radio.is_for_us(message):
            return
        if name != "MISSION_ACK":
            if message.seq < len(self._items):
                if message.seq >= self.sent:
                    self._progress_s = radio.now_s
                self.sent, self._sent_s = message.seq + 1, radio.now_s
                self._send_item(radio, message.seq)
        elif message.type == mavlink.MAV_MISSION_ACCEPTED:
            if self.sent == len(self._items):
                self._result = Result.DONE
        elif message.type == mavlink.MAV_MISSION_OPERATION_CANCELLED and self._attempts < self._ATTEMPTS:
            self.sent, self._sent_s, self._attempts = 0, -math.inf, self._attempts + 1
        else:
            verdict = mavlink.enums["MAV_MISSION_RESULT"].get(message.type)
            self._result, self.why = Result.REFUSED, verdict.name if verdict else f"result {message.type}"
