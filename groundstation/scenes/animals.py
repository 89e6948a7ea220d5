"""Shrimp and fish from above. Each is one unit long, heads along x, and has the middle of its body at the origin."""

import numpy as np
from numpy.random import Generator

from groundstation.scenes.paint import Colour, Figure, log_uniform, pick, rgb, vary, wander

PALE = (rgb(0.62, 0.60, 0.52), rgb(0.58, 0.60, 0.58), rgb(0.66, 0.60, 0.48), rgb(0.55, 0.56, 0.45))
DARK = (
    rgb(0.36, 0.27, 0.18),
    rgb(0.50, 0.33, 0.19),
    rgb(0.26, 0.24, 0.20),
    rgb(0.10, 0.10, 0.11),
    rgb(0.30, 0.30, 0.22),
    rgb(0.22, 0.26, 0.31),
    rgb(0.58, 0.46, 0.34),
    rgb(0.18, 0.14, 0.11),
)
_BLACK = rgb(0.03, 0.03, 0.03)
_GUT = (rgb(0.16, 0.12, 0.07), rgb(0.24, 0.16, 0.08), rgb(0.12, 0.13, 0.09))
_CLAW = (rgb(0.06, 0.08, 0.14), rgb(0.08, 0.07, 0.07), rgb(0.40, 0.25, 0.14), rgb(0.10, 0.16, 0.35))

# Half the width along the body, as a share of the greatest: tail's root, abdomen, carapace, snout.
_SHRIMP_X = np.array([-0.35, -0.27, -0.18, -0.08, 0.02, 0.11, 0.20, 0.28, 0.35, 0.40])
_SHRIMP_WIDTH = np.array([0.38, 0.48, 0.64, 0.79, 0.89, 0.95, 1.00, 0.96, 0.78, 0.50])
_JOINTS_X = (-0.34, -0.23, -0.15, -0.07, 0.01, 0.08, 0.14)
_FISH_X = np.array([-0.36, -0.25, -0.12, 0.02, 0.16, 0.28, 0.38, 0.46, 0.50])
_FISH_WIDTH = np.array([0.13, 0.32, 0.58, 0.83, 0.99, 0.98, 0.80, 0.46, 0.10])


def vannamei(rng: Generator, colour: Colour | None = None) -> Figure:
    """Slim and glassy: what shows best is the eyes, the digestive gland behind them, and the gut."""
    colour = pick(rng, PALE, 0.25) if colour is None else vary(rng, colour, 0.08, 0.03)
    opacity, half_width = rng.uniform(0.4, 0.85), rng.uniform(0.052, 0.074)
    shrimp = Figure(mottle=rng.uniform(0.02, 0.1))
    _antennae(rng, shrimp, vary(rng, rgb(0.45, 0.25, 0.18)), rng.uniform(0.3, 0.9))
    _legs(rng, shrimp, half_width, rng.uniform(0.06, 0.14), 0.008, colour * 1.1, opacity * rng.uniform(0.4, 1))
    fan = vary(rng, colour * rgb(0.8, 0.62, 0.58))
    _body(rng, shrimp, half_width, colour, fan, opacity)
    gut = pick(rng, _GUT)
    if rng.random() < 0.85:
        shrimp.line([(x, 0) for x in np.linspace(-0.34, 0.2, 6)], rng.uniform(0.006, 0.014), gut, rng.uniform(0.6, 0.9))
    shrimp.oval(0.22, 0, rng.uniform(0.045, 0.08), half_width * rng.uniform(0.45, 0.75), gut, rng.uniform(0.65, 0.95))
    _eyes(shrimp, half_width * rng.uniform(0.75, 1.05), rng.uniform(0.014, 0.021))
    shrimp.bend(0.12, rng.normal(0, 0.5))
    return shrimp


