"""`tambak inspect`: what is read from a file."""

from pathlib import Path
from typing import Annotated

import typer

from groundstation.cli.console import JsonFlag, print_json, warn


def inspect(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A pond outline: GeoJSON, KML or KMZ.")],
    as_json: JsonFlag = False,
) -> None:
    """Show what is read from a pond file: each pond's area, aerators, cables and launch point."""
    from groundstation.pond import read_ponds

    warnings: list[str] = []
    ponds = read_ponds(file, warnings.append)
    warn(warnings)
    rows = []
    for pond in ponds:
        launch = pond.frame.to_position(*pond.launch) if pond.launch else None
        parts = {
            "vertices": len(pond.water.exterior.coords) - 1,
            "holes": len(pond.water.interiors),
            "aerators": len(pond.aerators),
            "cables": len(pond.cables),
        }
        position = {"lat": round(launch[0], 7), "lon": round(launch[1], 7)} if launch else None
        rows.append({"name": pond.name, "area_m2": pond.area_m2, **parts, "launch": position})
        if not as_json:
            counted = ", ".join(f"{part} {number}" for part, number in parts.items())
            start = "launch at {:.7f},{:.7f}".format(*launch) if launch else "no launch point"
            print(f"{pond.name}: {pond.area_m2:,.0f} m2; {counted}; {start}")
    if as_json:
        print_json({"kind": "outline", "ponds": rows, "warnings": warnings})
