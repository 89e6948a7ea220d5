"""The charge left in a LiPo pack: from its resting voltage at power-up, then by counting what is drawn."""

from firmware.drivers.battery_monitor import BatteryMonitor

# A resting cell's millivolts at 0%, 5%, ... 100%, from the chart that RC modellers share.
_CELL_MV = (
    3270, 3610, 3690, 3710, 3730, 3750, 3770, 3790, 3800, 3820, 3840,
    3850, 3870, 3910, 3950, 3980, 4020, 4080, 4110, 4150, 4200,
)  # fmt: skip
_STEPS = len(_CELL_MV) - 1

# Voltage is a poor gauge, so it overrules the count only when it reads this much lower, as a worn pack's does.
_VOLTAGE_DOUBT = 0.05
_VOLTAGE_SMOOTHING_S = 10.0


def _charge_at(cell_v: float) -> float:
    for step in range(_STEPS):
        low, high = _CELL_MV[step], _CELL_MV[step + 1]
        if cell_v * 1000 < high:
            return max(0.0, (step + (cell_v * 1000 - low) / (high - low)) / _STEPS)
    return 1.0


class Gauge:
    def __init__(self, settings: dict[str, float]) -> None:
        self._settings = settings
        self._first_v = self._resting_v = 0.0
        # Whole units and a remainder, since a 32-bit float would lose small additions to a large sum.
        self._part_mah = self._part_j = 0.0
        self.used_mah = self.used_j = 0

    def take(self, monitor: BatteryMonitor, dt_s: float) -> None:
        resting_v = monitor.volts + monitor.amps * self._settings["BATT_RES_OHM"]
        if not self._first_v:
            self._first_v = self._resting_v = resting_v
        self._resting_v += (resting_v - self._resting_v) * min(1.0, dt_s / _VOLTAGE_SMOOTHING_S)
        self._part_mah += monitor.amps * dt_s / 3.6
        self._part_j += monitor.amps * monitor.volts * dt_s
        whole_mah, whole_j = int(self._part_mah), int(self._part_j)
        self.used_mah += whole_mah
        self.used_j += whole_j
        self._part_mah -= whole_mah
        self._part_j -= whole_j

    def charge(self) -> float:
        """The share of the pack that is left."""
        cells = self._settings["BATT_CELLS"]
        counted = _charge_at(self._first_v / cells) - self.used_mah / self._settings["BATT_CAPACITY"]
        return max(0.0, min(counted, _charge_at(self._resting_v / cells) + _VOLTAGE_DOUBT))

    def left_wh(self) -> float:
        """The energy above the reserve. Negative once the boat is into it."""
        settings = self._settings
        charge, reserve = self.charge(), settings["BATT_RESERVE"]
        mean_v = _CELL_MV[round((charge + reserve) / 2 * _STEPS)] / 1000 * settings["BATT_CELLS"]
        return (charge - reserve) * settings["BATT_CAPACITY"] / 1000 * mean_v
