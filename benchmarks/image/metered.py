"""Under MicroPython: runs the image on a recorded voyage, and meters each pass without the simulator's fake modules.

It prints on standard error what the meter reads by itself, and then a line for each pass: the reading, the number of
calls on the port, the microseconds in `gc.collect`, and those of a fixed piece of work.
"""

import sys

import child  # type: ignore[import-not-found]

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

gc: "Any" = __import__("gc")
clock: "Any" = __import__("time")

_SPARE_NAMES = 1300
_LARGEST_BUFFER = 8192
_WEIGHED_PASSES = 11  # gc.mem_alloc reads through the whole heap
# These are arithmetic, and the 32-bit build's own wrap as the board's do.
_REAL = ("ticks_add", "ticks_diff")


class Meter:
    def __init__(self, read: "Callable[[], int]") -> None:
        self.read = read
        self.since = read()
        self.spent = self.calls = self.collecting = self.passes = 0
        self.inside = False

    def left_out(self, function: "Callable[..., object]") -> "Callable[..., object]":
        def call(*arguments: object, **keywords: object) -> object:
            if self.inside:
                return function(*arguments, **keywords)
            self.spent += clock.ticks_diff(self.read(), self.since)
            self.calls += 1
            self.inside = True
            try:
                return function(*arguments, **keywords)
            finally:
                self.inside = False
                self.since = self.read()

        return call

    def leave_out(self, names: "dict[str, Any]") -> None:
        for name, value in list(names.items()):
            if isinstance(value, type):
                for each, method in list(value.__dict__.items()):
                    if callable(method) and not isinstance(method, type):
                        setattr(value, each, self.left_out(method))
            elif name in _REAL:
                names[name] = getattr(clock, name)
            elif callable(value) and name != "board":
                names[name] = self.left_out(value)


def _tell(*words: object) -> None:
    print(*words, file=sys.stderr)


def _live() -> int:
    gc.collect()
    return int(gc.mem_alloc())


def _pace() -> int:
    """How fast the computer is just now."""
    started, total = clock.ticks_us(), 0
    for number in range(200):
        total = max(total, number) & 0xFF
    return int(clock.ticks_diff(clock.ticks_us(), started))


def _copy_nothing(what: str) -> None:
    """The fakes copy whole buffers, to send them and to receive them. The board works in the firmware's own."""
    scratch = memoryview(bytearray(_LARGEST_BUFFER))
    replies: Any = sys.stdin.buffer

    def unless_large(data: "int | bytes") -> object:
        size = data if isinstance(data, int) else len(data)
        return scratch[:size] if size > 64 else bytes(data)

    def spi_transfer(*arguments: bytes) -> object:
        replies.read(4)
        return scratch[: replies.readinto(scratch[: len(arguments[-1])])]

    def send(method: str, arguments: "tuple[int, ...]") -> None:
        if what == "fit" and method == "uart_read":
            bytearray(arguments[1])  # the board's read allocates all that it is asked for

    child.send = send
    board.spi_transfer = spi_transfer  # type: ignore[name-defined]  # noqa: F821
    for name in ("fake_files", "fake_machine", "fake_network"):
        __import__(name).bytes = unless_large  # type: ignore[attr-defined]


def _overhead(meter: Meter) -> float:
    """What one call that is left out still adds to the reading."""
    nothing, readings = meter.left_out(lambda *_: None), []
    for _ in range(20):
        meter.spent, meter.since = 0, meter.read()
        for _ in range(100):
            nothing(1)
        readings.append(meter.spent / 100)
    return min(readings)


def run(what: str, board_methods: "list[str]") -> None:
    """`what` is "time" (microseconds), "garbage" (bytes allocated), "heap" (bytes live) or "fit" (nothing)."""
    modules = child.plug_in()
    _copy_nothing(what)
    meter = Meter(gc.mem_alloc if what == "garbage" else clock.ticks_us)
    sleep_ms = modules["time"]["sleep_ms"]

    def collect() -> None:
        started = clock.ticks_us()
        gc.collect()
        meter.collecting += clock.ticks_diff(clock.ticks_us(), started)

    def end_pass(duration_ms: int) -> None:
        _tell(
            _live() if what == "heap" else meter.spent, meter.calls, meter.collecting, _pace() if what == "time" else 0
        )
        meter.spent = meter.calls = meter.collecting = 0
        meter.passes += 1
        if what == "garbage":
            meter.read = int if meter.passes % _WEIGHED_PASSES else gc.mem_alloc
        sleep_ms(duration_ms)

    modules["time"]["sleep_ms"] = end_pass
    for name in board_methods:
        getattr(board, name)  # type: ignore[name-defined]  # noqa: F821
    if what in ("time", "garbage"):
        modules["gc"] = {name: getattr(gc, name) for name in dir(gc)}
        modules["gc"]["collect"] = collect
        for names in modules.values():
            meter.leave_out(names)
    else:
        # Each pool of names is twice the last. With one open that is large enough, the firmware starts no other.
        for number in range(_SPARE_NAMES):
            getattr(gc, f"_{number}", None)
    main = child.install(modules)
    _tell(_overhead(meter) if what in ("time", "garbage") else _live())
    exec(main, {"__name__": "__main__"})
