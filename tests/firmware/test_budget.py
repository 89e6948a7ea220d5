from types import SimpleNamespace

import numpy as np
import pytest

import hullmodel
from firmware.protocol.parameters import defaults
from firmware.protocol.prices import Bill, cruise_w
from tests.afloat import default_boat


def drain(gauge, volts, amps, seconds):
    for _ in range(10 * seconds):
        gauge.take(SimpleNamespace(volts=volts, amps=amps), 0.0, 0.1)


@pytest.fixture
def gauge(aboard):
    return aboard("firmware.gauge").Gauge(defaults())


def test_charge_is_counted(gauge):
    drain(gauge, 12.6 - 2.2 * 0.03, 2.2, 900)
    assert gauge.used_mah == pytest.approx(550, abs=1)
    assert gauge.charge() == pytest.approx(0.75, abs=0.002)


def test_a_half_charged_pack_is_known_by_its_voltage_at_rest(gauge):
    drain(gauge, 3 * 3.84, 0, 1)
    assert gauge.charge() == pytest.approx(0.5, abs=0.01)


def test_a_voltage_that_falls_early_overrules_the_count(gauge):
    drain(gauge, 12.6, 0, 1)
    drain(gauge, 3 * 3.69, 0, 90)
    assert gauge.charge() < 0.2
    assert gauge.left_wh() < 0


def test_the_boats_curve_is_hullmodels():
    boat, speeds = default_boat(), np.linspace(0, 1.125, 46)
    ratios = np.array([cruise_w(boat.parameters, speed) for speed in speeds]) / hullmodel.power_curve(
        boat.design, speeds
    )
    assert np.abs(ratios[::3] - 1).max() < 1e-9  # at its sixteen points, the survey speed among them
    assert np.abs(ratios[3:] - 1).max() < 0.03


def test_the_boats_curve_has_no_step_and_never_falls():
    watts = np.array([cruise_w(default_boat().parameters, speed) for speed in np.arange(0, 3, 0.001)])
    assert np.diff(watts).min() >= 0
    assert (np.diff(watts) / watts[1:]).max() < 0.02


def priced(*points):
    bill = Bill(default_boat().parameters, 0, 0, 0.0)
    for point in points:
        bill.sail_to(*point) if point else bill.station()
    return bill


def test_a_long_leg_costs_its_cruising_power():
    bill = priced((3000, 0))
    assert bill.seconds == pytest.approx(4000 + 0.75 / 0.2)
    assert bill.energy_wh == pytest.approx(4000 / 3600 * cruise_w(default_boat().parameters, 0.75), rel=0.005)


def test_turns_and_stations_cost_more_than_the_same_distance_straight():
    straight, turned = priced((10, 0), (20, 0)), priced((10, 0), (10, 10))
    stopped = priced((10, 0), None, (20, 0))
    assert straight.energy_wh == pytest.approx(priced((20, 0)).energy_wh)
    assert straight.energy_wh < turned.energy_wh < stopped.energy_wh
    assert stopped.seconds > straight.seconds + 10 + 2 * 2.0 / 0.4
