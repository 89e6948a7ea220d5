"""The operator at a terminal: messages, one progress bar at a time, and Ctrl-C."""

import signal
from collections.abc import Callable
from contextlib import ExitStack
from typing import Self

from groundstation.cli.console import progress, tell


class Terminal:
    """While it is open, Ctrl-C is counted, so that the job can stop in good order. A third one breaks in."""

    def __init__(self) -> None:
        self._interruptions = 0
        self._bar = ExitStack()
        self._shown: tuple[str, int] = ("", 0)
        self._show: Callable[[int, int], None] | None = None

    def __enter__(self) -> Self:
        self._earlier_handler = signal.signal(signal.SIGINT, self._interrupt)
        return self

    def __exit__(self, *_: object) -> None:
        signal.signal(signal.SIGINT, self._earlier_handler)
        self._bar.close()

    def tell(self, text: str) -> None:
        tell(text)

    def show(self, step: str, done: int, total: int) -> None:
        if self._show is None or step != self._shown[0]:
            self._bar.close()
            self._show = self._bar.enter_context(progress(step))
        if (step, done) != self._shown:
            self._shown = (step, done)
            self._show(done, total)

    def interruptions(self) -> int:
        return self._interruptions

    def _interrupt(self, *_: object) -> None:
        self._interruptions += 1
        if self._interruptions > 2:
            raise KeyboardInterrupt
