"""u-blox's UBX framing: B5 62, class, id, length, payload and a two-byte Fletcher checksum."""

import struct

from micropython import const

_SYNC = b"\xb5\x62"
_LONGEST_PAYLOAD = const(100)  # NAV-PVT has 92 bytes, and nothing longer is of use


def _checksum(body: bytes) -> bytes:
    first = second = 0
    for byte in body:
        first += byte
        second += first
    return bytes((first & 0xFF, second & 0xFF))


def frame(kind: int, payload: bytes) -> bytes:
    """`kind` is the class in its high byte and the id in its low byte."""
    body = struct.pack("<BBH", kind >> 8, kind & 0xFF, len(payload)) + payload
    return _SYNC + body + _checksum(body)


class UbxReader:
    def __init__(self) -> None:
        self._pending = b""

    def feed(self, data: bytes) -> list[tuple[int, bytes]]:
        """The kind and payload of each sound frame that `data` completes."""
        data = self._pending + data
        frames = []
        start = data.find(_SYNC)
        while 0 <= start <= len(data) - 8:
            size = data[start + 4] | data[start + 5] << 8
            end = start + 6 + size
            resume = start + 1
            if size <= _LONGEST_PAYLOAD:
                if end + 2 > len(data):
                    break
                if data[end : end + 2] == _checksum(data[start + 2 : end]):
                    frames.append((data[start + 2] << 8 | data[start + 3], data[start + 6 : end]))
                    resume = end + 2
            start = data.find(_SYNC, resume)
        self._pending = data[start:] if start >= 0 else data[-1:]
        return frames
