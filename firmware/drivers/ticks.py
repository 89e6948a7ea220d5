"""The type of `time.ticks_ms()`. Ticks wrap, so mypy lets only `ticks_add` and `ticks_diff` work on them."""

TYPE_CHECKING = False
if TYPE_CHECKING:
    from _mpy_shed.time_mp import _TicksMs

    Ticks = _TicksMs
else:
    Ticks = int
