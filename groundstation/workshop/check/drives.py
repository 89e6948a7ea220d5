"""What moves: motors, rudder and winch. Only the maker can see them, so the maker is asked."""

from firmware.protocol import parameters
from firmware.protocol.parameters import ESC_BIDIRECTIONAL, ESC_ONE_WAY, ESC_UNCONFIRMED
from groundstation.workshop.check.bench import Bench, Status

_MODES = {"bidirectional": ESC_BIDIRECTIONAL, "one-way": ESC_ONE_WAY}
_DUTIES = (0.1, 0.2)  # the second is for an ESC with a wide dead band
_TRIM_US, _THROW_STEP_US = 15, 30


def motors(bench: Bench) -> None:
    """The mode is stored only once both motors have kept still at its stop, and have turned at its "ahead"."""
    if not bench.asks("The motors will turn. Are BOTH PROPELLERS OFF, and the shafts clear?"):
        return bench.note("motors", Status.FAILED, "Not run. Take the propellers off, and check again.")
    answer = bench.choose("By their manual or their set-up, what are the ESCs?", (*_MODES, "unsure"))
    mode = _MODES.get(answer, ESC_UNCONFIRMED)
    if mode == ESC_UNCONFIRMED:
        return bench.note("ESC mode", Status.FAILED, "Find out first: the wrong mode turns stop into thrust.")
    if mode != bench.values["ESC_MODE"]:
        bench.store({"ESC_MODE": ESC_UNCONFIRMED})
    bench.wait("For 7 s both ESCs will get the pulse for stop. If a motor turns, use the kill switch.")
    bench.call("spin", mode, 0, 0)
    if bench.asks("Did a motor turn?"):
        bench.store({"ESC_MODE": ESC_UNCONFIRMED})
        advice = f"The ESCs are not {answer}, or their stop is elsewhere (ESC_L_STOP_US, ESC_L_MIN_US and the right's)."
        return bench.note("ESC mode", Status.FAILED, f"A motor turned at stop. {advice}")
    faults = {side: _motor(bench, mode, side) for side in ("left", "right")}
    for side, fault in faults.items():
        bench.note(f"{side} motor", Status.FAILED if fault else Status.PASSED, fault)
    if any(faults.values()):
        bench.store({"ESC_MODE": ESC_UNCONFIRMED})
        bench.note("ESC mode", Status.UNTESTED, "The ESCs get no pulse until both motors pass.")
    else:
        bench.store({"ESC_MODE": mode})
        bench.note("ESC mode", Status.PASSED, f"Confirmed as {answer}.")


def _motor(bench: Bench, mode: int, side: str) -> str:
    """What is wrong with it, if anything."""

    def spin(duty: float, way: str) -> None:
        bench.wait(f"5 s from now, the {side} motor (seen from astern) should turn slowly {way}. Watch its shaft.")
        bench.call("spin", mode, duty * (side == "left"), duty * (side == "right"))

    for duty in _DUTIES:
        spin(duty, "ahead")
        turned = bench.choose("Which motor turned?", ("left", "right", "both", "none"))
        if turned != "none":
            break
    else:
        return "It did not turn. Check the kill switch, its ESC's signal and GND, and that the mode is right."
    if turned != side:
        return f"The {turned} motor turned: swap the ESCs' signal wires." if turned != "both" else "Both turned."
    if not bench.asks("With its propeller on, would that push the boat ahead?"):
        if mode == ESC_ONE_WAY:
            return "It turns the wrong way. Swap any two of its three wires."
        name = f"ESC_{side[0].upper()}_REVERSE"
        bench.store({name: 1 - int(bench.values[name])})
        spin(duty, "ahead, now reversed")
        if not bench.asks("With its propeller on, would that push the boat ahead?"):
            bench.store({name: 1 - int(bench.values[name])})
            return "It does not turn ahead either way. Swap any two of its three wires."
    if mode == ESC_BIDIRECTIONAL:
        spin(-duty, "astern")
        if not bench.asks("Did it turn the other way?"):
            return "It does not reverse. Set its ESC to bidirectional (3D), without a brake."
    return ""


