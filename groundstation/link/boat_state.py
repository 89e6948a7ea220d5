"""What the boat last said about itself."""

from dataclasses import dataclass, field
from typing import Any

from pymavlink.dialects.v20 import ardupilotmega as mavlink

from firmware.protocol import dialect, events

# The simulated board's chip id: a locally administered address, which no real ESP32 has.
SIMULATED_UID = int.from_bytes(b"\x02SIMUL")

Message = Any  # pymavlink makes its message classes at run time


@dataclass
class BoatState:
    """`clock_s` is the boat's own, so a simulator that runs fast still gives true durations."""

    heard_s: float | None = None
    is_boat: bool = False
    armed: bool = False
    mode: int | None = None
    clock_s: float = 0.0
    restarts: int = 0
    position: tuple[float, float] | None = None
    used_wh: float | None = None
    charge: float | None = None
    uid: int | None = None
    home_because: int = 0
    budget_wh: dict[str, float] = field(default_factory=dict)
    parameters: dict[str, float] = field(default_factory=dict)
    pictures: dict[int, tuple[float, float]] = field(default_factory=dict)
    said: list[tuple[int, str]] = field(default_factory=list)

    def take(self, message: Message, now_s: float) -> None:
        self.heard_s = now_s
        match message.get_type():
            case "HEARTBEAT":
                self.is_boat = message.type == mavlink.MAV_TYPE_SURFACE_BOAT
                self.armed = bool(message.base_mode & mavlink.MAV_MODE_FLAG_SAFETY_ARMED)
                self.mode = message.custom_mode
            case "ATTITUDE":
                self.restarts += message.time_boot_ms / 1000 < self.clock_s - 1
                self.clock_s = message.time_boot_ms / 1000
            case "GLOBAL_POSITION_INT" if message.lat or message.lon:
                self.position = (message.lat / 1e7, message.lon / 1e7)
            case "BATTERY_STATUS":
                self.used_wh = message.energy_consumed / 36 if message.energy_consumed >= 0 else None
                self.charge = message.battery_remaining / 100 if message.battery_remaining >= 0 else None
            case "NAMED_VALUE_FLOAT" if message.name == dialect.HOME_BECAUSE:
                self.home_because = round(message.value)
            case "NAMED_VALUE_FLOAT":
                self.budget_wh[message.name] = message.value
            case "PARAM_VALUE":
                self.parameters[message.param_id] = message.param_value
            case "AUTOPILOT_VERSION":
                self.uid = message.uid
            case "CAMERA_FEEDBACK":
                self.pictures[message.img_idx] = (message.lat / 1e7, message.lng / 1e7)
            case "STATUSTEXT":
                self.said.append((events.code_of(message.text), message.text))
