import csv
import tomllib
from importlib.resources import files
from pathlib import Path

import pytest

from hullmodel import Boat, load_boat

DEFAULT_BOAT = Path(str(files("boards") / "boats" / "default.toml"))


@pytest.fixture(scope="session")
def boat_path():
    return DEFAULT_BOAT


@pytest.fixture(scope="session")
def boat():
    return load_boat(DEFAULT_BOAT)


@pytest.fixture(scope="session")
def variant():
    """The default boat with whole tables replaced, or dropped where they are None."""

    def build(**tables):
        document = tomllib.loads(DEFAULT_BOAT.read_text(encoding="utf-8")) | tables
        kept = {name: table for name, table in document.items() if table is not None}
        return Boat.model_validate(kept, context={"folder": DEFAULT_BOAT.parent})

    return build


@pytest.fixture(scope="session")
def bare():
    """A boat that is only a hull, given by its block and prismatic coefficients or by the file's own keys."""

    def build(water=None, cb=None, cp=None, **hull):
        if cb is not None:
            hull["volume_m3"] = cb * hull["lwl_m"] * hull["beam_m"] * hull["draught_m"]
        if cp is not None:
            hull["cm"] = hull["volume_m3"] / (hull["lwl_m"] * hull["beam_m"] * hull["draught_m"]) / cp
        return Boat.model_validate({"hull": hull, "water": water or {}})

    return build


@pytest.fixture(scope="session")
def reference(shared):
    """The rows of a reference table."""

    def read(name):
        lines = (shared / "hull" / name).read_text(encoding="utf-8").splitlines()
        return list(csv.DictReader(line for line in lines if not line.startswith("#")))

    return read


@pytest.fixture
def offsets_file(tmp_path):
    """Write (x, z, half-breadth) points as hull.csv, and give its path."""

    def write(points):
        path = tmp_path / "hull.csv"
        rows = "".join(f"{x:.9f},{z:.9f},{y:.9f}\n" for x, z, y in points)
        path.write_text("x_m,z_m,half_breadth_m\n" + rows, encoding="utf-8")
        return str(path)

    return write
