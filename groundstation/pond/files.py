"""Opening a pond file. Its format is told from its content, not its name."""

import codecs
import json
from collections.abc import Callable
from importlib import resources
from pathlib import Path

from groundstation.errors import InputError
from groundstation.pond.geojson import geojson_shapes
from groundstation.pond.kml import kml_shapes, unzip_kml
from groundstation.pond.outline import Pond, build_pond, name_outlines
from groundstation.pond.shapes import Shape

MAX_FILE_BYTES = 32_000_000
_NAMES_LISTED = 30


def read_pond(path: Path | str, name: str | None = None) -> Pond:
    """The pond in a file. Where it holds several, `name` chooses, in any letter case."""
    path = Path(path)
    outlines, shapes = _open(path)
    names = list(outlines)
    listed = ", ".join(names[:_NAMES_LISTED])
    if len(names) > _NAMES_LISTED:
        listed += f" and {len(names) - _NAMES_LISTED} more (tambak inspect lists them)"
    if name is None and len(names) > 1:
        raise InputError(f"{path.name} holds {len(names)} ponds. Choose one with --name: {listed}.")
    matches = [each for each in names if name is None or each.casefold() == name.strip().casefold()]
    if not matches:
        raise InputError(f"{path.name} has no pond named '{name}'. It holds: {listed}.")
    try:
        return build_pond(matches[0], outlines[matches[0]], shapes)
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None


def read_ponds(path: Path | str, on_rejected: Callable[[str], None] | None = None) -> list[Pond]:
    """Every pond in a file. A bad outline is an error, unless `on_rejected` takes it and some other is good."""
    path = Path(path)
    outlines, shapes = _open(path)
    ponds, rejected = [], []
    for name, outline in outlines.items():
        try:
            ponds.append(build_pond(name, outline, shapes))
        except InputError as error:
            rejected.append(f"{path.name}: {error}")
    for problem in rejected:
        if on_rejected is None or not ponds:
            raise InputError(problem)
        on_rejected(problem)
    return ponds


def demo_pond() -> Pond:
    """An invented pond on the south coast of Java, with aerators, their cables and a launch point."""
    text = resources.files("groundstation.pond").joinpath("demo.geojson").read_text(encoding="utf-8")
    return Pond.from_geojson(json.loads(text))


def _open(path: Path) -> tuple[dict[str, Shape], list[Shape]]:
    if path.is_dir():
        raise InputError(f"{path} is a folder. Give the pond's outline: a GeoJSON, KML or KMZ file.")
    try:
        with path.open("rb") as file:
            shapes = _parse(file.read(MAX_FILE_BYTES + 1))
    except FileNotFoundError:
        raise InputError(f"{path} does not exist. Check the file's name and folder.") from None
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from None
    except RecursionError:
        raise InputError(f"{path.name} is nested too deeply to be an outline.") from None
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from None
    outlines = name_outlines(shapes, path.stem)
    if not outlines:
        found = ", only points or lines" if shapes else ""
        raise InputError(f"{path.name} holds no outline{found}. Draw the water's edge as a polygon.")
    return outlines, shapes


def _parse(content: bytes) -> list[Shape]:
    if content.startswith(b"PK") and len(content) <= MAX_FILE_BYTES:
        content = unzip_kml(content, MAX_FILE_BYTES + 1)
    if len(content) > MAX_FILE_BYTES:
        raise InputError(f"it holds over {MAX_FILE_BYTES // 1_000_000} MB. Export only the ponds that you need.")
    text = _decode(content).strip()
    if not text:
        raise InputError("the file is empty.")
    if text.startswith("<"):
        return kml_shapes(text)
    if not text.startswith("{"):
        raise InputError("its format is unknown. Save the outline as GeoJSON, KML or KMZ.")
    try:
        document = json.loads(text)
    except ValueError as error:
        raise InputError(f"the JSON is broken or cut off ({error}). Save it again.") from None
    return geojson_shapes(document)


def _decode(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", errors="replace")
    if b"\0" in content[:2]:
        return content.decode("utf-16-le" if content[0] else "utf-16-be", errors="replace")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return content.decode("cp1252", errors="replace")
