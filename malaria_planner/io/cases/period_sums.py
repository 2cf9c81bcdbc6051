"""One measure's weeks, months or quarters, summed over a reporting year so that no case is counted twice."""

from __future__ import annotations

import datetime as dt
import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _, ngettext
from malaria_planner.base.numbers import whole
from malaria_planner.io.cases.grid.sheet import address
from malaria_planner.io.cases.series import Series, around
from malaria_planner.io.cases.steps import ONE_DAY, Step, periods_in_year, year_of
from malaria_planner.io.cases.table import Coverage, Measure, Source

_WIDEST_SEAM = 6  # days that may lie between the last month and the first week, or between two kinds of week


class CountedPeriod(NamedTuple):
    """One period's count."""

    series: Series
    at: int
    value: float

    @property
    def start(self) -> dt.date:
        return self.series.step.start(self.at)

    @property
    def end(self) -> dt.date:
        return self.series.step.end(self.at)

    def overlaps(self, other: CountedPeriod) -> bool:
        shorter, longer = sorted((self, other), key=lambda each: each.end - each.start)
        return longer.start <= shorter.series.step.middle(shorter.at) <= longer.end


class YearSum(NamedTuple):
    value: float
    coverage: Coverage | None  # None for the whole year
    source: Source
    doubt: str = ""

    @property
    def share(self) -> float:
        return self.coverage.share if self.coverage else 1.0


def years_of(series: Series, year_start: int) -> range:
    first, last = (year_of(series.step.dated(at), year_start) for at in (series.indices[0], series.indices[-1]))
    return range(first, last + 1)


def year_sum(kinds: Sequence[Series], measure: Measure, year: int, year_start: int) -> YearSum | None:
    """The kind of period that covers most of the year is used, and other kinds fill its gaps."""
    sums = _ranked(kinds, measure, year, year_start)
    if len(sums) < 2 or measure == "population":
        return sums[0][1] if sums else None
    best = sums[0][1]
    if best.coverage:
        used = periods_used(kinds, measure, year, year_start)
        if any(period.series is not sums[0][0] for period in used):
            total = math.fsum(period.value for period in used)
            # Translators: this and other texts in lower case say how a figure was found, after its cell.
            source = source_of(sums[0][0], periods_in_year(sums[0][0].step, year, year_start), _("with other periods"))
            return YearSum(total, _months_covered(used, year, year_start), source)
    for _series, other in sums[1:]:
        if not other.coverage and not math.isclose(other.value, best.value):
            return best._replace(doubt=disagreement(other, best.value, best.source))
    return best


def periods_used(kinds: Sequence[Series], measure: Measure, year: int, year_start: int) -> list[CountedPeriod]:
    used: list[CountedPeriod] = []
    for series, _sum in _ranked(kinds, measure, year, year_start):
        own = [CountedPeriod(series, *each) for each in series.known(periods_in_year(series.step, year, year_start))]
        used += [period for period in own if not any(map(period.overlaps, used))]
    return sorted(used, key=lambda period: period.start)


def disagreement(parts: YearSum, value: float, source: Source) -> str:
    # Translators: {parts} and {place} are cells of a file, such as "returns.xlsx, sheet 2024, B2:B13".
    text = _("The parts do not add up: {parts} come to {sum}, but {place} has {value}, which is used.")
    return text.format(parts=parts.source.place, sum=whole(parts.value), place=source.place, value=whole(value))


def source_of(series: Series, indices: range, note: str = "") -> Source:
    stretches = series.stretches_in(indices)
    if not stretches:
        return Source("", note=note, summed=True)
    cells = around(stretches)
    first, last = address(cells.top, cells.left), address(cells.bottom, cells.right)
    if others := len({each.file for each in stretches}) - 1:
        text = ngettext("{note}; {count} more file gives some", "{note}; {count} more files give some", others)
        note = text.format(note=note, count=others)
    return Source(cells.file, cells.sheet, first if first == last else f"{first}:{last}", note, summed=True)


