import math
from random import Random

import pytest
from pymavlink.dialects.v20 import ardupilotmega as mavlink

from firmware.link.messages import LAYOUTS
from firmware.protocol import dialect, events
from firmware.protocol.parameters import ESC_ONE_WAY, POWER_CURVE
from tests.afloat import ACCEPTED, RETURN, SHOOT, at, boat_with


def test_it_announces_itself_as_a_rover_dialect_boat(afloat):
    boat = afloat()
    beat = boat.next("HEARTBEAT")
    assert (beat.type, beat.autopilot, beat.base_mode, beat.custom_mode) == (11, 3, 1, dialect.HOLD)
    boat.mav.command_long_send(1, 1, mavlink.MAV_CMD_REQUEST_MESSAGE, 0, 148, 0, 0, 0, 0, 0, 0)
    needed = mavlink.MAV_PROTOCOL_CAPABILITY_MISSION_INT | mavlink.MAV_PROTOCOL_CAPABILITY_MISSION_FENCE
    assert boat.next("AUTOPILOT_VERSION").capabilities & needed == needed


def test_telemetry_leaves_most_of_the_radio_free(afloat):
    boat = afloat()
    heard = boat.run(20)
    assert 400 < sum(len(each.get_msgbuf()) for each in heard) / 20 < 600
    assert sum(each.get_type() == "HEARTBEAT" for each in heard) in (19, 20)


def test_a_message_can_be_turned_off(afloat):
    boat = afloat()
    assert boat.command(mavlink.MAV_CMD_SET_MESSAGE_INTERVAL, mavlink.MAVLINK_MSG_ID_VFR_HUD, -1) == ACCEPTED
    assert "VFR_HUD" not in {each.get_type() for each in boat.run(5)}


def test_what_is_not_built_is_refused(afloat):
    boat = afloat()
    assert boat.command(mavlink.MAV_CMD_DO_PARACHUTE) == mavlink.MAV_RESULT_UNSUPPORTED
    assert boat.mode(1) == mavlink.MAV_RESULT_FAILED
    assert boat.next("HEARTBEAT").custom_mode == dialect.HOLD


def test_a_command_for_another_vehicle_is_ignored(afloat):
    boat = afloat()
    boat.mav.command_long_send(2, 1, mavlink.MAV_CMD_COMPONENT_ARM_DISARM, 0, 1, 0, 0, 0, 0, 0, 0)
    assert "COMMAND_ACK" not in {each.get_type() for each in boat.run(2)}
    assert events.ARMED not in boat.said


@pytest.mark.parametrize(
    ("options", "spoil", "code"),
    [
        ({}, lambda boat: boat.upload([]), events.NO_MISSION),
        ({}, lambda boat: boat.set("ESC_MODE", 0), events.ESC_MODE_UNSET),
        ({}, lambda boat: boat.set("GNSS_MAX_ERR_M", 0.2), events.NO_FIX),
        ({}, lambda boat: boat.set(POWER_CURVE[1], 0), events.NO_POWER_CURVE),
        ({}, lambda boat: setattr(boat.sim.board.storage, "card", None), events.NO_CARD),
        ({"battery": {"charge": 0.15}}, lambda boat: None, events.BATTERY_EMPTY),
        ({"boat": boat_with(ESC_MODE=ESC_ONE_WAY)}, lambda boat: None, events.ESC_ONE_WAY),
    ],
)
def test_arming_in_auto_is_refused_with_the_reason(afloat, options, spoil, code):
    boat = afloat(**options)
    boat.upload([at(5, 15), at(15, 15), SHOOT, RETURN])
    spoil(boat)
    boat.run(2)
    boat.mode(dialect.AUTO)
    assert boat.arm() == mavlink.MAV_RESULT_FAILED
    boat.run(1)
    assert boat.said[-1] == code


def test_sound_frames_with_wild_contents_never_stop_the_firmware(afloat):
    boat, random = afloat(), Random(1)
    boat.sail(at(15, 15), SHOOT, RETURN)
    commands = (16, 20, 93, 176, 177, 178, 179, 203, 224, 300, 400, 410, 511, 512, 5001, 5004)
    floats = (0, 1, 2, 3, 10, -1, 0.5, 1e30, math.inf, -math.inf, math.nan)
    kinds = [mavlink.mavlink_map[kind] for kind, layout in LAYOUTS.items() if layout[2] >= 0 and kind not in (110, 256)]

    def value(name, kind):
        if name.startswith("target"):
            return 1
        if name == "command":
            return random.choice(commands)
        if kind == "char":
            return random.choice([b"NAV_SPEED_MPS", b"STN_SETTLE_S", b"PWR_STEP_MPS", b"\xff" * 16])
        widest = 2 ** (int(kind.strip("uint_") or 8) - 1) - 1 if kind != "float" else 0
        return random.choice(floats if kind == "float" else (0, 0, 0, 1, 1, 2, widest))

    def babble():
        kind = random.choice(kinds)
        boat.mav.send(kind(*map(value, kind.fieldnames, kind.fieldtypes)))

    boat.run(120, babble)
    boat.run(2)
    assert boat.arm(0) == ACCEPTED
