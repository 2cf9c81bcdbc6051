"""Weeks or months that follow each other without a gap, and where each falls in its year.

A week belongs to the year that holds its fourth day, and is numbered from that day. This gives ISO's weeks where they
start on Monday, and the usual epidemiological weeks where they start on Sunday.
"""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date, timedelta
from typing import Literal, TypeAlias

import numpy as np

from malaria_planner.base.numbers import Array

Unit: TypeAlias = Literal["month", "week"]

MONTHS_A_YEAR = 12
_DAYS_A_YEAR = 365.25


@dataclass(frozen=True)
class PeriodGrid:
    """Index 0 is the period that starts on `first`. An index may lie before it, or beyond `count`."""

    unit: Unit
    first: date
    count: int
    weeks: int = 1  # in a period, where the unit is the week: 4 for four-weekly returns

    @property
    def a_year(self) -> float:
        return MONTHS_A_YEAR if self.unit == "month" else _DAYS_A_YEAR / (7 * self.weeks)

    def start(self, index: int) -> date:
        if self.unit == "week":
            return self.first + timedelta(weeks=index * self.weeks)
        year, month = divmod(self.first.month - 1 + index, MONTHS_A_YEAR)
        return date(self.first.year + year, month + 1, 1)

    def end(self, index: int) -> date:
        return self.start(index + 1) - timedelta(days=1)

    def middle(self, index: int) -> date:
        return self.start(index) + (self.end(index) - self.start(index)) // 2

    def index_of(self, day: date) -> int:
        if self.unit == "week":
            return (day - self.first).days // (7 * self.weeks)
        return (day.year - self.first.year) * MONTHS_A_YEAR + day.month - self.first.month

    def shares_between(self, first: date, stop: date) -> Array:
        """Of each period's days, the share that lies from `first` to the day before `stop`."""
        edges = np.array([self.start(index).toordinal() for index in range(self.count + 1)])
        return np.asarray(np.diff(np.clip(edges, first.toordinal(), stop.toordinal())) / np.diff(edges))

    def year(self, index: int, year_start: int = 1) -> int:
        """The calendar year in which the period's reporting year starts."""
        middle = self.middle(index)
        return middle.year - (middle.month < year_start)

    def number(self, index: int) -> int:
        """The month or the week of the calendar year, from 1."""
        return index - self.first_of(self.year(index)) + 1

    def first_of(self, year: int, month: int = 1) -> int:
        """The first period of the year that starts with this month."""
        day = date(year, month, 1)
        index = self.index_of(day)
        return index + (self.middle(index) < day)

    def years_before(self, index: int, years: int) -> int:
        """The period with the same number. Week 53 falls back on week 52 in a year that has no more."""
        year = self.year(index) - years
        return min(self.first_of(year) + self.number(index), self.first_of(year + 1)) - 1


def by_month(grid: PeriodGrid, counts: Array) -> tuple[PeriodGrid, Array]:
    """The calendar months that the periods cover wholly.

    A week that straddles two months is shared between them by its days, in whole cases, so that no month is high
    merely for holding five weeks. A month that touches a missing return is missing.
    """
    if grid.unit == "month":
        return grid, counts
    months = PeriodGrid("month", grid.first.replace(day=1), 0)
    first, stop = int(grid.first.day > 1), months.index_of(grid.start(grid.count))
    edges = np.array([(months.start(i) - grid.first).days / (7 * grid.weeks) for i in range(first, stop + 1)])
    inside = np.minimum(edges.astype(int), grid.count - 1)

    def before_edges(values: Array) -> Array:
        return np.asarray(np.cumsum(values, axis=1)[:, inside] - values[:, inside] * (inside + 1 - edges))

    cases = np.diff(np.floor(before_edges(np.nan_to_num(counts)) + 0.5))
    gaps = np.diff(before_edges(np.isnan(counts).astype(float)))
    return PeriodGrid("month", months.start(first), cases.shape[1]), np.where(gaps > 1e-9, np.nan, cases)
