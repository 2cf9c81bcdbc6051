"""The cases of a file's line lists, as counts by area, class and period. A period without a row had no case."""

from __future__ import annotations

import datetime as dt
import itertools
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from malaria_planner.io.cases.cells.periods import Period, season
from malaria_planner.io.cases.figures.calendars import USUAL_SEASON_START, weekday_for
from malaria_planner.io.cases.figures.figure import Figure, Place, reporting_year
from malaria_planner.io.cases.figures.to_series import periods_of_months
from malaria_planner.io.cases.import_log import ImportLog
from malaria_planner.io.cases.layout.layout import Layout
from malaria_planner.io.cases.series import Part, Series, Stretch, series_of
from malaria_planner.io.cases.steps import (
    MONTHLY,
    Step,
    numbered_weeks,
    periods_in_year,
    split_weeks,
    week_start,
    weeks_in,
    year_of,
)
from malaria_planner.io.cases.table import MEASURES, Measure

_LONGEST_QUIET = 3  # years without a case that are still taken for zeros


@dataclass
class CaseCounts:
    log: ImportLog
    counts: Counter[tuple[str, Period, Measure]] = field(default_factory=Counter)
    parts: Counter[tuple[str, Period, Measure, Part]] = field(default_factory=Counter)
    days: set[dt.date] = field(default_factory=set)
    seasons: set[tuple[int, dt.date]] = field(default_factory=set)  # a season's first year, and a date in it
    measures: set[Measure] = field(default_factory=set)
    places: dict[tuple[str, int | None], Place] = field(default_factory=dict)

    def count(self, area: str, period: Period, measures: list[Measure], rows: list[int], layout: Layout) -> None:
        for measure in measures:
            self.counts[area, period, measure] += len(rows)
        key = area, reporting_year(period, self.log.options.year_start)
        first, last = (rows[0], layout.columns[0].index), (rows[-1], layout.columns[-1].index)
        if (known := self.places.get(key)) is None:
            self.places[key] = Place(layout.block.sheet, first, last, 0)
        elif known.sheet is layout.block.sheet:
            self.places[key] = Place(known.sheet, min(known.first, first), max(known.last, last), 0)

    def count_part(self, area: str, period: Period, measure: Measure, part: Part, rows: list[int]) -> None:
        """For cases that `count` has counted: their origin or species. These are kept by month."""
        self.parts[area, period, measure, part] += len(rows)

    @property
    def season_start(self) -> int | None:
        """For a list that gives each case's season beside its date, the first month that fits most of them."""
        if not self.seasons or self.log.options.year_start > 1:
            return None
        months = (USUAL_SEASON_START, 4, 10, *range(2, 13))
        return max(months, key=lambda month: sum(year_of(day, month) == year for year, day in self.seasons))

    @property
    def weekday(self) -> int:
        """The first day of the weeks in which the cases are counted."""
        if self.log.options.week_start is not None:
            return self.log.options.week_start
        weeks = (period for _area, period, _measure in self.counts if period.unit == "week" and not period.month)
        return weekday_for({period.date.year for period in weeks if period.number == 53})

    def yearly_figures(self) -> Iterator[Figure]:
        """For the years in which some case has no finer date. Each holds all of that year's cases."""
        start = self._year_start
        years = {_whole_year(period) for _area, period, _measure in self.counts if _is_yearly(period)}
        if not any(not _is_yearly(period) for _area, period, _measure in self.counts):
            plain = sorted(period.date.year for period in years if not period.label)
            quiet = [range(a, b) for a, b in itertools.pairwise(plain) if b - a <= _LONGEST_QUIET + 1]
            years |= {Period(year) for gap in quiet for year in gap}
        elif start > 1:
            years = {season(period.date.year) for period in years}
        sums: Counter[tuple[str, int | None, Measure]] = Counter()
        for area, period, measure, count in self._with_local() if years else ():
            sums[area, reporting_year(period, start), measure] += count
        for area, year, measure in itertools.product(self._areas, sorted(years), self._measures):
            yield Figure(area, year, measure, float(sums[area, year.year, measure]), self._place(area, year.year))
        for (area, period, measure, part), count in self.parts.items():
            if _is_yearly(period):
                yield Figure(area, _whole_year(period), measure, float(count), self._place(area, period.year), part)

    def series(self) -> dict[str, dict[Measure, tuple[Series, ...]]]:
        """Dates are kept no finer than split weeks."""
        periods = {period for _area, period, _measure in self.counts if not _is_yearly(period)}
        if not periods:
            return {}
        units, weekday = {period.unit for period in periods}, self.weekday
        step = split_weeks(weekday) if units == {"day"} else numbered_weeks(weekday) if units == {"week"} else MONTHLY
        dates = sorted(self.days | {_day_in(period, weekday) for period in periods})
        months = _months_covered(dates, self._year_start)
        span = dates[0], dates[-1]
        if step.unit != "split week":
            span = step.start(step.index(dates[0])), step.end(step.index(dates[-1]))
        counts: defaultdict[tuple[str, Measure, Part | None], Counter[int]] = defaultdict(Counter)
        counts.update({(area, measure, None): Counter() for area in self._areas for measure in self._measures})
        for area, period, measure, count in self._with_local():
            if not _is_yearly(period) and (area, measure, None) in counts:
                counts[area, measure, None][step.index(_day_in(period, weekday))] += count
        for (area, period, measure, part), count in self.parts.items():
            if not _is_yearly(period):
                counts[area, measure, part][MONTHLY.index(_day_in(period, weekday))] += count
        zeros = {each: series_of(each, dict.fromkeys(periods_of_months(each, months), 0)) for each in (step, MONTHLY)}
        found: dict[str, dict[Measure, tuple[Series, ...]]] = {area: {} for area in self._areas}
        for (area, measure, which), own in counts.items():
            blank = zeros[MONTHLY if which else step]
            values = tuple(map(own.get, blank.indices, blank.values))
            stretches = () if which else self._stretches(area, blank.step, blank.indices)
            series = replace(blank, values=values, stretches=stretches, part=which, listed=(span,))
            found[area][measure] = (*found[area].get(measure, ()), series)
        return found

    @property
    def _year_start(self) -> int:
        return self.season_start or self.log.options.year_start

    @property
    def _areas(self) -> list[str]:
        return list(dict.fromkeys(area for area, _year in self.places))

    @property
    def _measures(self) -> list[Measure]:
        found = {measure for _area, _period, measure in self.counts}
        measures = self.measures | found
        if measures & {"indigenous", "introduced"}:
            measures |= {"indigenous", "introduced"}
        if "local" in found:  # the split is known for some local cases only
            measures -= {"indigenous"}
        return [measure for measure in MEASURES if measure in measures]

    def _with_local(self) -> Iterator[tuple[str, Period, Measure, int]]:
        for (area, period, measure), count in self.counts.items():
            yield area, period, measure, count
            if measure in ("indigenous", "introduced"):
                yield area, period, "local", count

    def _place(self, area: str, year: int | None) -> Place:
        return self.places.get((area, year)) or next(iter(self.places.values()))

    def _stretches(self, area: str, step: Step, indices: range) -> tuple[Stretch, ...]:
        start = self.log.options.year_start
        stretches = []
        for year in range(year_of(step.dated(indices[0]), start), year_of(step.dated(indices[-1]), start) + 1):
            own, place = periods_in_year(step, year, start), self._place(area, year)
            stretches.append(Stretch(own[0], own[-1], place.sheet.file, place.sheet.name, *place.first, *place.last))
        return tuple(stretches)


