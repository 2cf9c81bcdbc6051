"""Every area's reported figures and stratum in every year, and their sums. No model is used."""

from __future__ import annotations

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

from malaria_planner.app.project.data_rules import DataSettings
from malaria_planner.app.runtime.memo import Memo
from malaria_planner.app.tasks.indicators import all_cases
from malaria_planner.app.tasks.levels import Groups, levels_of, own_areas
from malaria_planner.app.tasks.moves import moved_within
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.io.cases.table import CaseRow, CaseTable
from malaria_planner.models.steady import fill_population

Basis: TypeAlias = Literal["local", "total"]

_NEARLY_WHOLE = 0.9  # of a year's weeks or months: enough for a yearly rate
_MUCH_UNCLASSIFIED, _FEW_CASES = 0.1, 3
_SUMMED = ("cases", "local", "imported", "unclassified", "total", "deaths", "population")


@dataclass(frozen=True)
class Figures:
    """One area in one year. None is unknown. `cases` are the local ones, or all where the data give only totals."""

    cases: float | None = None
    local: float | None = None
    imported: float | None = None
    unclassified: float | None = None
    total: float | None = None
    deaths: float | None = None
    population: float | None = None
    whole: bool = False  # the cases are known for the whole year
    per_1000: float | None = None
    imported_per_1000: float | None = None
    stratum: int | None = None  # 0 for no cases, then one more for each break that the rate reaches
    compared: tuple[float, float] | None = None  # cases last year and this, in the members that gave both whole
    quiet_years: int | None = None  # since the last year with a case
    never_seen: bool = False  # the quiet years reach back to the start of the data, or to a gap in them
    moved: float = 0  # caught in one member and reported as imported by another, so local to the group
    traced: bool = False  # places of infection are known for the year, so `moved` is too
    lacking: tuple[str, ...] = ()  # members whose cases are not known for the whole year

    @property
    def imported_share(self) -> float | None:
        if self.local is None or self.imported is None or not self.local + self.imported:
            return None
        return self.imported / (self.local + self.imported)

    @property
    def much_unclassified(self) -> bool:
        return (self.unclassified or 0) >= max(_MUCH_UNCLASSIFIED * (self.total or 0), _FEW_CASES)


History: TypeAlias = dict[int, Figures]


@dataclass(frozen=True, eq=False)
class Province:
    basis: Basis
    periods: dict[int, str]  # every year from the first with cases to the last, as the data name it
    usual_year: int  # the last that most areas reported whole
    breaks: tuple[float, ...]
    levels: list[Groups]
    level: int
    areas: dict[str, History]  # those of the chosen level
    total: History
    trend: History  # the total, but with no case moved where some years have no places of infection
    left_out: tuple[str, ...]  # sums and parents, which would count cases twice
    assumed_split: bool  # some totals were split by the user's imported share
    filled_population: frozenset[int]  # years in which some population comes from other years

    @property
    def members(self) -> Groups:
        return self.levels[self.level]

    def year_or_usual(self, year: int | None) -> int:
        return year if year is not None and year in self.periods else self.usual_year


_provinces: Memo[Province] = Memo(4)


def province_of(table: CaseTable, rules: DataSettings, breaks: tuple[float, ...], level: int = 0) -> Province:
    """A level that the data do not have gives the nearest that they do."""
    return _provinces.get((table, rules, breaks, level), lambda: _province(table, rules, breaks, level))


def _province(table: CaseTable, rules: DataSettings, breaks: tuple[float, ...], level: int) -> Province:
    own, by_area = own_areas(table), table.by_area()
    counted = [_with_rules(row, rules) for name in own for row in by_area[name] if row.has_cases]
    if not counted:
        raise PlannerError(_("The data hold no case counts yet. Add a file of cases on the Data page."))
    basis: Basis = "local" if 2 * sum(row.local is not None for row in counted) >= len(counted) else "total"
    labels = {row.year: row.period for row in counted}
    periods = {year: labels.get(year, str(year)) for year in range(min(labels), max(labels) + 1)}
    singles = {name: _of_area(by_area[name], rules, basis, list(periods), breaks) for name in own}

    def summed(members: Sequence[str], with_moves: bool = True) -> History:
        if len(members) == 1:
            return singles[members[0]]
        moved = moved_within(table, members) if basis == "local" and with_moves else {}
        return _of_group({name: singles[name] for name in members}, moved, breaks)

    levels = levels_of(table)
    level = min(level, len(levels) - 1)
    reporting = Counter(row.year for row in counted if not row.incomplete) or Counter(row.year for row in counted)
    rows = [row for name in own for row in by_area[name] if row.has_cases]
    total = summed(own)
    is_alike = len({one.traced for one in total.values() if one.cases is not None}) < 2
    return Province(
        basis,
        periods,
        max(year for year, count in reporting.items() if 2 * count > max(reporting.values())),
        breaks,
        levels,
        level,
        {name: summed(members) for name, members in levels[level].items()},
        total,
        total if is_alike else summed(own, with_moves=False),
        tuple(name for name in by_area if name not in singles),
        any(_is_split(row, rules) for row in rows),
        frozenset(
            row.year
            for row in rows
            if not row.population and singles[row.area][row.year].population not in (None, rules.population)
        ),
    )


