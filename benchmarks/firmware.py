"""The compiled firmware's heap and loop over a whole survey, on a 32-bit MicroPython with single-precision floats.

python -m benchmarks.firmware [--micropython PATH] [--minutes N] [--setups plain signed full] [--out out/firmware]

docs/image.md has the method, and how to build the interpreter. A finished set-up is kept in --out for as long as the
firmware stays the same, so a run that is stopped goes on where it was.
"""

import argparse
import hashlib
import json
import math
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

import numpy as np
import shapely
from numpy.typing import NDArray
from scipy.ndimage import median_filter

import boards
from firmware.protocol import dialect, parameters
from groundstation import planning, survey
from groundstation.boat import BoatFile, read_boat
from groundstation.image import compile_firmware, explain, port
from groundstation.image.mpy import cross_compile, names_in
from groundstation.link import keys
from groundstation.link.boat_state import SIMULATED_UID
from groundstation.link.exchanges import Result
from groundstation.link.items import Item, mission_items
from groundstation.link.radio import Radio
from groundstation.link.transfers import Upload
from groundstation.planning import Plan, Waypoint
from groundstation.pond import Aerator, Frame, Pond
from groundstation.sim import Scenario, Simulator
from groundstation.sim.board import Board
from groundstation.sim.micropython import find_micropython, lay_out

ITEMS, FENCE_POINTS = 300, 100
SLOWDOWNS = (200, 300)
HALF_PERIOD_MS = 25
TIMINGS = 3
_SIGNING = {"passphrase": "a benchmark's passphrase"}
_WIFI = {"wifi_name": "Tambak", "wifi_password": "benchmark"}
# Secrets and parameters.
SETUPS: dict[str, tuple[dict[str, str], dict[str, float]]] = {
    "plain": ({}, {}),
    "signed": (_SIGNING, {}),
    "full": (_SIGNING | _WIFI, {"RC_TYPE": parameters.RC_IBUS}),
}
# A receiver this good lets rounding show in the track.
SCENARIO = Scenario.model_validate({"seed": 1, "gnss": {"sigma_m": 0.05}, "wind": {"speed_mps": 2}})
Figures = dict[str, str]


def _pond() -> Pond:
    """In East Java: a wavy bank of 80 corners, and four aerators, each with its cable."""
    angles = np.linspace(0, math.tau, FENCE_POINTS - 20, endpoint=False)
    reach = 1 + 0.04 * np.sin(5 * angles)
    water = shapely.Polygon(np.column_stack([42 * reach * np.cos(angles), 30 * reach * np.sin(angles)]))
    spots = [(24 * east, 14 * north) for east in (-1, 1) for north in (-1, 1)]
    cables = tuple(shapely.LineString([(x, y), (1.45 * x, 1.45 * y)]) for x, y in spots)
    return Pond("Benchmark", Frame(-8.35, 114.0), water, tuple(Aerator(*at, 1.5) for at in spots), cables, (0, -25))


def _mission(plan: Plan) -> list[Item]:
    return mission_items([(point.lat, point.lon, point.station) for point in plan.trips[0].route], 1, 0.75)


@cache
def _boat() -> BoatFile:
    """The default boat, with a battery that lasts so long a mission, and a short wait at each station."""
    with tempfile.TemporaryDirectory(prefix="tambak-") as scratch:
        file = Path(
            shutil.copytree(Path(boards.__file__).parent / "boats", scratch, dirs_exist_ok=True), "default.toml"
        )
        text = re.sub(r"capacity_ah = \S+", "capacity_ah = 5.0", file.read_text(encoding="utf-8"))
        file.write_text(re.sub(r"settle_s = \S+", "settle_s = 2", text), encoding="utf-8")
        return read_boat(file)


