"""Whether one motor pushes less than the other, as when weed has wound round its screw, and what to do about it.

Two sound motors turn the boat without driving it ahead or astern. So the force that the helm cannot explain is set
against the difference between the two thrusts, by least squares that forget.
"""

from firmware.protocol.prices import clamp

_LAG_S = 1.8  # twice over, as in the helm's observer
_MEMORY_S = 40.0
_PRIOR_N2S = 30.0
_FOULED_LOSS = 0.45
_LEARNING_PER_S = 0.08
_WEAKEST = 0.05

_BOOST = 1.7  # how much harder than MOT_MAX_N a weak motor is driven
_PUSH_KEPT = 0.3
_PUSH_LOST_S = 3.0
_DEAD = 0.15
# Rates of turn that the guidance asks for when the bow points this far off.
_AIMED_RAD_S = 0.2
_SPOILT_RAD_S = 0.55


class Balance:
    """`left` and `right` are each motor's strength, as a share of a sound one's."""

    def __init__(self) -> None:
        self._sooner_n = self._lagged_n = self._product = self._square = 0.0
        self.left = self.right = 1.0
        self.fouled = self._aiming = False

    def share(
        self, each_n: float, split_n: float, most_n: float, yaw_rad_s: float, gathering: bool
    ) -> tuple[float, float]:
        """The thrusts that a fouled boat can really give. `gathering` is to say that it lacks steerage way."""
        side, strength = (1, self.right) if self.right < 1 else (-1, self.left)  # the way that the sound motor turns it
        wanted_n = each_n - side * split_n
        weak_n = clamp(wanted_n, most_n * min(1.0, _BOOST * strength))
        # What the weak motor lacks, the sound one gives up in a turn, and otherwise partly makes good.
        made_good = max(-1.0, _PUSH_KEPT - _PUSH_LOST_S * abs(yaw_rad_s))
        sound_n = clamp(clamp(each_n + side * split_n, most_n) + made_good * (wanted_n - weak_n), most_n)
        if gathering and strength < _DEAD:
            # One motor cannot gather way in a straight line. Aim off by going astern, then run up to speed.
            self._aiming = side * yaw_rad_s < (_AIMED_RAD_S if self._aiming else -_SPOILT_RAD_S)
            sound_n = -most_n if self._aiming else most_n
        return (sound_n, weak_n) if side > 0 else (weak_n, sound_n)

    def take(self, left_n: float, right_n: float, unexplained_n: float, dt_s: float) -> None:
        """The thrusts are as ordered."""
        ordered_n = (left_n if self.left < 1 else right_n) if self.fouled else (left_n - right_n) / 2
        self._sooner_n += (ordered_n - self._sooner_n) * dt_s / _LAG_S
        lagged_n = self._lagged_n = self._lagged_n + (self._sooner_n - self._lagged_n) * dt_s / _LAG_S
        if self.fouled:
            left_is_weak = self.left < 1
            strength = min(self.left, self.right)
            strength += _LEARNING_PER_S * dt_s * unexplained_n * lagged_n / (lagged_n * lagged_n + 4)
        else:
            self._product += (lagged_n * unexplained_n - self._product / _MEMORY_S) * dt_s
            self._square += (lagged_n * lagged_n - self._square / _MEMORY_S) * dt_s
            if abs(self._product) < _FOULED_LOSS * (self._square + _PRIOR_N2S):
                return
            self.fouled, left_is_weak, strength = True, self._product < 0, 0.35
            self._sooner_n = self._lagged_n = 0.0
        strength = max(_WEAKEST, min(0.99, strength))
        self.left, self.right = (strength, 1.0) if left_is_weak else (1.0, strength)
