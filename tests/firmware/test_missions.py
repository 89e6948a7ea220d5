import math
from types import SimpleNamespace

import pytest
from pymavlink.dialects.v20 import ardupilotmega as mavlink

from firmware.protocol import dialect
from tests.afloat import RETURN, SHOOT, at, polygon

MISSION = [at(5, 15), at(15, 15), SHOOT, at(15, 22, p1=4), RETURN]
FENCE = [*polygon([(0, 0), (40, 0), (40, 30), (0, 30)]), at(20, 17, dialect.FENCE_OUTSIDE_CIRCLE, 1.5)]


@pytest.fixture
def boat(afloat):
    boat = afloat()
    assert (boat.upload(MISSION), boat.upload(FENCE, dialect.FENCE)) == (0, 0)
    return boat


def test_mission_and_fence_come_back_as_they_went(boat):
    assert (boat.download(), boat.download(dialect.FENCE), boat.download(dialect.RALLY)) == (MISSION, FENCE, [])


@pytest.mark.parametrize(
    ("item", "verdict"),
    [
        (at(9, 9, command=21), mavlink.MAV_MISSION_UNSUPPORTED),
        ((16, mavlink.MAV_FRAME_LOCAL_NED, 0, 0, 5, 5, 0), mavlink.MAV_MISSION_UNSUPPORTED_FRAME),
        ((16, 0, 0, 0, 950_000_000, 0, 0), mavlink.MAV_MISSION_INVALID_PARAM5_X),
        ((dialect.JUMP, 2, 9, 1, 0, 0, 0), mavlink.MAV_MISSION_INVALID_PARAM1),
        ((dialect.SHOOT_BY_DISTANCE, 2, math.nan, 0, 0, 0, 0), mavlink.MAV_MISSION_INVALID_PARAM1),
        ((dialect.START_SHOOTING, 2, 0, 0, 0, 0, 0), mavlink.MAV_MISSION_INVALID_PARAM2),
        ((dialect.CHANGE_SPEED, 2, 1, 50, 0, 0, 0), mavlink.MAV_MISSION_INVALID_PARAM2),
    ],
)
def test_a_mission_that_cannot_be_sailed_is_refused_and_the_old_one_kept(boat, item, verdict):
    assert boat.upload([at(5, 15), at(8, 8), item]) == verdict
    assert boat.download() == MISSION


@pytest.mark.parametrize(
    "fence",
    [
        polygon([(0, 0), (9, 9)]),
        [*FENCE[:3], FENCE[4], FENCE[3]],
        [at(20, 17, dialect.FENCE_OUTSIDE_CIRCLE, 0)],
        [at(20, 17)],
    ],
)
def test_a_broken_fence_is_refused_and_the_old_one_kept(boat, fence):
    assert boat.upload(fence, dialect.FENCE) != mavlink.MAV_MISSION_ACCEPTED
    assert boat.download(dialect.FENCE) == FENCE


def test_too_long_a_mission_is_refused_at_once(boat):
    assert boat.upload([at(9, 9)] * (dialect.MAX_MISSION_ITEMS + 1)) == mavlink.MAV_MISSION_NO_SPACE


def test_an_upload_that_stops_is_asked_for_again_and_then_dropped(boat):
    boat.mav.mission_count_send(1, 1, 3)
    boat.next("MISSION_REQUEST")
    boat.send_item(0, at(1, 1))
    heard = boat.run(9)
    assert [each.seq for each in heard if each.get_type() == "MISSION_REQUEST"].count(1) > 20
    assert [each.type for each in heard if each.get_type() == "MISSION_ACK"] == [15]
    assert boat.download() == MISSION


def test_the_last_acknowledgement_is_sent_five_times(boat):
    assert sum(each.get_type() == "MISSION_ACK" for each in boat.run(3)) == 4


