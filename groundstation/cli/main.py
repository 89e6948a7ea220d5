"""The commands, and how each ends: 0 done, 1 failed or ended early, 2 bad input. No traceback reaches a user."""

import functools
import io
import os
import sys
from collections.abc import Callable

import typer

from groundstation.cli.card import import_card
from groundstation.cli.console import print_json, tell
from groundstation.cli.count import count
from groundstation.cli.estimate import estimate
from groundstation.cli.inspect import inspect
from groundstation.cli.plan import plan
from groundstation.cli.sim import sim
from groundstation.cli.survey import demo, survey
from groundstation.cli.teach import correct, evaluate, train
from groundstation.cli.workshop import check, flash, pair
from groundstation.errors import InputError, JobError

_COMMANDS: dict[str, Callable[..., None]] = {
    "demo": demo,
    "inspect": inspect,
    "plan": plan,
    "survey": survey,
    "import": import_card,
    "count": count,
    "correct": correct,
    "train": train,
    "evaluate": evaluate,
    "estimate": estimate,
    "sim": sim,
    "flash": flash,
    "pair": pair,
    "check": check,
}


def _explaining_failures(command: Callable[..., None]) -> Callable[..., None]:
    @functools.wraps(command)
    def run(**options: object) -> None:
        try:
            command(**options)
        except typer.Exit:
            raise
        except (Exception, KeyboardInterrupt) as error:
            if os.environ.get("TAMBAK_TRACEBACK"):
                raise
            message = _explanation(error)
            tell(f"Error: {message}")
            if options.get("as_json"):
                print_json({"error": message})
            raise typer.Exit(2 if isinstance(error, InputError) else 1) from None

    return run


def _explanation(error: BaseException) -> str:
    if isinstance(error, InputError | JobError):
        return str(error)
    if isinstance(error, KeyboardInterrupt):
        return "Interrupted. What was stored is kept."
    if isinstance(error, OSError):
        return f"{error.strerror or error}{f': {error.filename}' if error.filename else ''}."
    return f"Tambak failed ({error!r}). Please report this. Setting TAMBAK_TRACEBACK=1 shows where."


app = typer.Typer(
    help="Count the shrimp in a pond from a small boat's pictures.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for _name, _command in _COMMANDS.items():
    app.command(_name)(_explaining_failures(_command))


def main() -> None:
    # A pond's name may hold letters that a Windows console lacks.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    app(prog_name="tambak")
