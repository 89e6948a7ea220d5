"""Whether the boat can sail what it is sent. Each check gives a MISSION_ACK result."""

from firmware.navigation.items import COMMAND, FRAME, P1, P2, PLACES, Item, Items, X, Y
from firmware.protocol import dialect
from firmware.protocol.parameters import checked

ACCEPTED = 0
BAD_FRAME = 2
UNSUPPORTED = 3
NO_SPACE = 4
INVALID = 5
BAD_P1 = 6
BAD_P2 = 7
BAD_X = 10
BAD_Y = 11
BAD_INDEX = 13
BUSY = 14
CANCELLED = 15

_GLOBAL_FRAMES = (0, 3, 5, 6, 10, 11)
_POLYGONS = (dialect.FENCE_INSIDE_POLYGON, dialect.FENCE_OUTSIDE_POLYGON)
_CIRCLES = (dialect.FENCE_INSIDE_CIRCLE, dialect.FENCE_OUTSIDE_CIRCLE)
# QGroundControl puts a take-off and a camera mode in many plans. The boat takes them and skips them.
_ACTIONS = (
    dialect.RETURN,
    dialect.DELAY,
    dialect.JUMP,
    dialect.CHANGE_SPEED,
    dialect.STATION,
    dialect.TAKEOFF,
    dialect.CAMERA_MODE,
)


def _vet_position(item: Item) -> int:
    if item[FRAME] not in _GLOBAL_FRAMES:
        return BAD_FRAME
    return BAD_X if abs(item[X]) > 900_000_000 else BAD_Y if abs(item[Y]) > 1_800_000_000 else ACCEPTED


def vet_item(kind: int, item: Item, count: int) -> int:
    command = item[COMMAND]
    if kind == dialect.FENCE:
        if command in _POLYGONS and not (3 <= item[P1] <= count and item[P1] == int(item[P1])):
            return BAD_P1
        if command in _CIRCLES and not 0 < item[P1] < 1e6:
            return BAD_P1
        known = command in _POLYGONS or command in _CIRCLES or command == dialect.FENCE_RETURN_POINT
        return _vet_position(item) if known else UNSUPPORTED
    if command not in PLACES and command not in _ACTIONS:
        return UNSUPPORTED
    if item[P1] > 1e6 or (command == dialect.JUMP and not 1 <= item[P1] < count):
        return BAD_P1
    if command == dialect.CHANGE_SPEED and item[P2] > 0 and checked("NAV_SPEED_MPS", item[P2]) is None:
        return BAD_P2
    return _vet_position(item) if command in PLACES else ACCEPTED


def vet_fence(items: Items) -> int:
    """Only its vertex count tells one polygon from the next, so each run must be whole."""
    index = 0
    while index < items.count:
        first = items.get(index)
        size = int(first[P1]) if first[COMMAND] in _POLYGONS else 1
        if index + size > items.count:
            return INVALID
        for other in range(index + 1, index + size):
            item = items.get(other)
            if item[COMMAND] != first[COMMAND] or item[P1] != first[P1]:
                return INVALID
        index += size
    return ACCEPTED