def rudder(bench: Bench) -> None:
    bench.call("steer", 0)
    bench.wait("The rudder will move for a turn to the right. Watch it from astern.")
    bench.call("steer", 0.5)
    went = bench.choose("Which way did its trailing edge go?", ("right", "left", "none"))
    bench.call("steer", 0)
    if went == "none":
        return bench.missing("rudder", "rudder servo", "Check its 6 V, GND and signal.")
    if went == "left":
        bench.store({"RUD_THROW_US": -bench.values["RUD_THROW_US"]})
    rightward = 1 if bench.values["RUD_THROW_US"] > 0 else -1

    def adjust(name: str, step_us: int) -> bool:
        value = parameters.checked(name, bench.values[name] + step_us)
        if not value or value * bench.values[name] < 0:
            bench.note("rudder", Status.FAILED, f"{name} is at its limit. Move the servo's horn or the linkage.")
            return False
        bench.store({name: value})
        return True

    while (lies := bench.choose("How does its trailing edge lie now?", ("straight", "left", "right"))) != "straight":
        if not adjust("RUD_CENTRE_US", _TRIM_US * rightward * (1 if lies == "left" else -1)):
            return
        bench.call("steer", 0)
    while True:
        bench.wait("It will swing fully right, then left. It should reach about 20 degrees, without straining.")
        for share in (1, -1, 0):
            bench.call("steer", share)
        travel = bench.choose("Is that good, or should it swing less or more?", ("good", "less", "more"))
        if travel == "good":
            return bench.note("rudder", Status.PASSED)
        if not adjust("RUD_THROW_US", _THROW_STEP_US * rightward * (1 if travel == "more" else -1)):
            return


def winch(bench: Bench) -> None:
    line_m = bench.values["WINCH_LINE_M"]
    if not line_m:
        return bench.note("winch", Status.ABSENT, "WINCH_LINE_M is 0, so the camera is fixed.")
    kind = bench.choose("Which servo does the winch have?", ("sail-winch", "continuous", "none"))
    if kind == "none":
        if bench.asks("Is there a camera that is fixed in place?"):
            bench.store({"WINCH_LINE_M": 0})
        return bench.note("winch", Status.ABSENT)
    continuous, switched = kind == "continuous", bench.asks("Has it a switch that closes when the frame is up?")
    if continuous and not switched:
        return bench.note("winch", Status.FAILED, "A continuous servo needs the switch, or it never stops winding.")
    bench.store({"WINCH_TYPE": int(continuous), "WINCH_SWITCH": int(switched)})
    bench.wait(f"With the frame up, the winch will pay out {line_m:g} m. Take the frame and keep the cable taut.")
    let_out = _wind(bench, True)
    went = bench.choose("What did it do?", ("paid out", "wound in", "nothing"))
    if went == "paid out":
        bench.wait("It will wind in again. Keep your fingers from the drum.")
        came_up = _wind(bench, False)
        seen_up = bench.asks("Is the frame fully up, with the servo at rest?")
    else:
        came_up = seen_up = not continuous and _wind(bench, False)
    if went == "wound in":
        fault = "It runs backward. Wind the cable on the other way, or swap WINCH_UP_US and WINCH_DOWN_US."
    elif went == "nothing":
        fault = "It did not move. Check its 6 V, GND and signal, and that the drum is free."
    elif not let_out:
        fault = "The switch stayed closed while the frame was down. Check it, and its pull-up to 3.3 V."
    elif not came_up:
        fault = "The switch did not close. It must join its pin to GND when the frame is up."
    else:
        fault = "" if seen_up else "Change WINCH_UP_US, or WINCH_STOP_US for a continuous servo that creeps."
    bench.note("winch", Status.FAILED if fault else Status.PASSED, fault)


def _wind(bench: Bench, lowering: bool) -> bool:
    """Whether the switch agrees."""
    while True:
        arrived, jammed = bench.call("wind", lowering)
        if arrived or jammed:
            return bool(arrived)
