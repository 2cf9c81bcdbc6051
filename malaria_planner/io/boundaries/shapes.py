"""Boundaries as a project keeps them: simplified, on a flat plane, with the names and codes that the file gave."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from malaria_planner.base.fields import AreaName

Points: TypeAlias = NDArray[np.float64]  # one row of x and y for each
Box: TypeAlias = tuple[float, float, float, float]  # left, bottom, right, top

COORDINATE = np.dtype("<f4")
_SMALLEST_EXTENT = 1e-3


@dataclass(frozen=True)
class Outline:
    """`x` and `y` are a point inside it, for its name. With no rings, the place is that point.

    A ring is packed pairs of x and y, with north up. Outer rings run anticlockwise, and holes clockwise.
    """

    x: float
    y: float
    rings: tuple[bytes, ...] = ()

    def __post_init__(self) -> None:
        whole = all(len(ring) >= 6 * COORDINATE.itemsize and not len(ring) % 8 for ring in self.rings)
        if not (whole and math.isfinite(self.x + self.y) and all(np.isfinite(ring).all() for ring in self.points())):
            raise ValueError("a shape's outline is not whole")

    def __repr__(self) -> str:
        return f"Outline({self.x:.4g}, {self.y:.4g}, {self.vertices} vertices)"

    @property
    def vertices(self) -> int:
        return sum(map(len, self.rings)) // (2 * COORDINATE.itemsize)

    def points(self) -> list[Points]:
        return [np.frombuffer(ring, COORDINATE).reshape(-1, 2).astype(float) for ring in self.rings]


@dataclass(frozen=True)
class Shape:
    values: tuple[str, ...]  # one for each of its layer's fields
    outline: Outline | None = None  # None where the file names a place but does not draw it


@dataclass(frozen=True)
class Layer:
    """The shapes of one level, such as districts."""

    name: str
    fields: tuple[str, ...]
    shapes: tuple[Shape, ...]

    def __post_init__(self) -> None:
        if not self.fields or any(len(shape.values) != len(self.fields) for shape in self.shapes):
            raise ValueError("a shape's values do not fit its fields")


@dataclass(frozen=True)
class Boundaries:
    """`pairs` are the user's own choices: for an area, its shape's values, or none to leave it without a shape."""

    file: str = ""
    layers: tuple[Layer, ...] = ()
    pairs: dict[AreaName, tuple[str, ...]] = field(default_factory=dict)

    def paired(self, area: str, shape: Shape | None) -> Boundaries:
        """A shape belongs to one area, so any earlier choice of it is undone."""
        values = shape.values if shape else ()
        others = {other: chosen for other, chosen in self.pairs.items() if not values or chosen != values}
        return replace(self, pairs=others | {area: values})


def extent(outlines: Iterable[Outline]) -> Box:
    """The box around them all. It is never flat, even for one point."""
    points = [ring for outline in outlines for ring in outline.points() or [np.array([[outline.x, outline.y]])]]
    joined = np.concatenate(points or [np.zeros((1, 2))])
    low, high = joined.min(axis=0), joined.max(axis=0)
    least = max(float((high - low).max()) / 4, _SMALLEST_EXTENT)
    spare = np.maximum(least - (high - low), 0) / 2
    left, bottom, right, top = map(float, (*(low - spare), *(high + spare)))
    return left, bottom, right, top
