"""How this boat uses MAVLink: its modes, mission commands, limits and named values."""

SYSTEM = 1
COMPONENT = 1

# ArduPilot Rover's mode numbers.
MANUAL = 0
HOLD = 4
LOITER = 5
AUTO = 10
RTL = 11
GUIDED = 15

MISSION = 0
FENCE = 1
RALLY = 2
MAX_MISSION_ITEMS = 300
MAX_FENCE_ITEMS = 160

WAYPOINT = 16
LOITER_FOREVER = 17
LOITER_TIME = 19
RETURN = 20
TAKEOFF = 22
DELAY = 93
JUMP = 177
CHANGE_SPEED = 178
# DO_DIGICAM_CONTROL starts the routine at a station. In frame 2, y is the survey's id and z the station's number.
STATION = 203
SHOOT_BY_DISTANCE = 206
CAMERA_MODE = 530
START_SHOOTING = 2000
STOP_SHOOTING = 2001

FENCE_RETURN_POINT = 5000
FENCE_INSIDE_POLYGON = 5001
FENCE_OUTSIDE_POLYGON = 5002
FENCE_INSIDE_CIRCLE = 5003
FENCE_OUTSIDE_CIRCLE = 5004

FRAME_NO_POSITION = 2

# NAMED_VALUE_FLOAT: the budget in watt-hours, and two event codes that stand until they no longer hold: why the boat
# came home, once it is there, and the trouble that keeps it from sailing.
ENERGY_LEFT = "LEFT_WH"
ENERGY_HOME = "HOME_WH"
ENERGY_TRIP = "TRIP_WH"
HOME_BECAUSE = "HOME_WHY"
TROUBLE = "TROUBLE"