def _is_yearly(period: Period) -> bool:
    return bool(period.label) or period.unit == "year"


def _whole_year(period: Period) -> Period:
    return Period(period.year, label=period.label)


def _day_in(period: Period, weekday: int) -> dt.date:
    """A day that stands for the period."""
    if period.unit == "week" and not period.month:
        year = period.date.year
        return week_start(year, min(period.number, weeks_in(year, weekday)), weekday) + dt.timedelta(3)
    return period.date if period.unit == "day" else dt.date(period.date.year, period.month, 15)


def _months_covered(dates: list[dt.date], year_start: int) -> set[int]:
    gaps = [(later - earlier).days for earlier, later in itertools.pairwise(dates)]
    # The list may well run to the year's edge if it is as quiet there as it is elsewhere.
    usual = max([31, *(1.5 * gap for gap in gaps if gap < 366)])
    breaks = [at + 1 for at, gap in enumerate(gaps) if gap > 366 * _LONGEST_QUIET]
    months: set[int] = set()
    for start, stop in itertools.pairwise([0, *breaks, len(dates)]):
        first, last = _edge(dates[start], -1, usual, year_start), _edge(dates[stop - 1], 1, usual, year_start)
        months.update(range(first, last + 1))
    return months


def _edge(date: dt.date, direction: int, usual_gap: float, year_start: int) -> int:
    """The first or last month covered, counted from year 0."""
    for month in (year_start, 1):
        year = date.year - (date.month < month) + (direction > 0)
        if abs((dt.date(year, month, 1) - date).days) <= usual_gap:
            return year * 12 + month - 1 - (direction > 0)
    return date.year * 12 + date.month - 1
