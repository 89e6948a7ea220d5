"""A byte stream to a boat, with the clock that goes with it."""

import os
import select
import socket
import time
from typing import Protocol

import serial

from groundstation.errors import InputError, JobError

_BAUD = 57600
_WAIT_S = 0.02
_CONNECT_S = 5.0


class Link(Protocol):
    def exchange(self, outgoing: bytes) -> bytes:
        """Send, let a moment pass, and return what has arrived. Raises OSError if the link itself has gone."""

    def now_s(self) -> float: ...

    def close(self) -> None: ...


class _SerialLink:
    def __init__(self, name: str) -> None:
        self._port = serial.Serial(name, _BAUD, timeout=_WAIT_S, write_timeout=2, exclusive=True)

    def exchange(self, outgoing: bytes) -> bytes:
        if outgoing:
            self._port.write(outgoing)
        return self._port.read(max(1, self._port.in_waiting))

    def now_s(self) -> float:
        return time.monotonic()

    def close(self) -> None:
        self._port.close()


class _SocketLink:
    """TCP connects. UDP listens, and answers whoever spoke last."""

    def __init__(self, scheme: str, address: tuple[str, int]) -> None:
        self._peer: tuple[str, int] | None = None
        self._stream = scheme == "tcp"
        if self._stream:
            self._socket = socket.create_connection(address, _CONNECT_S)
            self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        else:
            self._socket = bound_udp_socket(address)

    def exchange(self, outgoing: bytes) -> bytes:
        if outgoing and self._stream:
            self._socket.sendall(outgoing)
        elif outgoing and self._peer:
            self._socket.sendto(outgoing, self._peer)
        if not select.select([self._socket], [], [], _WAIT_S)[0]:
            return b""
        if self._stream:
            if data := self._socket.recv(65536):
                return data
            raise ConnectionResetError("the other end closed the connection")
        try:
            data, self._peer = self._socket.recvfrom(65536)
        except ConnectionResetError:  # Windows' word for a datagram that found nobody
            return b""
        return data

    def now_s(self) -> float:
        return time.monotonic()

    def close(self) -> None:
        self._socket.close()


def bound_udp_socket(address: tuple[str, int]) -> socket.socket:
    udp = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    try:
        udp.bind(address)
    except OSError:
        udp.close()
        raise
    return udp


def parse_address(text: str) -> tuple[str, tuple[str, int]] | None:
    """The scheme and address of tcp:HOST:PORT or udp:HOST:PORT. None for anything else, such as a serial port."""
    scheme, colon, rest = text.partition(":")
    if scheme.lower() not in ("tcp", "udp") or not colon:
        return None
    host, _, port = rest.removeprefix("//").rpartition(":")
    if not host or not (port.isascii() and port.isdigit()) or int(port) > 65535:
        raise InputError(f"'{text}' is not an address. Write it like {scheme.lower()}:127.0.0.1:5760.")
    return scheme.lower(), (host, int(port))


def open_link(text: str) -> Link:
    """A serial port such as COM5 or /dev/ttyUSB0, tcp:HOST:PORT or udp:HOST:PORT."""
    address = parse_address(text)
    try:
        return _SocketLink(*address) if address else _SerialLink(text)
    except (OSError, ValueError) as error:
        if address:
            advice = "Is the boat's bridge or `tambak sim` running there?" if address[0] == "tcp" else "Is it in use?"
            raise JobError(f"Cannot open {text}: {getattr(error, 'strerror', None) or error}. {advice}") from None
        number = getattr(error, "errno", None)
        raise JobError(f"Cannot open the port {text}: {os.strerror(number) if number else error}. {_ports()}") from None


def _ports() -> str:
    from serial.tools.list_ports import comports

    names = sorted(port.device for port in comports() if port.hwid != "n/a")
    found = f"This computer has {', '.join(names)}." if names else "This computer shows no serial port."
    return f"{found} Plug the radio in, and close any other program that uses it."
