"""Driving by an RC transmitter, from the receiver's bytes and edges to the ESCs' pulses."""

from random import Random

import pytest

from firmware.protocol import dialect, events
from firmware.protocol.parameters import ESC_ONE_WAY, RC_IBUS, RC_PPM, RC_PWM, RC_SBUS
from tests.afloat import ACCEPTED, RETURN, at, boat_with

EVERY_KIND = pytest.mark.parametrize("kind", [RC_IBUS, RC_SBUS, RC_PPM, RC_PWM], ids=["ibus", "sbus", "ppm", "pwm"])
SENSORS_AND_CAMERA = ["gnss", "compass", "imu", "battery_monitor", "camera", "winch", "card"]


@pytest.fixture
def with_rc(afloat):
    def launch(kind=RC_IBUS, parameters=(), **scenario):
        return afloat(boat=boat_with(RC_TYPE=kind, **dict(parameters)), **scenario)

    return launch


def hold(boat, seconds, **sticks):
    """The ESC pulses that were sent meanwhile."""
    vars(boat.sim.transmitter).update(sticks)
    sent = set()
    boat.run(seconds, lambda: sent.update(boat.pulses_us[:2]))
    return sent


def arm_by_gesture(boat):
    hold(boat, 2.6, steering=1)
    hold(boat, 0.4, steering=0)
    assert boat.sim.radio.boat_armed, boat.said


def mode_of(boat):
    boat.run(0.4)
    return boat.next("HEARTBEAT").custom_mode


def joystick(boat, seconds, throttle):
    boat.run(seconds, lambda: boat.mav.manual_control_send(1, 0, 0, throttle, 0, 0))


@EVERY_KIND
def test_the_smallest_boat_arms_sails_fails_safe_and_disarms(with_rc, kind):
    boat = with_rc(kind, parts={"without": ["radio", *SENSORS_AND_CAMERA]})
    assert hold(boat, 1, throttle=1) == {1500}
    hold(boat, 0.3, throttle=0)
    arm_by_gesture(boat)
    hold(boat, 4, throttle=1)
    assert boat.from_launch_m > 2 and min(boat.pulses_us[:2]) > 1550
    hold(boat, 1, steering=1)
    assert boat.sim.vessel.yaw_rad_s > 0.05 and boat.pulses_us[2] > 1700

    hold(boat, 1, on=False)
    assert boat.pulses_us == (1500, 1500, 1500)
    assert hold(boat, 1, on=True) == {1500}
    hold(boat, 0.4, throttle=0, steering=0)
    assert min(hold(boat, 0.6, throttle=-1)) < 1475

    for steering in (-1, 1, -1, 1, 0):
        hold(boat, 0.3, throttle=0, steering=steering)
    assert not boat.sim.radio.boat_armed
    assert hold(boat, 0.5, throttle=1) == {1500}
    assert not boat.heard


def test_it_raises_no_alarm_for_the_parts_that_it_lacks(with_rc):
    boat = with_rc(parts={"without": SENSORS_AND_CAMERA})
    arm_by_gesture(boat)
    sent = hold(boat, 1, throttle=1, steering=0.5)
    full = boat.pulses_us
    hold(boat, 30)
    assert boat.pulses_us == full and max(sent) > 1550
    assert boat.said == [events.ARMED]


@pytest.mark.parametrize(
    ("kind", "failsafe"),
    [
        (RC_IBUS, "low-throttle"),
        (RC_IBUS, "flag"),
        (RC_IBUS, "silence"),
        (RC_SBUS, "flag"),
        (RC_PPM, "silence"),
        (RC_PWM, "silence"),
    ],
)
def test_lost_sticks_drop_their_thrust_within_a_second(with_rc, kind, failsafe):
    boat = with_rc(kind, parts={"rc_failsafe": failsafe, "without": ["gnss"]})
    arm_by_gesture(boat)
    assert max(hold(boat, 1, throttle=1)) > 1550
    boat.sim.strike("rc_lost")
    assert min(hold(boat, 1)) >= 1500  # the failsafe's low throttle is not taken for full astern
    assert hold(boat, 1) == {1500}
    assert events.STICKS_LOST in boat.said


