"""Stations, routes, trips and the fence for a survey. Imports `pond` and `stock`."""

from groundstation.planning.fence import Fence, build_fence
from groundstation.planning.plan import Plan, Quick, Sailing, Station, Trip, Waypoint
from groundstation.planning.stations import plan_survey
from groundstation.planning.trips import plan_trips

__all__ = [
    "Fence",
    "Plan",
    "Quick",
    "Sailing",
    "Station",
    "Trip",
    "Waypoint",
    "build_fence",
    "plan_survey",
    "plan_trips",
]
