"""The firmware under the real interpreter and its compiler."""

import math
import subprocess
import sys
from pathlib import Path

import pytest

import firmware
from firmware.protocol import dialect, events
from tests.afloat import BARRED_POND, RETURN, SHOOT, at, polygon

SOURCES = sorted(Path(firmware.__file__).parent.rglob("*.py"))


@pytest.mark.parametrize("source", SOURCES, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_it_compiles_for_the_board(source, tmp_path):
    command = [sys.executable, "-m", "mpy_cross", "-march=xtensawin", "-o", tmp_path / "out.mpy", source]
    compiled = subprocess.run(command, capture_output=True, text=True)
    assert compiled.returncode == 0, compiled.stderr
    assert (tmp_path / "out.mpy").read_bytes().startswith(b"M")


def test_it_sails_a_mission_and_finds_its_way_home_as_under_cpython(afloat, micropython):
    boats = [afloat(BARRED_POND, micropython=each) for each in (micropython, None)]
    fence = [
        *polygon([(0, 0), (40, 0), (40, 30), (0, 30)]),
        *polygon([(19.9, 0), (20.1, 0), (20.1, 17), (19.9, 17)], dialect.FENCE_OUTSIDE_POLYGON),
        at(20, 17, dialect.FENCE_OUTSIDE_CIRCLE, 1.5),
    ]
    for boat in boats:
        assert boat.upload(fence, dialect.FENCE) == 0
        assert boat.set("STN_SETTLE_S", 6) == 6
        boat.run(2)
        boat.sail(at(20, 24), at(27, 18), SHOOT, RETURN)
        boat.until_said(events.MISSION_DONE, 240)
        assert (boat.sim.vessel.contacts.count, [row["status"] for row in boat.index()]) == (0, ["ok"])
        assert boat.from_launch_m < 3.5
    real, emulated = boats
    assert real.said == emulated.said
    assert math.dist(real.place, emulated.place) < 0.5