def test_it_then_comes_home_and_the_gesture_takes_it_back(with_rc):
    boat = with_rc(RC_PWM)
    arm_by_gesture(boat)
    hold(boat, 8, throttle=1)
    assert boat.from_launch_m > 5
    hold(boat, 1, on=False)
    boat.until_said(events.AT_HOME, 60)
    assert boat.from_launch_m < 2.5
    hold(boat, 0.5, on=True, throttle=0)
    assert mode_of(boat) == dialect.RTL
    arm_by_gesture(boat)
    assert mode_of(boat) == dialect.MANUAL


def test_turning_on_the_spot_does_not_disarm(with_rc):
    boat = with_rc()
    arm_by_gesture(boat)
    for seconds, steering in [(6, -1), (1, 1), (1, -1), (1, 1), *[(0.2, 0), (0.2, -1)] * 4]:
        hold(boat, seconds, steering=steering)
    assert boat.sim.radio.boat_armed


def test_the_gesture_needs_a_neutral_throttle_and_a_refusal_gives_its_reason(with_rc):
    boat = with_rc()
    hold(boat, 3, throttle=-1, steering=1)
    assert not boat.sim.radio.boat_armed
    hold(boat, 0.2, throttle=0, steering=0)
    boat.set("ESC_MODE", 0)
    assert hold(boat, 3, steering=1) == {0}
    assert events.ESC_MODE_UNSET in boat.said and mode_of(boat) == dialect.HOLD


def test_manual_is_refused_without_sticks(with_rc):
    boat = with_rc(parts={"without": ["rc"]})
    boat.mode(dialect.MANUAL)
    assert boat.arm() != ACCEPTED
    joystick(boat, 0.5, 0)
    assert events.NO_RC in boat.said and boat.arm() == ACCEPTED


def test_a_negative_channel_reverses_its_stick(with_rc):
    boat = with_rc(parameters={"RC_THROTTLE_CH": -2})
    arm_by_gesture(boat)
    assert min(hold(boat, 1, throttle=-1)) == 1500 < boat.pulses_us[0]


def test_one_way_escs_stop_from_the_middle_of_the_stick_down(with_rc):
    boat = with_rc(parameters={"ESC_MODE": ESC_ONE_WAY})
    hold(boat, 0.2, throttle=-1)
    arm_by_gesture(boat)
    assert hold(boat, 0.5, throttle=0) == {1000}
    assert max(hold(boat, 1, throttle=1)) > 1050


@pytest.mark.parametrize("kind", [RC_SBUS, RC_PPM])
def test_the_switch_takes_over_from_auto_and_gives_it_back(with_rc, kind):
    boat = with_rc(kind)
    boat.sail(at(30, 15), RETURN)
    hold(boat, 3, throttle=-1)
    assert mode_of(boat) == dialect.AUTO
    hold(boat, 0.6, takeover=True)
    assert hold(boat, 0.5) == {1500}
    assert boat.mode(dialect.AUTO) != ACCEPTED
    joystick(boat, 0.3, 0)
    joystick(boat, 0.5, 1000)
    assert boat.pulses_us[:2] == (1500, 1500)
    hold(boat, 0.4, throttle=0)
    assert max(hold(boat, 1, throttle=1)) > 1550
    assert {events.HAND_TOOK_OVER, events.HAND_HAS_IT} <= set(boat.said)
    hold(boat, 0.6, takeover=False)
    assert mode_of(boat) == dialect.AUTO


def test_a_switch_that_is_on_does_not_keep_a_boat_without_sticks_from_home(with_rc):
    boat = with_rc()
    boat.sail(at(30, 15), RETURN)
    hold(boat, 5, throttle=1)
    hold(boat, 1, takeover=True)
    hold(boat, 1, on=False)
    assert mode_of(boat) == dialect.RTL


