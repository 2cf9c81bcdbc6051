"""The published data on which yearly forecasts are scored, the yardstick, and the scores.

The folder holds the World Malaria Report's annexes (wmr*.xlsx) and states' monthly files (brazil_*_monthly.csv).
"""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from malaria_planner.app.api.fitting import open_to_fit
from malaria_planner.app.project.inputs import FitInputs
from malaria_planner.app.tasks.fit_context import with_context
from malaria_planner.app.tasks.fit_record import VAST_POPULATION, area_counts, is_used, record_of
from malaria_planner.models.yearly.backtest import YEARS_BEFORE
from malaria_planner.models.yearly.record import Record

WHO_LOW, WHO_REST = "WHO, low transmission", "WHO, the rest"
LEAST_CASES, SINCE = 20, 2009  # for a municipality to be scored


class Area(NamedTuple):
    group: str  # what is left out of the choice of constants together: a state, or one of WHO's areas
    inputs: FitInputs
    record: Record
    scored: dict[int, str]  # the row of the table, by the year's place in the record


def who_areas(folder):
    for inputs, record in _records(sorted(Path(folder).glob("wmr*.xlsx")), {}):
        rows = {at: WHO_LOW if _is_low(record, at) else WHO_REST for at in _after_local_cases(record)}
        if rows:
            yield Area(inputs.area, inputs, record, rows)


def state_areas(folder):
    for path in sorted(Path(folder).glob("brazil_*_monthly.csv")):
        state = path.stem.removeprefix("brazil_").removesuffix("_monthly").title()
        for inputs, record in _records([path], {"unclassified": "imported"}):
            if sum(year.local for year in record.years if year.year >= SINCE) >= LEAST_CASES:
                yield Area(state, inputs, record, dict.fromkeys(_after_local_cases(record), state))


def _records(paths, options):
    project = open_to_fit(paths, options, "yearly", one_area=False).project
    for area in project.cases.areas:
        counts = area_counts(inputs := replace(project.fit_inputs, area=area))
        if sum(is_used(inputs, year) for year in counts) > YEARS_BEFORE:
            yield inputs, with_context(inputs, record_of(inputs, counts, VAST_POPULATION))


def _after_local_cases(record):
    local = record.column("local")
    return [at for at in range(YEARS_BEFORE, len(local)) if local[at - YEARS_BEFORE : at].any()]


def _is_low(record, at):
    """The four years before are all known, and have at least 10% of their cases imported."""
    before = record.years[at - YEARS_BEFORE : at]
    local, imported = sum(year.local for year in before), sum(year.imported for year in before)
    return before[0].year == record.years[at].year - YEARS_BEFORE and imported >= 0.1 * (local + imported)


def yardstick(local):
    """(median, low, high): last year's count, with a band from the last three yearly changes."""
    logs = np.log1p(local[-YEARS_BEFORE:])
    half = 2.015 * np.sqrt((np.square(np.diff(logs)).sum() + 2 * 0.35**2) / 5 + 0.5 / (1 + local[-1]))
    return local[-1], np.expm1(max(logs[-1] - half, 0)), np.expm1(logs[-1] + half)


def scores(observed, median, low, high):
    """(error, interval score, whether the band held), on ln(1 + cases)."""
    observed, median, low, high = np.log1p([observed, median, low, high])
    outside = np.maximum(low - observed, 0) + np.maximum(observed - high, 0)
    return np.abs(median - observed), high - low + 20 * outside, outside == 0


def yardstick_scores(area, at):
    local = area.record.column("local")
    return scores(local[at], *yardstick(local[:at]))


def print_scores(title, by_row):
    """`by_row` holds a list of `scores` for each row."""
    for row, found in sorted(by_row.items()):
        error, interval, held = np.mean(found, axis=0)
        print(f"{title}. {row} ({len(found)}): error {error:.3f}, interval score {interval:.2f}, inside {held:.1%}")
