"""Michell's thin-ship wave resistance in deep water, with a transom that runs dry as speed rises."""

import math

import numpy as np

from hullmodel.boat.hull import Hull
from hullmodel.boat.tables import Boat
from hullmodel.drag.components import Flow, Resistance
from hullmodel.geometry.lines import Lines
from hullmodel.quantities import GRAVITY_M_S2, Floats

THIN_LENGTH_OVER_BEAM = 5.0
LOWEST_LENGTH_OVER_BEAM = 2.5
TESTED_FROUDE = 1.0
HIGHEST_FROUDE = 3.0
# Below this there are no waves to speak of, and at rest the wave number is infinite.
WAVELESS_FROUDE = 1e-4

WAVE_ANGLES = 400


def resistance(boat: Boat, speeds_mps: Floats) -> Resistance:
    hull, water = boat.hull, boat.water
    flow = Flow(boat, speeds_mps)
    _judge(hull, flow)
    wave_n = 0 * flow.speed_mps
    moving = np.flatnonzero(flow.froude > WAVELESS_FROUDE)
    if moving.size:
        lines = hull.lines()
        for index in moving:
            speed_mps = float(flow.speed_mps[index])
            open_n, closed_n = wave_resistance_n(lines, speed_mps, water.density_kg_m3, hull.count, hull.spacing_m)
            wave_n[index] = open_n + dry_share(lines, speed_mps, water.viscosity_m2_s) * (closed_n - open_n)
    return flow.resistance(
        form_factor=form_factor(hull.slenderness, hull.count),
        wave_n=wave_n,
        allowance=hull.allowance or 0.0,
        appendage_factor=hull.appendage_factor,
    )


def refusal(hull: Hull) -> str | None:
    """Why the method does not apply to this hull at any speed, if so."""
    ratio = hull.lwl_m / hull.beam_m
    if ratio >= LOWEST_LENGTH_OVER_BEAM:
        return None
    return f"Michell does not apply to this hull: its length is {ratio:.2f} beams, under {LOWEST_LENGTH_OVER_BEAM}."


def form_factor(slenderness: float, count: int) -> float:
    """1 + k, by Couser et al. (1997). The fit would sink below a flat plate's 1 for the very slender."""
    return max((2.76 if count == 1 else 3.03) * math.pow(slenderness, -0.4), 1.0)


def dry_share(lines: Lines, speed_mps: float, viscosity_m2_s: float) -> float:
    """How much of the transom has run dry (Doctors, Macfarlane and Young 2007)."""
    depth_m = lines.transom_depth_m
    if depth_m == 0:
        return 0.0
    froude = speed_mps / math.sqrt(GRAVITY_M_S2 * depth_m)
    reynolds = math.sqrt(GRAVITY_M_S2 * depth_m**3) / viscosity_m2_s
    return min(1.0, float(0.05 * froude**2.834 * (lines.transom_beam_m / depth_m) ** 0.1352 * reynolds**0.01338))


def wave_resistance_n(
    lines: Lines, speed_mps: float, density_kg_m3: float, count: int = 1, spacing_m: float = 0.0
) -> tuple[float, float]:
    """Wave resistance of `count` hulls abreast, with the transom left open and with it closed.

    A wave that runs at an angle θ to the course has λ = sec θ. Putting λ = cosh u removes the integral's singularity.
    """
    k0 = GRAVITY_M_S2 / speed_mps**2
    # Far enough that the shortest waves feel only the top hundredth of the hull.
    last = math.acosh(max(30.0, math.sqrt(100 / (k0 * lines.draught_m))))
    edges, du = np.linspace(0, last, WAVE_ANGLES + 1), last / WAVE_ANGLES
    secant = np.cosh(edges[:-1] + du / 2)

    # Not `@`: on a busy machine, the threads that BLAS starts cost far more than so small a product.
    y = np.einsum("wd,sd->ws", _depth_weights(lines.depth_m, k0 * secant**2), lines.half_breadth_m)
    kx = k0 * secant
    # Exact for straight panels, where a sampling rule would alias: only the changes of slope make waves.
    slope = np.diff(y, axis=1) / np.diff(lines.x_m)
    bend = np.diff(slope, axis=1, prepend=0, append=0)
    phase = np.outer(kx, lines.x_m)
    cos, sin = np.cos(phase), np.sin(phase)
    # The last terms close a blunt bow.
    real = -np.sum(bend * sin, axis=1) / kx - y[:, -1] * cos[:, -1]
    imaginary = np.sum(bend * cos, axis=1) / kx - y[:, -1] * sin[:, -1]

    weight = secant**2 * du * _interference(k0 * np.sinh(2 * edges) / 2 * spacing_m, count)
    weight *= 4 * density_kg_m3 * GRAVITY_M_S2 * k0 / math.pi
    return float(weight @ (real**2 + imaginary**2)), float(weight @ ((real + y[:, 0]) ** 2 + imaginary**2))


def _depth_weights(depth_m: Floats, k: Floats) -> Floats:
    """Shape (waves, depths): weights that give ∫ y exp(−k d) dd exactly for y straight between the depths."""
    step_m = np.diff(depth_m)
    a = np.outer(k, step_m)
    scale = np.exp(-np.outer(k, depth_m[:-1])) / k[:, None]
    lost = -np.expm1(-a)
    upper = 1 - lost / a
    weights = np.zeros((len(k), len(depth_m)))
    weights[:, :-1] = scale * upper
    weights[:, 1:] += scale * (lost - upper)
    return weights


def _interference(phase_at_edges: Floats, count: int) -> Floats:
    """|Σ exp(i ky y)|² over the hulls, averaged across each step in angle so that short waves do not alias."""
    factor = np.full(len(phase_at_edges) - 1, float(count))
    for apart in range(1, count):
        phase = apart * phase_at_edges
        factor += 2 * (count - apart) * np.diff(np.sin(phase)) / np.diff(phase)
    return factor


def _judge(hull: Hull, flow: Flow) -> None:
    if reason := refusal(hull):
        flow.refuse(True, reason)
    flow.refuse(flow.froude > HIGHEST_FROUDE, f"Michell does not apply above Froude number {HIGHEST_FROUDE:g}.")
    flow.warn(
        flow.froude > TESTED_FROUDE,
        f"Michell is untested above Froude number {TESTED_FROUDE:g}, and knows nothing of planing.",
    )
    flow.warn(
        hull.lwl_m < THIN_LENGTH_OVER_BEAM * hull.beam_m,
        f"Michell is for thin hulls, and this one is under {THIN_LENGTH_OVER_BEAM:g} beams long.",
    )
