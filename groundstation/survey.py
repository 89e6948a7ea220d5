"""The job itself: plan a survey, and sail one battery of it. The boat is a byte stream here, real or simulated."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

from firmware.protocol import dialect
from firmware.protocol.parameters import POWER_CURVE
from groundstation import planning
from groundstation.boat import BoatFile
from groundstation.errors import InputError, JobError
from groundstation.link import Link
from groundstation.link.boat_state import SIMULATED_UID, BoatState
from groundstation.link.exchanges import same_value
from groundstation.link.greeting import Greeting
from groundstation.link.items import fence_items, mission_items
from groundstation.link.radio import Radio
from groundstation.link.trip import Orders, State, Trip
from groundstation.logbook import Logbook
from groundstation.planning import Plan
from groundstation.pond import Pond, Position, launch_point
from groundstation.store import Farm

# A boat that lies further than this from the planned launch point is routed from where it is.
_AT_THE_LAUNCH_M = 3.0
# What a boat file says of the hull, the battery and the survey. The rest belongs to whoever built the boat.
_DESIGN_PARAMETERS = ("PWR_", "HULL_", "MOT_", "NAV_", "STN_", "BATT_CAPACITY", "BATT_CELLS", "BATT_RES")


class Operator(Protocol):
    """Whoever watches a survey."""

    def tell(self, text: str) -> None: ...

    def show(self, step: str, done: int, total: int) -> None: ...

    def interruptions(self) -> int:
        """At 1 the boat is called home. At 2 nobody waits for it."""


@dataclass(frozen=True)
class Job:
    """`pond` is the pond as it is today. A survey that is resumed keeps the plan that it began with.

    The boat keeps its own budget and handling, unless it has none or `install_boat` is set.
    """

    pond: Pond
    plan: Plan
    boat: BoatFile
    data: Path
    resume: int | None = None
    install_boat: bool = False
    borrowed_photos: bool = False


@dataclass(frozen=True)
class Sailed:
    survey_id: int
    simulated: bool
    plan: Plan
    trouble: str


def plan(pond: Pond, boat: BoatFile, *, stations: int, seed: int, launch: Position | None = None) -> Plan:
    return planning.plan_survey(pond, _sailing(boat), stations=stations, seed=seed, launch=launch)


def sail(link: Link, job: Job, operator: Operator) -> Sailed:
    """Sail the next trip, keeping all that happens in the farm's store. Raises JobError if no trip could begin."""
    radio = Radio()
    _greet(link, radio, operator)
    state, boat = radio.boat, job.boat
    simulated = state.uid == SIMULATED_UID
    if state.armed and not state.home_because and state.mode not in (dialect.HOLD, dialect.MANUAL):
        raise JobError("The boat is under way. Wait until it is home, and try again.")
    launch = _launch(job, state, operator)

    with Farm(job.data, simulated) as farm:
        if job.resume is None:
            planned = job.plan
            if launch != planned.launch:
                planned = plan(job.pond, boat, stations=len(planned.stations), seed=planned.seed, launch=launch)
            route = planned.trips[0]
            survey_id = farm.add_survey(
                planned.to_json(),
                job.pond.to_geojson(),
                boat.camera,
                borrowed_photos=job.borrowed_photos,
                id_seed=planned.seed if simulated else None,
            )
        else:
            survey_id, planned = job.resume, job.plan
            pictured = farm.survey(survey_id).pictured
            left = [station for station in planned.stations if station.number not in pictured]
            if not left:
                raise InputError(f"Survey {survey_id} has a picture of every station. Import the card to finish it.")
            route = planning.plan_trips(job.pond, launch, left, _sailing(boat))[0]

        fence = planning.build_fence(job.pond, dialect.MAX_FENCE_ITEMS)
        points = [(point.lat, point.lon, point.station) for point in route.route]
        orders = Orders(
            parameters=_parameters_to_set(job, state, operator),
            fence=fence_items(fence.boundary, fence.keep_outs, fence.circles),
            mission=mission_items(points, survey_id, boat.parameters["NAV_SPEED_MPS"]),
            home=launch,
            stations=route.stations,
            predicted_s=route.duration_s,
        )
        operator.tell(f"Survey {survey_id}: {len(route.stations)} stations, about {route.duration_s / 60:.0f} min.")
        trip = Trip(radio, orders)
        logbook = Logbook(farm, farm.begin_trip(survey_id, route.stations, route.duration_s, route.energy_wh))
        _follow(link, trip, logbook, operator)
    return Sailed(survey_id, simulated, planned, trip.trouble)


