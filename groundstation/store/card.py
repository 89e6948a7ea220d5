"""Reading the boat's memory card. Nothing here writes to it."""

import math
import re
from dataclasses import dataclass
from pathlib import Path

from firmware.protocol import card as layout
from groundstation.errors import InputError

MAX_PICTURE_BYTES = 40_000_000
_TRIP_FOLDER = re.compile(rf"{layout.TRIP_PREFIX}\d+", re.IGNORECASE)


@dataclass(frozen=True)
class CardRow:
    """An attempt at a station. `source` is the same on every copy of the card, and differs between attempts."""

    source: str
    survey_id: int
    station: int
    lat: float | None
    lon: float | None
    utc: str | None
    depth_m: float | None
    status: str
    picture: Path | None  # None unless the row names a file that lies in its own folder
    trip: str = ""  # the name of that folder
    file: str = ""  # as the row gives it

    def read_picture(self) -> bytes | None:
        """None where there is none, or it is empty, too large to be the boat's, or on a failing part of the card."""
        try:
            if self.picture is None or self.picture.stat().st_size > MAX_PICTURE_BYTES:
                return None
            return self.picture.read_bytes() or None
        except OSError:
            return None


@dataclass(frozen=True)
class Card:
    rows: tuple[CardRow, ...]
    warnings: tuple[str, ...]


def read_card(path: Path) -> Card:
    """`path` is the card's root, its `tambak` folder, or one trip's folder."""
    if not path.is_dir():
        problem = "is a file" if path.exists() else "does not exist"
        raise InputError(f"{path} {problem}. Give the memory card's drive or folder.")
    try:
        root, trips = _find_trips(path.resolve())
        _check_format(root)
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}. Put the card in again.") from None
    if not trips:
        raise InputError(f"{path} holds no trips: the boat's card has folders like {layout.ROOT}/trip0001.")
    rows: list[CardRow] = []
    warnings: list[str] = []
    for trip in trips:
        try:
            rows += _read_trip(trip, warnings)
        except OSError as error:
            warnings.append(f"{trip.name} cannot be read ({error.strerror}), and was skipped.")
    return Card(tuple(rows), tuple(warnings))


def _entries(folder: Path) -> dict[str, Path]:
    """By lower-case name, as FAT cards and their copies change the case. Links could lead off the card."""
    return {entry.name.lower(): entry for entry in sorted(folder.iterdir()) if not entry.is_symlink()}


def _find_trips(path: Path) -> tuple[Path, list[Path]]:
    entries = _entries(path)
    if layout.INDEX_FILE in entries and _TRIP_FOLDER.fullmatch(path.name):
        return path.parent, [path]
    if layout.ROOT in entries and entries[layout.ROOT].is_dir():
        path = entries[layout.ROOT]
        entries = _entries(path)
    return path, [entry for name, entry in entries.items() if _TRIP_FOLDER.fullmatch(name) and entry.is_dir()]


def _lines(file: Path) -> list[str]:
    """The last is empty if the file ends as it should. A power cut can leave blank sectors behind."""
    text = file.read_bytes().replace(b"\0", b"").replace(b"\xff", b"").decode("utf-8-sig", errors="replace")
    return re.split(r"\r*\n|\r", text)


def _check_format(root: Path) -> None:
    file = _entries(root).get(layout.FORMAT_FILE)
    version = "" if file is None else _lines(file)[0].strip()
    if version and not (re.fullmatch(r"[0-9]{1,6}", version) and int(version) <= layout.FORMAT):
        raise InputError(
            f"{file} gives card format '{version[:20]}', and this Tambak reads up to {layout.FORMAT}. "
            "Nothing was imported. Upgrade Tambak."
        )


def _read_trip(folder: Path, warnings: list[str]) -> list[CardRow]:
    files = {name: entry for name, entry in _entries(folder).items() if entry.is_file()}
    lines = _lines(files[layout.INDEX_FILE]) if layout.INDEX_FILE in files else []
    columns = list(layout.COLUMNS)
    rows, bad = [], []
    for number, line in enumerate(lines, 1):
        cells = [cell.strip().strip('"') for cell in line.split(";" if ";" in line else ",")]
        if set(layout.COLUMNS) <= {cell.lower() for cell in cells}:
            columns = [cell.lower() for cell in cells]
        elif any(cells):
            row = _row(folder, dict(zip(columns, cells, strict=True)), files) if len(cells) == len(columns) else None
            if number == len(lines) and (row is None or (row.status == layout.STORED and row.picture is None)):
                warnings.append(f"The last row of {folder.name}/{layout.INDEX_FILE} was cut off, and was skipped.")
            elif row is None:
                bad.append(number)
            else:
                rows.append(row)
    if bad:
        listed = ", ".join(map(str, bad[:5])) + (" and more" if len(bad) > 5 else "")
        warnings.append(f"{folder.name}/{layout.INDEX_FILE} has damaged lines, which were skipped: {listed}.")
    listed_pictures = {row.picture for row in rows}
    strays = [
        name for name, file in files.items() if re.fullmatch(r"[^.].*\.jpg", name) and file not in listed_pictures
    ]
    if strays:
        warnings.append(f"Pictures that the index of {folder.name} does not list were left on the card: {len(strays)}.")
    return rows


def _row(folder: Path, cells: dict[str, str], files: dict[str, Path]) -> CardRow | None:
    if not all(re.fullmatch(r"[0-9]{1,9}", cells[key]) for key in ("survey_id", "station")) or not cells["status"]:
        return None
    station, status, file = int(cells["station"]), cells["status"].lower(), cells["file"].lower()
    return CardRow(
        # A wiped card starts again at trip0001, so the names alone would not do.
        source=f"card/{folder.name.lower()}/{file or status}/{station}/{cells['utc'].upper()}",
        survey_id=int(cells["survey_id"]),
        station=station,
        lat=_number(cells["lat"]),
        lon=_number(cells["lon"]),
        utc=cells["utc"].upper() or None,
        depth_m=_number(cells["depth_m"]),
        status=status,
        picture=files.get(file),
        trip=folder.name.lower(),
        file=file,
    )


def _number(cell: str) -> float | None:
    try:
        number = float(cell.replace(",", "."))
    except ValueError:
        return None
    return number if math.isfinite(number) else None
