"""From a boundary file to the boundaries that a project keeps."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from malaria_planner.base.language import _
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.io.boundaries import geometry, limits
from malaria_planner.io.boundaries.formats.features import Feature, FeatureLayer
from malaria_planner.io.boundaries.formats.opening import read_features
from malaria_planner.io.boundaries.matching import AreaToMatch, match
from malaria_planner.io.boundaries.shapes import Boundaries, Layer, Outline, Shape

_MOST_FIELDS = 24
_SAME_PLACE = 0.05  # of the file's extent: parts with equal attributes that are nearer than this are one area


def read_boundaries(
    path: Path,
    places: Sequence[AreaToMatch],
    pairs: Mapping[str, tuple[str, ...]] | None = None,
    progress: Progress = SILENT,
) -> Boundaries:
    """Keeps the layer that fits the areas, in detail around them. Until some area fits, all layers are kept.

    `pairs` are the choices made for an earlier file, which hold again where this one has the same shapes.
    """
    progress.report(0, _("Reading the map"))
    sources = read_features(path, progress)
    try:
        with np.errstate(all="ignore"):
            drafts = [_Draft(source) for source in sources]
            whole = Boundaries(path.name, tuple(draft.layer for draft in drafts), dict(pairs or {}))
            found = match(whole, places)
            progress.report(0.5, _("Simplifying the shapes"))
            if found and found.shapes:
                chosen = next(draft for draft in drafts if draft.layer is found.layer)
                return replace(whole, layers=(chosen.finished(list(found.shapes.values())),))
            return replace(whole, layers=tuple(draft.finished([]) for draft in drafts))
    except (shapely.errors.ShapelyError, ValueError) as error:
        raise limits.damaged(path.name) from error


class _Draft:
    """A layer whose shapes are still only points, which is enough for matching."""

    def __init__(self, source: FeatureLayer) -> None:
        self._projected = source.projected
        features = _with_parts_joined(source.features)
        self._geometries = np.array([geometry.geometry_of(feature) for feature in features], dtype=object)
        fields, rows = _attribute_table(features)
        shapes = (Shape(row, _spot(shape)) for row, shape in zip(rows, self._geometries, strict=True))
        self.layer = Layer(source.name, fields, tuple(shapes))

    def finished(self, matched: Sequence[int]) -> Layer:
        drawn = [index for index, shape in enumerate(self.layer.shapes) if shape.outline]
        wanted = sorted(set(matched) & set(drawn)) or drawn
        outlines = geometry.simplified(geometry.flattened(self._geometries, wanted, self._projected), wanted)
        shapes = (replace(shape, outline=outline) for shape, outline in zip(self.layer.shapes, outlines, strict=True))
        return replace(self.layer, shapes=tuple(shapes))


def _spot(shape: Any) -> Outline | None:
    left, bottom, right, top = shape.bounds
    return None if shape.is_empty else Outline((left + right) / 2, (bottom + top) / 2)


def _corners(features: Sequence[Feature]) -> Any:
    """The lower left and upper right of what they draw."""
    points = np.concatenate([part for one in features for part in (*(p[0] for p in one.polygons), *one.points)])
    return np.array([points.min(axis=0), points.max(axis=0)])


def _with_parts_joined(features: list[Feature]) -> list[Feature]:
    """Some files give each island a record of its own. Namesakes that lie far apart stay apart."""
    reach = _SAME_PLACE * np.ptp(_corners(features), axis=0).max()
    wholes: defaultdict[object, list[tuple[Feature, Any]]] = defaultdict(list)
    kept = []
    for feature in features:
        key = tuple(item for item in feature.attributes.items() if item[0] != "feature id")
        if key and (feature.polygons or feature.points):
            box = _corners([feature])
            same = next(
                (w for w in wholes[key][-50:] if np.maximum(box[0] - w[1][1], w[1][0] - box[1]).max() <= reach), None
            )
            if same:
                whole, around = same
                whole.polygons += feature.polygons
                whole.points += feature.points
                around[:] = np.minimum(around[0], box[0]), np.maximum(around[1], box[1])
                continue
            wholes[key].append((feature, box))
        kept.append(feature)
    return kept


def _attribute_table(features: Sequence[Feature]) -> tuple[tuple[str, ...], list[tuple[str, ...]]]:
    """The fields that tell shapes apart best. Where they cannot, a number for each shape does."""
    names = dict.fromkeys(name for feature in features for name in feature.attributes)
    columns: dict[tuple[str, ...], str] = {}
    for name in list(names)[: _MOST_FIELDS * 10]:
        columns.setdefault(tuple(feature.attributes.get(name, "") for feature in features), name)
    kept = sorted(columns, key=lambda column: -len(set(column)))[:_MOST_FIELDS]
    if len(set(zip(*kept, strict=True))) < len(features):
        numbers = tuple(f"#{number}" for number in range(1, len(features) + 1))
        columns[numbers] = "#"
        kept.append(numbers)
    return tuple(columns[column] for column in kept), list(zip(*kept, strict=True))