def _sailing(boat: BoatFile) -> planning.Sailing:
    margin_m = boat.parameters["FENCE_MARGIN"]
    return planning.Sailing(margin_m, boat.usable_wh, dialect.MAX_MISSION_ITEMS, boat.price, dialect.MAX_FENCE_ITEMS)


def _greet(link: Link, radio: Radio, operator: Operator) -> None:
    greeting, outgoing, told = Greeting(radio), b"", False
    try:
        while not greeting.done:
            if operator.interruptions():
                raise JobError("Interrupted before the boat was launched.")
            outgoing = greeting.step(link.exchange(outgoing), link.now_s())
            if greeting.awaiting_fix and not told:
                told = True
                operator.tell("The boat answers, and is waiting for a GNSS fix.")
    except OSError as error:
        raise JobError(f"The link broke before the boat was launched: {error}. Check the radio's cable.") from None


def _launch(job: Job, state: BoatState, operator: Operator) -> Position:
    assert state.position is not None
    frame = job.pond.frame
    away_m = math.dist(frame.to_metres(*state.position), frame.to_metres(*job.plan.launch))
    if away_m <= _AT_THE_LAUNCH_M:
        return job.plan.launch
    try:
        spot = launch_point(job.pond, state.position)
    except InputError:
        raise JobError(
            f"The boat is at {state.position[0]:.6f},{state.position[1]:.6f}, {away_m:,.0f} m from the launch point "
            f"and not in open water in {job.pond.name}. Put it in the pond, and check that the outline is this pond's."
        ) from None
    operator.tell(f"The boat is {away_m:.0f} m from the planned launch point, so the route starts where it lies.")
    return frame.to_position(*spot)


def _parameters_to_set(job: Job, state: BoatState, operator: Operator) -> dict[str, float]:
    changed = {
        name: value
        for name, value in job.boat.parameters.items()
        if name in state.parameters and not same_value(state.parameters[name], value)
    }
    design = {name: value for name, value in changed.items() if name.startswith(_DESIGN_PARAMETERS)}
    if design and not job.install_boat and state.parameters[POWER_CURVE[1]]:
        operator.tell(
            f"The boat's own settings differ from the default boat's ({', '.join(list(design)[:3])}), so the planned "
            "time and energy may be off. Give its boat file with --boat."
        )
        design = {}
    # The way home must keep the margin that the route was planned with.
    return design | {name: value for name, value in changed.items() if name == "FENCE_MARGIN"}


def _follow(link: Link, trip: Trip, logbook: Logbook, operator: Operator) -> None:
    outgoing, silent, recalled = b"", False, False
    while trip.state is not State.ENDED:
        if operator.interruptions() and not recalled:
            recalled = True
            trip.recall()
            if trip.state is State.SAILING:
                operator.tell("Calling the boat home. Press Ctrl-C again to stop waiting for it.")
        try:
            outgoing = trip.step(link.exchange(outgoing), link.now_s())
        except OSError as error:
            at_sea = " The boat finishes by itself, and waits at the launch point." * (trip.state is not State.LOADING)
            trip.end("link_lost", f"The link broke: {error}.{at_sea}")
        if operator.interruptions() > 1:
            trip.abandon()
        for text in logbook.keep(trip):
            operator.tell(f"Boat: {text}")
        if trip.silent != silent:
            silent = trip.silent
            operator.tell("The boat is not heard. It carries on by itself." if silent else "The boat is heard again.")
        operator.show(*trip.progress)
