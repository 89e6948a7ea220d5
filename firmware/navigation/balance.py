"""Whether one motor pushes less than the other, as when weed has wound round its screw.

Two sound motors turn the boat without driving it ahead or astern. So the force that the helm cannot explain is set
against the difference between the two thrusts, by least squares that forget.
"""

_LAG_S = 1.8  # twice over, as in the helm's observer
_MEMORY_S = 40.0
_PRIOR_N2S = 30.0
_FOULED_LOSS = 0.45
_LEARNING_PER_S = 0.08
_WEAKEST = 0.05


class Balance:
    """`left` and `right` are each motor's strength, as a share of a sound one's."""

    def __init__(self) -> None:
        self._sooner_n = self._lagged_n = self._product = self._square = 0.0
        self.left = self.right = 1.0
        self.fouled = False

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