def prawn(rng: Generator) -> Figure:
    """Stout and mostly opaque, on long legs, often with claws: freshwater prawns and tiger shrimp."""
    colour = pick(rng, DARK, 0.25, 0.1)
    opacity, half_width = min(rng.uniform(0.6, 1.4), 1), rng.uniform(0.065, 0.125)
    prawn = limbs(rng, half_width, colour * log_uniform(rng, 0.35, 2.2))
    _body(rng, prawn, half_width, colour, vary(rng, colour * rng.uniform(0.4, 1.1), 0.1, 0.12), opacity)
    if rng.random() < 0.35:  # The tail is often darker than the head.
        last = rng.integers(3, 6)
        prawn.spindle(_SHRIMP_X[:last], half_width * _SHRIMP_WIDTH[:last], colour * rng.uniform(0.45, 0.85), opacity)
    if rng.random() < 0.6:
        gland = vary(rng, colour * (rgb(1.4, 1.1, 0.85) if rng.random() < 0.5 else 0.55))
        prawn.oval(rng.uniform(0.16, 0.26), 0, rng.uniform(0.05, 0.12), half_width * rng.uniform(0.4, 0.8), gland)
    if rng.random() < 0.7:
        _eyes(prawn, half_width * rng.uniform(0.5, 0.9), rng.uniform(0.009, 0.018))
    prawn.bend(0.12, rng.normal(0, 0.65))
    return prawn


def limbs(rng: Generator, half_width: float, colour: Colour) -> Figure:
    """A prawn without its body."""
    prawn = Figure(mottle=rng.uniform(0.03, 0.22))
    _antennae(rng, prawn, colour, rng.uniform(0.1, 0.9))
    _legs(rng, prawn, half_width, rng.uniform(0.1, 0.28), rng.uniform(0.008, 0.02), colour, rng.uniform(0.4, 1))
    if rng.random() < 0.6:
        _claws(rng, prawn, half_width, pick(rng, _CLAW) if rng.random() < 0.65 else colour)
    return prawn


def larva(rng: Generator, colour: Colour) -> Figure:
    """A post-larva: a dark head and gut in a body that hardly shows."""
    young, half_width = Figure(), rng.uniform(0.045, 0.08)
    young.spindle(_SHRIMP_X * 1.25, half_width * _SHRIMP_WIDTH, colour + 0.2, rng.uniform(0.15, 0.6))
    young.line([(x, 0) for x in np.linspace(-0.45, 0.3, 6)], rng.uniform(0.025, 0.06), colour, rng.uniform(0.4, 0.9))
    young.oval(0.26, 0, rng.uniform(0.07, 0.14), half_width * 0.9, colour, rng.uniform(0.7, 1))
    for side in (-1, 1):
        young.oval(0.44, side * half_width * 1.1, 0.028, 0.028, _BLACK, rng.uniform(0.5, 1))
    young.bend(0.15, rng.normal(0, 0.7))
    return young


def fish(rng: Generator) -> Figure:
    """In the shrimps' own colours, so that only its shape tells it apart."""
    colour = pick(rng, DARK if rng.random() < 0.8 else PALE, 0.3, 0.1)
    half_width, opacity = log_uniform(rng, 0.055, 0.15), min(rng.uniform(0.7, 1.5), 1)
    fish = Figure(mottle=rng.uniform(0, 0.14))
    tail = rng.uniform(0.008, 0.04) if rng.random() < 0.7 else rng.uniform(0.04, 0.12)
    fish.fill(
        [(-0.28, 0), (-0.5, tail), (rng.uniform(-0.5, -0.42), 0), (-0.5, -tail)], colour * 0.8, rng.uniform(0.3, 1)
    )
    if rng.random() < 0.5:
        reach, shows = half_width + rng.uniform(0.03, 0.11), rng.uniform(0.2, 0.9)
        for side in (-1, 1):
            fin = [(0.28, side * half_width * 0.8), (0.17, side * reach), (0.11, side * half_width * 0.8)]
            fish.fill(fin, colour, shows)
    widths = half_width * _FISH_WIDTH ** rng.uniform(0.7, 1.4)
    fish.spindle(_FISH_X, widths, colour * rng.uniform(0.6, 1.1), opacity)
    fish.spindle(_FISH_X, widths * rng.uniform(0.2, 0.7), colour * rng.uniform(0.6, 1.3), opacity)
    if rng.random() < 0.2:
        for x, width in zip(_FISH_X[1:6], widths[1:6], strict=True):
            fish.line([(x, -width * 0.8), (x, width * 0.8)], 0.03, colour * 0.65, opacity)
    if rng.random() < 0.4:
        for side in (-1, 1):
            fish.oval(0.39, side * half_width * 0.6, 0.02, 0.014, _BLACK)
    fish.bend(0.2, rng.normal(0, 0.7))
    return fish


