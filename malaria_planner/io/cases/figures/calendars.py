"""What a file leaves unsaid about its calendar: the month in which its seasons start, and its weeks' first day."""

from __future__ import annotations

import datetime as dt
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from malaria_planner.base.language import _
from malaria_planner.io.cases.cells.periods import Period
from malaria_planner.io.cases.figures.figure import Figure, week_month
from malaria_planner.io.cases.import_log import ImportLog
from malaria_planner.io.cases.steps import weeks_in
from malaria_planner.io.cases.table import Problem

USUAL_SEASON_START = 7
_MONDAY, _SUNDAY = 0, 6  # of ISO weeks, and of the epidemiological weeks of the Americas


class Calendar(NamedTuple):
    season_start: int
    weekday: int = _MONDAY
    counts_from_season: bool = False  # "Q1" of a season is its first quarter, and "week 1" its first week

    def year(self, period: Period) -> int:
        """The calendar year of a period, which for a part of a season is not always the season's."""
        month = period.month or week_month(period)
        return period.date.year + (bool(period.label) and month < self.season_start)

    def first_month(self, period: Period) -> dt.date:
        if period.unit == "year":
            return dt.date(period.date.year, self.season_start if period.label else 1, 1)
        if period.label and self.counts_from_season:
            years_on, month = divmod(period.month + self.season_start - 2, 12)
            return dt.date(period.date.year + years_on, month + 1, 1)
        return dt.date(self.year(period), period.month, 1)


def calendar_of(figures: Sequence[Figure], log: ImportLog) -> Calendar:
    periods = [period for period in dict.fromkeys(figure.period for figure in figures) if period]
    seasons = defaultdict(list)
    for period in periods:
        if period.label and period.unit != "year":
            seasons[period.label].append(period)
    fullest = max(seasons.values(), key=len, default=[])
    months = [period.month or week_month(period) for period in fullest]
    if sum(map(int.__gt__, months, months[1:])) > sum(map(int.__lt__, months, months[1:])):
        months.reverse()  # the latest period stands first
    start = log.options.year_start
    if months and months[0] != 1 and (start == 1 or len(set(months)) * (fullest[0].length or 1) >= 12):
        start = months[0]
    elif months and start == 1:
        text = _(
            "{file} does not say in which month its seasons start, so July was taken. If that is wrong, "
            "import it again with the right first month (--year-start)."
        )
        log.report(Problem(text.format(file=log.file)))
    is_numbered = bool(months) and months[0] == 1 and (fullest[0].length > 1 or not fullest[0].month)
    calendar = Calendar(start if start > 1 else USUAL_SEASON_START, counts_from_season=is_numbered)
    if log.options.week_start is not None:
        return calendar._replace(weekday=log.options.week_start)
    long_years = {calendar.year(p) for p in periods if p.unit == "week" and not p.month and p.number == 53}
    return calendar._replace(weekday=weekday_for(long_years))


def weekday_for(long_years: set[int]) -> int:
    """The weeks' first day, from the years in which a file has a week 53."""
    fitting = (day for day in (_MONDAY, _SUNDAY) if all(weeks_in(year, day) == 53 for year in long_years))
    return next(fitting, _MONDAY)
