"""One cell of a table of counts, with all that its headings and labels say about it."""

from __future__ import annotations

from typing import NamedTuple, TypeAlias

from malaria_planner.io.cases.cells.meaning import Meaning
from malaria_planner.io.cases.cells.periods import Period
from malaria_planner.io.cases.table import Measure

Key: TypeAlias = tuple[str, Period | None, Measure]  # area, period and measure


class Entry(NamedTuple):
    value: float | None
    row: int
    column: int
    meaning: Meaning
    label: str
    groups: tuple[str, ...]


def families(meaning: Meaning) -> frozenset[str]:
    """The ways in which it is only a part of its measure, such as "age" and "sex"."""
    return frozenset(part.partition(":")[0] for part in meaning.parts)