def test_items_with_float_positions_are_taken(afloat):
    boat = afloat()
    boat.mav.mission_count_send(1, 1, 2)
    for _ in range(2):
        boat.mav.mission_item_send(1, 1, boat.next("MISSION_REQUEST").seq, 3, 16, 0, 1, 0, 0, 0, 0, -7.85, 109.91, 0)
    assert boat.next("MISSION_ACK").type == mavlink.MAV_MISSION_ACCEPTED
    assert boat.download()[1][4:6] == pytest.approx((-78_500_000, 1_099_100_000), abs=40)


@pytest.mark.parametrize("lat", [math.nan, math.inf, -1e30])
def test_a_float_that_is_no_latitude_is_refused(boat, lat):
    boat.mav.mission_count_send(1, 1, 2)
    for _ in range(2):
        boat.mav.mission_item_send(1, 1, boat.next("MISSION_REQUEST").seq, 3, 16, 0, 1, 0, 0, 0, 0, lat, 109.91, 0)
    assert boat.next("MISSION_ACK").type == mavlink.MAV_MISSION_INVALID_PARAM5_X
    assert boat.download() == MISSION


def test_camera_items_are_taken(boat):
    mission = [at(5, 15), (206, 2, 4, 0, 0, 0, 0), (2000, 2, 0, 5, 0, 0, 0), (2001, 2, 0, 0, 0, 0, 0)]
    assert (boat.upload(mission), boat.download()) == (0, mission)


def test_a_lost_refusal_is_repeated_when_the_item_comes_again(boat):
    assert boat.upload([at(5, 15), at(9, 9, command=21)]) == mavlink.MAV_MISSION_UNSUPPORTED
    boat.send_item(1, at(9, 9, command=21))
    assert boat.next("MISSION_ACK").type == mavlink.MAV_MISSION_UNSUPPORTED


def test_a_second_sender_cannot_mix_into_an_upload(boat):
    other, mission = mavlink.MAVLink(boat, 245, 190), [at(5, 15), at(7, 7)]
    boat.mav.mission_count_send(1, 1, 2)
    boat.send_item(0, mission[0])
    other.mission_count_send(1, 1, 2)
    other.mission_item_int_send(1, 1, 1, 3, 16, 0, 1, 0, 0, 0, 0, *at(30, 3)[4:])
    other.mission_clear_all_send(1, 1)
    other.mission_ack_send(1, 1, mavlink.MAV_MISSION_OPERATION_CANCELLED)
    boat.send_item(1, mission[1])
    answers = [(each.target_system, each.type) for each in boat.run(1) if each.get_type() == "MISSION_ACK"]
    assert answers[:3] == [(245, mavlink.MAV_MISSION_DENIED)] * 2 + [(255, 0)]
    assert boat.download() == mission


@pytest.mark.parametrize("allocations", [0, 1, 3])
def test_a_full_heap_refuses_the_upload_and_keeps_the_old_one(aboard, allocations):
    module, sent, loaded, left = aboard("firmware.link.missions"), [], [], iter(range(allocations))

    def scarce(size):
        if next(left, None) is None:
            raise MemoryError
        return bytearray(size)

    module.bytearray = aboard("firmware.navigation.items").bytearray = scarce
    radio, pilot = SimpleNamespace(send=lambda *message: sent.append(message)), SimpleNamespace(load=loaded.append)
    missions = module.Missions(radio, {}, pilot)
    missions.take(44, (255, 190), (3, 1, 1, 0))
    for index in range(3):
        missions.take(73, (255, 190), (0, 0, 0, 0, 5, 5, 0, index, 16, 1, 1, 3, 0, 1, 0))
    assert (sent[-1], loaded) == ((47, 255, 190, mavlink.MAV_MISSION_NO_SPACE, 0), [])


def test_clearing_the_mission_leaves_the_fence(boat):
    boat.mav.mission_clear_all_send(1, 1)
    assert (boat.download(), boat.download(dialect.FENCE)) == ([], FENCE)
