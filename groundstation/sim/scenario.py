"""A scenario file: the water, the weather and the state of the boat."""

import tomllib
from pathlib import Path

from pydantic import Field

from groundstation.errors import InputError
from groundstation.tables import Table
from hullmodel.text import read_text


class Water(Table):
    depth_m: float = Field(default=1.2, ge=0.3, le=20)
    secchi_m: float = Field(default=0.45, ge=0.01, le=30)
    current_mps: float = Field(default=0.0, ge=0, le=3)
    current_to_deg: float = 90.0
    aerator_mps: float = Field(default=0.3, ge=0, le=2)


class Wind(Table):
    speed_mps: float = Field(default=0.0, ge=0, le=30)
    from_deg: float = 200.0
    gust_mps: float = Field(default=0.0, ge=0, le=30)


class Gnss(Table):
    sigma_m: float = Field(default=0.7, ge=0, le=50)


class Radio(Table):
    loss: float = Field(default=0.0, ge=0, le=1)


class Battery(Table):
    charge: float = Field(default=1.0, ge=0, le=1)
    health: float = Field(default=1.0, gt=0, le=2)


class Hull(Table):
    fouling: float = Field(default=1.0, gt=0, le=20)


class Shrimp(Table):
    per_m2: float = Field(default=80.0, ge=0, le=2000)
    length_m: float = Field(default=0.10, ge=0.005, le=0.3)
    in_view: float = Field(default=0.65, ge=0, le=1)


class Scenario(Table):
    seed: int = Field(default=1, ge=0)
    water: Water = Water()
    wind: Wind = Wind()
    gnss: Gnss = Gnss()
    radio: Radio = Radio()
    battery: Battery = Battery()
    hull: Hull = Hull()
    shrimp: Shrimp = Shrimp()


def read_scenario(path: Path | None = None, seed: int | None = None) -> Scenario:
    """The given file, or calm water. `seed` overrules the file's."""
    try:
        document = tomllib.loads(read_text(path)) if path else {}
    except OSError as error:
        raise InputError(f"Cannot read the scenario {path}: {error.strerror}.") from None
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path} is not a TOML file: {error}.") from None
    if document.pop("event", None):
        raise InputError(f"{path} has [[event]] tables, but this version simulates no faults. Remove them.")
    return Scenario.checked(document if seed is None else {**document, "seed": seed}, str(path or "--seed"))