def _is_split(row: CaseRow, rules: DataSettings) -> bool:
    return row.local is None and row.imported is None and row.total is not None and rules.imported_share is not None


def _with_rules(row: CaseRow, rules: DataSettings) -> CaseRow:
    """Counts stay whole. So unclassified cases stay apart, unless the user counts them all as one kind."""
    if _is_split(row, rules):
        cases = max((row.total or 0) - (row.other or 0), 0)
        imported = float(round(cases * (rules.imported_share or 0)))
        return replace(row, local=cases - imported, imported=imported)
    if row.unclassified and rules.unclassified == "local" and row.local is not None:
        return replace(row, local=row.local + row.unclassified, unclassified=0.0)
    if row.unclassified and rules.unclassified == "imported" and row.imported is not None:
        return replace(row, imported=row.imported + row.unclassified, unclassified=0.0)
    return row


def _of_area(
    rows: Sequence[CaseRow], rules: DataSettings, basis: Basis, years: list[int], breaks: tuple[float, ...]
) -> History:
    known = {row.year: row.population for row in rows if row.population}
    people = map(float, fill_population(known, years).round()) if known else [rules.population] * len(years)
    by_year = {row.year: _with_rules(row, rules) for row in rows}
    history: History = {}
    for year, population in zip(years, people, strict=True):
        row = by_year.get(year) or CaseRow("", year)
        cases = row.local if basis == "local" else all_cases(row)
        # A year with a month missing can show a rate, but never that there were no cases.
        nearly = bool(cases and row.coverage and row.coverage.share >= _NEARLY_WHOLE)
        whole = cases is not None and (nearly or not row.incomplete)
        last = history.get(year - 1, Figures())
        figures = Figures(
            cases,
            row.local,
            row.imported,
            row.unclassified,
            all_cases(row),
            row.deaths,
            population,
            whole,
            _rate([(cases, population)]) if whole else None,
            _rate([(row.imported, population)]) if nearly or not row.incomplete else None,
            compared=(last.cases or 0, cases or 0) if whole and last.whole else None,
        )
        history[year] = _classed(figures, last, breaks)
    return history


def _of_group(members: Mapping[str, History], moved: Mapping[int, float], breaks: tuple[float, ...]) -> History:
    """A sum is of the members that are known. Rates and changes compare like with like."""
    history: History = {}
    for year in next(iter(members.values())):
        parts = [own[year] for own in members.values()]
        sums = {name: _sum(getattr(part, name) for part in parts) for name in _SUMMED}
        inside = moved.get(year, 0.0) if sums["cases"] is not None else 0.0
        for name, sign in (("cases", 1), ("local", 1), ("imported", -1)) if inside else ():
            sums[name] = (sums[name] or 0) + sign * inside
        rated = [part for part in parts if part.per_1000 is not None]
        pairs = [part.compared for part in parts if part.compared]
        lacking = tuple(name for name, own in members.items() if not own[year].whole)
        known = sum(part.cases or 0 for part in parts if part.whole)
        whole = 2 * len(lacking) < len(parts) and (known > 0 or not lacking)
        is_typical = whole and bool(rated) and 2 * sum(part.cases or 0 for part in rated) >= known
        inside_both = (moved[year - 1], moved[year]) if {year - 1, year} <= moved.keys() else (0.0, 0.0)
        before, now = map(sum, zip(inside_both, *pairs, strict=True))
        figures = Figures(
            *(sums[name] for name in _SUMMED),  # type: ignore[arg-type]  # the first seven fields
            whole=whole,  # type: ignore[misc]
            per_1000=_rate([(inside, 0.0), *((part.cases, part.population) for part in rated)]) if is_typical else None,
            imported_per_1000=_rate([(-inside, 0.0), *((part.imported, part.population) for part in rated)])
            if is_typical
            else None,
            compared=(before, now) if whole and 2 * len(pairs) >= len(parts) else None,
            moved=inside,
            traced=year in moved,
            lacking=lacking,
        )
        history[year] = _classed(figures, history.get(year - 1, Figures()), breaks)
    return history


def _classed(figures: Figures, last: Figures, breaks: tuple[float, ...]) -> Figures:
    """With its stratum and its years since the last case. No cases is a stratum even with no population."""
    if figures.cases:
        stratum = None if figures.per_1000 is None else 1 + bisect_right(breaks, figures.per_1000)
        return replace(figures, stratum=stratum, quiet_years=0)
    if not figures.whole:
        return figures
    never_seen = last.quiet_years is None or last.never_seen
    return replace(figures, stratum=0, quiet_years=(last.quiet_years or 0) + 1, never_seen=never_seen)


def _sum(values: Iterable[float | None]) -> float | None:
    known = [value for value in values if value is not None]
    return sum(known) if known else None


def _rate(pairs: Iterable[tuple[float | None, float | None]]) -> float | None:
    """Cases per 1,000, over the pairs of cases and people in which both are known."""
    known = [(cases, people) for cases, people in pairs if cases is not None and people is not None]
    people = sum(pair[1] for pair in known)
    return max(1000 * sum(pair[0] for pair in known) / people, 0) if people else None
