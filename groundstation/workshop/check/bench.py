"""What the steps share: the board, the maker, and what has been found and stored."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import Any, Protocol

from groundstation.errors import JobError
from groundstation.image import explain
from groundstation.workshop.cable import BoardError, Cable


@dataclass(frozen=True)
class Maker:
    """`choose(question, answers)` with no answers waits until the maker has done what is asked."""

    tell: Callable[[str], None]
    choose: Callable[[str, tuple[str, ...]], str]


class BoardSide(Protocol):
    def load(self) -> None:
        """Import firmware.bench afresh, with every pulse ended."""

    def call(self, function: str, *arguments: object) -> Any: ...  # noqa: ANN401


class OverCable:
    def __init__(self, cable: Cable) -> None:
        self._cable = cable

    def load(self) -> None:
        self._cable.start_afresh()
        if not (self._cable.exists("/main.py") and self._cable.exists("/firmware/bench.mpy")):
            raise JobError(f"The board on {self._cable.port} has no bench test. Run `tambak flash` first.")
        self._explained("exec('import firmware.bench as bench')")

    def call(self, function: str, *arguments: object) -> Any:  # noqa: ANN401
        return self._explained(f"bench.{function}(*{arguments!r})")

    def _explained(self, expression: str) -> Any:  # noqa: ANN401
        try:
            return self._cable.value(expression)
        except BoardError as error:
            raise JobError(
                f"The bench test failed on the board. Flash it with this version of Tambak.\n{explain(str(error))}"
            ) from None


class Status(StrEnum):
    PASSED = "passed"
    ABSENT = "absent"
    UNTESTED = "untested"
    FAILED = "failed"


@dataclass(frozen=True)
class Finding:
    part: str
    status: Status
    detail: str


class Bench:
    """`values` are the boat's stored parameters. `folder` takes the trial picture."""

    def __init__(self, board: BoardSide, maker: Maker, folder: Path) -> None:
        self._board = board
        self.call, self.tell, self.choose = board.call, maker.tell, maker.choose
        self.folder = folder
        self.findings: list[Finding] = []
        self.stored: dict[str, float] = {}
        self.values: dict[str, float] = {}

    def restart(self) -> None:
        self._board.load()
        values, unreadable, bad_pins = self.call("start")
        if unreadable or bad_pins:
            what = "settings cannot be read" if unreadable else "pin map is unusable"
            raise JobError(f"The boat's {what}. Run `tambak flash` first.")
        self.values = dict(values)

    def asks(self, question: str) -> bool:
        return self.choose(question, ("yes", "no")) == "yes"

    def wait(self, instruction: str) -> None:
        self.choose(instruction, ())

    def store(self, values: Mapping[str, float]) -> None:
        """At once, so that a test that is broken off keeps what it has found."""
        changed = {name: value for name, value in values.items() if value != self.values[name]}
        if changed and not self.call("store", changed):
            raise JobError("The board could not store its settings. Its file system may be full.")
        self.values |= changed
        self.stored |= changed

    def note(self, part: str, status: Status, detail: str = "") -> None:
        self.findings.append(Finding(part, status, detail))
        self.tell(f"  {part}: {status}. {detail}".rstrip())

    def missing(self, part: str, name: str, advice: str) -> None:
        """A part that does not answer is a fault only if it is fitted."""
        if self.asks(f"No {name} answers. Is one fitted?"):
            self.note(part, Status.FAILED, f"It does not answer. {advice}")
        else:
            self.note(part, Status.ABSENT)
