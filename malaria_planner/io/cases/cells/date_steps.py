"""In a table of counts, dates a week, four weeks, a month or half a year apart stand for periods of that length."""

from __future__ import annotations

import datetime as dt
import itertools
import re
from collections import Counter

from malaria_planner.io.cases.cells.meaning import words_of
from malaria_planner.io.cases.cells.periods import FIRST_YEAR, LAST_YEAR, Period, day, months, season
from malaria_planner.io.cases.grid.sheet import Cell

_MOST_WEEKS = 8
_ENDING = re.compile(r"\b(end|ending|ended|weekending|enddate|w e|fim|fin|terminad[ao]|terminee)\b")


def as_reporting_periods(found: dict[Cell, Period], heading: str) -> dict[Cell, Period]:
    """Dates with no such step stay days, so that each is counted. `heading` may say that they end their weeks."""
    are_ends = bool(_ENDING.search(" ".join(words_of(heading))))
    dates = sorted({period.date for period in found.values() if period.unit == "day" and period.year})
    gaps = [(later - earlier).days for earlier, later in itertools.pairwise(dates)]
    numbers = [date.year * 12 + date.month for date in dates]
    apart = min((later - earlier for earlier, later in itertools.pairwise(numbers)), default=0)
    weeks = _weeks_apart(dates, gaps, apart)
    is_yearly = min(gaps) >= 360 if gaps else any((date.month, date.day) in ((1, 1), (12, 31)) for date in dates)

    def widened(period: Period) -> Period:
        if is_yearly:
            return _year(period.date)
        if weeks:
            return period._replace(unit="week", length=weeks if weeks > 1 else 0, by_last_day=are_ends)
        if apart and min(gaps) >= 25:
            return _months(period.date, apart if _is_regular(numbers, apart) else 1)
        return period

    return {cell: widened(period) if period.unit == "day" and period.year else period for cell, period in found.items()}


def period_between(start: dt.date, end: dt.date) -> Period | None:
    """None unless these days, both included, span whole months or whole weeks."""
    stop = end + dt.timedelta(1)
    weeks, days_over = divmod((stop - start).days, 7)
    length = (stop.year - start.year) * 12 + stop.month - start.month
    if not FIRST_YEAR - 1 <= start.year <= LAST_YEAR:
        return None
    if start.day == stop.day == 1 and 1 <= length <= 12:
        return _year(start) if length == 12 else months(start.year, start.month, length)
    if not days_over and 1 <= weeks <= _MOST_WEEKS:
        return day(start)._replace(unit="week", length=weeks, by_middle=weeks == 1)
    return None


def _weeks_apart(dates: list[dt.date], gaps: list[int], months_apart: int) -> int:
    """0 unless most dates lie whole weeks apart. A programme may count afresh each January."""
    if not gaps or min(gaps) < 7:
        return 0
    shortest = min(gaps)
    fitting = Counter(gap % shortest == 0 for gap in gaps)
    if shortest == 7:
        return 1
    # A monthly return that is dated on each first Monday also lies four weeks after the last, but often five.
    is_monthly = months_apart > 0 and (len(gaps) < 3 or len({date.day for date in dates}) == 1 or 35 in gaps)
    is_weeks = shortest % 7 == 0 and shortest <= 7 * _MOST_WEEKS and fitting[True] > 4 * fitting[False]
    return shortest // 7 if is_weeks and not is_monthly else 0


def _is_regular(numbers: list[int], apart: int) -> bool:
    """A few dates two or four months apart are more likely single months."""
    is_usual = apart in (3, 6) or (apart in (2, 4) and len(numbers) >= 12 // apart)
    return is_usual and all((number - numbers[0]) % apart == 0 for number in numbers)


def _ends_month(date: dt.date) -> bool:
    return (date + dt.timedelta(1)).day == 1


def _year(date: dt.date) -> Period:
    if date.month == (12 if _ends_month(date) else 1) or not (_ends_month(date) or date.day == 1):
        return Period(date.year)
    return season(date.year - _ends_month(date))


def _months(date: dt.date, length: int) -> Period:
    """A month's first day starts its period, and its last day ends it. A quarter is always one of the calendar's."""
    number = date.year * 12 + date.month - 1
    if length != 3 and _ends_month(date):
        number -= length - 1
    elif length == 3 or date.day != 1:
        number -= number % length
    return months(number // 12, number % 12 + 1, length)
