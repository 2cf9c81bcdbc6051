"""GeoJSON, and TopoJSON, in which neighbours share their borders as numbered arcs."""

from __future__ import annotations

import json
from collections.abc import Callable
from typing import Any

import numpy as np

from malaria_planner.io.boundaries import limits
from malaria_planner.io.boundaries.formats.features import Feature, FeatureLayer, Tally
from malaria_planner.io.boundaries.shapes import Points

_BRACKETS_A_VERTEX = 1.5  # each position opens one, and each ring a few more


def read_json(content: bytes, tally: Tally) -> list[FeatureLayer]:
    limits.check_vertices(tally.file, int(content.count(b"[") / _BRACKETS_A_VERTEX))
    try:
        top = json.loads(content, strict=False)
    except UnicodeDecodeError:
        top = json.loads(content.decode("cp1252", "replace"), strict=False)
    kind = top.get("type") if isinstance(top, dict) else None
    if kind == "Topology":
        return _topology(top, tally)
    if kind not in ("FeatureCollection", "Feature"):
        return []
    features = []
    for item in top["features"] if kind == "FeatureCollection" else [top]:
        features.append(feature := _named(item, tally))
        _add(feature, item.get("geometry"), tally, "coordinates", lambda ring: ring, lambda points: points)
    return [FeatureLayer("", features)]


def _named(item: dict[str, Any], tally: Tally) -> Feature:
    return tally.feature({"feature id": item.get("id"), **(item.get("properties") or {})})


def _add(
    feature: Feature, geometry: Any, tally: Tally, key: str, ring_of: Callable[[Any], Any], placed: Callable[[Any], Any]
) -> None:
    """Lines, such as roads and rivers, are no areas and are passed over."""
    match geometry["type"] if geometry else None:
        case "Polygon" | "MultiPolygon" as kind:
            parts = geometry.get(key) or []
            for rings in [parts] if kind == "Polygon" else parts:
                tally.add_polygon(feature, [ring_of(ring) for ring in rings])
        case "Point" if geometry["coordinates"]:
            tally.add_points(feature, placed([geometry["coordinates"]]))
        case "MultiPoint" if geometry["coordinates"]:
            tally.add_points(feature, placed(geometry["coordinates"]))
        case "GeometryCollection":
            for part in geometry["geometries"]:
                _add(feature, part, tally, key, ring_of, placed)


def _topology(top: dict[str, Any], tally: Tally) -> list[FeatureLayer]:
    transform = top.get("transform")
    used = 0

    def placed(positions: Any, as_steps: bool = False) -> Points:
        points = np.array([position[:2] for position in positions], dtype=float).reshape(len(positions), 2)
        if transform:
            points = (points.cumsum(axis=0) if as_steps else points) * transform["scale"] + transform["translate"]
        return points

    def ring_of(numbers: list[int]) -> Points:
        """A negative number is an arc run backwards. Each arc starts where the last one ended."""
        nonlocal used
        parts = [arcs[number] if number >= 0 else arcs[~number][::-1] for number in numbers]
        used += sum(len(part) - 1 for part in parts)
        limits.check_vertices(tally.file, used)  # before joining, as a small file can use one arc many times
        return np.concatenate([*(part[:-1] for part in parts), parts[-1][-1:]]) if parts else np.empty((0, 2))

    arcs = [placed(arc, as_steps=True) for arc in top["arcs"]]
    layers = []
    for name, group in top["objects"].items():
        features = []
        for item in group["geometries"] if group["type"] == "GeometryCollection" else [group]:
            features.append(feature := _named(item, tally))
            _add(feature, item, tally, "arcs", ring_of, placed)
        layers.append(FeatureLayer(name, features))
    return layers
