"""The calendars in which counts are reported: months, weeks and their multiples, each period with a number."""

from __future__ import annotations

import bisect
import datetime as dt
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Annotated, Literal

from malaria_planner.base.fields import Within

ONE_DAY = dt.timedelta(1)
EARLIEST, LATEST = dt.date(1897, 1, 1), dt.date(2104, 1, 1)


@dataclass(frozen=True)
class Step:
    """A split week is a week cut in two where a month ends. These add up to both weeks and months."""

    unit: Literal["month", "week", "split week"]
    length: Annotated[int, Within(1, 12)] = 1
    offset: Annotated[int, Within(0, 83)] = 0  # of the periods' starts: in months from January, or days from a Monday
    numbered: bool = False  # the file gave week numbers, and no dates
    by_last_day: bool = False  # the file dated each period by its end, as in "week ending"

    def index(self, day: dt.date) -> int:
        """The number of the period that holds this day."""
        if self.unit == "month":
            return (day.year * 12 + day.month - 1 - self.offset) // self.length
        if self.unit == "week":
            return (day.toordinal() - 1 - self.offset) // (7 * self.length)
        return bisect.bisect_right(_split_week_starts(self.offset), day) - 1

    def start(self, index: int) -> dt.date:
        if self.unit == "month":
            year, month = divmod(index * self.length + self.offset, 12)
            return dt.date(year, month + 1, 1)
        if self.unit == "week":
            return dt.date.fromordinal(index * 7 * self.length + self.offset + 1)
        return _split_week_starts(self.offset)[index]

    def end(self, index: int) -> dt.date:
        return self.start(index + 1) - ONE_DAY

    def middle(self, index: int) -> dt.date:
        return self.start(index) + (self.end(index) - self.start(index)) // 2

    def dated(self, index: int) -> dt.date:
        """The day that decides a period's month and year: a numbered week's fourth day, or the one the file gave."""
        return self.start(index) + self._days_to_date

    @property
    def _days_to_date(self) -> dt.timedelta:
        return dt.timedelta(7 * self.length - 1 if self.by_last_day else 3 * self.numbered)

    def between(self, first: dt.date, stop: dt.date) -> range:
        """The periods that are dated from `first` to the day before `stop`."""
        before = self._days_to_date + ONE_DAY
        return range(self.index(first - before) + 1, self.index(stop - before) + 1)


MONTHLY = Step("month")


def numbered_weeks(weekday: int = 0) -> Step:
    return Step("week", 1, weekday, numbered=True)


def split_weeks(weekday: int = 0) -> Step:
    return Step("split week", 1, weekday)


def step_from(start: dt.date, unit: Literal["month", "week"], length: int = 1, numbered: bool = False) -> Step:
    """The calendar in which a period begins on this day."""
    offset = (start.year * 12 + start.month - 1) % length if unit == "month" else (start.toordinal() - 1) % (7 * length)
    return Step(unit, length, offset, numbered)


def week_start(year: int, number: int, weekday: int = 0) -> dt.date:
    """Week 1 is the first with four days in the year. `weekday` is the weeks' first day, 0 for Monday."""
    fourth = dt.date(year, 1, 4)
    return fourth + dt.timedelta(7 * (number - 1) - (fourth.weekday() - weekday) % 7)


def weeks_in(year: int, weekday: int = 0) -> int:
    return (week_start(year + 1, 1, weekday) - week_start(year, 1, weekday)).days // 7


def year_of(day: dt.date, year_start: int) -> int:
    return day.year - (day.month < year_start)


@lru_cache(maxsize=4096)
def periods_in_year(step: Step, year: int, year_start: int) -> range:
    return step.between(dt.date(year, year_start, 1), dt.date(year + 1, year_start, 1))


@cache
def _split_week_starts(weekday: int) -> list[dt.date]:
    weeks = range(EARLIEST.toordinal() - EARLIEST.weekday() + 7 + weekday, LATEST.toordinal(), 7)
    firsts = {dt.date(year, month, 1) for year in range(EARLIEST.year, LATEST.year) for month in range(1, 13)}
    return sorted(firsts | set(map(dt.date.fromordinal, weeks)))
