"""`tambak import`: finish surveys from the boat's card."""

from contextlib import ExitStack
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from groundstation.cli import options
from groundstation.cli.console import DataOption, JsonFlag, print_json, progress, warn


def import_card(
    card: Annotated[
        str,
        typer.Argument(
            metavar="CARD",
            help="The card's drive or folder, such as E:\\; a trip's .tar from the boat's page; "
            "or, over the boat's Wi-Fi, wifi or http://HOST:PORT.",
        ),
    ],
    pictures: Annotated[
        Path | None, typer.Option(metavar="DIR", help="An action camera's card, if the boat pressed its shutter.")
    ] = None,
    out: options.OutFolder = None,
    language: options.ReportLanguage = None,
    data: DataOption = None,
    as_json: JsonFlag = False,
) -> None:
    """Take the pictures from the boat's card, count them, and finish their surveys. The card is not changed."""
    from groundstation import results
    from groundstation.store import data_folder
    from groundstation.store.boat_wifi import BOAT_ADDRESS

    folder, code = data_folder(data), options.language_code(language)
    with ExitStack() as bar:
        bars: dict[str, results.Progress] = {}

        def show(title: str, done: int, total: int) -> None:
            if title not in bars:
                bar.close()
                bars[title] = bar.enter_context(progress(title))
            bars[title](done, total)

        counting = partial(show, "Counting")
        if card.lower() == "wifi" or "://" in card:
            finished = results.import_wifi(
                card if "://" in card else BOAT_ADDRESS,
                folder,
                out=out,
                language=code,
                progress=counting,
                pictures=pictures,
                fetching=partial(show, "Fetching"),
            )
        else:
            finished = results.import_card(
                Path(card), folder, out=out, language=code, progress=counting, pictures=pictures
            )
    for result in finished:
        warn(result.warnings)
    if as_json:
        print_json({"surveys": [result.to_json() for result in finished]})
    else:
        print("\n\n".join(result.describe() for result in finished))