def _body(rng: Generator, shrimp: Figure, half_width: float, colour: Colour, fan: Colour, opacity: float) -> None:
    spread = rng.uniform(0.035, 0.115)
    for share in (-1, 1, -0.45, 0.45):
        tip_x, tip_y, blade = -0.5 + 0.02 * abs(share), share * spread, 0.024
        outline = [(-0.32, share * 0.02), (-0.42, tip_y * 0.7 + blade), (tip_x, tip_y + blade * 0.6)]
        shrimp.fill([*outline, (tip_x, tip_y - blade * 0.6), (-0.42, tip_y * 0.7 - blade)], fan, opacity * 0.9)
    scales = half_width * rng.uniform(0.3, 0.8)
    for side in (-1, 1):
        blade_outline = [(0.36, 0), (0.37, side * half_width * 0.65), (0.49, side * scales), (0.48, side * scales / 3)]
        shrimp.fill(blade_outline, colour * 0.9, opacity * 0.75)
    widths = half_width * _SHRIMP_WIDTH ** rng.uniform(0.7, 1.25) * rng.normal(1, 0.03, len(_SHRIMP_X))
    shrimp.spindle(_SHRIMP_X, widths, colour * rng.uniform(0.5, 1), opacity * 0.92)
    shrimp.spindle(_SHRIMP_X, widths * 0.62, colour, opacity, y=rng.normal(0, 0.12) * half_width)
    shrimp.spindle(_SHRIMP_X[5:], widths[5:] * 0.85, vary(rng, colour, 0.14, 0.05), opacity * 1.05)
    band, band_width = colour * rng.choice([0.5, 0.7, 0.85, 0.9, 1.3]), rng.uniform(0.006, 0.026)
    for x, width in zip(_JOINTS_X, np.interp(_JOINTS_X, _SHRIMP_X, widths) * 0.9, strict=True):
        shrimp.line([(x + 0.008, -width), (x, 0), (x + 0.008, width)], band_width, band, opacity)
    shrimp.line([(0.33, 0), (0.5, 0)], 0.009, colour * 0.7, opacity)


def _legs(
    rng: Generator, shrimp: Figure, half_width: float, length: float, width: float, colour: Colour, opacity: float
) -> None:
    for side in (-1, 1):
        for x, angle in ((0.32, 0.6), (0.27, 1.0), (0.22, 1.4), (0.17, 1.8), (0.12, 2.15)):
            if rng.random() < 0.85:
                root, reach = (x, side * half_width * 0.7), length * rng.uniform(0.8, 1.3)
                shrimp.line(wander(rng, root, side * rng.normal(angle, 0.2), reach, 0.6, 3), width, colour, opacity)


def _claws(rng: Generator, prawn: Figure, half_width: float, colour: Colour) -> None:
    length, width = rng.uniform(0.3, 1.1), rng.uniform(0.012, 0.045)
    for side in (-1, 1):
        if rng.random() < 0.9:
            angles = side * (rng.uniform(0.4, 1.6) - np.cumsum([0, rng.uniform(0.2, 1.3), rng.uniform(0, 0.8)]))
            joints = np.cumsum([(0, 0), *(np.transpose([np.cos(angles), np.sin(angles)]) * length / 3)], axis=0)
            joints += (0.28, side * half_width * 0.6)
            prawn.line(joints, width * 0.8, colour)
            prawn.line(joints[2:], width, vary(rng, colour))


def _antennae(rng: Generator, shrimp: Figure, colour: Colour, opacity: float) -> None:
    for side in (-1, 1):
        whip = wander(rng, (0.43, side * 0.03), side * rng.uniform(0.7, 2.6), rng.uniform(0.35, 0.8), 0.6)
        shrimp.line(whip, 0.005, colour, opacity)
        shrimp.line(
            wander(rng, (0.47, side * 0.01), side * 0.4, rng.uniform(0.05, 0.2), 0.4, 2), 0.005, colour, opacity
        )


def _eyes(shrimp: Figure, apart: float, radius: float) -> None:
    for side in (-1, 1):
        shrimp.oval(0.39, side * apart, radius, radius, _BLACK)
