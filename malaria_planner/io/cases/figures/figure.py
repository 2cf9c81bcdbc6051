"""One figure for an area, a period and a measure, and where it stands."""

from __future__ import annotations

import datetime as dt
from collections.abc import Sequence
from typing import NamedTuple

from malaria_planner.io.cases.cells.periods import Period
from malaria_planner.io.cases.grid.sheet import Sheet, address
from malaria_planner.io.cases.series import Part
from malaria_planner.io.cases.table import Measure, Source


class Place(NamedTuple):
    sheet: Sheet
    first: tuple[int, int]  # row and column
    last: tuple[int, int]
    cells: int = 1

    def source(self, note: str = "") -> Source:
        first, last = address(*self.first), address(*self.last)
        return Source(self.sheet.file, self.sheet.name, first if first == last else f"{first}:{last}", note)

    def __str__(self) -> str:
        return self.source().place


def spanning(places: Sequence[Place]) -> Place:
    """The range around these places on the first one's sheet."""
    if len(places) == 1:
        return places[0]
    corners = [corner for place in places if place.sheet is places[0].sheet for corner in (place.first, place.last)]
    rows, columns = zip(*corners, strict=True)
    cells = sum(place.cells for place in places)
    return Place(places[0].sheet, (min(rows), min(columns)), (max(rows), max(columns)), cells)


class Figure(NamedTuple):
    area: str
    period: Period | None  # None for a population that is given once for all years
    measure: Measure
    value: float | None
    place: Place
    part: Part | None = None  # the origin or species, where the figure is for some of the measure's cases only


def reporting_year(period: Period | None, year_start: int) -> int | None:
    if period is None or period.year is None or period.label or period.unit == "year" or year_start == 1:
        return period.year if period else None
    if period.unit == "week" and not period.month:
        return period.year - (week_month(period) < year_start)
    return period.year - (period.month < year_start)


def week_month(period: Period) -> int:
    """The month of the week's Thursday, which is the one that most of its days are in."""
    return dt.date.fromisocalendar(period.date.year, min(period.number, 52), 4).month
