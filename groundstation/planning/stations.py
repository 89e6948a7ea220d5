"""A survey's design: how many stations, where, and what the operator should know of it."""

import math
import random

import shapely
from shapely import MultiPolygon

from groundstation.errors import InputError
from groundstation.planning.cells import equal_cells
from groundstation.planning.fence import fenced
from groundstation.planning.plan import Plan, Quick, Sailing, Station, round_position
from groundstation.planning.reach import SMALLEST_CELL_M2, Reach, find_reach
from groundstation.planning.trips import route_trips
from groundstation.pond import Frame, Pond, Position, launch_point
from groundstation.stock import MIN_STATIONS, expected_interval

QUICK_STATIONS = 20
MAX_STATIONS = 2000
_CELL_M2 = 4.0  # in smaller cells, one landing disturbs the next station's shrimp


def plan_survey(pond: Pond, sailing: Sailing, *, stations: int = 64, seed: int, launch: Position | None = None) -> Plan:
    """One uniformly random station in each equal-area cell of the water within reach, and trips to visit them."""
    if not 1 <= stations <= MAX_STATIONS:
        raise InputError(f"A survey has 1 to {MAX_STATIONS} stations, not {stations}. The usual number is 64.")
    known = fenced(pond, sailing.max_fence_points)
    start = _launch(pond, known, launch, sailing.margin_m)
    reach = find_reach(known, pond.frame.to_metres(*start), sailing.margin_m)
    reach_m2 = reach.water.area
    room = max(int(reach_m2 / _CELL_M2), min(QUICK_STATIONS, int(reach_m2 / SMALLEST_CELL_M2)))

    cells = equal_cells(reach.water, min(stations, room))
    drawn = _draw(cells, pond.frame, seed)
    trips = quick_trips = route_trips(known, reach, drawn, sailing)
    quick = min(len(drawn), QUICK_STATIONS)
    if quick < len(drawn):
        quick_trips = route_trips(known, reach, _draw(equal_cells(reach.water, quick), pond.frame, seed), sailing)
    quick_s = sum(trip.duration_s for trip in quick_trips)
    return Plan(
        pond=pond,
        seed=seed,
        launch=start,
        margin_m=sailing.margin_m,
        stations=drawn,
        cells=tuple(cells),
        trips=trips,
        unreachable_share=1 - reach_m2 / pond.area_m2,
        quick=Quick(quick, quick_s, expected_interval(quick), expected_interval(len(drawn))),
        warnings=_warnings(pond, known, reach, sailing.margin_m, stations, len(drawn)),
    )


def _launch(pond: Pond, known: Pond, given: Position | None, margin_m: float) -> Position:
    """`known` is the pond as the fence holds it, which may be smaller."""
    spot = launch_point(pond, given, margin_m)
    if not shapely.contains_xy(known.water, *spot):
        try:
            spot = launch_point(known, given, margin_m)
        except InputError:
            raise InputError(
                f"The outline of {pond.name} has too many corners for the boat's fence, and the simpler one that fits "
                "leaves out the launch point. Give one further out with --launch LAT,LON, or draw a simpler outline."
            ) from None
    return round_position(pond.frame, *spot)


def _draw(cells: list[MultiPolygon], frame: Frame, seed: int) -> tuple[Station, ...]:
    rng = random.Random(f"stations {seed}")
    stations = []
    for number, cell in enumerate(cells, 1):
        left, bottom, right, top = cell.bounds
        while True:
            lat, lon = round_position(frame, rng.uniform(left, right), rng.uniform(bottom, top))
            if shapely.contains_xy(cell, *frame.to_metres(lat, lon)):
                break
        stations.append(Station(number, lat, lon, cell.area))
    return tuple(stations)


def _warnings(pond: Pond, known: Pond, reach: Reach, margin_m: float, asked: int, planned: int) -> tuple[str, ...]:
    warnings = []
    reach_m2 = reach.water.area
    if planned < asked:
        warnings.append(f"The {reach_m2:.0f} m2 within reach have room for {planned} stations, not {asked}.")
    if planned < MIN_STATIONS:
        warnings.append(f"A population figure needs {MIN_STATIONS} stations, so this plan of {planned} gives none.")
    if reach_m2 < pond.area_m2 / 2:
        warnings.append(
            f"The boat cannot reach {1 - reach_m2 / pond.area_m2:.0%} of the pond, keeping {margin_m:g} m from the "
            "bank, aerators and cables. The estimate assumes that shrimp are as dense there as elsewhere."
        )
    if known.area_m2 < 0.95 * pond.area_m2:
        warnings.append(
            f"The outline has too many corners for the boat's fence. The simpler one that fits leaves out "
            f"{1 - known.area_m2 / pond.area_m2:.0%} of the water."
        )
    if reach.elsewhere_m2 > reach_m2 / 4:
        warnings.append(
            f"{reach.elsewhere_m2:.0f} m2 of open water are cut off from the launch point, which reaches "
            f"{reach_m2:.0f} m2. Another --launch would survey that part."
        )
    if (way_in_m := math.dist(reach.launch, reach.gate)) > 2 * margin_m:
        warnings.append(
            f"The first and last {way_in_m:.0f} m pass nearer than {margin_m:g} m to the bank, an aerator or a cable. "
            "Watch the boat there, or launch from more open water."
        )
    return tuple(warnings)