@cache
def _plan() -> Plan:
    """Its first legs are halved by waypoints until the mission has just ITEMS items."""
    plan = survey.plan(_pond(), _boat(), stations=ITEMS // 2 - 5, seed=1)
    (trip,) = plan.trips
    route = list(trip.route)
    for end in range(ITEMS - len(_mission(plan)), 0, -1):
        one, other = route[end : end + 2]
        route.insert(end + 1, Waypoint((one.lat + other.lat) / 2, (one.lon + other.lon) / 2))
    plan = replace(plan, trips=(replace(trip, route=tuple(route)),))
    assert (len(_mission(plan)), planning.build_fence(plan.pond).points) == (ITEMS, FENCE_POINTS)
    return plan


@dataclass
class Voyage:
    """The link to the boat and its operator, who notes each pass and calls the boat home after `minutes`."""

    sim: Simulator
    minutes: float
    bus_us: list[int] = field(default_factory=list)
    armed: list[bool] = field(default_factory=list)
    track: list[tuple[float, float]] = field(default_factory=list)
    shots: list[tuple[float, float]] = field(default_factory=list)
    staged_from = 0

    def __post_init__(self) -> None:
        spend = self.sim.board.spend

        def noted(duration_us: int) -> None:
            self._slept_us = duration_us  # the last of a pass is its sleep
            spend(duration_us)

        self.sim.board.spend = noted  # type: ignore[method-assign]

    def now_s(self) -> float:
        return self.sim.now_s()

    def exchange(self, outgoing: bytes) -> bytes:
        sim, began_us = self.sim, self.sim.board.now_us
        arrived = sim.exchange(outgoing)
        if sim.faults:
            sys.exit(sim.faults[0])
        self.bus_us.append(sim.board.now_us - began_us - self._slept_us)
        self.armed.append(sim.radio.boat_armed)
        if sim.radio.boat_armed:
            self.track.append((sim.vessel.east_m, sim.vessel.north_m))
        if sim.board.storage.pictures_stored > len(self.shots):
            self.shots.append(self.track[-1])
        return arrived

    def close(self) -> None: ...

    def tell(self, text: str) -> None: ...

    def show(self, step: str, done: int, total: int) -> None: ...

    def interruptions(self) -> int:
        return int(len(self.track) > self.minutes * 60 * 20)


def _sailed(setup: str, micropython: str | None, minutes: float, data: Path) -> Voyage:
    """The survey, and then a second mission uploaded over its own."""
    (secrets, changes), plan = SETUPS[setup], _plan()
    boat = replace(_boat(), parameters=_boat().parameters | changes)
    if secrets:
        keys.remember(data, SIMULATED_UID, secrets["passphrase"])
    launch = plan.pond.frame.to_metres(*plan.launch)
    with Simulator(plan.pond, launch, boat, SCENARIO, micropython=micropython, boat_secrets=secrets) as sim:
        voyage = Voyage(sim, minutes)
        sailed = survey.sail(voyage, survey.Job(plan.pond, plan, boat, data), voyage)
        if sailed.plan != plan or not voyage.shots:
            sys.exit(f"The boat did not sail the plan. {sailed.trouble}")
        voyage.staged_from = len(voyage.armed)
        radio, upload = Radio(keys.stored_keys(data)), Upload("a second mission", dialect.MISSION, _mission(plan))
        result, until_s = Result.PENDING, math.inf
        while sim.now_s() < until_s:
            messages = radio.receive(voyage.exchange(radio.outgoing()), sim.now_s())
            if result is Result.PENDING and radio.boat.heard_s is not None:
                result = upload.step(radio, messages)
                until_s = math.inf if result is Result.PENDING else sim.now_s() + 30
        if result is not Result.DONE:
            sys.exit(f"The boat did not take a second mission: {result.value}. {upload.why}")
    return voyage


def _accuracy(voyage: Voyage) -> str:
    plan = _plan()
    metres = plan.pond.frame.to_metres
    route = shapely.LineString([metres(point.lat, point.lon) for point in plan.route])
    stations = shapely.MultiPoint([metres(each.lat, each.lon) for each in plan.stations])
    # The way home is the boat's own, and no part of the route.
    outward = voyage.track[: voyage.track.index(voyage.shots[-1])]
    track, shots = (
        np.percentile(shapely.distance(shapely.points(places), goal), 95)
        for places, goal in ((outward, route), (voyage.shots, stations))
    )
    return f"{track:.2f}, {shots:.2f}"


@dataclass
class Replay:
    """The firmware again, given the board's recorded answers. It then does just the same, with no pipe to wait for."""

    micropython: str
    folder: Path
    passes: int

    def run(self, what: str, heap_b: int = 600_000) -> subprocess.CompletedProcess[bytes]:
        methods = [name for name in vars(Board) if not name.startswith("_")]
        command = [
            self.micropython,
            "-X",
            f"heapsize={heap_b}",
            "-c",
            f"import metered; metered.run({what!r}, {methods})",
        ]
        with (self.folder / "answers").open("rb") as answers:
            return subprocess.run(command, cwd=self.folder, stdin=answers, capture_output=True)

    def metered(self, what: str) -> tuple[float, NDArray[np.float64]]:
        """What the meter reads by itself, and a row for each pass of the voyage."""
        ran = self.run(what)
        if ran.returncode:
            sys.exit(explain(ran.stderr[-2000:].decode(errors="replace")))
        own, *rows = ran.stderr.decode().splitlines()
        return float(own), np.loadtxt(rows[-self.passes :])

    def smallest_heap_b(self, too_small_b: int) -> int:
        """To within 2 kB."""
        enough_b = too_small_b + 32_000
        while self.run("fit", enough_b).returncode:
            too_small_b, enough_b = enough_b, enough_b + 32_000
            if enough_b > 600_000:
                sys.exit("The replay does not follow the voyage.")
        while enough_b - too_small_b > 2000:
            middle_b = (too_small_b + enough_b) // 2
            too_small_b, enough_b = (
                (middle_b, enough_b) if self.run("fit", middle_b).returncode else (too_small_b, middle_b)
            )
        return enough_b


def _pools_b() -> int:
    """What a board sets aside for the firmware's names: pools of 20, 40, 80 and so on, at 7 bytes a name."""
    names = len(set(names_in(compile_firmware()["/firmware/__init__.mpy"])) - {*port.IN_FLASH, *port.ATTRIBUTES})
    sizes = [20 << step for step in range(math.ceil(math.log2(names / 20 + 1)))]
    return sum(16 * math.ceil((24 + 7 * size) / 16) for size in sizes)


def _heap(replay: Replay, voyage: Voyage) -> Figures:
    fakes_b, rows = replay.metered("heap")
    apart_b = fakes_b - _pools_b()
    live_kb = (rows[:, 0] - apart_b) / 1000
    fifths = np.array_split(live_kb[np.array(voyage.armed)], 5)
    each_b, made = replay.metered("garbage")
    garbage_kb = (made[:, 0] - each_b * made[:, 1])[made[:, 0] > 0] / 1000
    return {
        "Live heap in the survey, most, kB": f"{live_kb[: voyage.staged_from].max():.1f}",
        "Live heap while armed, median of each fifth, kB": ", ".join(f"{np.median(each):.1f}" for each in fifths),
        "Live heap with a second mission staged, most, kB": f"{live_kb[voyage.staged_from :].max():.1f}",
        "Garbage in every 11th pass: mean, most, kB": f"{garbage_kb.mean():.1f}, {garbage_kb.max():.1f}",
        "Smallest heap that completes, kB": f"{(replay.smallest_heap_b(int(rows[:, 0].max())) - apart_b) / 1000:.0f}",
        "Fake modules, left out, kB": f"{apart_b / 1000:.1f}",
    }


def _loop(replay: Replay, voyage: Voyage) -> Figures:
    timings = [replay.metered("time") for _ in range(TIMINGS)]
    # Other programs can only slow a pass down. So it is scaled to the computer's best pace, and counts at its quickest.
    paces = np.array([median_filter(rows[:, 3], 101) for _, rows in timings])
    shares = np.minimum(1, np.percentile(paces, 1) / paces)
    step_us = np.min(shares * [rows[:, 0] - each_us * rows[:, 1] for each_us, rows in timings], axis=0)
    collect_us = np.min(shares * [rows[:, 2] for _, rows in timings], axis=0)
    bus_ms = np.array(voyage.bus_us) / 1000

    def spread(values: NDArray[np.float64]) -> str:
        return f"{values.mean():.1f}, {np.percentile(values, 99):.1f}, {values.max():.1f}"

    figures = {
        "The fixed piece of work: best, median, µs": f"{np.percentile(paces, 1):.0f}, {np.median(paces):.0f}",
        "Step here: mean, 99%, worst, µs": spread(step_us),
        "gc.collect here: mean, 99%, worst, µs": spread(collect_us[collect_us > 0]),
        "Buses and card: mean, 99%, worst, ms": spread(bus_ms),
    }
    for slowdown in SLOWDOWNS:
        step_ms = step_us * slowdown / 1000
        figures[f"Step × {slowdown}: mean, 99%, worst, ms"] = spread(step_ms)
        whole_ms = step_ms + collect_us * slowdown / 1000 + bus_ms
        figures[f"The same with collecting and buses (× {slowdown}), ms"] = spread(whole_ms)
        over = (np.mean(each > HALF_PERIOD_MS) for each in (step_ms, whole_ms))
        figures[f"Passes over {HALF_PERIOD_MS} ms (× {slowdown}): step, whole"] = "{:.1%}, {:.1%}".format(*over)
    return figures


def measured(setup: str, micropython: str, minutes: float, folder: Path) -> Figures:
    lay_out(folder)
    metered = Path(__file__).with_name("metered.py")
    (folder / "metered.mpy").write_bytes(cross_compile(metered.read_text(encoding="utf-8"), metered.name))
    recorder = folder / "recorder"
    recorder.write_text(f'#!/bin/sh\ntee {shlex.quote(str(folder / "answers"))} | {shlex.quote(micropython)} "$@"\n')
    recorder.chmod(0o755)
    voyage = _sailed(setup, str(recorder), minutes, folder / "single")
    replay = Replay(micropython, folder, len(voyage.armed))
    return {
        "Pictures of stations, contacts, minutes": (
            f"{len(voyage.shots)} of {len(_plan().stations)}, {voyage.sim.vessel.contacts.count}, "
            f"{len(voyage.track) / 1200:.0f}"
        ),
        **_heap(replay, voyage),
        **_loop(replay, voyage),
        "95% of track, of pictures within, m": _accuracy(voyage),
        "The same in double precision (CPython), m": (
            _accuracy(_sailed(setup, None, minutes, folder / "double")) if setup == "plain" else ""
        ),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure the compiled firmware's heap and loop.")
    parser.add_argument("--micropython", help="The 32-bit interpreter, if TAMBAK_MICROPYTHON does not name it.")
    parser.add_argument("--minutes", type=float, default=math.inf, help="Call the boat home after this long.")
    parser.add_argument("--setups", nargs="+", choices=SETUPS, default=list(SETUPS))
    parser.add_argument("--out", type=Path, default=Path("out/firmware"))
    options = parser.parse_args()
    micropython = str(Path(options.micropython or find_micropython()).absolute())
    probe = subprocess.run([micropython, "-c", "import sys; print(sys.maxsize, 1 + 1e-8 == 1)"], capture_output=True)
    if probe.stdout.split() != [b"2147483647", b"True"]:
        sys.exit(f"{micropython} is not 32-bit with single-precision floats. docs/image.md says how to build one.")

    options.out.mkdir(parents=True, exist_ok=True)
    version = hashlib.sha256(repr((compile_firmware(), options.minutes)).encode()).hexdigest()[:8]
    columns: list[Figures] = []
    for setup in options.setups:
        kept = options.out / f"{setup}-{version}.json"
        if not kept.is_file():
            with tempfile.TemporaryDirectory(prefix="tambak-") as scratch:
                kept.write_text(json.dumps(measured(setup, micropython, options.minutes, Path(scratch))))
        columns.append(json.loads(kept.read_text()))
    print("| |", " | ".join(options.setups), "|\n|" + " --- |" * (1 + len(columns)))
    for figure in columns[0]:
        print("|", " | ".join([figure, *(column[figure] for column in columns)]), "|")


if __name__ == "__main__":
    main()
