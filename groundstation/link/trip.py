"""One battery's trip as the ground station sees it: a state machine, stepped with bytes and a clock."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import StrEnum

from pymavlink.dialects.v20 import ardupilotmega as mavlink

from firmware.protocol import dialect, events
from groundstation.link.boat_state import Message
from groundstation.link.exchanges import Command, Exchange, Request, Result, SetParameter, Upload
from groundstation.link.items import Item
from groundstation.link.radio import Radio

_LAUNCH_PATIENCE_S = 8.0  # a refusal may pass: the ESCs take three seconds to start
_SILENCE_S = 5.0
_OVERDUE_S = 300.0
_CAME_HOME_BECAUSE = {events.MISSION_DONE: "done", events.BATTERY_LOW: "battery", events.FENCE_BREACHED: "fault"}


class State(StrEnum):
    LOADING = "loading"
    LAUNCHING = "launching"
    SAILING = "sailing"
    LANDING = "landing"
    ENDED = "ended"


@dataclass(frozen=True)
class Orders:
    parameters: Mapping[str, float]
    fence: Sequence[Item]
    mission: Sequence[Item]
    home: tuple[float, float]
    stations: Sequence[int]
    predicted_s: float


def _disarming() -> Command:
    return Command("to disarm", mavlink.MAV_CMD_COMPONENT_ARM_DISARM, 0)


class Trip:
    """Once ENDED, `reason` is one of the store's, and `trouble` tells the operator what to do, if anything."""

    def __init__(self, radio: Radio, orders: Orders) -> None:
        self._radio, self._orders, self.boat = radio, orders, radio.boat
        self._uploads = [
            Upload("the fence", dialect.FENCE, orders.fence),
            Upload("the mission", dialect.MISSION, orders.mission),
        ]
        self._exchanges: list[Exchange] = [
            *([_disarming()] if self.boat.armed else []),
            *(SetParameter(name, value) for name, value in orders.parameters.items()),
            *self._uploads,
            Command("the home position", mavlink.MAV_CMD_DO_SET_HOME, position=orders.home),
        ]
        self._since_s = radio.now_s
        self._launch = (0.0, 0.0, 0)  # the boat's clock, its energy used and its restarts
        self._recalled = self._left_auto = False
        self.state = State.LOADING
        self.reason = self.trouble = ""
        self.duration_s = self.used_wh = 0.0
        self.pictures: dict[int, tuple[float, float]] = {}

    @property
    def progress(self) -> tuple[str, int, int]:
        """The step under way, and how much of it is done."""
        orders = self._orders
        if self.state is State.LOADING:
            return "Uploading", sum(upload.sent for upload in self._uploads), len(orders.fence) + len(orders.mission)
        return "Stations", len(self.pictures), len(orders.stations)

    @property
    def silent(self) -> bool:
        return self._radio.now_s - (self.boat.heard_s or 0) > _SILENCE_S

    def recall(self) -> None:
        """The operator wants the boat back, or kept ashore."""
        if self.state is State.LOADING:
            self.end("interrupted")
        elif self.state is State.LAUNCHING:
            self._land("interrupted")
        elif self.state is State.SAILING:
            self._recalled = True

    def abandon(self) -> None:
        """The operator will not wait."""
        if self.state is not State.ENDED:
            obeyed = "is on its way home" if self.boat.mode == dialect.RTL else "has not confirmed the recall"
            self.end("interrupted", f"The boat {obeyed}, and stays armed. Keep clear of its propellers.")

    def end(self, reason: str, trouble: str = "") -> None:
        self.state, self.reason, self.trouble = State.ENDED, self.reason or reason, trouble or self.trouble

    def step(self, received: bytes, now_s: float) -> bytes:
        messages = self._radio.receive(received, now_s)
        if self.state is State.SAILING:
            self._watch()
        if self._exchanges and self.state is not State.ENDED:
            self._work(self._exchanges[0], messages)
        elif self.state is State.LOADING:
            self._enter(State.LAUNCHING, *self._launch_commands())
        elif self.state is State.LAUNCHING:
            # What the boat said before this moment was about its last trip.
            boat = self.boat
            boat.armed, boat.mode, boat.home_because, boat.pictures = True, dialect.AUTO, 0, self.pictures
            self._launch = (boat.clock_s, boat.used_wh or 0.0, boat.restarts)
            self._enter(State.SAILING)
        elif self.state is State.LANDING:
            self.end(self.reason)
        return self._radio.outgoing()

    def _work(self, exchange: Exchange, messages: Sequence[Message]) -> None:
        result = exchange.step(self._radio, messages)
        if result is Result.PENDING:
            return
        self._exchanges.pop(0)
        if result is Result.DONE or self.state is State.SAILING:
            return
        if self.state is State.LANDING:
            if result is Result.SILENT:
                self.end(
                    self.reason, "The boat has fallen silent, and may still be armed. Keep clear of its propellers."
                )
        elif result is Result.SILENT and self.state is State.LAUNCHING:
            self.end("link_lost", "The boat fell silent as it was launched. If it sails, it comes home by itself.")
        elif result is Result.SILENT:
            self.end("link_lost", f"The boat did not answer {exchange.what}. Check the radios, and try again.")
        elif self.state is State.LAUNCHING and self._radio.now_s - self._since_s < _LAUNCH_PATIENCE_S:
            self._exchanges = self._launch_commands()
        else:
            refusals = [text for code, text in self.boat.said if events.is_refusal(code)]
            why = exchange.why or (refusals[-1] if refusals else "it gave no reason")
            self.end("refused", f"The boat refused {exchange.what}: {why}.")

    @staticmethod
    def _launch_commands() -> list[Exchange]:
        return [
            Command("Auto mode", mavlink.MAV_CMD_DO_SET_MODE, 1, dialect.AUTO),
            Command("to arm", mavlink.MAV_CMD_COMPONENT_ARM_DISARM, 1),
        ]

    def _watch(self) -> None:
        boat, now_s = self.boat, self._radio.now_s
        launched_s, launched_wh, restarts = self._launch
        if boat.restarts != restarts:
            self.end("fault", "The boat restarted, and is adrift with its motors off. Fetch it.")
            return
        self.duration_s = boat.clock_s - launched_s
        self.used_wh = max(self.used_wh, (boat.used_wh or 0.0) - launched_wh)
        self._left_auto |= boat.mode != dialect.AUTO
        overdue = now_s - self._since_s > 2 * self._orders.predicted_s + _OVERDUE_S
        if boat.home_because:
            self._land("interrupted" if self._recalled else _CAME_HOME_BECAUSE.get(boat.home_because, "recalled"))
        elif not boat.armed:
            self.trouble = "The boat was disarmed before it came home."
            self._land("recalled")
        elif overdue and self.silent:
            self.end("link_lost", "The boat has not been heard for a long time. It finishes and comes home by itself.")
        elif overdue and not self._left_auto:
            self._recalled, self.reason = True, "timeout"
        elif now_s - self._since_s > 3 * self._orders.predicted_s + 2 * _OVERDUE_S:
            self.end("timeout", "The boat is long overdue, and still armed. Look for it on the pond.")
        if self.state is State.SAILING and self._recalled and boat.mode != dialect.RTL and not self._exchanges:
            self._exchanges = [Command("to come home", mavlink.MAV_CMD_NAV_RETURN_TO_LAUNCH)]

    def _land(self, reason: str) -> None:
        """Ask for any proof that the radio lost, while the boat still holds its place. Then stop its motors."""
        self.reason = self.reason or reason
        unproven = [station for station in self._orders.stations if station not in self.pictures]
        if reason != "done":
            # Stations are sailed in order, so none lies far beyond the last that was heard of.
            order = list(self._orders.stations)
            last = max((order.index(station) for station in self.pictures if station in order), default=-1)
            unproven = [station for station in unproven if order.index(station) <= last + 3]
        proofs = [Request("a picture's proof", mavlink.MAVLINK_MSG_ID_CAMERA_FEEDBACK, each) for each in unproven]
        self._enter(State.LANDING, *(proofs if self.state is State.SAILING else ()), _disarming())

    def _enter(self, state: State, *exchanges: Exchange) -> None:
        self.state, self._exchanges, self._since_s = state, list(exchanges), self._radio.now_s
