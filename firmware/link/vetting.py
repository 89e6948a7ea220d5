"""Whether the boat can sail what it is sent. Each check gives a MISSION_ACK result."""

from firmware.navigation.items import COMMAND, FRAME, P1, P2, P3, PLACES, Item, Items, X, Y
from firmware.protocol import dialect
from firmware.protocol.parameters import checked

ACCEPTED = 0
BAD_FRAME = 2
UNSUPPORTED = 3
NO_SPACE = 4
INVALID = 5
BAD_P1 = 6
BAD_P2 = 7
BAD_P3 = 8
BAD_X = 10
BAD_Y = 11
BAD_INDEX = 13
DENIED = 14
CANCELLED = 15

NOWHERE = 2_000_000_000  # neither a latitude nor a longitude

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
    dialect.SHOOT_BY_DISTANCE,
    dialect.START_SHOOTING,
    dialect.STOP_SHOOTING,
    dialect.TAKEOFF,
    dialect.CAMERA_MODE,
)


def whole(value: float, unset: int) -> int:
    """A float's x or y as an integer item would carry it. NaN gives `unset`."""
    return round(max(-NOWHERE, min(NOWHERE, value))) if value == value else unset


def vet_position(frame: int, x: int, y: int) -> int:
    if frame not in _GLOBAL_FRAMES:
        return BAD_FRAME
    return BAD_X if abs(x) > 900_000_000 else BAD_Y if abs(y) > 1_800_000_000 else ACCEPTED


def vet_item(kind: int, item: Item, count: int) -> int:
    command, p1, p2 = item[COMMAND], item[P1], item[P2]
    position = vet_position(item[FRAME], item[X], item[Y])
    if kind == dialect.FENCE:
        if command in _POLYGONS:
            return position if 3 <= p1 <= count and p1 == int(p1) else BAD_P1
        if command in _CIRCLES:
            return position if 0 < p1 < 1e6 else BAD_P1
        return position if command == dialect.FENCE_RETURN_POINT else UNSUPPORTED
    if command not in PLACES and command not in _ACTIONS:
        return UNSUPPORTED
    if p1 > 1e6 or (command == dialect.JUMP and not 1 <= p1 < count):
        return BAD_P1
    if command == dialect.SHOOT_BY_DISTANCE and not p1 >= 0:
        return BAD_P1
    if command == dialect.CHANGE_SPEED and p2 > 0 and checked("NAV_SPEED_MPS", p2) is None:
        return BAD_P2
    if command == dialect.START_SHOOTING and item[P3] != 1:
        return BAD_P2 if not 0 < p2 < 1e6 else ACCEPTED if 0 <= item[P3] < 1e6 else BAD_P3
    placeless = item[FRAME] == dialect.FRAME_NO_POSITION and not (item[X] or item[Y])
    return position if command in PLACES and not placeless else ACCEPTED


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
