"""The winch's driver, against the simulated servos and their switch."""

import pytest

from firmware.protocol.parameters import WINCH_CONTINUOUS, WINCH_POSITIONAL, defaults
from groundstation.sim.parts.pulsed import ContinuousServo, Servo


@pytest.fixture(params=[WINCH_POSITIONAL, WINCH_CONTINUOUS], ids=["positional", "continuous"])
def rig(request, aboard, board):
    """The driver, the servo, and a function that gives the share of its seconds in which `jammed` was set."""
    machine = aboard("machine")
    pwm, switch = machine.PWM(machine.Pin(32), freq=50, duty_u16=0), machine.Pin(36, machine.Pin.IN)
    winch = aboard("firmware.drivers.winch").Winch(pwm, switch, {**defaults(), "WINCH_TYPE": request.param})
    servo = ContinuousServo(1500, 2000, 0.19, 0) if request.param else Servo(1000, 2000, 0.25, 0)

    def run(seconds, lowering):
        winch.lowering, jams = lowering, []
        for _ in range(round(seconds / 0.05)):
            board.inputs[36] = int(servo.position > 0.01)
            winch.update(0.05)
            servo.step(0.05, board.widths_us[32])
            jams.append(winch.jammed)
        return sum(jams) / len(jams)

    return winch, servo, run


def test_it_goes_down_and_comes_up_time_after_time(rig):
    winch, servo, run = rig
    for _ in range(5):
        assert not run(8, True) and winch.is_down() and servo.position == pytest.approx(1, abs=0.07)
        assert not run(6, False) and winch.is_up() and not servo.moving


def test_a_frame_that_will_not_leave_is_a_jam_and_is_never_down(rig):
    winch, servo, run = rig
    servo.stuck = True
    run(1, False)
    run(6, True)
    assert winch.jammed and not winch.is_down()
    run(6, False)
    assert winch.is_up() and not winch.jammed


def test_a_frame_that_will_not_come_up_is_a_jam_until_it_does(rig):
    winch, servo, run = rig
    run(6, True)
    servo.stuck = True
    assert not run(6, False)
    run(20, False)
    assert winch.jammed and not winch.is_up()
    servo.stuck = False
    run(25, False)
    assert winch.is_up() and not winch.jammed


def test_after_a_restart_with_the_frame_down_it_winds_in_without_a_jam(rig):
    winch, servo, run = rig
    servo.position = 1.0
    assert not run(3, False) and not winch.is_up()
    assert not run(3, False) and winch.is_up()
