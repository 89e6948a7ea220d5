import math
from itertools import pairwise

import pytest
from pymavlink.dialects.v20 import ardupilotmega as mavlink

from firmware.protocol import dialect, events
from firmware.protocol.parameters import ESC_ONE_WAY, POWER_CURVE
from tests.afloat import ACCEPTED, RETURN, SHOOT, at, boat_with, polygon

DENIED, FAILED = mavlink.MAV_RESULT_DENIED, mavlink.MAV_RESULT_FAILED
SQUARE = polygon([(0, 0), (40, 0), (40, 30), (0, 30)])


def count(heard, kind):
    return sum(each.get_type() == kind for each in heard)


def proofs(boat):
    return [each.img_idx for each in boat.heard if each.get_type() == "CAMERA_FEEDBACK"]


def reposition(boat, place_e7, speed=-1, flags=1, frame=6):
    boat.mav.command_int_send(1, 1, frame, 192, 0, 0, speed, flags, 0, math.nan, *place_e7, math.nan)
    return boat.next("COMMAND_ACK").result


def lone_item(boat, place_e7):
    boat.mav.mission_item_int_send(1, 1, 0, 3, 16, 2, 1, 0, 0, 0, 0, *place_e7, 10)
    return boat.next("MISSION_ACK").type


def position_target(boat, place_e7, mask=0xFF8):
    boat.mav.set_position_target_global_int_send(0, 1, 1, 6, mask, *place_e7, *[0] * 9)
    return ACCEPTED


def test_it_announces_itself_as_a_rover_dialect_boat(afloat):
    boat = afloat()
    beat = boat.next("HEARTBEAT")
    assert (beat.type, beat.autopilot, beat.base_mode, beat.custom_mode) == (11, 3, 1, dialect.HOLD)
    boat.mav.command_long_send(1, 1, mavlink.MAV_CMD_REQUEST_MESSAGE, 0, 148, 0, 0, 0, 0, 0, 0)
    needed = mavlink.MAV_PROTOCOL_CAPABILITY_MISSION_INT | mavlink.MAV_PROTOCOL_CAPABILITY_MISSION_FENCE
    assert boat.next("AUTOPILOT_VERSION").capabilities & needed == needed


@pytest.mark.parametrize(("passphrase", "bytes_per_s"), [("", 500), ("pond", 700)])
def test_telemetry_leaves_most_of_the_radio_free(afloat, passphrase, bytes_per_s):
    boat = afloat(secrets={"passphrase": passphrase})
    heard = boat.run(20)
    assert sum(len(each.get_msgbuf()) for each in heard) / 20 == pytest.approx(bytes_per_s, rel=0.05)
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


def test_streams_are_stopped_and_slowed_but_never_flood_the_radio(afloat):
    boat = afloat()
    boat.mav.request_data_stream_send(1, 1, mavlink.MAV_DATA_STREAM_ALL, 4, 0)
    boat.run(1)
    assert {each.get_type() for each in boat.run(6)} == {"HEARTBEAT", "HOME_POSITION", "NAMED_VALUE_FLOAT"}
    boat.mav.request_data_stream_send(1, 1, mavlink.MAV_DATA_STREAM_EXTRA1, 1, 1)
    assert count(boat.run(10.5), "ATTITUDE") in (9, 10)
    heard = boat.run(20, lambda: boat.mav.request_data_stream_send(1, 1, mavlink.MAV_DATA_STREAM_ALL, 50, 1))
    assert 400 < sum(len(each.get_msgbuf()) for each in heard) / 20 < 600
    assert count(heard, "BATTERY_STATUS") >= 9


def test_the_extended_state_comes_on_request(afloat):
    boat = afloat()
    assert not count(boat.run(3), "EXTENDED_SYS_STATE")
    assert boat.command(mavlink.MAV_CMD_SET_MESSAGE_INTERVAL, 245, 1e6) == ACCEPTED
    assert boat.next("EXTENDED_SYS_STATE").landed_state == mavlink.MAV_LANDED_STATE_ON_GROUND
    boat.arm()
    assert boat.next("EXTENDED_SYS_STATE").landed_state == mavlink.MAV_LANDED_STATE_IN_AIR


def test_trouble_stands_in_the_heartbeat_and_a_named_value(afloat):
    boat = afloat()
    boat.sail(at(30, 15))
    boat.sim.strike("gnss_lost")
    boat.until_said(events.NAVIGATION_LOST, 30)
    heard = boat.run(3)
    assert {each.system_status for each in heard if each.get_type() == "HEARTBEAT"} == {mavlink.MAV_STATE_CRITICAL}
    named = {each.name: each.value for each in heard if each.get_type() == "NAMED_VALUE_FLOAT"}
    assert named[dialect.TROUBLE] == events.NAVIGATION_LOST


def test_the_charge_is_reported_without_the_battery_monitor(afloat):
    boat = afloat(battery={"charge": 0.7})
    boat.sim.strike("battery_monitor_lost")
    boat.run(3)
    status = boat.next("SYS_STATUS")
    assert (status.current_battery, status.battery_remaining) == (-1, pytest.approx(70, abs=5))
    unhealthy = status.onboard_control_sensors_present & ~status.onboard_control_sensors_health
    assert unhealthy == mavlink.MAV_SYS_STATUS_SENSOR_BATTERY


