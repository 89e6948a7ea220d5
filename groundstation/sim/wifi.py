"""The board's Wi-Fi: an access point whose port 80 can be reached through a loopback port of this computer."""

import errno
import socket
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

_SEND_BUFFER = 5744  # lwIP's, on the ESP32
# These three are guesses.
_START_US = 300_000
_CALL_US = 500
_BYTES_PER_US = 0.5
_FOR_EVER_US = 60_000_000


@dataclass
class _Connection:
    peer: socket.socket
    drained_us: int = 0  # when the send buffer will be empty


class Wifi:
    """`name` and `password` are what a phone would need. A network without a password is open."""

    def __init__(self, spend: Callable[[int], None]) -> None:
        self._spend = spend
        self._bridge: socket.socket | None = None
        self._connections: dict[int, _Connection] = {}
        self._handles = 0
        self.power_off()

    def power_off(self) -> None:
        """The board restarts."""
        for handle in (0, *self._connections):
            self.close(handle)
        self.on, self.name, self.password = False, "ESP", ""

    @contextmanager
    def bridged(self) -> Iterator[str]:
        """Yields the address that stands for the boat's. While Wi-Fi is off, nothing answers there."""
        with socket.create_server(("127.0.0.1", 0)) as self._bridge:
            self._bridge.setblocking(False)
            try:
                yield f"http://127.0.0.1:{self._bridge.getsockname()[1]}"
            finally:
                self._bridge = None

    def activate(self, on: bool) -> None:
        self._spend(_START_US if on else _START_US // 10)
        self.on = on

    def configure(self, name: str, password: str) -> None:
        if not self.on or 0 < len(password) < 8:
            raise OSError(errno.EINVAL, "Wifi Invalid Mode or Password")
        self.name, self.password = name, password

    def listen(self, port: int) -> None:
        self._listening = port == 80

    def accept(self, blocking: bool) -> int:
        self._call(blocking)
        if not (self.on and self._listening and self._bridge):
            raise OSError(errno.EAGAIN, "nobody")
        peer, _ = self._bridge.accept()
        peer.setblocking(False)
        peer.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._handles += 1
        self._connections[self._handles] = _Connection(peer)
        return self._handles

    def read(self, handle: int, blocking: bool, size: int) -> bytes | None:
        self._call(blocking)
        try:
            return self._connections[handle].peer.recv(size)
        except BlockingIOError:
            return None

    def write(self, handle: int, blocking: bool, data: bytes, now_us: int) -> int | None:
        """Takes what the send buffer has room for."""
        self._call(blocking)
        connection = self._connections[handle]
        busy_us = max(0, connection.drained_us - now_us)
        room = max(0, _SEND_BUFFER - round(busy_us * _BYTES_PER_US))
        try:
            sent = connection.peer.send(data[:room])
        except BlockingIOError:
            return None
        connection.drained_us = now_us + busy_us + round(sent / _BYTES_PER_US)
        return sent or None

    def close(self, handle: int) -> None:
        if not handle:
            self._listening = False
        elif connection := self._connections.pop(handle, None):
            connection.peer.close()

    def _call(self, blocking: bool) -> None:
        """A socket that may block is taken to do so."""
        self._spend(_FOR_EVER_US if blocking else _CALL_US)
