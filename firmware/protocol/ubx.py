"""u-blox's UBX framing: B5 62, class, id, length, payload and a two-byte Fletcher checksum."""

import struct

_NAV_PVT = 0x0107
_SYNC = b"\xb5\x62"
_LONGEST_PAYLOAD = 100  # NAV-PVT has 92 bytes, and nothing longer is of use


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


def solution(kind: int, payload: bytes) -> "tuple | None":  # type: ignore[type-arg, unused-ignore]
    """None unless the frame is a NAV-PVT. Else (fix type, satellites, dilution times 100, fix).

    The fix is None if it is not valid in three dimensions, else (lat_e7, lon_e7, height_mm, north_mps, east_mps,
    error_m, utc). UTC is year, month, day, hour, minute and second, or empty.
    """
    if kind != _NAV_PVT or len(payload) < 92:
        return None
    lon, lat, _, height, error_mm, _, north, east = struct.unpack_from("<iiiiIIii", payload, 24)
    dilution, flags = struct.unpack_from("<HH", payload, 76)
    fix = None
    if payload[20] in (3, 4) and payload[21] & 1 and not flags & 1 and abs(lat) < 900_000_000:
        utc = struct.unpack_from("<HBBBBB", payload, 4)
        dated = payload[11] & 3 == 3 and 2000 <= utc[0] < 2100
        fix = (lat, lon, height, north / 1000, east / 1000, error_mm / 1000, utc if dated else ())
    return payload[20], payload[23], dilution, fix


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