def parts_covered(step: Step, indices: Iterable[int], by_week: bool) -> tuple[int, ...]:
    """The numbers of the months, or of the weeks, in these periods."""
    if by_week:
        days = (
            step.dated(at) + dt.timedelta((-7 if step.by_last_day else 7) * n)
            for at in indices
            for n in range(step.length)
        )
        return tuple(day.isocalendar().week for day in days)
    length = step.length if step.unit == "month" else 1
    return tuple(sorted({(step.dated(at).month + n - 1) % 12 + 1 for at in indices for n in range(length)}))


def _ranked(kinds: Sequence[Series], measure: Measure, year: int, year_start: int) -> list[tuple[Series, YearSum]]:
    """The best covered first, and of those the finest."""
    sums = [(series, found) for series in kinds if (found := _sum_of_kind(series, measure, year, year_start))]
    return sorted(sums, key=lambda pair: (-pair[1].share, -len(periods_in_year(pair[0].step, year, year_start))))


def _sum_of_kind(series: Series, measure: Measure, year: int, year_start: int) -> YearSum | None:
    step = series.step
    indices = periods_in_year(step, year, year_start)
    values = series.over(indices)
    known = [value for value in values if value is not None]
    if not known:
        return None
    if measure == "population":
        text = ngettext("the mean of {count} period", "the mean of {count} periods", len(known))
        note = text.format(count=whole(len(known))) if len(known) > 1 else ""
        return YearSum(math.fsum(known) / len(known), None, source_of(series, indices, note))
    runs_over = step.end(indices[-1]) >= dt.date(year + 1, year_start, 1)
    if runs_over and step.unit == "month" and values[-1] is not None:
        text = _(
            "{place} is for a period that runs across the start of the reporting year, month {month}. "
            "Choose a first month in which one of the file's periods starts (--year-start)."
        )
        raise PlannerError(text.format(place=source_of(series, indices[-1:]).place, month=year_start))
    source = source_of(series, indices, _how_summed(series, len(known)))
    return YearSum(math.fsum(known), None if len(known) == len(values) else _coverage(series, year, year_start), source)


def _how_summed(series: Series, count: int) -> str:
    if series.listed:
        return _("cases counted from these rows")
    if series.step.length > 1:
        text = ngettext("{count} period", "the sum of {count} periods", count)
    elif series.step.unit == "week":
        text = ngettext("{count} week", "the sum of {count} weeks", count)
    else:
        text = ngettext("{count} month", "the sum of {count} months", count)
    return text.format(count=count)


def _coverage(series: Series, year: int, year_start: int) -> Coverage | None:
    step = series.step
    indices = periods_in_year(step, year, year_start)
    known = [at for at, _value in series.known(indices)]
    if step.unit != "week":
        parts = parts_covered(step, known, by_week=False)
        return Coverage(parts) if len(parts) < 12 else None
    # A programme that counts afresh each year has no period that lies mostly in the next one.
    is_afresh = step.start(indices[0]) == dt.date(year, year_start, 1) and series.indices.stop <= indices[-1]
    is_afresh = is_afresh or (step.numbered and step.length > 1)
    is_spare = known[-1] != indices[-1] and step.middle(indices[-1]) >= dt.date(year + 1, year_start, 1)
    expected = len(indices) - (is_afresh and is_spare)
    return Coverage(parts_covered(step, known, by_week=True), expected * step.length) if len(known) < expected else None


def _months_covered(periods: list[CountedPeriod], year: int, year_start: int) -> Coverage | None:
    ends = [dt.date(year, year_start, 1) - ONE_DAY, *(period.end for period in periods)]
    starts = [*(period.start for period in periods), dt.date(year + 1, year_start, 1)]
    missing = {
        (end + dt.timedelta(day)).month
        for end, start in zip(ends, starts, strict=True)
        for day in range(4, (start - end).days - 3)
        if (start - end).days - 1 > _WIDEST_SEAM
    }
    return Coverage(tuple(month for month in range(1, 13) if month not in missing)) if missing else None
