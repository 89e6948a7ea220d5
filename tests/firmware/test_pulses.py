import pytest

from firmware.protocol.parameters import ESC_BIDIRECTIONAL, ESC_ONE_WAY, defaults


def pulses(aboard, pin):
    machine = aboard("machine")
    return machine.PWM(machine.Pin(pin), freq=50, duty_u16=0)


@pytest.fixture
def esc(aboard, board):
    """Gives the pulse widths of an ESC that is asked for each duty in turn, a pass of the loop apart."""

    def widths(duties, **settings):
        pwm, values = pulses(aboard, 25), {**defaults(), "ESC_MAX_DUTY": 1, **settings}
        driver, sent = aboard("firmware.drivers.esc").Esc(pwm, values, "L", 0), []
        for count, duty in enumerate(duties):
            driver.drive(duty, 50 * count, 0.05)
            sent.append(board.widths_us[25])
        return sent

    return widths


def test_no_pulse_is_sent_until_the_mode_is_confirmed(esc):
    assert set(esc([1.0] * 100)) == {0}


@pytest.mark.parametrize(("mode", "stop_us"), [(ESC_BIDIRECTIONAL, 1500), (ESC_ONE_WAY, 1000)])
def test_three_seconds_of_stop_come_before_any_thrust(esc, mode, stop_us):
    sent = esc([1.0] * 80, ESC_MODE=mode)
    assert set(sent[:60]) == {stop_us}
    assert stop_us < sent[61] < sent[62] < sent[-1] == 2000


@pytest.mark.parametrize(
    ("duty", "settings", "width_us"),
    [
        (-1.0, {}, 1000),
        (0.001, {}, 1525),
        (-0.001, {}, 1475),
        (1.0, {"ESC_MAX_DUTY": 0.2}, 1620),
        (1.0, {"ESC_L_REVERSE": 1}, 1000),
        (1.0, {"ESC_L_MAX_US": 1832}, 1832),
        (-1.0, {"ESC_MODE": ESC_ONE_WAY}, 1000),
        (0.5, {"ESC_MODE": ESC_ONE_WAY}, 1500),
    ],
)
def test_a_duty_becomes_its_pulse(esc, duty, settings, width_us):
    assert esc([duty] * 80, **{"ESC_MODE": ESC_BIDIRECTIONAL, **settings})[-1] == width_us


def test_a_reversal_passes_through_stop(esc):
    ahead, stop, astern = esc([1.0] * 80 + [-1.0] * 2, ESC_MODE=ESC_BIDIRECTIONAL)[-3:]
    assert (ahead, stop) == (2000, 1500)
    assert 1400 < astern < 1475


def test_the_winch_starts_up_and_is_ramped_down(aboard, board):
    pin = aboard("machine").Pin
    winch = aboard("firmware.drivers.winch").Winch(pulses(aboard, 32), pin(36, pin.IN), defaults())
    sent = []
    for winch.lowering in [False] + [True] * 6:
        winch.update(1.0)
        sent.append(board.widths_us[32])
    assert sent == [1000, 1200, 1400, 1600, 1800, 2000, 2000]
    assert winch.is_down()
