"""One area's returns from two files, joined period by period."""

from __future__ import annotations

import datetime as dt
import math
from collections import Counter
from dataclasses import dataclass, field, replace

from malaria_planner.base.dates import long_date, weekday_name
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _, ngettext
from malaria_planner.base.numbers import whole
from malaria_planner.io.cases.period_sums import source_of
from malaria_planner.io.cases.series import Series, compact, cut_out, runs_of
from malaria_planner.io.cases.steps import ONE_DAY, numbered_weeks, week_start, weeks_in, year_of
from malaria_planner.io.cases.table import Measure, Problem


@dataclass
class MergeLog:
    year_start: int
    joins_spellings: bool = False  # the two sides are one area of one table, spelt in two ways
    problems: list[Problem] = field(default_factory=list)
    duplicates: Counter[tuple[str, str]] = field(default_factory=Counter)  # by the older and the newer file


def joined_kinds(
    old: tuple[Series, ...], new: tuple[Series, ...], area: str, measure: Measure, log: MergeLog
) -> tuple[Series, ...]:
    """The later file wins a period that both give. Its breakdown of a period replaces the whole earlier one."""
    _check_first_days(old, new)
    if not log.joins_spellings:
        old = tuple(kept for series in old if (kept := _without_dropped_parts(series, new)))
    weekday = next((each.step.offset for each in (*new, *old) if _is_by_number(each) and each.step.offset), 0)
    kinds = {(series.step, series.part): series for series in (_from_weekday(each, weekday) for each in old)}
    for series in (_from_weekday(each, weekday) for each in new):
        earlier = kinds.get((series.step, series.part))
        kinds[series.step, series.part] = _joined(earlier, series, area, measure, log) if earlier else series
    return tuple(kinds.values())


def _check_first_days(old: tuple[Series, ...], new: tuple[Series, ...]) -> None:
    """No dates are kept, so counts in weeks from one day cannot be joined to those from another."""
    before, now = ({each.step.offset for each in side if each.step.unit == "split week"} for side in (old, new))
    if before and now and before != now:
        text = _(
            "The earlier cases were counted in weeks that start on {day}. Choose the same day for this file "
            "(--week-start), or replace the data and import all the files again."
        )
        raise PlannerError(text.format(day=weekday_name(min(before) % 7)))


def _without_dropped_parts(series: Series, new: tuple[Series, ...]) -> Series | None:
    if not series.part or (series.listed and any(each.part == series.part for each in new)):
        return series
    step = series.step
    return series.without(
        at
        for other in new
        if other.part and other.part.by == series.part.by and other.step == step
        for at, _value in other.known()
        if not other.listed or _listed_days(other, at) >= _listed_days(series, at)
    )


def _is_by_number(series: Series) -> bool:
    return series.step.numbered and series.step.length == 1


def _from_weekday(series: Series, weekday: int) -> Series:
    """Week numbers are taken to start on Mondays, until another file's week 53 shows the programme's first day."""
    if not weekday or not _is_by_number(series) or series.step.offset:
        return series
    step = numbered_weeks(weekday)
    weeks = {at: series.step.dated(at).isocalendar() for at, _value in series.known()}
    if any(week.week > weeks_in(week.year, weekday) for week in weeks.values()):
        return series
    moved = {at: step.index(week_start(week.year, week.week, weekday)) for at, week in weeks.items()}
    values = {moved[at]: value for at, value in series.known()}
    stretches = tuple(
        stretch._replace(first=moved[at], last=moved[at])
        for at in moved
        for stretch in series.stretches_in(range(at, at + 1))
    )
    indices = range(min(values), max(values) + 1)
    return replace(
        series, step=step, start=step.start(indices[0]), values=tuple(map(values.get, indices)), stretches=stretches
    )


def _joined(old: Series, new: Series, area: str, measure: Measure, log: MergeLog) -> Series:
    indices = range(min(old.indices.start, new.indices.start), max(old.indices.stop, new.indices.stop))
    values = list(old.over(indices))
    taken, repeated = [], []
    conflicts: dict[int, list[int]] = {}
    for at, value in new.known():
        before = values[at - indices.start]
        if before is not None and (sure := _without_conflict(old, new, at, before, value, log)) is not None:
            value = sure
        elif before is not None and math.isclose(before, value):
            repeated.append(at)
        elif before is not None:
            conflicts.setdefault(year_of(new.step.dated(at), log.year_start), []).append(at)
        if value != before:
            values[at - indices.start] = compact(value)
            taken.append(at)
    if repeated and not new.part:
        first = range(repeated[0], repeated[0] + 1)
        log.duplicates[source_of(old, first).file, source_of(new, first).file] += len(repeated)
    log.problems += [Problem(_conflict(old, new, found), area, year, measure) for year, found in conflicts.items()]
    added = [stretch for first, last in runs_of(taken) for stretch in new.stretches_in(range(first, last + 1))]
    return replace(
        old,
        start=old.step.start(indices.start),
        values=tuple(values),
        stretches=tuple(sorted((*cut_out(old.stretches, taken), *added))),
        listed=tuple(sorted({*old.listed, *new.listed})),
    )


def _without_conflict(old: Series, new: Series, at: int, before: float, value: float, log: MergeLog) -> float | None:
    """The period's count where the two figures are not for the same cases, as at the seam of two line lists."""
    if log.joins_spellings:
        return before + value if (old.listed and new.listed) or not (before and value) else None
    if not (old.listed and new.listed):
        return None
    earlier, later = _listed_days(old, at), _listed_days(new, at)
    if not earlier & later:
        return before + value
    return None if later >= earlier else max(before, value)


def _listed_days(series: Series, at: int) -> set[int]:
    start, end = series.step.start(at), series.step.end(at)
    spans = ((max(first, start), min(last, end) + ONE_DAY) for first, last in series.listed)
    return {day for first, stop in spans for day in range(first.toordinal(), stop.toordinal())}


def _conflict(old: Series, new: Series, indices: list[int]) -> str:
    first = range(indices[0], indices[0] + 1)
    start: dt.date = new.step.start(first.start)
    text = _(
        "Two figures conflict for the period from {date}: {old_place} has {old} and {new_place} has {new}. "
        "The second is used."
    ).format(
        date=long_date(start),
        old_place=source_of(old, first).place,
        new_place=source_of(new, first).place,
        old=whole(old.over(first)[0] or 0),
        new=whole(new.over(first)[0] or 0),
    )
    if more := len(indices) - 1:
        others = ngettext(
            "{count} more period of this year changed.", "{count} more periods of this year changed.", more
        )
        return f"{text} {others.format(count=more)}"
    return text
