"""Flattening, simplifying and joining shapes, with Shapely."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from malaria_planner.io.boundaries.formats.features import Feature
from malaria_planner.io.boundaries.shapes import COORDINATE, Outline, Points

_DETAIL = 1500  # across the mapped areas, so that the map stays smooth when zoomed in a few times
_DETAIL_OF_A_SHAPE = 40  # at least, across a shape of the usual size
_ROUGH_DETAIL = 10  # the same, for shapes far from the areas
_MOST_VERTICES_KEPT = 60_000
_FEWEST_A_SHAPE = 30
_SURROUNDINGS = 0.25  # of the areas' extent, on each side
_SLIVER = 1e-3  # of a joined shape's area


def geometry_of(feature: Feature) -> Any:
    """Its polygons; or the middle of its points; or an empty polygon where it has no shape."""
    if feature.polygons:
        return shapely.MultiPolygon([shapely.Polygon(rings[0], rings[1:]) for rings in feature.polygons])
    return shapely.Point(np.concatenate(feature.points).mean(axis=0)) if feature.points else shapely.Polygon()


def flattened(geometries: Any, wanted: Sequence[int], projected: bool) -> Any:
    """On a plane where the wanted shapes look true, lie around the origin, and are about 1 across.

    Degrees of longitude are shortened by the cosine of the middle latitude. Projected coordinates are flat already.
    """
    everywhere = shapely.total_bounds(geometries)
    in_degrees = not projected and (np.abs(everywhere) <= (360.001, 90.001, 360.001, 90.001)).all()
    if in_degrees:
        longitudes = shapely.get_coordinates(geometries[wanted])[:, 0]
        if np.ptp(longitudes % 360) < np.ptp(longitudes) - 1:  # across the date line, as in Fiji
            geometries = shapely.transform(geometries, lambda xy: np.column_stack([xy[:, 0] % 360, xy[:, 1]]))
    low, high = shapely.total_bounds(geometries[wanted]).reshape(2, 2)
    middle = (low + high) / 2
    stretch = np.array([max(math.cos(math.radians(middle[1])), 0.05) if in_degrees else 1, 1])
    size = max(float(((high - low) * stretch).max()), float(np.ptp(everywhere.reshape(2, 2), axis=0).max()) / 1e4, 1e-9)
    return shapely.transform(geometries, lambda xy: (xy - middle) * stretch / size)


def simplified(geometries: Any, wanted: Sequence[int]) -> list[Outline | None]:
    """Neighbours keep their common border. Shapes far from the wanted ones are kept only roughly."""
    frame = shapely.box(*(shapely.total_bounds(geometries[wanted]) + _SURROUNDINGS * np.array([-1, -1, 1, 1])))
    is_area = (shapely.get_dimensions(geometries) == 2) & ~shapely.is_empty(geometries)
    near = is_area & shapely.intersects(shapely.envelope(geometries), frame)
    result = geometries.copy()
    if near.any():
        tolerance = min(1 / _DETAIL, _usual_size(geometries[near]) / _DETAIL_OF_A_SHAPE)
        result[near] = _within_budget(geometries[near], tolerance)
    if (far := is_area & ~near).any():
        result[far] = _within_budget(geometries[far], _usual_size(geometries[far]) / _ROUGH_DETAIL)
    return [outline_of(geometry) for geometry in result]


def outline_of(geometry: Any) -> Outline | None:
    if geometry.is_empty:
        return None
    parts = _polygons(geometry)
    if not parts:
        x, y = shapely.get_coordinates(geometry).mean(axis=0)
        return Outline(float(x), float(y))
    largest = max(parts, key=lambda part: part.area)
    inside = shapely.maximum_inscribed_circle(largest, largest.length / 150).coords[0]
    rings = (shapely.get_coordinates(ring)[:-1] for ring in shapely.get_rings(shapely.orient_polygons(parts)))
    return Outline(round(inside[0], 6), round(inside[1], 6), tuple(ring.astype(COORDINATE).tobytes() for ring in rings))


def joined(outlines: Sequence[Outline]) -> Outline:
    """One outline around several, as for a district and its sub-districts."""
    pieces = [_polygon_of(outline.points()) for outline in outlines if outline.rings]
    parts = _polygons(shapely.union_all(pieces))
    least = _SLIVER * sum(part.area for part in parts)  # borders that were drawn twice leave thin gaps
    whole = [
        shapely.Polygon(part.exterior, [hole for hole in part.interiors if shapely.Polygon(hole).area > least])
        for part in parts
    ]
    middle = np.mean([(outline.x, outline.y) for outline in outlines], axis=0)
    return outline_of(shapely.MultiPolygon(whole)) or Outline(float(middle[0]), float(middle[1]))


def _polygon_of(rings: list[Points]) -> Any:
    polygons: list[list[Points]] = []
    for ring in rings:
        if shapely.LinearRing(ring).is_ccw or not polygons:
            polygons.append([ring])
        else:
            polygons[-1].append(ring)
    return _valid(shapely.MultiPolygon([shapely.Polygon(rings[0], rings[1:]) for rings in polygons]))


def _valid(geometry: Any) -> Any:
    return geometry if geometry.is_valid else shapely.make_valid(geometry, method="structure", keep_collapsed=False)


def _polygons(geometry: Any) -> list[Any]:
    parts = shapely.get_parts(shapely.get_parts(_valid(geometry)))
    return [part for part in parts if part.geom_type == "Polygon" and part.area > 0]


def _usual_size(geometries: Any) -> float:
    bounds = shapely.bounds(geometries)
    return max(float(np.median((bounds[:, 2:] - bounds[:, :2]).max(axis=1))), 1e-6)


def _within_budget(geometries: Any, tolerance: float) -> Any:
    budget = max(_MOST_VERTICES_KEPT, _FEWEST_A_SHAPE * len(geometries))
    while True:
        geometries = np.array([_without_specks(one, tolerance) for one in geometries], dtype=object)
        try:
            geometries = shapely.coverage_simplify(geometries, tolerance)
        except shapely.errors.GEOSException:  # borders that cross or fold back: each shape by itself, then
            geometries = shapely.simplify(geometries, tolerance)
        if shapely.get_num_coordinates(geometries).sum() <= budget or tolerance > 1:
            return geometries
        tolerance *= 2


def _without_specks(geometry: Any, tolerance: float) -> Any:
    """Islands and holes too small to see. A shape's largest part always stays."""
    parts = shapely.get_parts(geometry)
    sizes = np.abs(shapely.area(parts))
    kept = parts[(sizes >= tolerance**2) | (np.arange(len(parts)) == sizes.argmax())]
    return shapely.MultiPolygon(
        [
            shapely.Polygon(part.exterior, [h for h in part.interiors if shapely.Polygon(h).area >= tolerance**2])
            for part in kept
        ]
    )
