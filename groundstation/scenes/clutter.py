"""What else lies in a pond, and must not be counted. Each thing is about one unit across."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from groundstation.scenes.animals import DARK
from groundstation.scenes.paint import Figure, any_colour, log_uniform, pick, rgb, vary, wander

_PLASTIC_BLACK = rgb(0.06, 0.06, 0.06)
_WHITE = rgb(0.85, 0.85, 0.82)


def pellets(rng: Generator) -> Figure:
    feed = Figure()
    colour, size = pick(rng, DARK), log_uniform(rng, 0.012, 0.05)
    for place in rng.normal(0, 0.3, (int(log_uniform(rng, 5, 90)), 2)) * (1, rng.uniform(0.25, 1)):
        feed.line([place, place + rng.normal(0, size * 1.3, 2)], size * 0.7, colour)
    return feed


def droppings(rng: Generator) -> Figure:
    strings = Figure()
    colour = pick(rng, DARK)
    for place in rng.normal(0, 0.4, (rng.integers(3, 14), 2)):
        strings.line(wander(rng, place, rng.uniform(0, 7), rng.uniform(0.04, 0.2), 1, 3), 0.012, colour, 0.8)
    return strings


def bubbles(rng: Generator) -> Figure:
    air = Figure()
    for x, y in rng.normal(0, 0.4, (rng.integers(2, 12), 2)):
        radius = log_uniform(rng, 0.01, 0.07)
        air.oval(x, y, radius, radius, _WHITE, 0.6)
        air.oval(x, y, radius * 0.7, radius * 0.7, _WHITE, 0.15)
        air.oval(x + radius / 3, y, radius / 4, radius / 4, _WHITE)
    return air


def stones(rng: Generator) -> Figure:
    """Pebbles, snails and clods."""
    heap = Figure(mottle=0.2)
    turns = np.linspace(0, 2 * np.pi, 9, endpoint=False)
    for place in rng.normal(0, 0.35, (rng.integers(1, 7), 2)):
        radii = log_uniform(rng, 0.03, 0.2) * rng.normal(1, 0.15, (9, 1))
        heap.fill(place + radii * np.transpose([np.cos(turns), np.sin(turns) * rng.uniform(0.4, 1)]), pick(rng, DARK))
    return heap


def leaf(rng: Generator) -> Figure:
    blade = Figure(mottle=rng.uniform(0.03, 0.25))
    colour, xs = pick(rng, (*DARK, rgb(0.25, 0.38, 0.12), rgb(0.6, 0.5, 0.2))), np.linspace(-0.5, 0.5, 9)
    blade.spindle(xs, rng.uniform(0.05, 0.25) * (1.001 - 4 * xs**2) ** rng.uniform(0.5, 1.2), colour)
    blade.line([(x, 0) for x in np.linspace(-rng.uniform(0.5, 0.7), 0.45, 5)], 0.012, vary(rng, colour, 0.4))
    blade.bend(0.3, rng.normal(0, 0.8))
    return blade


def twig(rng: Generator) -> Figure:
    wood = Figure(mottle=0.15)
    colour, width = pick(rng, DARK), log_uniform(rng, 0.015, 0.1)
    stem = wander(rng, (-0.5, 0), 0, 1, 0.4)
    wood.line(stem, width, colour)
    for fork in stem[rng.integers(1, 8, rng.integers(0, 4))]:
        wood.line(wander(rng, fork, rng.normal(0, 1), rng.uniform(0.1, 0.5), 0.5, 3), width / 2, colour)
    return wood


def weed(rng: Generator) -> Figure:
    """A tuft of weed, or of frayed netting."""
    tuft = Figure(mottle=0.2)
    colour, width = pick(rng, (_PLASTIC_BLACK, rgb(0.14, 0.24, 0.09), *DARK[:3])), log_uniform(rng, 0.005, 0.04)
    spread = rng.uniform(0.3, 2.5)
    for root in rng.normal(0, 0.1, (rng.integers(4, 36), 2)):
        strand = wander(rng, root, rng.normal(0, spread), rng.uniform(0.15, 0.6), 1.2, 5)
        tuft.line(strand, width * rng.uniform(0.5, 1.4), vary(rng, colour))
    return tuft


def hoses(rng: Generator) -> Figure:
    """Ropes, cables or air hoses, side by side."""
    bundle = Figure(mottle=rng.uniform(0, 0.2))
    colour, width = any_colour(rng), log_uniform(rng, 0.004, 0.05)
    course, twisted = wander(rng, (-0.8, 0), 0, 1.6, 0.7, 24), rng.random() < 0.25
    for number in range(1 if rng.random() < 0.6 else rng.integers(2, 7)):
        line = course.copy()
        line[:, 1] += 1.2 * width * np.linspace(rng.normal(number, 0.5), rng.normal(number, 0.5), len(line))
        bundle.line(line, width, colour * 0.6)
        bundle.line(line, width * 0.6, vary(rng, colour, 0.15, 0.02))
        if twisted:
            for point in line:
                bundle.line([point - width / 3, point + width / 3], width / 2, colour * 0.35)
    return bundle


def pipes(rng: Generator) -> Figure:
    """Smooth or ribbed, alone or tied together as a shelter."""
    stack = Figure(mottle=rng.uniform(0, 0.15))
    colour = vary(rng, _PLASTIC_BLACK, 0.5) if rng.random() < 0.6 else any_colour(rng)
    radius, number, pitch = rng.uniform(0.05, 0.17), rng.integers(1, 5), rng.uniform(0.025, 0.06)
    ribbed, striped, stripe = rng.random() < 0.6, rng.random() < 0.4, any_colour(rng)
    rib = colour * rng.uniform(0.3, 1) + rng.uniform(0, 0.15)
    for y in (np.arange(number) - (number - 1) / 2) * 2 * radius:
        ends = np.array([-0.5, 0.5]) + rng.normal(0, 0.04)
        for share, shade in ((1, 0.55), (0.75, 0.85), (0.35, 1.1)):
            stack.spindle(ends, np.full(2, radius * share), colour * shade, y=y)
        for x in np.arange(ends[0], ends[1], pitch) if ribbed else ():
            stack.line([(x, y - radius * 0.9), (x + radius / 6, y), (x, y + radius * 0.9)], pitch / 3, rib)
            if striped:
                stack.line([(x, y), (x, y + radius / 5)], pitch / 2, stripe)
        if rng.random() < 0.5:
            stack.oval(ends[1], y, radius / 2, radius, stripe if rng.random() < 0.4 else colour * 1.4)
            stack.oval(ends[1], y, radius / 2.6, radius * 0.8, colour * 0.3)
    tie = any_colour(rng)
    for x in rng.uniform(-0.4, 0.4, rng.integers(0, 4)):
        band = wander(rng, (x, -number * radius), np.pi / 2, 2 * number * radius, 0.3)
        stack.line(band, 0.012, tie)
        stack.line(wander(rng, band[rng.integers(9)], rng.uniform(0, 7), rng.uniform(0.02, 0.3), 0.5, 3), 0.012, tie)
    return stack


def rod(rng: Generator) -> Figure:
    """A piece of tube, a stake or an air stone: as long and slim as a shrimp."""
    stick = Figure(mottle=rng.uniform(0, 0.3))
    colour, radius = any_colour(rng) if rng.random() < 0.6 else vary(rng, _WHITE), log_uniform(rng, 0.025, 0.11)
    xs = np.array([-0.5, -0.46, 0.46, 0.5])
    widths = (
        radius * np.array([rng.uniform(0.3, 1), 1, 1, rng.uniform(0.3, 1)]) * np.linspace(rng.uniform(0.6, 1), 1, 4)
    )
    stick.spindle(xs, widths, colour * rng.uniform(0.6, 1))
    stick.spindle(xs, widths * 0.6, colour, y=rng.normal(0, 0.2) * radius)
    ink = any_colour(rng) * 0.5
    for x in rng.uniform(-0.48, 0.48, rng.integers(0, 9)):
        stick.oval(x, rng.normal(0, radius / 4), rng.uniform(0.008, 0.03), radius * rng.uniform(0.15, 0.8), ink)
    if rng.random() < 0.4:
        stick.line(wander(rng, (0.5, 0), 0, rng.uniform(0.1, 0.8), 0.6), radius / 3, ink)
    return stick


def board(rng: Generator) -> Figure:
    """A tray, tile or sheet: plain, chequered, meshed or written on."""
    sheet = Figure(mottle=rng.uniform(0, 0.05))
    half, style, squares = rng.uniform(0.2, 0.5), rng.integers(4), rng.integers(6, 17)
    colour, ink = vary(rng, _WHITE) if rng.random() < 0.6 else any_colour(rng), vary(rng, _PLASTIC_BLACK, 0.6)
    sheet.spindle(np.array([-0.5, 0.5]), np.full(2, half), colour, 0.1 if style == 2 else 1.0)
    side = 1 / squares
    xs, ys = np.arange(-0.5, 0.5 - side / 2, side), np.arange(-half, half - side, side)
    if style == 1:
        for row, y in enumerate(ys):
            for x in xs[row % 2 :: 2]:
                sheet.fill([(x, y), (x + side, y), (x + side, y + side), (x, y + side)], ink)
    elif style == 2:
        for x in xs:
            sheet.line([(x, -half), (x, half)], side / 6, ink)
        for y in ys:
            sheet.line([(-0.5, y), (0.5, y)], side / 6, ink)
    elif style == 3:
        for place in rng.uniform(-0.8, 0.8, (squares, 2)) * (0.5, half):
            sheet.line(wander(rng, place, rng.uniform(0, 7), 0.12, 3, 4), 0.009, ink)
    return sheet


LITTER: tuple[Callable[[Generator], Figure], ...] = (pellets, droppings, bubbles, stones, leaf, twig)
GEAR: tuple[Callable[[Generator], Figure], ...] = (weed, hoses, hoses, pipes, pipes, board, rod)
