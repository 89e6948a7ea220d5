"""One wire of a serial port. Bytes take ten bit times each, and are gibberish to a receiver at another rate."""

from collections import deque


class SerialLine:
    def __init__(self, framing: str = "8N1") -> None:
        self.framing = framing
        self._in_flight: deque[tuple[int, bytes, int]] = deque()
        self.busy_until_us = 0

    def send(self, now_us: int, data: bytes, baud: int) -> None:
        self.busy_until_us = max(self.busy_until_us, now_us) + len(data) * 10_000_000 // baud
        self._in_flight.append((self.busy_until_us, data, baud))

    def forget_before(self, then_us: int) -> None:
        """For a part that talks on while nothing listens."""
        while self._in_flight and self._in_flight[0][0] < then_us:
            self._in_flight.popleft()

    def backlog(self, now_us: int, baud: int) -> int:
        """Bytes that are still to leave."""
        return max(0, self.busy_until_us - now_us) * baud // 10_000_000

    def arrived(self, now_us: int, baud: int) -> bytes:
        data = b""
        while self._in_flight and self._in_flight[0][0] <= now_us:
            data += self._next(baud)[1]
        return data

    def arrivals(self, baud: int) -> list[tuple[int, bytes]]:
        """Everything on its way, each piece with the time at which it arrives."""
        return [self._next(baud) for _ in range(len(self._in_flight))]

    def _next(self, baud: int) -> tuple[int, bytes]:
        at_us, data, sent_baud = self._in_flight.popleft()
        return at_us, data if sent_baud == baud else bytes(byte * 73 & 0x7F | 0x80 for byte in data[::2])
