"""The tidy case table: one row for each area and reporting year. None is unknown, never zero."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any, Literal, TypeAlias, get_args

from malaria_planner.base.language import _

Measure: TypeAlias = Literal[
    "local", "indigenous", "introduced", "imported", "unclassified", "other", "total", "deaths", "population"
]
MEASURES: tuple[Measure, ...] = get_args(Measure)
MEASURE_NAMES: dict[Measure, str] = {
    "local": _("Local"),
    "indigenous": _("Indigenous"),
    "introduced": _("Introduced"),
    "imported": _("Imported"),
    "unclassified": _("Unclassified"),
    "other": _("Induced or relapsing"),
    "total": _("Total"),
    "deaths": _("Deaths"),
    "population": _("Population at risk"),
}
CASE_MEASURES: tuple[Measure, ...] = ("local", "indigenous", "imported", "total")  # those that make a year complete
UNDATED = 0  # the year of a population given once for all years, until merging spreads it over them
LARGEST_COUNT = 1e11
UNNAMED_AREA = _("Programme area")


@dataclass(frozen=True)
class Source:
    """Where a value came from: a cell, or the range that it was summed or derived from."""

    file: str
    sheet: str = ""
    cell: str = ""
    note: str = ""  # how the value was arrived at, where it does not stand in one cell
    derived: bool = False  # worked out from the row's other values, and again whenever they change

    @property
    def place(self) -> str:
        sheet = _("sheet {name}").format(name=self.sheet) if self.sheet else ""
        return ", ".join(part for part in (self.file, sheet, self.cell) if part)

    def __str__(self) -> str:
        return f"{self.place} ({self.note})" if self.place and self.note else self.place or self.note


@dataclass(frozen=True)
class Coverage:
    """The months, or the weeks, of a year that were reported."""

    parts: tuple[int, ...]
    out_of: int = 12

    @property
    def share(self) -> float:
        return min(len(self.parts) / self.out_of, 1)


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
    coverage: Coverage | None = None  # of an incomplete year, so that a later file can complete it

    def value(self, measure: Measure) -> float | None:
        value: float | None = getattr(self, measure)
        return value

    @property
    def is_blank(self) -> bool:
        return all(self.value(measure) is None for measure in MEASURES)

    @property
    def has_cases(self) -> bool:
        return any(self.value(measure) is not None for measure in CASE_MEASURES)

    def with_value(self, measure: Measure, value: float | None, source: Source | None = None) -> CaseRow:
        sources = {other: place for other, place in self.sources.items() if other != measure}
        if source and value is not None:
            sources[measure] = source
        changes: dict[str, Any] = {measure: value, "sources": sources}
        return replace(self, **changes)

    def stated(self, measure: Measure) -> float | None:
        """The value, unless it was only worked out from others."""
        source = self.sources.get(measure)
        return None if source and source.derived else self.value(measure)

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
    remark: bool = False  # tells how the data were read, and calls for no mend


@dataclass(frozen=True)
class CaseTable:
    rows: tuple[CaseRow, ...] = ()
    files: tuple[str, ...] = ()
    problems: tuple[Problem, ...] = ()  # those met while reading, which the rows alone no longer show

    @property
    def areas(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(row.area for row in self.rows))

    def by_area(self) -> dict[str, list[CaseRow]]:
        """Every area's rows in order of year, in one pass."""
        grouped: dict[str, list[CaseRow]] = {area: [] for area in self.areas}
        for row in sorted(self.rows, key=lambda row: row.year):
            grouped[row.area].append(row)
        return grouped

    def rows_of(self, area: str) -> tuple[CaseRow, ...]:
        return tuple(sorted((row for row in self.rows if row.area == area), key=lambda row: row.year))
