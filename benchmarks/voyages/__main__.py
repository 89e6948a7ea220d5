"""python -m benchmarks.voyages PART POND_FILE... [--count N] [--only TEXT] [--jobs N] [--out out/voyages]

PART is accuracy, random, wrong-map or faults. Verdicts are kept in --out, so a run that is stopped goes on
where it was. Empty that folder after a change to the firmware.
"""

import argparse
import json
import os
import tempfile
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from dataclasses import asdict
from pathlib import Path

import numpy as np

from benchmarks.counting.tables import row, table
from benchmarks.voyages import cases
from benchmarks.voyages.voyage import Case, Verdict, sail

_HOME_M = 3.5


def _sailed(case: Case) -> Verdict:
    with tempfile.TemporaryDirectory() as folder:
        return sail(case, Path(folder))


def _verdicts(wanted: list[Case], kept: Path, jobs: int) -> list[Verdict]:
    lines = kept.read_text(encoding="utf-8").split("\n")[:-1] if kept.is_file() else []
    known = {key: Verdict(**fields) for key, fields in map(json.loads, lines)}
    kept.write_text("".join(line + "\n" for line in lines), encoding="utf-8")
    due = [case for case in wanted if case.key not in known]
    with ProcessPoolExecutor(jobs) as pool, kept.open("a", encoding="utf-8", buffering=1) as file:
        for case, verdict in zip(due, pool.map(_sailed, due), strict=True):
            known[case.key] = verdict
            file.write(json.dumps([case.key, asdict(verdict)]) + "\n")
    return [known[case.key] for case in wanted]


def _track_95_m(verdicts: list[Verdict]) -> float:
    rows = np.zeros(max(len(each.track_m) for each in verdicts))
    for each in verdicts:
        rows[: len(each.track_m)] += each.track_m
    return float(np.searchsorted(np.cumsum(rows), 0.95 * rows.sum()) / 100)


def _pictures_95_m(verdicts: list[Verdict]) -> float:
    return float(np.percentile([metres for each in verdicts for metres in each.pictures_m], 95))


def _accuracy(verdicts: list[Verdict]) -> dict[str, object]:
    return {
        "Track, 95%, m": f"{_track_95_m(verdicts):.2f}",
        "Worst survey": f"{max(_track_95_m([each]) for each in verdicts):.2f}",
        "Pictures, 95%, m": f"{_pictures_95_m(verdicts):.2f}",
        "Their worst survey": f"{max(_pictures_95_m([each]) for each in verdicts):.2f}",
        "Stations missed": sum(each.planned - each.pictured for each in verdicts),
    }


def _random(verdicts: list[Verdict]) -> dict[str, object]:
    early = [each for each in verdicts if each.reason == "battery"]
    others = [each for each in verdicts if each.reason != "battery"]
    return {
        "Let out": sum(each.pictured > 0 for each in verdicts),
        "Least charge": f"{min(each.charge for each in verdicts):.3f}",
        "Turned back": len(early),
        "Most charge of those": f"{max((each.charge for each in early), default=0):.3f}",
        "Stations planned": sum(each.planned for each in verdicts),
        "Left for another battery": sum(each.planned - each.pictured for each in early),
        "Missed otherwise": sum(each.planned - each.pictured for each in others),
    }


def _faults(verdicts: list[Verdict]) -> dict[str, object]:
    reasons = Counter(each.reason for each in verdicts).most_common()
    return {"Endings": ", ".join(f"{reason} {count}" for reason, count in reasons)}


# The voyages, how many by default, and the columns of its own.
_PARTS = {
    "accuracy": (cases.accuracy, 3, _accuracy),
    "random": (cases.random_voyages, 200, _random),
    "wrong-map": (cases.wrong_map, 30, _random),
    "faults": (cases.faults, 20, _faults),
}


def main() -> None:
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("part", choices=_PARTS)
    parser.add_argument("ponds", nargs="+", type=Path)
    parser.add_argument("--count", type=int)
    parser.add_argument("--only", default="", help="only the rows whose name holds this")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("--out", type=Path, default=Path("out/voyages"))
    options = parser.parse_args()
    voyages, count, columns = _PARTS[options.part]
    wanted = [case for case in voyages(sorted(options.ponds), options.count or count) if options.only in case.group]
    options.out.mkdir(parents=True, exist_ok=True)
    groups: dict[str, list[Verdict]] = {}
    kept = options.out / f"{options.part}.jsonl"
    for case, verdict in zip(wanted, _verdicts(wanted, kept, options.jobs), strict=True):
        groups.setdefault(case.group, []).append(verdict)
    for number, (name, verdicts) in enumerate(groups.items()):
        cells = {
            "": name,
            "Voyages": len(verdicts),
            "Touched nothing": sum(not each.contacts for each in verdicts),
            "Least room, m": f"{min(each.least_room_m for each in verdicts):.1f}",
            "Home": sum(each.from_launch_m <= _HOME_M for each in verdicts),
            **columns(verdicts),
        }
        if not number:
            table(*cells)
        row(*cells.values())


if __name__ == "__main__":
    main()
