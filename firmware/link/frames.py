"""MAVLink framing. It writes version 2, and reads versions 1 and 2."""

import struct
from array import array

from micropython import const

from firmware.link.messages import LAYOUTS
from firmware.protocol.dialect import COMPONENT, SYSTEM

_START_V1 = const(0xFE)
_START_V2 = const(0xFD)
_SIGNED = const(1)
_SIGNATURE_SIZE = const(13)


def _crc_of_byte(byte: int) -> int:
    mixed = (byte ^ byte << 4) & 0xFF
    return (mixed << 8 ^ mixed << 3 ^ mixed >> 4) & 0xFFFF


_CRC_TABLE = array("H", (_crc_of_byte(byte) for byte in range(256)))


def _crc(data: bytes, extra: int) -> int:
    """CRC-16/MCRF4XX over the frame after its start byte, then over the message's own extra byte."""
    crc, table = 0xFFFF, _CRC_TABLE
    for byte in data:
        crc = crc >> 8 ^ table[(crc ^ byte) & 0xFF]
    return crc >> 8 ^ table[(crc ^ extra) & 0xFF]


def encode(kind: int, sequence: int, fields: tuple) -> bytes:
    extra, layout, _ = LAYOUTS[kind]
    payload = struct.pack(layout, *fields).rstrip(b"\0") or b"\0"
    body = bytes((len(payload), 0, 0, sequence, SYSTEM, COMPONENT, kind & 0xFF, kind >> 8, 0)) + payload
    return b"\xfd" + body + struct.pack("<H", _crc(body, extra))


class Decoder:
    def __init__(self) -> None:
        self._pending = b""

    def feed(self, data: bytes) -> list[tuple[int, tuple[int, int], tuple]]:
        """The id, sender (system, component) and fields of each sound, known frame that `data` completes."""
        data = self._pending + data
        messages = []
        at = 0
        while at < len(data):
            start = data[at]
            if start != _START_V2 and start != _START_V1:
                at += 1
                continue
            payload_at = at + (10 if start == _START_V2 else 6)
            if payload_at > len(data):
                break
            if start == _START_V2:
                flags, sender = data[at + 2], (data[at + 5], data[at + 6])
                kind = data[at + 7] | data[at + 8] << 8 | data[at + 9] << 16
            else:
                flags, sender, kind = 0, (data[at + 3], data[at + 4]), data[at + 5]
            # An unknown message cannot be checked, so it cannot be told from a false start.
            if flags > _SIGNED or kind not in LAYOUTS:
                at += 1
                continue
            crc_at = payload_at + data[at + 1]
            end = crc_at + 2 + flags * _SIGNATURE_SIZE
            if end > len(data):
                break
            extra, layout, _ = LAYOUTS[kind]
            if _crc(data[at + 1 : crc_at], extra) != data[crc_at] | data[crc_at + 1] << 8:
                at += 1
                continue
            padded = data[payload_at:crc_at] + bytes(max(0, struct.calcsize(layout) - data[at + 1]))
            messages.append((kind, sender, struct.unpack_from(layout, padded)))
            at = end
        self._pending = data[at:]
        return messages
