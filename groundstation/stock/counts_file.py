"""A table of counts (station, x_m, y_m, count), as people and spreadsheets save it."""

import csv
import io
import math
import re
from pathlib import Path

from groundstation.errors import InputError
from hullmodel.text import read_text

_HEADINGS = {"station": "station", "stasiun": "station", "count": "count", "jumlah": "count"}
_MISSING = {"", "-", "–", "—", "na", "n/a", "#n/a", "nan", "null", "none", "murky", "keruh"}
_TOTALS = {"total", "totals", "sum", "jumlah", "mean", "average", "rata-rata"}

_Row = tuple[int, list[str]]


def read_counts(path: Path) -> list[list[float]]:
    """Each station's counts, one a frame. A blank count is missing, so a station's list may be empty.

    Numbered stations come in the order of their numbers, and named ones in the order of the file.
    """
    station_column, count_column, width, rows = _table(path, _text(path))
    stations: dict[float | str, list[float]] = {}
    for line, cells in rows:
        where = f"{path.name}, line {line}"
        if not any(cells) or cells[0].startswith("#") or cells[0].lower().rstrip(":") in _TOTALS:
            continue
        if any(cells[width:]):
            raise InputError(f"{where} has more cells than the header. Quote decimal commas, or separate with ';'.")
        if len(cells) <= max(station_column, count_column):
            raise InputError(f"{where} has too few cells. Give every column; leave a missing count blank.")
        station, count = cells[station_column], cells[count_column]
        if _heading(station) == "station":
            continue
        if not station:
            raise InputError(f"{where} names no station. Fill it in, or remove the row.")
        number = _number(station)
        frames = stations.setdefault(station.casefold() if number is None else number, [])
        if count.lower() not in _MISSING:
            frames.append(_count(count, where))
    if not stations:
        raise InputError(f"{path.name} has a header but no counts.")
    numbered = all(isinstance(station, float) for station in stations)
    return [stations[station] for station in (sorted(stations) if numbered else stations)]


def _text(path: Path) -> str:
    try:
        if path.read_bytes().startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")):
            raise InputError(f"{path.name} is a workbook. Save its sheet as CSV.")
        return read_text(path)
    except FileNotFoundError:
        raise InputError(f"{path} does not exist. Check the file's name and folder.") from None
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None


def _table(path: Path, text: str) -> tuple[int, int, int, list[_Row]]:
    """The columns of station and count, the header's width, and the rows under it."""
    if not text.strip():
        raise InputError(f"{path.name} is empty.")
    for separator in ",;\t|":
        reader = csv.reader(io.StringIO(text.rstrip("\x1a"), newline=None), delimiter=separator, skipinitialspace=True)
        try:
            rows = [(reader.line_num, [cell.strip() for cell in cells]) for cells in reader]
        except csv.Error:
            continue
        for index, (line, cells) in enumerate(rows):
            headings = [_heading(cell) for cell in cells]
            if "station" in headings and "count" in headings:
                if headings.count("count") > 1:
                    raise InputError(f"{path.name}, line {line} has two count columns. Give each frame its own row.")
                return headings.index("station"), headings.index("count"), len(cells), rows[index + 1 :]
    raise InputError(f"{path.name} has no header with 'station' and 'count'. The columns are station,x_m,y_m,count.")


def _heading(cell: str) -> str | None:
    return _HEADINGS.get(re.sub(r"\(.*\)", "", cell).strip().lower())


def _number(cell: str) -> float | None:
    try:
        number = float(cell.replace(",", "."))
    except ValueError:
        return None
    return number if math.isfinite(number) else None


def _count(cell: str, where: str) -> float:
    count = _number(cell)
    if count is None or not 0 <= count < 1e9:
        raise InputError(f"{where}: '{cell}' is not a count. Give a number from 0 up, or leave it blank if unknown.")
    if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", cell):
        whole = re.sub(r"\D", "", cell)
        raise InputError(f"{where}: '{cell}' may mean {whole} or {count:g}. Write {whole}, or {count:.4f}.")
    return count
