"""What the boat says. Every STATUSTEXT is `T`, a three-digit code, a space and English text."""

CRITICAL = 2
WARNING = 4
INFO = 6

STARTED = 100
ARMED = 101
DISARMED = 102
PICTURE_STORED = 110
TRYING_AGAIN = 111
MISSION_DONE = 120
RECALLED = 121
AT_HOME = 122
NAVIGATION_BACK = 130

BATTERY_SHORT = 200
BATTERY_LOW = 201
FENCE_BREACHED = 210
NAVIGATION_LOST = 220
STICKS_LOST = 230
STATION_NOT_HELD = 240
CAMERA_FAILED = 241
CARD_FAILED = 242
SETTINGS_UNREADABLE = 250
SETTINGS_NOT_SAVED = 251

ESC_MODE_UNSET = 300
ESC_STARTING = 301
ESC_ONE_WAY = 302
NO_FIX = 310
NO_COMPASS = 311
NO_IMU = 312
NO_BATTERY_MONITOR = 313
NO_CAMERA = 314
NO_CARD = 315
NO_POWER_CURVE = 320
BATTERY_EMPTY = 321
NO_MISSION = 330
NO_SUCH_MODE = 331
DISARM_FIRST = 332

# code: severity, text of at most 45 characters
EVENTS = {
    STARTED: (INFO, "Tambak rover ready"),
    ARMED: (INFO, "Armed"),
    DISARMED: (INFO, "Disarmed"),
    PICTURE_STORED: (INFO, "Picture stored at station"),
    TRYING_AGAIN: (INFO, "Trying again at station"),
    MISSION_DONE: (INFO, "Mission done"),
    RECALLED: (INFO, "Recalled: going home"),
    AT_HOME: (INFO, "Home"),
    NAVIGATION_BACK: (INFO, "Position and heading are back"),
    BATTERY_SHORT: (WARNING, "Battery will not last the whole mission"),
    BATTERY_LOW: (CRITICAL, "Battery low: going home"),
    FENCE_BREACHED: (CRITICAL, "Fence breached: going home"),
    NAVIGATION_LOST: (CRITICAL, "No position or heading: motors stopped"),
    STICKS_LOST: (WARNING, "Joystick silent: motors stopped"),
    STATION_NOT_HELD: (WARNING, "Could not keep still at station"),
    CAMERA_FAILED: (WARNING, "Camera gave no picture at station"),
    CARD_FAILED: (WARNING, "Card took no picture at station"),
    SETTINGS_UNREADABLE: (CRITICAL, "Settings unreadable: using defaults"),
    SETTINGS_NOT_SAVED: (WARNING, "Settings could not be saved"),
    ESC_MODE_UNSET: (WARNING, "Set ESC_MODE to match the ESCs"),
    ESC_STARTING: (WARNING, "ESCs are starting: wait 3 s"),
    ESC_ONE_WAY: (WARNING, "One-way ESCs are for Manual only"),
    NO_FIX: (WARNING, "No GNSS fix yet"),
    NO_COMPASS: (WARNING, "Compass does not answer"),
    NO_IMU: (WARNING, "IMU does not answer"),
    NO_BATTERY_MONITOR: (WARNING, "Battery monitor does not answer"),
    NO_CAMERA: (WARNING, "Camera does not answer"),
    NO_CARD: (WARNING, "No usable memory card (FAT32)"),
    NO_POWER_CURVE: (WARNING, "No power curve: install a boat file"),
    BATTERY_EMPTY: (WARNING, "Battery is down to its reserve"),
    NO_MISSION: (WARNING, "No mission to sail"),
    NO_SUCH_MODE: (WARNING, "This boat has no such mode"),
    DISARM_FIRST: (WARNING, "Disarm before changing the ESC settings"),
}


def text_of(code: int, station: int = 0) -> str:
    text = f"T{code} {EVENTS[code][1]}"
    return f"{text} {station}" if station else text


def code_of(text: str) -> int:
    """The code that a STATUSTEXT starts with, or 0."""
    return int(text[1:4]) if text[:1] == "T" and text[1:4].isdigit() else 0


def is_alarm(code: int) -> bool:
    """Codes in the 100s are news, in the 200s alarms, and in the 300s reasons for a refusal."""
    return code // 100 == 2


def is_refusal(code: int) -> bool:
    return code // 100 == 3
