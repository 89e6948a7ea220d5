"""The ESP32 port's soft interrupts: an edge waits in a short queue until the interpreter is free to run its handler."""

import heapq
from collections import deque
from random import Random

RISING, FALLING = 1, 2
_QUEUE = 8
_HANDLER_US = 60
_JITTER_US = 15
# Now and then the interpreter is late for no reason that the firmware can see, by up to 10 ms.
_LATE_SHARE, _LATEST_US = 0.003, 10_000


class Interrupts:
    def __init__(self, random: Random) -> None:
        self._random = random
        self.reset()

    def reset(self) -> None:
        self.triggers: dict[int, int] = {}
        self._edges: list[tuple[int, int]] = []
        self._stalls: deque[tuple[int, int]] = deque()
        self._queued_until_us: deque[int] = deque(maxlen=_QUEUE)

    def edge(self, at_us: int, pin: int, level: int) -> None:
        if self.triggers.get(pin, 0) & (RISING if level else FALLING):
            heapq.heappush(self._edges, (at_us, pin))

    def stall(self, start_us: int, end_us: int) -> None:
        """No handler runs during a transfer or a collection."""
        if self.triggers:
            self._stalls.append((start_us, end_us))

    def due(self, now_us: int) -> list[tuple[int, int]]:
        """The pin of each edge so far that was not dropped, and the time at which its handler ran."""
        handled, queued, stalls = [], self._queued_until_us, self._stalls
        while self._edges and self._edges[0][0] <= now_us:
            at_us, pin = heapq.heappop(self._edges)
            if len(queued) == _QUEUE and queued[0] > at_us:
                continue
            run_us = at_us + round(self._random.expovariate(1 / _JITTER_US))
            if self._random.random() < _LATE_SHARE:
                run_us += self._random.randrange(_LATEST_US)
            run_us = max(run_us, queued[-1] if queued else 0)
            while stalls and stalls[0][1] <= at_us:
                stalls.popleft()
            # Waiting handlers run between one transfer and the next.
            run_us = next((end_us for start_us, end_us in stalls if start_us <= at_us < end_us > run_us), run_us)
            queued.append(run_us + _HANDLER_US)
            handled.append((pin, run_us))
        while stalls and stalls[0][1] <= now_us:
            stalls.popleft()
        return handled
