"""`tambak inspect`: what is read from a file."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from groundstation.cli.console import JsonFlag, print_json, warn

if TYPE_CHECKING:
    from groundstation.link.logs import Log

_LARGEST_LOG_BYTES = 200_000_000


def inspect(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A pond outline, a .tlog, or an NMEA or UBX log.")],
    as_json: JsonFlag = False,
) -> None:
    """Show what is read from a file: each pond's area, aerators, cables and launch point, or a log's fixes."""
    from groundstation.link.logs import read_log

    try:
        content = file.read_bytes() if file.stat().st_size <= _LARGEST_LOG_BYTES else b""
    except OSError:
        content = b""  # the outline's reader says why
    if log := read_log(content):
        _show_log(log, as_json)
    else:
        _show_ponds(file, as_json)


def _show_log(log: "Log", as_json: bool) -> None:
    if as_json:
        first = {"lat": log.fixes[0][0], "lon": log.fixes[0][1]} if log.fixes else None
        print_json({"kind": log.kind, "fixes": len(log.fixes), "first_fix": first, **log.counts})
        return
    fixes = "fixes {:,}, the first at {:.7f},{:.7f}".format(len(log.fixes), *log.fixes[0]) if log.fixes else "no fix"
    counted = ", ".join(f"{name} {number:,}" for name, number in log.counts.items())
    print(f"{'GNSS' if log.kind == 'gnss' else 'Telemetry'} log: {fixes}; {counted}")


def _show_ponds(file: Path, as_json: bool) -> None:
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
