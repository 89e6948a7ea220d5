"""A model is an ONNX file with a note in its metadata: the kind of picture that it counts, and a farm's adjustment.

Appending to a protobuf message adds to it. So a note is written without an ONNX library, and the last one counts.
"""

import json
from collections.abc import Iterator
from typing import Any

FORMAT = 1
_METADATA, _KEY, _VALUE = 14, 1, 2  # field numbers in ONNX's ModelProto and StringStringEntryProto
_OURS = b"tambak"
_NUMBER, _BYTES = 0, 2  # wire types


def with_note(model: bytes, **note: object) -> bytes:
    value = json.dumps({"format": FORMAT, **note}).encode()
    return model + _field(_METADATA, _field(_KEY, _OURS) + _field(_VALUE, value))


def read_note(model: bytes) -> dict[str, Any]:
    """Raises ValueError where there is none."""
    entries = [dict(_fields(content)) for number, content in _fields(model) if number == _METADATA]
    notes = [json.loads(entry.get(_VALUE, b"")) for entry in entries if entry.get(_KEY) == _OURS]
    if not notes or not isinstance(notes[-1], dict):
        raise ValueError("no note")
    return notes[-1]


def _field(number: int, content: bytes) -> bytes:
    head, size = bytearray([number << 3 | _BYTES]), len(content)
    while size > 0x7F:
        head.append(size & 0x7F | 0x80)
        size >>= 7
    return bytes([*head, size]) + content


def _fields(message: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0
    while at < len(message):
        tag, at = _varint(message, at)
        size, at = _varint(message, at)
        if tag & 7 == _BYTES and at + size <= len(message):
            yield tag >> 3, message[at : at + size]
            at += size
        elif tag & 7 != _NUMBER:
            raise ValueError("not a whole ONNX file")


def _varint(message: bytes, at: int) -> tuple[int, int]:
    value = 0
    for place, byte in enumerate(message[at : at + 10]):
        value |= (byte & 0x7F) << 7 * place
        if byte < 0x80:
            return value, at + place + 1
    raise ValueError("not a whole ONNX file")
