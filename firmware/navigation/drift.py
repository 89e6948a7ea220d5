"""How fast wind and current carry the boat.

Slender hulls hardly move sideways through the water, so sideways motion over the ground is drift. Along the hulls, the
thrust gives a rough idea of the rest. A Kalman filter puts the two together as the boat turns.
"""

_TYPICAL_MPS2 = 0.04
_FORGOTTEN_PER_FIX = 0.001
_FORGOTTEN_PER_MPS = 0.003  # an aerator's wake is left behind within metres
_VELOCITY_NOISE_MPS2 = 0.0025
_SKID_KEPT_PER_FIX = 0.85  # the hulls go on skidding for a second or two after a turn
_SKID_M = 0.15
_SKID_S = 0.3
_THRUST_NOISE_MPS2 = 0.5
_THRUST_NOISE_SHARE = 10.0


class Drift:
    def __init__(self) -> None:
        self.north_mps = self.east_mps = 0.0
        self._north_north = self._east_east = _TYPICAL_MPS2
        self._north_east = 0.0
        self._skid_mps = 0.0

    def observe(self, north: float, east: float, cos: float, sin: float, water_mps: float, yaw_rad_s: float) -> None:
        """Take the velocity over the ground, the heading's cosine and sine, and the speed that the thrust gives."""
        kept = 1 - _FORGOTTEN_PER_FIX - _FORGOTTEN_PER_MPS * (abs(north) + abs(east))
        fresh = (1 - kept * kept) * _TYPICAL_MPS2
        self.north_mps *= kept
        self.east_mps *= kept
        kept *= kept
        self._north_north = kept * self._north_north + fresh
        self._east_east = kept * self._east_east + fresh
        self._north_east *= kept
        skid_mps = abs(yaw_rad_s) * (_SKID_M + _SKID_S * abs(water_mps))
        skid_mps = self._skid_mps = max(skid_mps, self._skid_mps * _SKID_KEPT_PER_FIX)
        self._take(-sin, cos, east * cos - north * sin, _VELOCITY_NOISE_MPS2 + skid_mps * skid_mps)
        noise_mps2 = _THRUST_NOISE_MPS2 + _THRUST_NOISE_SHARE * water_mps * water_mps
        self._take(cos, sin, north * cos + east * sin - water_mps, noise_mps2)

    def _take(self, north: float, east: float, speed_mps: float, noise_mps2: float) -> None:
        """The drift along the unit vector (north, east)."""
        with_north = self._north_north * north + self._north_east * east
        with_east = self._north_east * north + self._east_east * east
        spread = with_north * north + with_east * east + noise_mps2
        surprise = (speed_mps - self.north_mps * north - self.east_mps * east) / spread
        self.north_mps += with_north * surprise
        self.east_mps += with_east * surprise
        self._north_north -= with_north * with_north / spread
        self._east_east -= with_east * with_east / spread
        self._north_east -= with_north * with_east / spread
