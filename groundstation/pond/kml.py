"""KML and KMZ, as Google Earth saves them, into shapes."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from groundstation.errors import InputError
from groundstation.pond.frame import Position
from groundstation.pond.shapes import Shape, read_path

_RADIUS_IN_TEXT = re.compile(r"radius_m\s*[=:]\s*(-?\d+(?:[.,]\d+)?)", re.IGNORECASE)


def unzip_kml(archive: bytes, limit: int) -> bytes:
    """Up to `limit` bytes of a KMZ's main document."""
    try:
        with zipfile.ZipFile(io.BytesIO(archive)) as kmz:
            names = [name for name in kmz.namelist() if name.lower().endswith(".kml") and "__MACOSX" not in name]
            if not names:
                raise InputError("this zip archive holds no KML. Save the outline as GeoJSON, KML or KMZ.")
            with kmz.open(min(names, key=lambda name: (name.lower() != "doc.kml", name.count("/")))) as document:
                return document.read(limit)
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError) as error:
        raise InputError(f"the archive is damaged or locked ({error}). Save it again.") from None


def kml_shapes(text: str) -> list[Shape]:
    try:
        root = fromstring(text)
    except ParseError as error:
        raise InputError(f"the XML is broken or cut off ({error}). Save it again.") from None
    except DefusedXmlException:
        raise InputError("the XML declares entities, which KML has no use for. Save it again as plain KML.") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    if root.tag not in ("kml", "Document", "Folder", "Placemark"):
        raise InputError(f"this XML is <{root.tag}>, not KML. Save the outline as GeoJSON, KML or KMZ.")
    return [shape for placemark in root.iter("Placemark") for shape in _shapes(placemark)]


def _shapes(placemark: Element) -> Iterator[Shape]:
    properties = _properties(placemark)
    for polygon in placemark.iter("Polygon"):
        rings = polygon.findall("outerBoundaryIs//coordinates") + polygon.findall("innerBoundaryIs//coordinates")
        yield Shape("polygon", [_path(ring) for ring in rings], properties)
    for line in placemark.findall(".//LineString/coordinates") + placemark.findall("LinearRing/coordinates"):
        yield Shape("line", [_path(line)], properties)
    # Beside a polygon, a placemark's point only anchors its label.
    if placemark.find(".//Polygon") is None:
        for point in placemark.findall(".//Point/coordinates"):
            yield Shape("point", [_path(point)], properties)


def _properties(placemark: Element) -> dict[str, object]:
    properties: dict[str, object] = {}
    # Google Earth has no editor for extended data, so the description may give the radius.
    if radius := _RADIUS_IN_TEXT.search(placemark.findtext("description", "")):
        properties["radius_m"] = radius[1]
    for data in placemark.iter("Data"):
        properties[data.get("name", "").strip().lower()] = data.findtext("value")
    for data in placemark.iter("SimpleData"):
        properties[data.get("name", "").strip().lower()] = data.text
    if name := placemark.findtext("name"):
        properties["name"] = name
    return properties


def _path(coordinates: Element) -> list[Position]:
    tuples = [text.rstrip(",").split(",") for text in re.sub(r"\s*,[ \t]*", ",", coordinates.text or "").split()]
    if any(len(numbers) > 3 for numbers in tuples):
        raise InputError("a coordinate has too many commas. KML wants longitude,latitude with decimal points.")
    return read_path(tuples)
