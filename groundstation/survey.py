"""The job itself: plan a survey, and sail one battery of it. The boat is a byte stream here, real or simulated."""

import math
import time
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

from shapely import Point

from firmware.protocol import dialect, events
from firmware.protocol.parameters import POWER_CURVE
from groundstation import planning
from groundstation.boat import BoatFile
from groundstation.errors import InputError, JobError
from groundstation.link import Link
from groundstation.link.boat_state import SIMULATED_UID, BoatState
from groundstation.link.exchanges import Result, same_value
from groundstation.link.greeting import Greeting
from groundstation.link.items import Item, fence_items, metres_apart, mission_items, stops_of
from groundstation.link.keys import stored_keys
from groundstation.link.memory import Memory
from groundstation.link.radio import Radio
from groundstation.link.tlog import Tlog
from groundstation.link.transfers import Download
from groundstation.link.trip import Orders, State, Trip
from groundstation.locale import load_language
from groundstation.logbook import Logbook
from groundstation.planning import Plan, Station
from groundstation.pond import Pond, Position, launch_point
from groundstation.store import Farm, StoredSurvey

# A boat that lies further than this from the planned launch point is routed from where it is.
_AT_THE_LAUNCH_M = 3.0
_STANDING_HEARD_S = 30.0
_UNHEARD_AT_HOME_S = 120.0
_GOOD_NEWS = (events.NAVIGATION_BACK, events.FREE_AGAIN)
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

    The boat keeps its own budget and handling, unless it has none or `install_boat` is set. `out` gets a copy of the
    telemetry log, and `language` is the one that the operator is told of the boat in.
    """

    pond: Pond
    plan: Plan
    boat: BoatFile
    data: Path
    resume: int | None = None
    install_boat: bool = False
    borrowed_photos: bool = False
    out: Path | None = None
    language: str = "en"


@dataclass(frozen=True)
class Sailed:
    survey_id: int
    simulated: bool
    plan: Plan
    reason: str
    trouble: str
    tlog: Path | None = None


def plan(pond: Pond, boat: BoatFile, *, stations: int, seed: int, launch: Position | None = None) -> Plan:
    return planning.plan_survey(pond, _sailing(boat), stations=stations, seed=seed, launch=launch)


def sail(link: Link, job: Job, operator: Operator, seen_home: Callable[[], bool] = lambda: False) -> Sailed:
    """Sail the next trip, or pick up the one that the boat is out on, keeping all that happens in the farm's store.

    A boat that is `seen_home` is not waited for long if it cannot be heard. Raises JobError if no trip could begin.
    """
    with closing(Tlog(time.time() - link.now_s(), operator.tell)) as tlog:
        return _Outing(link, job, operator, tlog, seen_home).sail()


class _Outing:
    def __init__(self, link: Link, job: Job, operator: Operator, tlog: Tlog, seen_home: Callable[[], bool]) -> None:
        self._link, self._job, self._operator, self._tlog, self._seen_home = link, job, operator, tlog, seen_home
        self._radio = Radio(stored_keys(job.data), tlog.record)
        self._boat = self._radio.boat
        self._language = load_language(job.language)
        self._outgoing = b""
        self._told = 0

    def sail(self) -> Sailed:
        boat, greeting = self._boat, Greeting(self._radio)
        self._until(greeting.step, lambda: greeting.answered)
        with Farm(self._job.data, boat.uid == SIMULATED_UID) as farm:
            if farm.open_surveys() and (sailed := self._pick_up(farm)):
                return sailed
            if boat.armed:
                self._hear_its_standing()
            if boat.armed and not boat.home_because and boat.mode != dialect.HOLD:
                raise JobError("The boat is under way. Wait until it is home, or disarm it, and try again.")
            if not greeting.done:
                self._operator.tell("The boat answers, and is waiting for a GNSS fix.")
            self._until(greeting.step, lambda: greeting.done)
            return self._begin(farm)

    def _pick_up(self, farm: Farm) -> Sailed | None:
        """Follow or close the unfinished trip whose mission is aboard. None if a new trip should follow."""
        job, boat, mission = self._job, self._boat, self._mission_aboard()
        stops = stops_of(mission)
        survey_id = next((stop.survey_id for stop in stops.values()), 0)
        if survey_id not in farm.open_surveys():
            return None
        survey = farm.survey(survey_id)
        stored, planned = survey.trips[-1], Plan.from_json(survey.plan, Pond.from_geojson(survey.pond))
        if tuple(stops) != stored.stations or stored.memory is None:
            return None
        self._hear_its_standing()
        home = (mission[0].x / 1e7, mission[0].y / 1e7)
        is_out = boat.armed or (bool(boat.trouble) and _lies_out(boat, planned, home))
        unasked = job.resume is None and not boat.armed and boat.trouble != events.RESTARTED
        if is_out and (unasked or job.resume not in (None, survey_id)):
            raise JobError(self._language.text("trip.out_on_another", id=survey_id))

        orders = Orders(mission, home, stored.predicted_s, proven=frozenset(survey.pictured))
        trip = Trip(self._radio, orders, self._language, Memory.from_json(stored.memory))
        self._operator.tell(self._language.text("trip.rejoining" if is_out else "trip.closing", id=survey_id))
        if is_out:
            trip.rejoin()
        else:
            trip.close(stored.reason or ("interrupted" if stored.state == State.LOADING else "link_lost"))
        tlog = self._follow(trip, farm, survey)
        finished = job.resume == survey_id and not _stations_left(planned, farm.survey(survey_id))
        if is_out or finished or (job.resume == survey_id and not trip.closed):
            return Sailed(survey_id, farm.simulated, planned, trip.reason, trip.trouble, tlog)
        if not trip.closed:
            raise JobError(trip.trouble)
        self._tlog.close()
        return None

    def _begin(self, farm: Farm) -> Sailed:
        job, operator, boat = self._job, self._operator, self._job.boat
        launch, planned = _launch(job, self._boat, operator), job.plan
        if job.resume is None:
            if launch != planned.launch:
                planned = plan(job.pond, boat, stations=len(planned.stations), seed=planned.seed, launch=launch)
            route = planned.trips[0]
            survey_id = farm.add_survey(
                planned.to_json(),
                job.pond.to_geojson(),
                boat.camera,
                borrowed_photos=job.borrowed_photos,
                id_seed=planned.seed if farm.simulated else None,
            )
        else:
            survey_id, left = job.resume, _stations_left(planned, farm.survey(job.resume))
            if not left:
                raise InputError(f"Survey {survey_id} has a picture of every station. Import the card to finish it.")
            route = planning.plan_trips(job.pond, launch, left, _sailing(boat), in_order=True)[0]

        fence = planning.build_fence(job.pond, dialect.MAX_FENCE_ITEMS)
        points = [(point.lat, point.lon, point.station) for point in route.route]
        orders = Orders(
            mission=mission_items(points, survey_id, boat.parameters["NAV_SPEED_MPS"]),
            predicted_s=route.duration_s,
            fence=fence_items(fence.boundary, fence.keep_outs, fence.circles),
            parameters=_parameters_to_set(job, self._boat, operator),
            home=launch,
        )
        operator.tell(f"Survey {survey_id}: {len(route.stations)} stations, about {route.duration_s / 60:.0f} min.")
        farm.begin_trip(survey_id, route.stations, route.duration_s, route.energy_wh)
        trip = Trip(self._radio, orders, self._language)
        tlog = self._follow(trip, farm, farm.survey(survey_id))
        return Sailed(survey_id, farm.simulated, planned, trip.reason, trip.trouble, tlog)

    def _mission_aboard(self) -> list[Item]:
        radio, download, result = self._radio, Download("its mission", dialect.MISSION), Result.PENDING

        def step(received: bytes, now_s: float) -> bytes:
            nonlocal result
            result = download.step(radio, radio.receive(received, now_s))
            return radio.outgoing()

        self._until(step, lambda: result is not Result.PENDING)
        if result is not Result.DONE:
            raise JobError("The boat did not answer the request for its mission. Check the radio's antenna.")
        return download.items

    def _hear_its_standing(self) -> None:
        """Whether it is home or in trouble. Each is said every few seconds."""
        radio, names = self._radio, {dialect.HOME_BECAUSE, dialect.TROUBLE}
        deadline_s = radio.now_s + _STANDING_HEARD_S

        def step(received: bytes, now_s: float) -> bytes:
            radio.receive(received, now_s)
            return radio.outgoing()

        self._until(step, lambda: names <= self._boat.named_s.keys() or radio.now_s > deadline_s)

    def _until(self, step: Callable[[bytes, float], bytes], done: Callable[[], bool]) -> None:
        try:
            while not done():
                if self._operator.interruptions():
                    raise JobError("Interrupted before the boat was given any order.")
                self._outgoing = step(self._link.exchange(self._outgoing), self._link.now_s())
        except OSError as error:
            raise JobError(f"The link broke before the boat was launched: {error}. Check the radio's cable.") from None

    def _follow(self, trip: Trip, farm: Farm, survey: StoredSurvey) -> Path | None:
        """The survey's last trip, to its end. Returns its telemetry log."""
        link, operator, radio, text = self._link, self._operator, self._radio, self._language.text
        name, out = f"{survey.id}-trip{len(survey.trips)}.tlog", self._job.out
        tlog = self._tlog.open(survey.folder / name, out and out / name)
        logbook, silent, recalled = Logbook(farm, survey.trips[-1].id), False, False
        while True:
            said, self._told = self._boat.said[self._told :], len(self._boat.said)
            logbook.keep(trip, said)
            self._tlog.flush()
            for code, words in said:
                if events.is_alarm(code) or code in _GOOD_NEWS:
                    operator.tell(text("trip.boat_says", said=self._language.event(words)))
            while trip.news:
                operator.tell(trip.news.pop(0))
            if radio.silent != silent:
                silent = radio.silent
                operator.tell(text("trip.unheard" if silent else "trip.heard_again"))
            if trip.state is State.ENDED:
                return tlog
            operator.show(*trip.progress)
            if operator.interruptions() and not recalled:
                recalled = True
                trip.recall()
                if trip.state is State.SAILING:
                    operator.tell(text("trip.calling_home"))
            try:
                self._outgoing = trip.step(link.exchange(self._outgoing), link.now_s())
            except OSError as error:
                advice = "" if trip.state is State.LOADING else f" {text('trip.never_heard')}"
                trip.end("link_lost", f"The link broke: {error}.{advice}")
            if operator.interruptions() > 1:
                trip.abandon()
            elif radio.unheard_s > _UNHEARD_AT_HOME_S and not trip.reason and self._seen_home():
                trip.end("link_lost", text("trip.home_unheard"))


def _stations_left(planned: Plan, survey: StoredSurvey) -> list[Station]:
    """In the order that they were to be sailed."""
    by_number = {station.number: station for station in planned.stations}
    return [by_number[number] for trip in planned.trips for number in trip.stations if number not in survey.pictured]


def _lies_out(boat: BoatState, planned: Plan, home: Position) -> bool:
    """Not if it has since been fetched: to its home, onto the bank, or to another pond."""
    if boat.position is None:
        return True
    in_the_pond = planned.pond.water.contains(Point(planned.pond.frame.to_metres(*boat.position)))
    return in_the_pond and metres_apart(boat.position, home) > _AT_THE_LAUNCH_M


def _sailing(boat: BoatFile) -> planning.Sailing:
    margin_m = boat.parameters["FENCE_MARGIN"]
    return planning.Sailing(margin_m, boat.usable_wh, dialect.MAX_MISSION_ITEMS, boat.price, dialect.MAX_FENCE_ITEMS)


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