@pytest.mark.parametrize("idle_throttle", [0, -1])
def test_an_idle_transmitter_neither_fights_the_joystick_nor_hides_its_loss(with_rc, idle_throttle):
    boat = with_rc()
    hold(boat, 0.2, throttle=idle_throttle)
    assert (boat.mode(dialect.MANUAL), boat.arm()) == (ACCEPTED, ACCEPTED)
    joystick(boat, 0.3, 0)
    joystick(boat, 1, 1000)
    ahead = boat.pulses_us
    boat.sim.transmitter.on = False
    joystick(boat, 1.5, 1000)
    boat.sim.transmitter.on = True
    joystick(boat, 0.5, 1000)
    assert boat.pulses_us == ahead and ahead[0] > 1550
    boat.run(1.5)
    assert events.STICKS_LOST in boat.said


def test_an_idle_joystick_does_not_fight_the_transmitter(with_rc):
    boat = with_rc()
    arm_by_gesture(boat)
    boat.sim.transmitter.throttle = 1
    joystick(boat, 1, 0)
    ahead = boat.pulses_us
    joystick(boat, 1, -1000)
    boat.run(1.5)
    assert boat.pulses_us == ahead and ahead[0] > 1550


@pytest.mark.parametrize("kind", [RC_IBUS, RC_PPM])
def test_the_other_switch_takes_one_picture_and_the_sticks_outlast_its_storing(with_rc, kind):
    boat = with_rc(kind)
    arm_by_gesture(boat)
    hold(boat, 1, throttle=0.3)
    hold(boat, 14, picture=True)
    assert [row["status"] for row in boat.index()] == ["ok"]
    assert events.STICKS_LOST not in boat.said


@pytest.mark.parametrize("kind", [RC_PPM, RC_PWM])
def test_late_interrupts_neither_twitch_a_motor_nor_lose_the_sticks(with_rc, kind):
    boat = with_rc(kind, parameters={"GNSS_I2C": 1})
    arm_by_gesture(boat)
    assert hold(boat, 60) == {1500}
    assert events.STICKS_LOST not in boat.said


@pytest.mark.parametrize("kind", [RC_SBUS, RC_PPM])
def test_the_compiled_firmware_is_driven_under_micropython(with_rc, micropython, kind):
    boat = with_rc(kind, micropython=micropython, parts={"gnss": "nmea" if kind == RC_PPM else "u-blox"})
    arm_by_gesture(boat)
    assert max(hold(boat, 1, throttle=1)) > 1550
    assert boat.next("GPS_RAW_INT").fix_type == 3


def cut_and_random(random, frame):
    pieces = (frame[: random.randrange(len(frame))], frame[random.randrange(1, len(frame)) :], random.randbytes(40))
    return b"".join(random.choices(pieces, k=4))


@EVERY_KIND
def test_rubbish_in_place_of_the_receiver_moves_no_motor(with_rc, kind):
    boat, random = with_rc(kind, parts={"without": ["gnss"], "rc_failsafe": "silence"}), Random(kind)
    board, line = boat.sim.board, boat.sim.outfit.rc.to_board
    arm_by_gesture(boat)
    baud, full_ahead = 100_000, b"\x0f" + b"\xff\x3e" * 11 + b"\0\0"
    if kind == RC_IBUS:
        baud, full_ahead = 115_200, b"\x20\x40" + b"\xd0\x07" * 14 + b"\xdd\xf3"
    boat.sim.transmitter.on = False
    for _ in range(600):
        line.send(board.now_us, cut_and_random(random, full_ahead), baud)
        for pin in board.wiring.pins["rc"].values():
            for level, at_us in enumerate(sorted(random.sample(range(50_000), random.choice([4, 10, 40])))):
                board.interrupts.edge(board.now_us + at_us, pin, level % 2)
        boat.step()
        assert boat.pulses_us == (1500, 1500, 1500)
    hold(boat, 1, on=True)
    assert max(hold(boat, 1, throttle=1)) > 1550
