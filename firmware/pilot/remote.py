"""What an RC transmitter's sticks, gestures and switches mean.

With the throttle at neutral, holding the steering hard right arms the boat in Manual, and waggling it disarms. Holding
it hard left would not do, since that is how two motors turn the boat on the spot.
"""

from micropython import const

from firmware.drivers.rc.receiver import Receiver
from firmware.drivers.ticks import Ticks
from firmware.parts import Parts
from firmware.pilot.sticks import TRANSMITTER
from firmware.protocol import events
from firmware.protocol.dialect import MANUAL
from firmware.protocol.parameters import ESC_ONE_WAY

TYPE_CHECKING = False
if TYPE_CHECKING:
    from firmware.pilot.pilot import Pilot

_HARD_OVER = 0.7
_ARMING_S = 2.0
_WAGGLE_S = 0.7  # at most, from one side to the other
_WAGGLES = const(4)
_SWITCH_PASSES = const(3)


def _axis(width_us: int, channel: float, dead_us: int) -> float:
    """The sticks' own neutral band adds about 25 microseconds to the dead band."""
    offset_us = width_us - 1500 if channel > 0 else 1500 - width_us
    return (max(0, offset_us - dead_us) + min(0, offset_us + dead_us)) / (475 - dead_us)


class Switch:
    def __init__(self, name: str, on: bool) -> None:
        self._name = name
        self._passes = 0
        self.on = on

    def flips(self, rc: Receiver, settings: dict[str, float]) -> bool:
        channel = settings[self._name]
        if channel in (0, abs(settings["RC_STEER_CH"]), abs(settings["RC_THROTTLE_CH"])):
            width_us = 1000
        else:
            width_us = rc.pulse_us(channel)
        self._passes = self._passes + 1 if (0 < width_us < 1600 if self.on else width_us > 1700) else 0
        if self._passes < _SWITCH_PASSES:
            return False
        self.on, self._passes = not self.on, 0
        return True


class Remote:
    def __init__(self, settings: dict[str, float], parts: Parts, pilot: "Pilot") -> None:
        self._settings = settings
        self._rc = parts.rc
        self._pilot = pilot
        self._takeover = Switch("RC_TAKEOVER_CH", False)
        self._picture = Switch("RC_PICTURE_CH", True)  # one that is found on takes no picture
        self._mode_before = MANUAL
        self._armed_before = False
        self._held_s = -1.0  # negative until the steering has been seen off its stop
        self._waggled_s = 0.0
        self._waggles = self._side = 0

    def update(self, now_ms: Ticks, dt_s: float) -> None:
        rc, pilot, settings = self._rc, self._pilot, self._settings
        sticks = pilot.sticks
        if rc is None or not rc.healthy:
            # The mode stays Manual, and the pilot's failsafe takes it from there.
            pilot.hand_has_it = sticks.joystick_barred = self._takeover.on = False
            self._held_s = -1.0
            sticks.lose(TRANSMITTER)
            return
        if pilot.armed != self._armed_before:
            # Giving the boat back must not start a mission that was ended or never begun.
            self._armed_before, self._mode_before = pilot.armed, MANUAL
        if self._takeover.flips(rc, settings):
            self._hand_over(self._takeover.on)
        if self._picture.flips(rc, settings) and self._picture.on:
            self._tell(pilot.shoot())
        steering = _axis(rc.steering_us, settings["RC_STEER_CH"], rc.dead_us)
        throttle = _axis(rc.throttle_us, settings["RC_THROTTLE_CH"], rc.dead_us)
        if settings["ESC_MODE"] == ESC_ONE_WAY:
            throttle = max(0.0, throttle)
        sticks.move(throttle, steering, TRANSMITTER)
        self._watch_gestures(abs(throttle) < 0.1, (steering > _HARD_OVER) - (steering < -_HARD_OVER), dt_s)

    def _hand_over(self, to_hand: bool) -> None:
        pilot = self._pilot
        pilot.hand_has_it = pilot.sticks.joystick_barred = to_hand
        if to_hand:
            self._mode_before = pilot.mode
            pilot.journal.say(events.HAND_TOOK_OVER)
            pilot.sticks.release()
        self._tell(pilot.set_mode(MANUAL if to_hand else self._mode_before))

    def _watch_gestures(self, neutral: bool, side: int, dt_s: float) -> None:
        pilot = self._pilot
        driving = pilot.armed and pilot.mode == MANUAL
        if side <= 0:
            self._held_s = 0.0
        elif driving or not neutral:
            self._held_s = -1.0
        elif self._held_s >= _ARMING_S:
            self._held_s, mode = -1.0, pilot.mode
            refusal = pilot.set_mode(MANUAL) or pilot.arm()
            if refusal:
                pilot.set_mode(mode)
            self._tell(refusal)
        elif self._held_s >= 0:
            self._held_s += dt_s

        self._waggled_s += dt_s
        if not (driving and neutral) or self._waggled_s > _WAGGLE_S:
            self._waggles = 0
        if side and side != self._side:
            self._side, self._waggled_s, self._waggles = side, 0.0, self._waggles + 1
            if self._waggles >= _WAGGLES:
                pilot.disarm()
        elif not (side or self._waggles):
            self._side = 0

    def _tell(self, refusal: int) -> None:
        if refusal:
            self._pilot.journal.say(refusal)
