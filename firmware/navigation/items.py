"""A mission or a fence as it was uploaded, packed, since 300 Python objects would not fit the heap."""

import struct

from micropython import const

from firmware.protocol import dialect

_LAYOUT = "<HBffffiif"
_SIZE = const(31)

# Places in an item.
COMMAND = 0
FRAME = 1
P1 = 2
P2 = 3
X = 6
Y = 7
Z = 8

PLACES = (dialect.WAYPOINT, dialect.LOITER_FOREVER, dialect.LOITER_TIME)

Item = tuple  # command, frame, p1, p2, p3, p4, x, y, z


class Items:
    def __init__(self, count: int = 0) -> None:
        self.count = count
        self._packed = bytearray(count * _SIZE)

    def get(self, index: int) -> Item:
        return struct.unpack_from(_LAYOUT, self._packed, index * _SIZE)

    def put(self, index: int, item: Item) -> None:
        struct.pack_into(_LAYOUT, self._packed, index * _SIZE, *item)


def has_position(item: Item) -> bool:
    """A waypoint at 0, 0 means "where the boat is"."""
    return item[COMMAND] in PLACES and item[FRAME] != dialect.FRAME_NO_POSITION and bool(item[X] or item[Y])
