"""Finds how the compass and the IMU are mounted, while the maker turns the boat."""

import math

import numpy as np
from numpy.typing import NDArray

from groundstation.workshop.check.bench import Bench, Status
from groundstation.workshop.check.sensors import I2C_ADVICE, WAKING_MS

Vector = NDArray[np.float64]

_WAYS = ("FORWARD", "RIGHT", "DOWN")
_STILL_MS = 1000
_TURN_MS = 6000
_SQUARE = math.cos(math.radians(20))
_EARTH_GAUSS = (0.1, 0.6)  # its level part, with room for a cheap chip's error
_AGAIN = "Try again with `tambak check --only axes`."


class _UnclearError(Exception):
    """The readings do not fit what was asked. The text says why."""


def axes(bench: Bench) -> None:
    # With these, the IMU's forward, right and down are its own X, Y and Z.
    bench.call("use", {f"IMU_{way}": axis for axis, way in enumerate(_WAYS, 1)})
    has_compass, has_imu, _ = bench.call("sense", WAKING_MS)
    if not has_compass:
        bench.missing("compass", "compass", f"{I2C_ADVICE} It must be a QMC5883L or a QMC5883P.")
    if not has_imu:
        bench.missing("IMU", "IMU", f"{I2C_ADVICE} It must be an MPU6050.")
    if not (has_compass or has_imu):
        return

    def pose(instruction: str, duration_ms: int = _STILL_MS) -> list[list[float] | None]:
        bench.wait(instruction)
        return list(bench.call("sense", duration_ms))

    north = pose("A metre from steel and speakers, set the boat level with its bow to the north.")
    raised = pose("Still facing north, hold the bow up by about 30 degrees.")
    turned_deg = 0.0
    if has_imu:
        try:
            _imu(bench, *_readings([north, raised], 1))
            still = pose("Set it level again, facing north.")
            turning = pose("Press Enter, and within 6 s turn the boat to the right, to face east.", _TURN_MS)
            bias, rate = (each[3] for each in _readings([still, turning], 1))
            turned_deg = math.degrees(rate - bias) * _TURN_MS / 1000
            if not 45 < turned_deg < 135:
                raise _UnclearError(f"Its gyro saw {turned_deg:.0f} degrees to the right, and not 90. {_AGAIN}")
            bench.note("IMU", Status.PASSED, f"Its gyro saw a turn of {turned_deg:.0f} degrees.")
        except _UnclearError as error:
            bench.note("IMU", Status.FAILED, str(error))
    if has_compass:
        try:
            if turned_deg < -45:
                raise _UnclearError(f"The boat seems to have been turned the wrong way. {_AGAIN}")
            others = [pose(f"Set it level, facing {point}.") for point in ("east", "south", "west")]
            _compass(bench, *_readings([north, raised, *others], 0))
        except _UnclearError as error:
            bench.note("compass", Status.FAILED, str(error))


def _readings(poses: list[list[list[float] | None]], part: int) -> list[Vector]:
    if any(each[part] is None for each in poses):
        raise _UnclearError(f"It fell silent while the boat was moved. Look for a loose wire. {_AGAIN}")
    return [np.array(each[part], float) for each in poses]


def _nearest_axis(direction: Vector, trouble: str) -> Vector:
    index = int(np.argmax(np.abs(direction)))
    if abs(direction[index]) <= _SQUARE * np.linalg.norm(direction):
        raise _UnclearError(f"{trouble} {_AGAIN}")
    return np.asarray(np.eye(3)[index] * np.sign(direction[index]), float)


def _parameters(chip: str, directions: tuple[Vector, ...]) -> dict[str, float]:
    return {f"{chip}_{way}": int(each @ (1, 2, 3)) for way, each in zip(_WAYS, directions, strict=True)}


def _imu(bench: Bench, level: Vector, raised: Vector) -> None:
    """At rest an accelerometer points up."""
    askew = "It is not square to the hull, or the boat was not held as asked."
    down = _nearest_axis(-level[:3], askew)
    tilt = (raised - level)[:3] * (1 - np.abs(down))
    if np.linalg.norm(tilt) < 0.2:
        raise _UnclearError(f"It did not feel the bow rise. Raise it further. {_AGAIN}")
    forward = _nearest_axis(tilt, askew)
    found = _parameters("IMU", (forward, np.asarray(np.cross(down, forward), float), down))
    bench.store(found)
    bench.call("use", found)


def _compass(bench: Bench, *readings: Vector) -> None:
    """Facing north the earth's field lies ahead, and facing west it lies to the right."""
    north, raised, east, south, west = (each[:3] for each in readings)
    ahead, abeam, centre = (north - south) / 2, (west - east) / 2, (north + east + south + west) / 4
    strength = float(np.linalg.norm(ahead) + np.linalg.norm(abeam)) / 2
    gauss = strength / readings[0][3]
    if not _EARTH_GAUSS[0] < gauss < _EARTH_GAUSS[1]:
        raise _UnclearError(
            f"The field turned by {gauss:.2f} gauss, unlike the earth's. Move away from steel. {_AGAIN}"
        )
    askew = "It is not square to the hull, or the boat did not face as asked."
    forward, right = _nearest_axis(ahead, askew), _nearest_axis(abeam, askew)
    if forward @ right:
        raise _UnclearError(f"{askew} {_AGAIN}")
    # Drivers disagree on the signs of the QMC5883P's axes, so down is measured where it can be.
    down = np.asarray(np.cross(forward, right), float)
    if (raised - north) @ down < -0.15 * strength:
        down = -down

    def worst_deg(zero: Vector) -> float:
        seen = [math.atan2(-(each - zero) @ right, (each - zero) @ forward) for each in (north, east, south, west)]
        return max(abs(math.remainder(math.degrees(each) - 90 * turn, 360)) for turn, each in enumerate(seen))

    # A calibration that still fits is finer than four points, and is kept.
    zero = np.array([bench.values[f"MAG_ZERO_{axis}"] for axis in "XYZ"], float)
    if worst_deg(zero) > 10:
        zero = np.where(down, zero, centre)
    if worst_deg(zero) > 20:
        raise _UnclearError(f"Its heading is up to {worst_deg(zero):.0f} degrees off. Move away from steel. {_AGAIN}")
    zeros = {f"MAG_ZERO_{axis}": round(value) for axis, value in zip("XYZ", zero.tolist(), strict=True)}
    bench.store(_parameters("MAG", (forward, right, down)) | zeros)
    bench.note("compass", Status.PASSED, f"Facing four ways, it is at most {worst_deg(zero):.1f} degrees off.")
