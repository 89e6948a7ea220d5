"""The memory card's layout.

tambak/format.txt            the format version, as one line
tambak/trip0001/index.csv    a row for each attempt at a station, only ever appended to
tambak/trip0001/log.csv      what the boat said, and where it was
tambak/trip0001/p0001.jpg    pictures, numbered in the order taken
"""

FORMAT = 1
ROOT = "tambak"
FORMAT_FILE = "format.txt"
TRIP_PREFIX = "trip"
INDEX_FILE = "index.csv"
LOG_FILE = "log.csv"

# survey_id is 0 for a mission from another ground station. lat and lon are degrees, utc is like
# 2026-03-30T02:15:04Z, and depth_m is the line let out (the boat has no sounder). file is empty without a picture.
COLUMNS = ("survey_id", "station", "lat", "lon", "utc", "depth_m", "status", "file")

STORED = "ok"
SHUTTER_PRESSED = "shutter"  # an action camera keeps the picture on a card of its own
WINCH_JAMMED = "winch_jammed"
CAMERA_FAILED = "camera_failed"
NOT_HELD = "not_held"  # the boat could not keep still enough for the frame to stand
