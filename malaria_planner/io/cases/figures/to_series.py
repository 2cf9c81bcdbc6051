"""The figures of one area and measure, each put in its week, month or quarter."""

from __future__ import annotations

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache

from malaria_planner.base.language import _
from malaria_planner.io.cases.cells.periods import Period
from malaria_planner.io.cases.figures.calendars import Calendar
from malaria_planner.io.cases.figures.figure import Figure, Place, spanning
from malaria_planner.io.cases.import_log import ImportLog
from malaria_planner.io.cases.series import Series, Stretch, around, series_of
from malaria_planner.io.cases.steps import (
    MONTHLY,
    Step,
    numbered_weeks,
    periods_in_year,
    split_weeks,
    step_from,
    week_start,
    weeks_in,
)
from malaria_planner.io.cases.table import Problem

_MOST_STRETCHES_A_YEAR = 2  # past this, a year's cells are remembered as one range


def series_from(figures: Sequence[Figure], calendar: Calendar, log: ImportLog) -> Iterator[Series]:
    """One series for each kind of period. Days are gathered into split weeks."""
    dated = [(figure.period, figure) for figure in figures if figure.period]
    usual_steps = _usual_steps([period for period, _figure in dated], calendar)
    kinds: defaultdict[Step, defaultdict[int, list[Figure]]] = defaultdict(lambda: defaultdict(list))
    for period, figure in dated:
        step, index = _slot(period, calendar, usual_steps)
        kinds[step][index].append(figure)
        if period.number == 53 and figure.value and step.dated(index) != _unfolded(period, calendar):
            text = _("{file} has a week 53 in a year of 52 weeks. Its cases were added to week 52.")
            log.report(Problem(text.format(file=log.file), remark=True))
    for step, slots in kinds.items():
        is_mean = figures[0].measure == "population"
        values = {at: sum(each.value or 0 for each in own) / (len(own) if is_mean else 1) for at, own in slots.items()}
        places = {at: spanning([figure.place for figure in own]) for at, own in slots.items()}
        listed: tuple[tuple[dt.date, dt.date], ...] = ()
        if step.unit == "split week" and not is_mean:
            days = [_day(period, calendar) for period, _figure in dated if period.unit == "day"]
            listed = ((min(days), max(days)),)
            values = dict.fromkeys(periods_of_months(step, {MONTHLY.index(day) for day in days}), 0.0) | values
        yield replace(
            series_of(step, values), stretches=stretches_of(step, places), part=figures[0].part, listed=listed
        )


def periods_of_months(step: Step, months: set[int]) -> Iterator[int]:
    return (at for month in sorted(months) for at in step.between(MONTHLY.start(month), MONTHLY.start(month + 1)))


def stretches_of(step: Step, places: Mapping[int, Place]) -> tuple[Stretch, ...]:
    """Cells that follow each other evenly are remembered as one stretch, which still gives each period's own."""
    stretches = list(_even_runs(places))
    years = range(step.dated(stretches[0].first).year, step.dated(stretches[-1].last).year + 1)
    if len(stretches) <= _MOST_STRETCHES_A_YEAR * len(years) + 12:
        return tuple(stretches)
    whole = Series(step, step.start(stretches[0].first), (), tuple(stretches))
    by_sheet = defaultdict(list)
    for year in years:
        for stretch in whole.stretches_in(periods_in_year(step, year, 1)):
            by_sheet[year, stretch.sheet].append(stretch)
    return tuple(around(own) for own in by_sheet.values())


def _even_runs(places: Mapping[int, Place]) -> Iterator[Stretch]:
    last = None
    for first in sorted(places):
        if last is not None and first <= last:
            continue
        sheet, (top, left), (bottom, right), _cells = places[first]
        next_top, next_left = places.get(first + 1, places[first]).first
        down, across, last = next_top - top, next_left - left, first
        while place := places.get(last + 1):
            rows, columns = (last + 1 - first) * down, (last + 1 - first) * across
            is_in_step = place.first == (top + rows, left + columns) and place.last == (bottom + rows, right + columns)
            if not is_in_step or (place.sheet.name, place.sheet.file) != (sheet.name, sheet.file):
                break
            last += 1
        moves = (down, across) if last > first else (0, 0)
        yield Stretch(first, last, sheet.file, sheet.name, top, left, bottom, right, *moves)


def _day(period: Period, calendar: Calendar) -> dt.date:
    return dt.date(calendar.year(period), period.month, 1) + dt.timedelta(period.number - 1)


def _first_day(weeks: Period, calendar: Calendar) -> dt.date:
    return _day(weeks, calendar) - dt.timedelta(7 * (weeks.length or 1) - 1 if weeks.by_last_day else 0)


def _usual_steps(periods: list[Period], calendar: Calendar) -> dict[tuple[int, int], Step]:
    """For each year and length of dated weeks, the calendar of most of them. A date may be a day or two off."""
    seen = Counter(
        (calendar.year(period), step_from(_first_day(period, calendar), "week", period.length or 1))
        for period in periods
        if period.unit == "week" and period.month
    )
    return {(year, step.length): step for (year, step), _count in reversed(seen.most_common())}


def _slot(period: Period, calendar: Calendar, usual_steps: dict[tuple[int, int], Step]) -> tuple[Step, int]:
    if period.unit == "day":
        step = split_weeks(calendar.weekday)
        return step, step.index(_day(period, calendar))
    if period.unit != "week":
        return _slot_of_months(period, calendar)
    length = period.length or 1
    if period.month:
        step = replace(
            usual_steps[calendar.year(period), length], numbered=period.by_middle, by_last_day=period.by_last_day
        )
        return step, step.index(_first_day(period, calendar) + dt.timedelta(7 * length // 2))
    start = _unfolded(period, calendar) - dt.timedelta(3)
    step = step_from(start, "week", length, numbered=True)
    if period.label and calendar.counts_from_season:
        return step, min(step.index(start), periods_in_year(step, period.date.year, calendar.season_start)[-1])
    return step, step.index(start) - (period.number > weeks_in(calendar.year(period), calendar.weekday))


@lru_cache(maxsize=1024)  # every area and measure has the same periods
def _slot_of_months(period: Period, calendar: Calendar) -> tuple[Step, int]:
    start = calendar.first_month(period)
    step = step_from(start, "month", 12 if period.unit == "year" else period.length or 1)
    return step, step.index(start)


def _unfolded(period: Period, calendar: Calendar) -> dt.date:
    """The fourth day of a numbered week, even if the year has no such week."""
    if period.label and calendar.counts_from_season:
        weeks = numbered_weeks(calendar.weekday)
        return weeks.dated(periods_in_year(weeks, period.date.year, calendar.season_start).start + period.number - 1)
    return week_start(calendar.year(period), period.number, calendar.weekday) + dt.timedelta(3)
