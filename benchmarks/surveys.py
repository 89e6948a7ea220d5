"""Whole simulated surveys, run as a user would run them, and judged by the simulator's truth.csv.

python benchmarks/surveys.py POND_FILE... [--seeds 5] [--scenario FILE] [--boat FILE] [--out out/surveys]

A finished survey is kept in --out and not sailed again, so a run that is stopped goes on where it was.
"""

import argparse
import csv
import json
import math
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

from shapely import LineString

from groundstation.pond import read_pond

HEADINGS = (
    *("Pond", "Seed", "Pictured", "Counted", "Contacts", "Least room, m", "From launch, m"),
    *("Minutes", "Wh used / predicted", "Estimate / truth", "Truth in interval"),
)


def sailed(pond: Path, seed: int, folder: Path, options: list[str]) -> dict[str, Any]:
    kept = folder / "result.json"
    if not kept.is_file():
        shutil.rmtree(folder, ignore_errors=True)
        command = ["survey", pond, "--link", "sim", "--seed", seed, "--out", folder, "--data", folder, "--json"]
        ran = subprocess.run([sys.executable, "-m", "groundstation", *map(str, command), *options], capture_output=True)
        if b'"truth"' not in ran.stdout:
            sys.exit(ran.stderr.decode(errors="replace"))
        kept.write_bytes(ran.stdout)
    result: dict[str, Any] = json.loads(kept.read_bytes())
    return result


def judged(pond_file: Path, folder: Path, result: dict[str, Any]) -> list[object]:
    pond = read_pond(pond_file)
    with (folder / "truth.csv").open(encoding="ascii") as file:
        track = [pond.frame.to_metres(float(row["lat"]), float(row["lon"])) for row in csv.DictReader(file)]
    launch = json.loads((folder / "plan.json").read_bytes())["route"][0]
    energy, population, truth = result["energy_wh"], result["population"], result["truth"]
    return [
        f"{result['stations_pictured']} of {result['stations_planned']}",
        result["stations_counted"],
        truth["contacts"],
        f"{pond.clearance_m(LineString(track)):.1f}",
        f"{math.dist(track[-1], pond.frame.to_metres(launch['lat'], launch['lon'])):.1f}",
        f"{result['duration_s'] / 60:.0f}",
        f"{energy['used']:.1f} / {energy['predicted']:.1f}",
        f"{population['estimate'] / truth['population']:.2f}" if population else "-",
        "yes" if population and population["low"] <= truth["population"] <= population["high"] else "no",
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description="Sail whole simulated surveys.")
    parser.add_argument("ponds", nargs="+", type=Path)
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--out", type=Path, default=Path("out/surveys"))
    options, for_survey = parser.parse_known_args()
    print("|", " | ".join(HEADINGS), "|\n|" + " --- |" * len(HEADINGS))
    for pond in options.ponds:
        for seed in range(1, options.seeds + 1):
            folder = options.out / f"{pond.stem}-{seed}"
            cells = judged(pond, folder, sailed(pond, seed, folder, for_survey))
            print("|", " | ".join(map(str, [pond.stem, seed, *cells])), "|", flush=True)


if __name__ == "__main__":
    main()
