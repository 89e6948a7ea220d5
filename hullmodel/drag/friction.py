"""Flat-plate friction coefficients. The methods' form factors belong to ITTC-57."""

import numpy as np

from hullmodel.quantities import Floats

# ITTC-57 is singular at 100.
LOWEST_REYNOLDS = 1e4


def ittc_57(reynolds: Floats) -> Floats:
    decades: Floats = np.log10(np.maximum(reynolds, LOWEST_REYNOLDS))
    return 0.075 / (decades - 2) ** 2


def hughes(reynolds: Floats) -> Floats:
    return 0.066 / (np.log10(np.maximum(reynolds, LOWEST_REYNOLDS)) - 2.03) ** 2


def schoenherr(reynolds: Floats) -> Floats:
    cf = ittc_57(reynolds)
    # Each pass cuts the error to a third or less.
    for _ in range(20):
        cf = (4.13 * np.log10(np.maximum(reynolds, LOWEST_REYNOLDS) * cf)) ** -2
    return cf


def laminar(reynolds: Floats) -> Floats:
    """Blasius."""
    return 1.328 / np.sqrt(np.maximum(reynolds, LOWEST_REYNOLDS))


def transitional(reynolds: Floats) -> Floats:
    """Prandtl-Schlichting: the lower bound, for a polished hull in still water."""
    reynolds = np.maximum(reynolds, LOWEST_REYNOLDS)
    return np.maximum(0.455 / np.log10(reynolds) ** 2.58 - 1700 / reynolds, laminar(reynolds))


FRICTION_LINES = {"ittc-57": ittc_57, "schoenherr": schoenherr, "hughes": hughes, "transitional": transitional}
