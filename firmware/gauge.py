"""The charge left in a LiPo pack: from its resting voltage at power-up, then by counting what is drawn.

The count is set against the voltage to learn how much the pack really holds. Without a current reading, the count goes
on from what the motors are told to do.
"""

from firmware.drivers.battery_monitor import BatteryMonitor

# A resting cell's millivolts at 0%, 5%, ... 100%, from the chart that RC modellers share.
_CELL_MV = (
    3270, 3610, 3690, 3710, 3730, 3750, 3770, 3790, 3800, 3820, 3840,
    3850, 3870, 3910, 3950, 3980, 4020, 4080, 4110, 4150, 4200,
)  # fmt: skip
_STEPS = 20
_NOMINAL_CELL_V = 3.8

# Voltage is a poor gauge, so it overrules the count only when it reads this much lower, as a worn pack's does.
_VOLTAGE_DOUBT = 0.04
_VOLTAGE_SMOOTHING_S = 10.0
_TELLING_DROP = 0.12  # of the pack, before its health can be told
_UNKNOWN_HEALTH = 0.6  # assumed when there is no voltage to tell by
_LEAST_BELIEVABLE = 0.25  # of the current that the model expects
_DISBELIEF_S = 3.0
_LEARNING_S = 120.0


def _charge_at(cell_v: float) -> float:
    for step in range(_STEPS):
        low, high = _CELL_MV[step], _CELL_MV[step + 1]
        if cell_v * 1000 < high:
            return max(0.0, (step + (cell_v * 1000 - low) / (high - low)) / _STEPS)
    return 1.0


class Gauge:
    def __init__(self, settings: dict[str, float]) -> None:
        self._settings = settings
        self._first_v = self._resting_v = self._disbelief_s = self._health = 0.0
        self._measured_w = self._modelled_w = 1.0
        self._has_voltage = self._said_blind = False
        # Whole units and a remainder, since a 32-bit float would lose small additions to a large sum.
        self._part_mah = self._part_j = 0.0
        self.used_mah = self.used_j = 0
        self.volts = _NOMINAL_CELL_V * settings["BATT_CELLS"]

    def take(self, monitor: "BatteryMonitor | None", duty: float, dt_s: float) -> None:
        """`monitor` is None when it gives nothing. `duty` is that of both motors, added up whichever way they turn."""
        settings = self._settings
        self._has_voltage = monitor is not None
        if monitor is not None:
            self.volts = monitor.volts
        elif not self._first_v:
            return
        volts = self.volts
        model_w = settings["PWR_W00"] + settings["PWR_W_PER_V"] * duty * volts
        if monitor is not None and monitor.amps * volts >= _LEAST_BELIEVABLE * model_w:
            amps, self._disbelief_s = monitor.amps, 0.0
            self._measured_w += (amps * volts - self._measured_w) * dt_s / _LEARNING_S
            self._modelled_w += (model_w - self._modelled_w) * dt_s / _LEARNING_S
        else:
            amps = model_w * self._measured_w / self._modelled_w / volts
            self._disbelief_s += dt_s
        if monitor is not None:
            resting_v = volts + amps * settings["BATT_RES_OHM"]
            if not self._first_v:
                self._first_v = self._resting_v = resting_v
            self._resting_v += (resting_v - self._resting_v) * min(1.0, dt_s / _VOLTAGE_SMOOTHING_S)
        self._part_mah += amps * dt_s / 3.6
        self._part_j += amps * volts * dt_s
        whole_mah, whole_j = int(self._part_mah), int(self._part_j)
        self.used_mah += whole_mah
        self.used_j += whole_j
        self._part_mah -= whole_mah
        self._part_j -= whole_j

    def known(self) -> bool:
        """False on a boat whose battery monitor has never answered."""
        return self._first_v > 0

    def newly_blind(self) -> bool:
        """True once, when the current has not been measured for some seconds."""
        said, self._said_blind = self._said_blind, self._disbelief_s > _DISBELIEF_S
        return self._said_blind and not said

    def charge(self) -> float:
        """The share of the pack that is left."""
        cells, drawn = self._settings["BATT_CELLS"], self.used_mah / self._settings["BATT_CAPACITY"]
        first, by_voltage = _charge_at(self._first_v / cells), _charge_at(self._resting_v / cells)
        if self._has_voltage and first - by_voltage > _TELLING_DROP:
            self._health = max(0.3, min(1.0, drawn / (first - by_voltage - _VOLTAGE_DOUBT / 2)))
        health = self._health or (1.0 if self._has_voltage else _UNKNOWN_HEALTH)
        return max(0.0, min(first - drawn / health, by_voltage + _VOLTAGE_DOUBT))

    def left_wh(self) -> float:
        """The energy above the reserve. Negative once the boat is into it."""
        settings = self._settings
        charge, reserve = self.charge(), settings["BATT_RESERVE"]
        mean_v = _CELL_MV[round((charge + reserve) / 2 * _STEPS)] / 1000 * settings["BATT_CELLS"]
        return (charge - reserve) * (self._health or 1.0) * settings["BATT_CAPACITY"] / 1000 * mean_v
