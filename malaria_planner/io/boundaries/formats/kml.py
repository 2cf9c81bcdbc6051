"""KML, as Google Earth and GIS programs write it."""

from __future__ import annotations

import re
from typing import Any

from lxml import etree

from malaria_planner.io.boundaries.formats.features import FeatureLayer, Tally


def read_kml(content: bytes, tally: Tally) -> list[FeatureLayer]:
    parser = etree.XMLParser(resolve_entities=False, no_network=True, huge_tree=True)
    root: Any = etree.fromstring(content.lstrip(), parser)
    features = []
    for mark in root.iter("{*}Placemark"):
        attributes = {"name": mark.findtext("{*}name")}
        attributes |= {data.get("name"): data.text for data in mark.iter("{*}SimpleData")}
        attributes |= {data.get("name"): data.findtext("{*}value") for data in mark.iter("{*}Data")}
        features.append(feature := tally.feature(attributes))
        for polygon in mark.iter("{*}Polygon"):
            sides = (polygon.iterfind(f"{{*}}{side}BoundaryIs//{{*}}coordinates") for side in ("outer", "inner"))
            tally.add_polygon(feature, [_positions(ring.text) for side in sides for ring in side])
        for point in mark.iterfind(".//{*}Point/{*}coordinates"):
            tally.add_points(feature, _positions(point.text))
    return [FeatureLayer("", features)]


def _positions(text: str | None) -> list[list[str]]:
    """Spaces part the positions, though some programs also put them after the commas within one."""
    return [position.split(",") for position in re.sub(r",\s+", ",", text or "").split()]
