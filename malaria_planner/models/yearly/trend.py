"""Classifies the course of transmission in an area, which decides whether an average year describes it."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from malaria_planner.base.numbers import Array
from malaria_planner.models.yearly.fit import YearlyFit
from malaria_planner.models.yearly.record import FittedYear, Record
from malaria_planner.models.yearly.signals import usual_share

Course: TypeAlias = Literal[
    "absent", "stopped", "rising", "jumped", "falling", "growing", "shrinking", "swinging", "level"
]

_YEARS_COMPARED = 5
_SURE_ENOUGH = 0.9
_LEAST_CHANGE = 1.05
_YEARS_TO_HAVE_STOPPED = 2
_NEAR_AVERAGE = 1.5
_NEAR_IN_PART = 2.0  # a few months vary more than a year
_YEARS_IN_A_RUN = 3
_YEARS_BEFORE_A_JUMP = 3
_LEAST_CASES = 20  # for a rise in cases to mean anything by itself
_GROWTH = 1.5  # over a run of years
_JUMP = 3


@dataclass(frozen=True)
class Trend:
    """The underlying Rc in the last year against that in `since`."""

    course: Course
    since: int
    before: float
    now: float


def trend_of(record: Record, fit: YearlyFit) -> Trend:
    start = max(len(fit.levels) - 1 - _YEARS_COMPARED, 0)
    before, now = float(np.median(fit.levels[start])), float(np.median(fit.levels[-1]))
    rise = float(np.mean(np.sign(fit.levels[-1] - fit.levels[start])) + 1) / 2  # an Rc of 0 in both years is no fall
    quiet = years_without_local_cases(record)
    local = record.column("local")
    recent, run = local[-1 - _YEARS_BEFORE_A_JUMP :], local[-years_in_one_direction(record) :]
    course: Course
    if quiet == len(record.years):
        course = "absent"
    elif quiet >= _YEARS_TO_HAVE_STOPPED and not near_average(record):
        course = "stopped"
    elif rise >= _SURE_ENOUGH and now > before * _LEAST_CHANGE:
        course = "rising"
    elif recent[-1] >= max(_JUMP * recent[:-1].max(), _LEAST_CASES):
        course = "jumped"
    elif rise <= 1 - _SURE_ENOUGH and now * _LEAST_CHANGE < before:
        course = "falling"
    elif near_average(record) and not outbreak_years(fit):
        course = "level"
    else:
        course = "growing" if _grows(run) else "shrinking" if _grows(run[::-1]) else "swinging"
    return Trend(course, fit.by_year[start].year, before, now)


def years_in_one_direction(record: Record) -> int:
    """Counted back from the last: the years over which local cases rose every year, or fell every year."""
    steps = np.sign(np.diff(record.column("local")))[::-1]
    return 1 + next((count for count, step in enumerate(steps) if step == 0 or step != steps[0]), len(steps))


def _grows(run: Array) -> bool:
    """Cases can do so while Rc stands still, if it stands high enough."""
    return len(run) >= _YEARS_IN_A_RUN and bool(run[-1] >= max(_GROWTH * run[0], _LEAST_CASES))


def outbreak_years(fit: YearlyFit) -> list[FittedYear]:
    """Those with Rc clearly above 1, unless that is the area's usual state."""
    years = [year for year in fit.by_year if year.rc.low > 1]
    return years if len(years) <= len(fit.by_year) / 2 else []


def years_without_local_cases(record: Record) -> int:
    """Counted back from the last."""
    return next((count for count, year in enumerate(reversed(record.years)) if year.local > 0), len(record.years))


def expected_so_far(record: Record) -> float | None:
    """The average year's local cases in the months of the year in progress, if that year is far from it."""
    if not record.so_far:
        return None
    expected = record.average.local * usual_share(record, record.so_far.months)
    chance = 2 * np.sqrt(expected + 1)
    near = expected / _NEAR_IN_PART - chance <= record.so_far.local <= expected * _NEAR_IN_PART + chance
    return None if near else expected


def near_average(record: Record) -> bool:
    """Every year's local cases are within half as much again of the average year, give or take chance."""
    average = record.average
    expected = average.local * record.column("population") / average.population
    local, chance = record.column("local"), 2 * np.sqrt(expected)
    return bool(np.all((local <= expected * _NEAR_AVERAGE + chance) & (local >= expected / _NEAR_AVERAGE - chance)))
