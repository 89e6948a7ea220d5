"""`tambak survey` and `tambak demo`."""

import os
import sys
import webbrowser
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from groundstation.cli import options
from groundstation.cli.console import DataOption, JsonFlag, print_json, tell, warn
from groundstation.cli.plan import describe, write_plan
from groundstation.cli.terminal import Terminal
from groundstation.errors import InputError, JobError

if TYPE_CHECKING:
    from groundstation.results import SurveyResult
    from groundstation.sim import Scenario, Simulator
    from groundstation.survey import Job, Sailed

_LONGEST_WAIT_S = 3600.0


@dataclass(frozen=True)
class _Output:
    folder: Path | None
    language: str
    as_json: bool


def survey(
    link: Annotated[
        str, typer.Option(metavar="PORT", help="COM5, /dev/ttyUSB0, tcp:HOST:PORT, udp:HOST:PORT, or sim.")
    ],
    pond: Annotated[Path | None, typer.Argument(metavar="POND", help=options.POND_HELP)] = None,
    name: options.Name = None,
    stations: options.Stations = 64,
    launch: options.Launch = None,
    boat: options.Boat = None,
    seed: options.Seed = None,
    resume: Annotated[
        int | None, typer.Option(metavar="ID", help="Pick this survey's trip up, or sail the stations that it lacks.")
    ] = None,
    scenario: options.Scenario = None,
    photos: options.Photos = None,
    out: options.OutFolder = None,
    language: options.ReportLanguage = None,
    data: DataOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Survey a pond, on one battery. Ctrl-C calls the boat home and keeps what it has gathered."""
    from groundstation.boat import read_boat
    from groundstation.planning import Plan
    from groundstation.pond import Pond, parse_position, read_pond
    from groundstation.sim import read_scenario
    from groundstation.store import Farm, data_folder
    from groundstation.survey import Job, plan

    simulated, folder = link.lower() == "sim", data_folder(data)
    if not simulated and (scenario or photos):
        raise InputError("--scenario and --photos are for the simulator. Use them with --link sim.")
    boat_file, water = read_boat(boat), read_pond(pond, name) if pond else None
    if resume is not None:
        with Farm(folder, simulated or resume in Farm.ids_in(folder, simulated=True)) as farm:
            stored = farm.survey(resume)
        if stored.borrowed_photos != bool(photos):
            raise InputError(f"Survey {resume} began {'with' if stored.borrowed_photos else 'without'} --photos.")
        planned = Plan.from_json(stored.plan, Pond.from_geojson(stored.pond))
        water, conditions = water or planned.pond, read_scenario(scenario, planned.seed if seed is None else seed)
    elif water is not None:
        conditions = read_scenario(scenario, seed)
        seed = conditions.seed if simulated or seed is not None else options.fresh_seed()
        planned = plan(
            water, boat_file, stations=stations, seed=seed, launch=parse_position(launch) if launch else None
        )
    else:
        raise InputError("Name the pond's file, or a survey to go on with: --resume ID.")
    output = _Output(out, options.language_code(language), as_json)
    job = Job(water, planned, boat_file, folder, resume, boat is not None, bool(photos), out, output.language)
    _finish(*(_simulate(job, conditions, photos, output) if simulated else _sail(job, link, output)), output)


def demo(
    seed: options.Seed = None,
    out: options.OutFolder = None,
    language: options.ReportLanguage = None,
    data: DataOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Survey a built-in pond with the simulated boat, and open the report."""
    from groundstation.boat import read_boat
    from groundstation.pond import demo_pond
    from groundstation.sim import read_scenario
    from groundstation.store import data_folder
    from groundstation.survey import Job, plan

    pond, boat, conditions = demo_pond(), read_boat(), read_scenario(seed=seed)
    output = _Output(out, options.language_code(language), as_json)
    planned = plan(pond, boat, stations=64, seed=conditions.seed)
    job = Job(pond, planned, boat, data_folder(data), out=out, language=output.language)
    sailed, result = _simulate(job, conditions, None, output)
    has_screen = sys.platform in ("win32", "darwin") or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY")))
    if has_screen and not as_json:
        webbrowser.open(result.report.as_uri())
    _finish(sailed, result, output)


def _announce(job: "Job", output: _Output) -> None:
    if job.resume is None:
        tell(describe(job.plan))
        warn(job.plan.warnings)
    if output.folder:
        write_plan(job.plan, output.folder / "plan.json")


def _sail(job: "Job", address: str, output: _Output) -> tuple["Sailed", "SurveyResult"]:
    from groundstation.link import open_link
    from groundstation.survey import sail

    _announce(job, output)
    try:
        with closing(open_link(address, tell)) as link, Terminal() as terminal:
            sailed = sail(link, job, terminal)
    except JobError as error:
        raise _never_began(job, error, output) from None
    _tell_ending(job, sailed, output)
    return sailed, _summary(job, sailed, output)


def _simulate(
    job: "Job", scenario: "Scenario", photos: Path | None, output: _Output
) -> tuple["Sailed", "SurveyResult"]:
    from groundstation.results import import_card
    from groundstation.sim import Simulator
    from groundstation.store import Farm, read_card
    from groundstation.survey import sail

    _announce(job, output)
    launch = job.pond.frame.to_metres(*job.plan.launch)
    # Each voyage has a card of its own, or an earlier run's pictures would be taken for this one's.
    names = (f"card-{number}" if number > 1 else "card" for number in count(1))
    card = next(name for name in names if not (output.folder and (output.folder / name).exists()))
    with (
        Terminal() as terminal,
        Simulator(job.pond, launch, job.boat, scenario, out=output.folder, card=card, photos=photos) as simulator,
    ):
        try:
            sailed = sail(simulator, job, terminal, seen_home=lambda: simulator.radio.boat_home)
        except JobError as error:
            raise _never_began(job, error, output) from None
        if sailed.reason == "link_lost":
            _wait_at_the_bank(simulator)
        warn(f"The simulated firmware failed. {fault}" for fault in simulator.faults)
        _tell_ending(job, sailed, output)
        with Farm(job.data, simulated=True) as farm:
            earlier = farm.survey(sailed.survey_id).truth
            contacts = simulator.vessel.contacts.count + (earlier.contacts if earlier else 0)
            farm.set_truth(sailed.survey_id, simulator.lens.shoal.population, contacts)
        photographed = any(path.is_file() for path in simulator.camera_card.rglob("*"))
        if not (photographed or (simulator.board.storage.pictures_stored and read_card(simulator.card).rows)):
            return sailed, _summary(job, sailed, output)
        (result,) = import_card(
            simulator.card,
            job.data,
            out=output.folder,
            language=output.language,
            progress=partial(terminal.show, "Counting"),
            pictures=simulator.camera_card if photographed else None,
        )
    return sailed, result


def _wait_at_the_bank(simulator: "Simulator") -> None:
    """The boat needs no radio to come home, and its card is not taken out before it has."""
    radio, end_s = simulator.radio, simulator.now_s() + _LONGEST_WAIT_S
    while radio.boat_armed and not radio.boat_home and simulator.vessel.charge > 0 and simulator.now_s() < end_s:
        simulator.exchange(b"")


def _summary(job: "Job", sailed: "Sailed", output: _Output) -> "SurveyResult":
    from groundstation.results import summarise
    from groundstation.store import Farm

    with Farm(job.data, sailed.simulated) as farm:
        return summarise(farm, sailed.survey_id, out=output.folder, language=output.language)


def _tell_ending(job: "Job", sailed: "Sailed", output: _Output) -> None:
    if sailed.trouble:
        tell(f"Error: {sailed.trouble}")
    if output.folder and sailed.plan is not job.plan:
        write_plan(sailed.plan, output.folder / "plan.json")


def _never_began(job: "Job", error: JobError, output: _Output) -> typer.Exit:
    """Nothing was stored, but scripts still get a survey's keys."""
    tell(f"Error: {error}")
    if output.as_json:
        print_json(
            {
                "survey_id": job.resume and str(job.resume),
                "outcome": "aborted",
                "reason": "not_started",
                "error": str(error),
                "stations_planned": len(job.plan.stations),
                "stations_pictured": 0,
                "stations_counted": 0,
                "duration_s": 0.0,
                "energy_wh": {"predicted": job.plan.trips[0].energy_wh, "used": 0.0},
                "population": None,
                "report": None,
                "tlog": None,
            }
        )
    return typer.Exit(1)


def _finish(sailed: "Sailed", result: "SurveyResult", output: _Output) -> None:
    warn(result.warnings)
    if output.as_json:
        print_json({**result.to_json(), "tlog": sailed.tlog and str(sailed.tlog)})
    else:
        print(result.describe())
        if sailed.tlog:
            print(f"Radio log:  {sailed.tlog}")
    if result.outcome != "complete":
        raise typer.Exit(1)
