"""How fast wind and current carry the boat.

Slender hulls hardly move sideways through the water, so sideways motion over the ground is drift. Each heading
shows one component of it, and a Kalman filter puts the two together as the boat turns.
"""

_TYPICAL_MPS2 = 0.15**2
_KEPT_PER_FIX = 0.997  # an aerator's wake is left behind within a minute
_VELOCITY_NOISE_MPS2 = 0.05**2
_SKID_KEPT_PER_FIX = 0.85  # the hulls go on skidding for a second or two after a turn


class Drift:
    def __init__(self) -> None:
        self.north_mps = self.east_mps = 0.0
        self._north_north = self._east_east = _TYPICAL_MPS2
        self._north_east = 0.0
        self._skid_mps = 0.0

    def observe(self, north: float, east: float, speed_mps: float, skid_mps: float) -> None:
        """Take the speed along the unit vector (north, east), of which up to `skid_mps` comes from turning."""
        kept = _KEPT_PER_FIX * _KEPT_PER_FIX
        north_north = kept * self._north_north + (1 - kept) * _TYPICAL_MPS2
        east_east = kept * self._east_east + (1 - kept) * _TYPICAL_MPS2
        north_east = kept * self._north_east
        self._skid_mps = max(abs(skid_mps), self._skid_mps * _SKID_KEPT_PER_FIX)

        with_north = north_north * north + north_east * east
        with_east = north_east * north + east_east * east
        spread = with_north * north + with_east * east + _VELOCITY_NOISE_MPS2 + 4 * self._skid_mps**2
        surprise = (speed_mps - self.north_mps * north - self.east_mps * east) / spread
        self.north_mps = _KEPT_PER_FIX * self.north_mps + with_north * surprise
        self.east_mps = _KEPT_PER_FIX * self.east_mps + with_east * surprise
        self._north_north = north_north - with_north * with_north / spread
        self._east_east = east_east - with_east * with_east / spread
        self._north_east = north_east - with_north * with_east / spread
