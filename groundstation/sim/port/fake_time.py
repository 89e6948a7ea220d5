"""`time`. Ticks wrap at 2^30, and first do so 20 s after boot, so that every voyage crosses the wrap."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from groundstation.sim.board import Board

    board: Board

_PERIOD = 1 << 30


def ticks_ms() -> int:
    return (board.uptime_us() // 1000 - 20_000) % _PERIOD


def ticks_add(ticks: int, delta: int) -> int:
    return (ticks + delta) & (_PERIOD - 1)


def ticks_diff(later: int, earlier: int) -> int:
    return ((later - earlier + _PERIOD // 2) & (_PERIOD - 1)) - _PERIOD // 2


def sleep_ms(duration_ms: int) -> None:
    board.spend(1000 * max(0, duration_ms))
