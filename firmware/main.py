"""Start-up, and the fixed-rate loop. On the board this file is /main.py."""

import gc
import time

import machine

from firmware.boat import Boat

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator

PERIOD_MS = 50
# The watchdog cannot be stopped once it runs, so this pause is the moment at which mpremote can break in.
_BOOT_PAUSE_MS = 1500
_WATCHDOG_MS = 2000
_PASSES_PER_COLLECTION = 10


def passes() -> "Generator[int, None, None]":
    """Run the boat, yielding the milliseconds to sleep after each pass."""
    machine.freq(240_000_000)
    yield _BOOT_PAUSE_MS
    boat = Boat(time.ticks_ms())
    watchdog = machine.WDT(timeout=_WATCHDOG_MS)
    try:
        while True:
            for count in range(_PASSES_PER_COLLECTION):
                started_ms = time.ticks_ms()
                boat.step(started_ms)
                watchdog.feed()
                if not count:
                    gc.collect()
                yield max(1, PERIOD_MS - time.ticks_diff(time.ticks_ms(), started_ms))
    finally:
        # PWM keeps its last pulse after an exception. The watchdog then restarts the board.
        boat.stop()


if __name__ == "__main__":
    loop = passes()
    try:
        for pause_ms in loop:
            time.sleep_ms(pause_ms)
    finally:
        loop.close()  # a Ctrl-C during the sleep must stop the motors too
