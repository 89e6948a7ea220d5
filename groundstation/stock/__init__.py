"""From counts to a population: the camera's footprint, the estimator and its intervals. Imports only `errors`."""

from groundstation.stock.calibration import PRIOR_SHARE_SEEN, Population, uncalibrated_population
from groundstation.stock.counts_file import read_counts
from groundstation.stock.footprint import footprint_m2
from groundstation.stock.sampling import (
    MIN_STATIONS,
    TYPICAL_SCATTER,
    Sample,
    Seen,
    estimate_seen,
    expected_interval,
    why_no_figure,
)

__all__ = [
    "MIN_STATIONS",
    "PRIOR_SHARE_SEEN",
    "TYPICAL_SCATTER",
    "Population",
    "Sample",
    "Seen",
    "estimate_seen",
    "expected_interval",
    "footprint_m2",
    "read_counts",
    "uncalibrated_population",
    "why_no_figure",
]
