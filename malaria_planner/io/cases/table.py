"""The tidy case table: one row for each area and reporting year. None is unknown, never zero."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal, TypeAlias, get_args

Measure: TypeAlias = Literal[
    "local", "indigenous", "introduced", "imported", "unclassified", "other", "total", "deaths", "population"
]
MEASURES: tuple[Measure, ...] = get_args(Measure)


@dataclass(frozen=True)
class Source:
    """Where a value came from: a cell, or the range that it was summed or derived from."""

    file: str
    sheet: str = ""
    cell: str = ""


@dataclass(frozen=True)
class CaseRow:
    area: str
    year: int  # the calendar year in which the reporting year starts
    local: float | None = None
    indigenous: float | None = None
    introduced: float | None = None
    imported: float | None = None
    unclassified: float | None = None
    other: float | None = None  # induced and relapsing cases, which are not local transmission
    total: float | None = None
    deaths: float | None = None
    population: float | None = None
    label: str = ""  # the period's own name where it is not a calendar year, such as "2019/20"
    incomplete: bool = False
    sources: dict[Measure, Source] = field(default_factory=dict)

    def value(self, measure: Measure) -> float | None:
        value: float | None = getattr(self, measure)
        return value

    @property
    def period(self) -> str:
        return self.label or str(self.year)


@dataclass(frozen=True)
class Problem:
    """Something that the user should know about the data. The area, year and measure place it on a cell."""

    text: str
    area: str | None = None
    year: int | None = None
    measure: Measure | None = None


@dataclass(frozen=True)
class CaseTable:
    rows: tuple[CaseRow, ...] = ()
    files: tuple[str, ...] = ()
    problems: tuple[Problem, ...] = ()  # those met while reading, which the rows alone no longer show

    @property
    def areas(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(row.area for row in self.rows))

    def rows_of(self, area: str) -> tuple[CaseRow, ...]:
        return tuple(sorted((row for row in self.rows if row.area == area), key=lambda row: row.year))
