"""The RC receiver: which channel is which, and whether the boat can tell that the transmitter is off."""

from firmware.protocol import parameters
from groundstation.workshop.check.bench import Bench, Status

_TYPES = {
    "ibus": parameters.RC_IBUS,
    "sbus": parameters.RC_SBUS,
    "ppm": parameters.RC_PPM,
    "pwm": parameters.RC_PWM,
    "none": parameters.RC_NONE,
}
_CENTRE_US, _NEUTRAL_US, _MOVED_US = 1500, 50, 250
_STORE_A_FAILSAFE = (
    "The receiver goes on sending the last sticks, so the boat would run away. Store a failsafe in it: set the "
    "throttle's end point to 120%, save the failsafe with the throttle at its lowest, and set the end point back."
)


def sticks(bench: Bench) -> None:
    kind = _TYPES[bench.choose("What does the RC receiver give?", tuple(_TYPES))]
    if kind != bench.values["RC_TYPE"]:
        bench.store({"RC_TYPE": kind})
        bench.restart()
    if kind == parameters.RC_NONE:
        return bench.note("RC", Status.ABSENT)
    if fault := _find_channels(bench, kind == parameters.RC_PWM):
        bench.note("RC", Status.FAILED, fault)
        return bench.note("RC failsafe", Status.UNTESTED)
    bench.note("RC", Status.PASSED)
    bench.wait("Push the throttle half ahead, and SWITCH THE TRANSMITTER OFF. No motor will turn.")
    obeyed, _ = bench.call("read_sticks")
    bench.note("RC failsafe", Status.FAILED if obeyed else Status.PASSED, _STORE_A_FAILSAFE if obeyed else "")


def _find_channels(bench: Bench, two_wires: bool) -> str:
    """What is wrong, if anything."""
    bench.wait("Switch the transmitter on. Centre both sticks, the throttle too, and put its switches off.")
    _, rest = bench.call("read_sticks")
    if not any(rest):
        return "Nothing comes from the receiver. Check its supply, its signal wire, its output mode and its binding."

    def moved(instruction: str) -> int:
        """The channel, negative if its pulse shrank. 0 for none."""
        bench.wait(instruction)
        changes = [now - was if now and was else 0 for was, now in zip(rest, bench.call("read_sticks")[1], strict=True)]
        most = max(changes, key=abs)
        return (changes.index(most) + 1) * (1 if most > 0 else -1) if abs(most) > _MOVED_US else 0

    throttle = moved("Hold the throttle fully ahead.")
    steering = moved("Centre the throttle, and hold the steering fully right.")
    if not (throttle and steering) or abs(throttle) == abs(steering):
        return "Throttle and steering must each move a channel of their own. Turn the transmitter's mixing off."
    if two_wires and abs(throttle) != abs(bench.values["RC_THROTTLE_CH"]):
        return "The throttle comes on the steering's pin. Swap the receiver's two signal wires."
    bench.store({"RC_THROTTLE_CH": throttle, "RC_STEER_CH": steering})
    for name, channel in (("throttle", throttle), ("steering", steering)):
        if abs((width_us := rest[abs(channel) - 1]) - _CENTRE_US) > _NEUTRAL_US:
            return f"The centred {name} gives {width_us} microseconds. Trim it to {_CENTRE_US}, or the boat won't arm."
    taken = {abs(throttle), abs(steering)}
    for name, use in () if two_wires else (("RC_TAKEOVER_CH", "taking over"), ("RC_PICTURE_CH", "pictures")):
        channel = moved(f"With the sticks centred, put only the switch for {use} on. If there is none, just go on.")
        if channel < 0:
            return f"The switch for {use} works backward. Reverse channel {-channel} in the transmitter."
        if channel in taken:
            return f"The switch for {use} needs a channel of its own, and {channel} is taken."
        taken |= {channel} - {0}
        bench.store({name: channel})
    bench.wait("Put the switches off, and hold the throttle fully astern.")
    if not bench.call("read_sticks")[0]:
        return "Full astern looks like a lost signal. Set the throttle's end points back to 100%."
    return ""
