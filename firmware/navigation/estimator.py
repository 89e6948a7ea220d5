"""Position from the receiver's velocity and its fixes, and from the thrust while there are none."""

from firmware.drivers.gnss import Gnss
from firmware.navigation.drift import Drift
from firmware.navigation.heading import Heading
from firmware.navigation.origin import Origin

# A receiver's position error wanders for about half a minute, so 300 fixes in a row tell as much as one
# independent fix. Its velocity is good to a few centimetres a second, and carries the position in between.
_FIXES_PER_INDEPENDENT_FIX = 300
_DEAD_RECKONING_M2_PER_FIX = 0.0004
_BLIND_MPS = 0.15  # how fast the reckoning goes wrong without the receiver's velocity
_BLIND_AFTER_S = 0.6
_SET_GAIN = 0.2
_JUMP_M = 0.7


class Estimator(Heading):
    """`thrust_n` is the helm's to keep up to date. It is None while the boat is not steering itself."""

    def __init__(self, settings: dict[str, float]) -> None:
        super().__init__(settings)
        self._variance_m2 = 0.0
        self._set_north = self._set_east = 0.0  # the part of the velocity that the thrust does not explain
        self._miss = self._jump = self._doubt = (0.0, 0.0)
        self.origin = Origin(0, 0)
        self.located = self.jumped = False
        self.north_m = self.east_m = self.north_mps = self.east_mps = 0.0
        self.thrust_n: float | None = None
        self.water_mps = 0.0  # along the bow, by thrust and drag alone
        self.fouling = 1.0  # the drag that the helm finds, over HULL_DRAG
        self.error_m = 0.0  # as the receiver states it
        self.blind_s = 1e3  # since the last fix
        self.drift = Drift()

    def predict(self, dt_s: float) -> None:
        self.turn(dt_s)
        settings, water_mps = self._settings, self.water_mps
        net_n = (self.thrust_n or 0.0) - self.fouling * settings["HULL_DRAG"] * water_mps * abs(water_mps)
        water_mps = self.water_mps = water_mps + net_n / settings["HULL_MASS_KG"] * dt_s
        self.blind_s += dt_s
        if self.blind_s > _BLIND_AFTER_S:
            steering = self.thrust_n is not None
            self.north_mps = steering * (self._set_north + water_mps * self.cos_heading)
            self.east_mps = steering * (self._set_east + water_mps * self.sin_heading)
        self.north_m += self.north_mps * dt_s
        self.east_m += self.east_mps * dt_s

    def take_fix(self, fix: Gnss) -> None:
        self._take_position(fix)
        north, east, drift = fix.north_mps, fix.east_mps, self.drift
        self.north_mps, self.east_mps, self.blind_s, self.error_m = north, east, 0.0, fix.error_m
        if self.thrust_n is None:
            self.forget_track()
            self.water_mps = self.ahead(north - drift.north_mps, east - drift.east_mps)
        self._set_north += _SET_GAIN * (north - self.water_mps * self.cos_heading - self._set_north)
        self._set_east += _SET_GAIN * (east - self.water_mps * self.sin_heading - self._set_east)
        if self.thrust_n is not None and self.take_track(north, east, self.water_mps):
            self.drift = Drift()
        elif self.afloat:
            drift.observe(north, east, self.cos_heading, self.sin_heading, self.water_mps, self.yaw_rad_s)

    def position_e7(self) -> tuple[int, int]:
        return self.origin.degrees_e7(self.north_m, self.east_m)

    def _take_position(self, fix: Gnss) -> None:
        """A fix that leaps while the velocity does not is a jump. It is subtracted until the fixes leap back."""
        if not self.located:
            self.origin = Origin(fix.lat_e7, fix.lon_e7)
        north_m, east_m = self.origin.metres(fix.lat_e7, fix.lon_e7)
        north_m, east_m = north_m - self.north_m, east_m - self.east_m
        fix_m2 = max(fix.error_m * fix.error_m / 2, 1e-4)  # per axis
        jump, miss, strayed_m = self._jump, self._miss, _BLIND_MPS * self.blind_s
        gate_m = _JUMP_M + 3 * fix.error_m
        astray_m = abs(north_m - jump[0]) + abs(east_m - jump[1])
        leap_m = abs(north_m - jump[0] - miss[0]) + abs(east_m - jump[1] - miss[1])
        afresh = not self.located or (astray_m > gate_m and not self.afloat)
        if afresh:
            jump = self._doubt = (0.0, 0.0)
        elif self.afloat and (
            leap_m > _JUMP_M + fix.error_m / 2 + 2 * strayed_m or astray_m > 2 * (gate_m + strayed_m)
        ):
            # A leap that undoes most of an earlier one, or most of a doubtful move after a gap, is the truth again.
            doubt, before_m = self._doubt, abs(jump[0]) + abs(jump[1])
            jump = (north_m - miss[0], east_m - miss[1])
            if abs(jump[0] + doubt[0]) + abs(jump[1] + doubt[1]) < (before_m + abs(doubt[0]) + abs(doubt[1])) / 2:
                afresh = abs(jump[0]) + abs(jump[1]) > _JUMP_M + fix.error_m / 2
                jump = self._doubt = (0.0, 0.0)
            else:
                self.jumped = True
        elif strayed_m > 1:
            # After a long gap the boat may really be where the fix says.
            if abs(north_m) + abs(east_m) < astray_m:
                jump = (0.0, 0.0)
            afresh, self._doubt = True, (north_m - jump[0], east_m - jump[1])
        if afresh:
            gain, self._variance_m2, self.located = 1.0, 40 * fix_m2, True
        else:
            self._variance_m2 += _DEAD_RECKONING_M2_PER_FIX + (self.blind_s > _BLIND_AFTER_S) * 4 * strayed_m**2
            gain = self._variance_m2 / (self._variance_m2 + fix_m2 * _FIXES_PER_INDEPENDENT_FIX)
            self._variance_m2 *= 1 - gain
        north_m, east_m = north_m - jump[0], east_m - jump[1]
        self.north_m += gain * north_m
        self.east_m += gain * east_m
        self._jump, self._miss = jump, ((1 - gain) * north_m, (1 - gain) * east_m)
