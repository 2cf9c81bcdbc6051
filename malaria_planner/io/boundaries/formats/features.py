"""What every reader gives: places with their attributes and their rings, in the file's own coordinates."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from malaria_planner.base.progress import Progress
from malaria_planner.io.boundaries import limits
from malaria_planner.io.boundaries.shapes import Points
from malaria_planner.io.cases.names import tidy
from malaria_planner.io.lettering import printable

_LONGEST_VALUE = 120
_FARTHEST = 1e9  # beyond any map's coordinates, in degrees, metres or feet


@dataclass
class Feature:
    attributes: dict[str, str]
    polygons: list[list[Points]] = field(default_factory=list)  # each an outer ring, then its holes
    points: list[Points] = field(default_factory=list)


@dataclass
class FeatureLayer:
    name: str
    features: list[Feature]
    projected: bool = False  # True where the file says so. Otherwise the size of the coordinates tells.


class Tally:
    """Counts what one file yields while it is read, so that a limit or Cancel stops the reading early."""

    def __init__(self, file: str, progress: Progress) -> None:
        self.file, self._progress = file, progress
        self._vertices = self._shapes = 0

    def feature(self, attributes: Mapping[Any, Any]) -> Feature:
        self._shapes += 1
        limits.check_shapes(self.file, self._shapes)
        self._progress.check()
        return Feature({_text(name): text for name, value in attributes.items() if (text := _text(value))})

    def add_polygon(self, feature: Feature, rings: Sequence[Any]) -> None:
        """A ring of fewer than three points encloses nothing, and is left out."""
        found = [self._counted(ring) for ring in rings]
        if found and len(found[0]) >= 3:
            feature.polygons.append([ring for ring in found if len(ring) >= 3])

    def add_points(self, feature: Feature, points: Any) -> None:
        if len(found := self._counted(points)):
            feature.points.append(found)

    def _counted(self, positions: Any) -> Points:
        self._vertices += len(positions)
        limits.check_vertices(self.file, self._vertices)
        if not isinstance(positions, np.ndarray):
            positions = [position[:2] for position in positions]  # some have a height
        points = np.asarray(positions, dtype=float).reshape(len(positions), 2)
        if not (np.abs(points) < _FARTHEST).all():
            raise limits.damaged(self.file)
        return points


def _text(value: object) -> str:
    """Names and codes as text. Measurements, long descriptions and lists are of no use for matching."""
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        return ""
    if isinstance(value, float):
        return str(int(value)) if math.isfinite(value) and value == int(value) else ""
    text = str(value)
    for misread_as in ("latin-1", "cp1252"):  # UTF-8 that an earlier program took for these, as in "RondÃ´nia"
        with suppress(UnicodeError):
            text = text.encode(misread_as).decode()
    return tidy(printable(text)) if len(text) <= _LONGEST_VALUE else ""
