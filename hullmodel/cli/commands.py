"""The commands, and their exit status: 0 done, 1 failed, 2 bad input or usage."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

import hullmodel
from hullmodel.cli.output import print_json, print_table, print_warnings, tell
from hullmodel.cli.speeds import parse_speeds


class Method(StrEnum):
    GULDHAMMER_HARVALD = "guldhammer-harvald"
    MICHELL = "michell"


BoatArgument = Annotated[Path, typer.Argument(metavar="BOAT.toml", help="The boat file.")]
SpeedOption = Annotated[
    list[str], typer.Option("--speed", metavar="V[,V...]", help="In m/s, or in knots when written as 12kn.")
]
JsonFlag = Annotated[bool, typer.Option("--json", help="Print one JSON object and nothing else.")]

app = typer.Typer(
    help="Resistance, power and endurance of small craft, from a boat file.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)


@app.command()
def resistance(
    boat: BoatArgument,
    speed: SpeedOption,
    method: Annotated[Method, typer.Option(help="How to work it out.")] = Method.MICHELL,
    as_json: JsonFlag = False,
) -> None:
    """Calm-water resistance of all hulls, by component."""
    speeds_mps = parse_speeds(speed)
    with _failures_explained(as_json):
        result = hullmodel.resistance(hullmodel.load_boat(boat), speeds_mps, method.value)
    if as_json:
        keys = ("speed_mps", "froude", "total_n", "friction_n", "residuary_n", "wave_n")
        keys_beyond_hull = ("allowance_n", "appendage_n", "air_n", "effective_w")
        columns = {key: getattr(result, key) for key in keys + keys_beyond_hull}
        print_json(columns, result.warnings, method=method.value)
        return
    print_table(
        {
            "m/s": result.speed_mps,
            "Froude": result.froude,
            "total N": result.total_n,
            "friction N": result.friction_n,
            "residuary N": result.residuary_n,
            **({} if result.wave_n is None else {"(wave N)": result.wave_n}),
            "other N": result.allowance_n + result.appendage_n + result.air_n,
            "effective W": result.effective_w,
        }
    )
    print_warnings(speeds_mps, result.warnings)


@app.command()
def endurance(boat: BoatArgument, speed: SpeedOption, as_json: JsonFlag = False) -> None:
    """Power, time and range on one battery."""
    speeds_mps = parse_speeds(speed)
    with _failures_explained(as_json):
        result = hullmodel.endurance(hullmodel.load_boat(boat), speeds_mps)
    if as_json:
        keys = ("speed_mps", "resistance_n", "electrical_w", "endurance_s", "range_m")
        print_json(
            {key: getattr(result, key) for key in keys},
            result.warnings,
            best_range_mps=result.best_range_mps,
            top_speed_mps=result.top_speed_mps,
            top_speed_warnings=result.top_speed_warnings,
        )
        return
    print_table(
        {
            "m/s": result.speed_mps,
            "resistance N": result.resistance_n,
            "battery W": result.electrical_w,
            "minutes": result.endurance_s / 60,
            "range km": result.range_m / 1000,
        }
    )
    print(f"\nBest range at {result.best_range_mps:.2f} m/s. Top speed {result.top_speed_mps:.2f} m/s.")
    print_warnings([*speeds_mps, result.top_speed_mps], [*result.warnings, result.top_speed_warnings])


def main() -> None:
    app(prog_name="hullmodel")


@contextmanager
def _failures_explained(as_json: bool) -> Iterator[None]:
    try:
        yield
    except hullmodel.BoatFileError as error:
        message, status = str(error), 2
    except KeyboardInterrupt:
        message, status = "Interrupted.", 1
    except Exception as error:
        message, status = f"The calculation failed ({error!r}). Please report this, with the boat file.", 1
    else:
        return
    if as_json:
        print(json.dumps({"error": message}))
    tell(f"Error: {message}")
    raise typer.Exit(status)
