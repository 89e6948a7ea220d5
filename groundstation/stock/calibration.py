"""From what was seen to what is there. The constants are assumptions, not measurements on a farm."""

import math
from dataclasses import dataclass

from groundstation.stock.sampling import Seen

PRIOR_SHARE_SEEN = 0.6
# Standard deviations of ln(seen / true).
PRIOR_SD = 0.30
BETWEEN_CYCLES_SD = 0.08
BETWEEN_DAYS_SD = 0.10


@dataclass(frozen=True)
class Population:
    """With its 95% interval."""

    estimate: float
    low: float
    high: float
    calibrated: bool


def uncalibrated_population(seen: Seen) -> Population:
    """Before any harvest has shown what share the camera sees: the interval spans a factor of about 1.9 each way."""
    estimate = seen.estimate / PRIOR_SHARE_SEEN
    spread = math.exp(1.96 * math.hypot(seen.cv, BETWEEN_CYCLES_SD, BETWEEN_DAYS_SD, PRIOR_SD))
    return Population(estimate, estimate / spread, estimate * spread, calibrated=False)
