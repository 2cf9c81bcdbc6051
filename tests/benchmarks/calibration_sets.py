"""The published data on which yearly forecasts are scored, the yardstick, and the scores.

The folder holds the World Malaria Report's annexes (wmr*.xlsx) and provinces' monthly files (brazil_*_monthly.csv and
ecuador_el_oro_monthly.csv). El Oro played no part in the choice of next year's constants.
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
EL_ORO = "El Oro"
LEAST_CASES, SINCE = 20, 2009  # for a municipality to be scored


class Area(NamedTuple):
    group: str  # what is left out of the choice of constants together: a state, or one of WHO's areas
    inputs: FitInputs
    record: Record
    scored: dict[int, str]  # the row of the table, by the year's place in the record
    local: dict[int, float]  # by year, even where the imports are not known


def who_areas(folder):
    for area in _areas("", sorted(Path(folder).glob("wmr*.xlsx")), {}):
        rows = {at: WHO_LOW if _is_low(area.record, at) else WHO_REST for at in area.scored}
        yield area._replace(group=area.inputs.area, scored=rows)


def state_areas(folder):
    for path in sorted(Path(folder).glob("brazil_*_monthly.csv")):
        state = path.stem.removeprefix("brazil_").removesuffix("_monthly").title()
        for area in _areas(state, [path], {"unclassified": "imported"}):
            if sum(count for year, count in area.local.items() if year >= SINCE) >= LEAST_CASES:
                yield area


def el_oro_areas(folder):
    """Its returns do not say which cases are imported, so all count as local."""
    for path in Path(folder).glob("ecuador_el_oro_monthly.csv"):
        yield from _areas(EL_ORO, [path], {"imported_share": 0})


def _areas(group, paths, options):
    project = open_to_fit(paths, options, "yearly", one_area=False).project
    for area in project.cases.areas:
        counts = area_counts(inputs := replace(project.fit_inputs, area=area))
        if sum(is_used(inputs, year) for year in counts) > YEARS_BEFORE:
            record = with_context(inputs, record_of(inputs, counts, VAST_POPULATION))
            local = {year.year: year.local for year in counts if year.local is not None}
            later = enumerate(record.years[YEARS_BEFORE:], YEARS_BEFORE)
            if scored := {at: group for at, year in later if _years_before(local, year.year).sum() > 0}:
                yield Area(group, inputs, record, scored, local)


def _years_before(local, year):
    """NaN is unknown."""
    return np.array([local.get(earlier, np.nan) for earlier in range(year - YEARS_BEFORE, year)])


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
    target = area.record.years[at]
    return scores(target.local, *yardstick(_years_before(area.local, target.year)))


def print_scores(title, by_row):
    """`by_row` holds a list of `scores` for each row."""
    for row, found in sorted(by_row.items()):
        error, interval, held = np.mean(found, axis=0)
        print(f"{title}. {row} ({len(found)}): error {error:.3f}, interval score {interval:.2f}, inside {held:.1%}")
