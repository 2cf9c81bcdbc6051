"""The outlines of the made-up province's districts. They are no real place."""

import random
from itertools import pairwise

import numpy as np

from malaria_planner.io.boundaries.shapes import COORDINATE, Outline

_ROUGHNESS = 0.17
_HALVINGS = 5

# fmt: off
_CORNERS = {
    "a": -50 + 22j, "b": -30 + 42j, "c": -2 + 38j, "d": 26 + 46j, "e": 48 + 28j, "f": 52 + 4j, "g": 40 - 16j,
    "h": 36 - 40j, "i": 6 - 44j, "j": -20 - 36j, "k": -46 - 30j, "l": -54 - 6j, "m": -28 + 2j, "n": -6 + 10j,
    "o": 18 + 14j, "p": 2 - 14j, "q": -18 - 14j,
}
# Each district's corners, anticlockwise, and a point for its name.
_DISTRICTS = {
    "Lakeshore": ("amncb", -24 + 23j),
    "Border Post": ("cnofed", 24 + 29j),
    "Riverside": ("npgfo", 22 - 1j),
    "Sugar Estates": ("pqjihg", 12 - 28j),
    "Highlands": ("mqpn", -12 - 3j),
    "Far Plains": ("alkjqm", -37 - 17j),
}
# fmt: on


def district_outlines() -> dict[str, Outline]:
    return {
        name: Outline(inside.real / 100, inside.imag / 100, (_ring(corners),))
        for name, (corners, inside) in _DISTRICTS.items()
    }


def _ring(corners: str) -> bytes:
    points = np.array([point for pair in pairwise(corners + corners[0]) for point in _border(*pair)[:-1]]) / 100
    return np.column_stack([points.real, points.imag]).astype(COORDINATE).tobytes()


def _border(start: str, end: str) -> list[complex]:
    """A winding line, the same from both sides: each stretch is halved, and its middle pushed sideways."""
    if start > end:
        return _border(end, start)[::-1]
    chance, points = random.Random(start + end), [_CORNERS[start], _CORNERS[end]]
    for _step in range(_HALVINGS):
        middles = [(a + b) / 2 + (b - a) * 1j * chance.uniform(-_ROUGHNESS, _ROUGHNESS) for a, b in pairwise(points)]
        points = [*(point for pair in zip(points, middles, strict=False) for point in pair), points[-1]]
    return points
