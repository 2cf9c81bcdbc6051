"""The case table: counts as they were reported, and a row for each area and year. None is unknown, never zero."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Annotated, Any, Literal, TypeAlias, get_args

from malaria_planner.base.fields import MonthNumber, NonNegative, Within
from malaria_planner.base.language import _
from malaria_planner.io.cases.areas import Area, plain_area
from malaria_planner.io.cases.names import area_key
from malaria_planner.io.cases.own_words import case_headings, unnamed_area
from malaria_planner.io.cases.series import Series

Measure: TypeAlias = Literal[
    "local", "indigenous", "introduced", "imported", "unclassified", "other", "total", "deaths", "population"
]
MEASURES: tuple[Measure, ...] = get_args(Measure)
MEASURE_NAMES: dict[Measure, str] = {measure: case_headings(_)[measure] for measure in MEASURES}
CASE_MEASURES: tuple[Measure, ...] = ("local", "indigenous", "imported", "total")  # those that make a year complete
UNDATED = 0  # the year of a population given once for all years, until merging spreads it over them
LARGEST_COUNT = 1e11
UNNAMED_AREA = unnamed_area(_)


@dataclass(frozen=True)
class Coverage:
    """The months, or the weeks, of a year that were reported."""

    parts: tuple[int, ...]
    out_of: Annotated[int, Within(1, 64)] = 12

    @property
    def share(self) -> float:
        return min(len(self.parts) / self.out_of, 1)


@dataclass(frozen=True)
class Source:
    """Where a value came from: a cell, or the range that it was summed or derived from."""

    file: str
    sheet: str = ""
    cell: str = ""
    note: str = ""  # how the value was arrived at, where it does not stand in one cell
    derived: bool = False  # worked out from the row's other values, and again whenever they change
    summed: bool = False  # from weeks, months or quarters, and again whenever they or the year's first month change
    covers: Coverage | None = None  # of a figure typed in for a year in progress, so that later months add to it

    @property
    def place(self) -> str:
        # Translators: part of a {place}, as in "returns.xlsx, sheet 2024, B2".
        sheet = _("sheet {name}").format(name=self.sheet) if self.sheet else ""
        return ", ".join(part for part in (self.file, sheet, self.cell) if part)

    def __str__(self) -> str:
        return f"{self.place} ({self.note})" if self.place and self.note else self.place or self.note


@dataclass(frozen=True)
class CaseRow:
    area: str
    year: Annotated[int, Within(0, 9999)]  # the calendar year in which the reporting year starts
    local: NonNegative | None = None
    indigenous: NonNegative | None = None
    introduced: NonNegative | None = None
    imported: NonNegative | None = None
    unclassified: NonNegative | None = None
    other: NonNegative | None = None  # induced and relapsing cases, which are not local transmission
    total: NonNegative | None = None
    deaths: NonNegative | None = None
    population: NonNegative | None = None
    label: str = ""  # the period's own name where it is not a calendar year, such as "2019/20"
    incomplete: bool = False
    sources: dict[Measure, Source] = field(default_factory=dict)
    coverage: Coverage | None = None  # of an incomplete year, so that a later file can complete it
    doubts: tuple[tuple[Measure, str], ...] = ()  # met while its periods were summed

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
    remark: bool = False  # tells how the data were read, and calls for no fix


@dataclass(frozen=True)
class Returns:
    """All that was reported for one area: by period, and for whole years. Its rows follow from this."""

    counts: dict[Measure, tuple[Series, ...]] = field(default_factory=dict)
    years: tuple[CaseRow, ...] = ()  # figures that a file gives for a whole year, or that were typed in
    marked: dict[int, bool] = field(default_factory=dict)  # years that the user or the file calls incomplete, or not
    season_start: MonthNumber | None = None  # of a file that names its own seasons; it outweighs the table's

    def series(self, measure: Measure) -> list[Series]:
        """Those of the whole measure, without its parts."""
        return [series for series in self.counts.get(measure, ()) if not series.part]

    @property
    def has_periods(self) -> bool:
        return any(map(self.series, self.counts))


@dataclass(frozen=True)
class CaseTable:
    """Areas go by a name that no other has. For an area in `returns`, `rows` are derived: see `summing`."""

    rows: tuple[CaseRow, ...] = ()
    files: tuple[str, ...] = ()
    problems: tuple[Problem, ...] = ()  # those met while reading, which the rows alone no longer show
    places: dict[str, Area] = field(default_factory=dict)
    returns: dict[str, Returns] = field(default_factory=dict)  # of the areas that have more than yearly figures
    year_start: MonthNumber = 1

    @cached_property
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

    def area(self, name: str) -> Area:
        return self.places.get(name) or plain_area(name)

    def find(self, text: str) -> str | None:
        """The one area that has this name, had it before, or has this code."""
        areas = {name: self.area(name) for name in self.places or self.areas}
        wanted = area_key(text)
        for found in (
            [name for name in areas if name.casefold() == text.casefold()],
            [name for name, area in areas.items() if wanted in map(area_key, (name, area.name, area.full_name))],
            [name for name, area in areas.items() if wanted in map(area_key, area.spellings) or text == area.code],
        ):
            if found:
                return found[0] if len(found) == 1 and text else None
        return None

    def parts_of(self, name: str) -> tuple[str, ...]:
        """The areas that a sum is made of. Any other area is its own only part."""
        ids = self.area(name).sum_of
        parts = tuple(other for other, area in self.places.items() if area.id in ids) if ids else ()
        return parts if parts and len(parts) == len(ids) else (name,)

    def first_month(self, area: str) -> int:
        returns = self.returns.get(self.parts_of(area)[0])
        return (returns and returns.season_start) or self.year_start

    def only(self, names: Collection[str]) -> CaseTable:
        """These areas alone. A sum keeps its years, but not the periods of parts that are left out."""
        return replace(
            self,
            rows=tuple(row for row in self.rows if row.area in names),
            problems=tuple(problem for problem in self.problems if problem.area is None or problem.area in names),
            places={name: area for name, area in self.places.items() if name in names},
            returns={name: returns for name, returns in self.returns.items() if name in names},
        )
