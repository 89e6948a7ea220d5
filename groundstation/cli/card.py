"""`tambak import`: finish surveys from the boat's card."""

from pathlib import Path
from typing import Annotated

import typer

from groundstation.cli import options
from groundstation.cli.console import DataOption, JsonFlag, print_json, progress, warn


def import_card(
    card: Annotated[Path, typer.Argument(metavar="CARD", help="The card's drive or folder, such as E:\\")],
    out: options.OutFolder = None,
    language: options.ReportLanguage = None,
    data: DataOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Take the pictures from the boat's card, count them, and finish their surveys. The card is not changed."""
    from groundstation import results
    from groundstation.store import data_folder

    with progress("Counting") as show:
        finished = results.import_card(
            card, data_folder(data), out=out, language=options.language_code(language), progress=show
        )
    for result in finished:
        warn(result.warnings)
    if as_json:
        print_json({"surveys": [result.to_json() for result in finished]})
    else:
        print("\n\n".join(result.describe() for result in finished))
