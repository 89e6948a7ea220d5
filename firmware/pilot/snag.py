"""Notices a boat that strives and gets nowhere, and backs it off.

A boat that stems a current gets somewhere as soon as it pushes harder, so the helm never strains for long.
"""

from firmware.navigation.estimator import Estimator
from firmware.navigation.guidance import Guidance
from firmware.navigation.helm import Helm
from firmware.protocol import events

_MOVED_M = 0.8
_FREE_M = 2.5
_PATIENCE_S = 45.0
_STRAINING_WEIGHT = 6
_BACKING_S = 5.0
_BACKING_MPS = -0.3
_TRIES = 3


class Snag:
    def __init__(self, estimator: Estimator, guidance: Guidance, helm: Helm) -> None:
        self._estimator = estimator
        self._guidance = guidance
        self._helm = helm
        self.forget()

    def forget(self) -> None:
        self._north_m = self._east_m = self._striving_s = self._backing_s = 0.0
        self._tries = 0

    def watch(self, dt_s: float) -> int:
        """SNAGGED, FREE_AGAIN or STUCK at the moment that it is so, else 0. It overrules the guidance to back off."""
        estimator, guidance = self._estimator, self._guidance
        moved_m = abs(estimator.north_m - self._north_m) + abs(estimator.east_m - self._east_m)
        if self._backing_s > 0:
            self._backing_s = self._backing_s - dt_s if moved_m < _MOVED_M else 0.0
            guidance.speed_mps, guidance.accel_mps2 = _BACKING_MPS, 0.0
            guidance.yaw_rad_s = 0.1 if self._tries % 2 else -0.1
        elif moved_m > (_FREE_M if self._tries else _MOVED_M) or (guidance.arrived() and not self._helm.straining):
            self._north_m, self._east_m, self._striving_s = estimator.north_m, estimator.east_m, 0.0
            if self._tries:
                self._tries = 0
                return events.FREE_AGAIN
        else:
            self._striving_s += dt_s * (_STRAINING_WEIGHT if self._helm.straining else 1)
            if self._striving_s > _PATIENCE_S:
                self._tries, self._striving_s, self._backing_s = self._tries + 1, 0.0, _BACKING_S
                self._north_m, self._east_m = estimator.north_m, estimator.east_m
                self._helm.rest()
                # One that strains to hold its spot may be in somebody's hands.
                return events.STUCK if self._tries > _TRIES or guidance.arrived() else events.SNAGGED
        return 0
