"""The compiled firmware's heap and loop over a whole survey, on a 32-bit MicroPython with single-precision floats.

python -m benchmarks.image [--micropython PATH] [--minutes N] [--setups plain signed full] [--out out/image]

docs/image.md has the method, and how to build the interpreter. A finished set-up is kept in --out for as long as the
firmware stays the same, so a run that is stopped goes on where it was.
"""

import argparse
import hashlib
import json
import math
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.image.replay import Figures, Replay, heap, loop
from benchmarks.image.voyage import SETUPS, accuracy, plan_of_survey, sailed
from groundstation.image import compile_firmware
from groundstation.image.mpy import cross_compile
from groundstation.sim.micropython import find_micropython, lay_out


def measured(setup: str, micropython: str, minutes: float, folder: Path) -> Figures:
    lay_out(folder)
    metered = Path(__file__).with_name("metered.py")
    (folder / "metered.mpy").write_bytes(cross_compile(metered.read_text(encoding="utf-8"), metered.name))
    recorder = folder / "recorder"
    recorder.write_text(f'#!/bin/sh\ntee {shlex.quote(str(folder / "answers"))} | {shlex.quote(micropython)} "$@"\n')
    recorder.chmod(0o755)
    voyage = sailed(setup, str(recorder), minutes, folder / "single")
    replay = Replay(micropython, folder, len(voyage.armed))
    return {
        "Pictures of stations, contacts, minutes": (
            f"{len(voyage.shots)} of {len(plan_of_survey().stations)}, {voyage.sim.vessel.contacts.count}, "
            f"{len(voyage.track) / 1200:.0f}"
        ),
        **heap(replay, voyage),
        **loop(replay, voyage),
        "95% of track, of pictures within, m": accuracy(voyage),
        "The same in double precision (CPython), m": (
            accuracy(sailed(setup, None, minutes, folder / "double")) if setup == "plain" else ""
        ),
    }


def main() -> None:
    parser = argparse.ArgumentParser(description="Measure the compiled firmware's heap and loop.")
    parser.add_argument("--micropython", help="The 32-bit interpreter, if TAMBAK_MICROPYTHON does not name it.")
    parser.add_argument("--minutes", type=float, default=math.inf, help="Call the boat home after this long.")
    parser.add_argument("--setups", nargs="+", choices=SETUPS, default=list(SETUPS))
    parser.add_argument("--out", type=Path, default=Path("out/image"))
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
