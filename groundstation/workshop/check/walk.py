"""The steps in their order, and the summary."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path

from groundstation.errors import InputError, JobError
from groundstation.workshop.check import axes, drives, sensors, sticks
from groundstation.workshop.check.bench import Bench, BoardSide, Finding, Maker, Status

# The receiver comes before the GNSS, since its type decides where the GNSS is looked for.
STEPS: dict[str, Callable[[Bench], None]] = {
    "battery": sensors.battery,
    "rc": sticks.sticks,
    "gnss": sensors.gnss,
    "axes": axes.axes,
    "card": sensors.card,
    "camera": sensors.camera,
    "winch": drives.winch,
    "rudder": drives.rudder,
    "motors": drives.motors,
}


@dataclass(frozen=True)
class Summary:
    """`error` says why the test was broken off, if it was."""

    findings: list[Finding]
    stored: dict[str, float]
    error: str | None

    @property
    def passed(self) -> bool:
        return self.error is None and all(each.status is not Status.FAILED for each in self.findings)

    def to_json(self) -> dict[str, object]:
        result = {"passed": self.passed, "parts": [asdict(each) for each in self.findings], "stored": self.stored}
        return result | ({"error": self.error} if self.error else {})

    def describe(self) -> str:
        lines = [f"{each.part:16}{each.status:10}{each.detail}".rstrip() for each in self.findings]
        if self.stored:
            lines.append("Stored: " + ", ".join(f"{name}={value:g}" for name, value in self.stored.items()))
        if self.error:
            return "\n".join([*lines, "The test was broken off."])
        return "\n".join([*lines, "No fault was found." if self.passed else "Mend what failed before the boat sails."])


def chosen_steps(only: str | None) -> list[str]:
    """`only` names steps, with commas between."""
    names = list(STEPS) if only is None else [name.strip().lower() for name in only.split(",")]
    for name in names:
        if name not in STEPS:
            raise InputError(f"--only: there is no step '{name}'. The steps are: {', '.join(STEPS)}.")
    return [name for name in STEPS if name in names]


def walk(board: BoardSide, maker: Maker, folder: Path, steps: Sequence[str]) -> Summary:
    bench, error = Bench(board, maker, folder), None
    bench.restart()
    try:
        bench.wait("Take the propellers off. Then plug the pack in, and turn the kill switch on.")
        for number, name in enumerate(steps, 1):
            bench.tell(f"\nStep {number} of {len(steps)}: {name}")
            STEPS[name](bench)
    except JobError as failure:
        error = str(failure)
    except KeyboardInterrupt:
        error = "Interrupted. What was stored is kept."
    return Summary(bench.findings, bench.stored, error)