@pytest.mark.parametrize("send", [reposition, lone_item, position_target])
def test_guided_sails_to_a_place_and_leaves_the_mission_alone(afloat, send):
    boat, mission = afloat(), [at(5, 15), at(9, 9), RETURN]
    boat.upload(mission)
    assert (boat.mode(dialect.GUIDED), boat.arm()) == (ACCEPTED, ACCEPTED)
    assert send(boat, at(14, 20)[4:6]) == ACCEPTED
    boat.run(40)
    assert math.dist(boat.place, (14, 20)) < 2.5
    assert boat.download()[1:] == mission[1:]


def test_a_place_that_cannot_be_sailed_to_is_refused(afloat):
    boat, place = afloat(), at(14, 20)[4:6]
    boat.upload(SQUARE, dialect.FENCE)
    boat.arm()
    boat.run(2)
    assert (reposition(boat, place, flags=0), lone_item(boat, place)) == (FAILED, mavlink.MAV_MISSION_DENIED)
    assert reposition(boat, at(50, 20)[4:6]) == FAILED
    assert reposition(boat, (0, 0)) == reposition(boat, (2**31 - 1, 0)) == DENIED
    assert reposition(boat, place, speed=50) == reposition(boat, place, frame=mavlink.MAV_FRAME_LOCAL_NED) == DENIED
    assert boat.command(192, -1, 1, 0, 0, math.nan, 109.91) == DENIED
    assert {events.NOT_GUIDED, events.NOT_IN_SAFE_WATER} <= set(boat.said)
    assert boat.next("HEARTBEAT").custom_mode == dialect.HOLD
    boat.mode(dialect.GUIDED)
    position_target(boat, place, mask=0xFC7)  # a velocity
    boat.run(15)
    assert boat.from_launch_m < 2.5
    boat.mode(dialect.HOLD)
    assert reposition(boat, place) == ACCEPTED
    assert boat.next("HEARTBEAT").custom_mode == dialect.GUIDED


@pytest.mark.parametrize("command", [(203, 0, 0, 0, 0, 1, 0, 0), (2000, 0, 0, 1, math.nan, 0, 0, 0)])
def test_a_repeat_takes_no_second_picture_but_a_new_command_does(afloat, command):
    boat = afloat()
    for confirmation in (0, 1, 2, 3, 0):
        boat.mav.command_long_send(1, 1, command[0], confirmation, *command[1:])
        assert boat.next("COMMAND_ACK").result == ACCEPTED
        boat.run(2)
    boat.run(5)
    assert proofs(boat) == [1, 2]


def test_a_repeat_whose_first_sending_was_lost_is_obeyed(afloat):
    boat = afloat()
    boat.mav.command_long_send(1, 1, 203, 1, 0, 0, 0, 0, 1, 0, 0)
    assert boat.next("CAMERA_FEEDBACK", within_s=10).img_idx == 1


def test_pictures_by_time_come_to_their_count_or_until_stopped(afloat):
    boat = afloat()
    assert boat.command(2000, 0, 5, 2) == ACCEPTED
    boat.run(20)
    assert len(proofs(boat)) == 2
    assert boat.command(2000, 0, 5, 0) == ACCEPTED
    boat.run(12)
    assert boat.command(2001) == ACCEPTED
    boat.run(15)
    assert len(proofs(boat)) == 5
    assert boat.command(2000, 0, math.nan, 3) == boat.command(206, -1) == boat.command(203) == DENIED


def test_pictures_by_distance_are_spaced_along_the_way(afloat):
    boat = afloat()
    boat.sail(at(22, 15))
    assert boat.command(206, 5, 0, 1) == ACCEPTED
    boat.until_said(events.MISSION_DONE, 60)
    boat.run(4)
    east_m = [each.lng / 90.6 for each in boat.heard if each.get_type() == "CAMERA_FEEDBACK"]
    assert [b - a for a, b in pairwise(east_m)] == pytest.approx([5, 5, 5], abs=1)


def test_a_change_of_speed_holds_at_once_and_can_be_undone(afloat):
    boat = afloat()
    boat.sail(at(37, 15))
    for wish, result, speed_mps in ((0.4, ACCEPTED, 0.4), (9, DENIED, 0.4), (-1, ACCEPTED, 0.4), (-2, ACCEPTED, 0.75)):
        assert boat.command(mavlink.MAV_CMD_DO_CHANGE_SPEED, 1, wish) == result
        boat.run(9)
        assert boat.next("VFR_HUD").groundspeed == pytest.approx(speed_mps, abs=0.17)


def test_the_fence_is_switched_off_and_on(afloat):
    boat, bit = afloat(), mavlink.MAV_SYS_STATUS_GEOFENCE
    boat.upload(SQUARE, dialect.FENCE)
    for wish, result, enabled in ((0, ACCEPTED, 0), (2, DENIED, 0), (1, ACCEPTED, 1), (math.nan, DENIED, 1)):
        assert boat.command(mavlink.MAV_CMD_DO_FENCE_ENABLE, wish) == result
        assert boat.next("SYS_STATUS").onboard_control_sensors_enabled & bit == enabled * bit


def test_it_reboots_once_with_its_new_parameters_but_not_while_armed(afloat):
    boat = afloat()
    boat.arm()
    assert boat.command(246, 1) == FAILED
    boat.arm(0)
    boat.set("STN_SETTLE_S", 3)
    assert boat.command(246, 1) == ACCEPTED
    boat.until_said(events.STARTED, 6)
    boat.mav.command_long_send(1, 1, 246, 2, 1, 0, 0, 0, 0, 0, 0)
    boat.run(5)
    assert boat.next("ATTITUDE").time_boot_ms > 5000
    boat.mav.param_request_read_send(1, 1, b"STN_SETTLE_S", -1)
    assert boat.next("PARAM_VALUE").param_value == 3
