"""GeoJSON (RFC 7946) into shapes."""

from collections.abc import Iterator, Mapping
from typing import Any

from groundstation.errors import InputError
from groundstation.pond.shapes import Shape, read_path


def geojson_shapes(document: object) -> list[Shape]:
    try:
        return list(_walk(document, {}))
    except KeyError as error:
        raise InputError(f"this is not complete GeoJSON: an object has no {error}.") from None
    except (AttributeError, TypeError):
        raise InputError("this is not GeoJSON: its features or coordinates are not nested as they should be.") from None


def _walk(node: Any, properties: Mapping[str, object]) -> Iterator[Shape]:  # noqa: ANN401
    kind = str(node["type"]).strip().lower()
    if kind == "featurecollection":
        for feature in node["features"]:
            yield from _walk(feature, {})
    elif kind == "feature":
        if node.get("geometry"):
            own = {key.strip().lower(): value for key, value in (node.get("properties") or {}).items()}
            yield from _walk(node["geometry"], {"id": node.get("id"), **own})
    elif kind == "geometrycollection":
        for geometry in node["geometries"]:
            yield from _walk(geometry, properties)
    elif kind in ("multipoint", "multilinestring", "multipolygon"):
        for part in node["coordinates"]:
            yield from _walk({"type": kind.removeprefix("multi"), "coordinates": part}, properties)
    elif kind == "point":
        yield Shape("point", [read_path([node["coordinates"]])], properties)
    elif kind == "linestring":
        yield Shape("line", [read_path(node["coordinates"])], properties)
    elif kind == "polygon":
        yield Shape("polygon", [read_path(ring) for ring in node["coordinates"]], properties)
    else:
        raise InputError(f"'{node['type']}' is not a GeoJSON type.")
