"""Adds to an area's record what the year-by-year fit can use beside its years: months, and the other areas."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from malaria_planner.app.project.fit_settings import YearChoice
from malaria_planner.app.project.fitted_cases import with_relapses
from malaria_planner.app.project.inputs import FitInputs
from malaria_planner.app.runtime.memo import Memo
from malaria_planner.app.tasks.fit_record import VAST_POPULATION, is_used
from malaria_planner.app.tasks.levels import own_areas
from malaria_planner.app.tasks.year_counts import counts_of, with_moves
from malaria_planner.base.numbers import Array
from malaria_planner.io.cases.steps import year_of
from malaria_planner.io.cases.table import CaseRow, Measure
from malaria_planner.io.cases.timeline import timeline
from malaria_planner.models.yearly.neighbours import neighbours_of_each
from malaria_planner.models.yearly.record import MONTHS, NeighboursYear, Record, Year, YearSoFar

_MEASURES: tuple[Measure, ...] = ("local", "imported", "indigenous", "unclassified", "other", "total")
_LONGEST_PERIOD = 3  # months: a quarter's cases are spread evenly over its months

_neighbours: Memo[dict[str, tuple[NeighboursYear, ...]]] = Memo(2)


def with_context(inputs: FitInputs, record: Record) -> Record:
    months, last = _months_by_year(inputs), record.years[-1].year
    everyone = (inputs.cases, inputs.rules, inputs.settings.years, inputs.still_coming)
    others = _neighbours.get(everyone, lambda: _neighbours_of_each(inputs)).get(inputs.area, ())
    return replace(
        record,
        years=_with_months(record.years, months),
        neighbours=tuple(year for year in others if year.year <= last),
        so_far=_so_far(inputs, last + 1, months[last + 1]) if last + 1 in months else None,
    )


def _neighbours_of_each(inputs: FitInputs) -> dict[str, tuple[NeighboursYear, ...]]:
    """Areas whose years start in different months are kept apart: one's last year would reach into the other's next."""
    table, own = inputs.cases, set(own_areas(inputs.cases))
    groups: defaultdict[int, dict[str, Sequence[Year]]] = defaultdict(dict)
    for area, rows in table.by_area().items():
        one = replace(inputs, area=area)
        counts = counts_of(rows, inputs.rules, hindsight=False) if area in own else ()  # a sum would count twice
        years = [Year(each.year, each.local or 0.0, 0.0, VAST_POPULATION) for each in counts if is_used(one, each)]
        groups[table.first_month(area)][area] = _with_months(years, _months_by_year(one)) if years else ()
    return {area: others for group in groups.values() for area, others in neighbours_of_each(group).items()}


def _months_by_year(inputs: FitInputs) -> dict[int, Array]:
    """For each reporting year, (measures, months). NaN is unknown, or still coming in."""
    table, area = inputs.cases, inputs.area
    line = timeline(table, area, "month") or timeline(table, area)
    if line is None or line.unit != "month" or line.length > _LONGEST_PERIOD:
        return {}
    first, day = table.first_month(area), line.starts[0]
    counts = np.array([line.values(measure) for measure in _MEASURES])
    if inputs.still_coming and line.starts[-1] <= inputs.still_coming:
        counts[:, -1] = np.nan
    counts = np.repeat(counts / line.length, line.length, axis=1)
    before = (day.month - first) % MONTHS
    counts = np.pad(counts, ((0, 0), (before, -(before + counts.shape[1]) % MONTHS)), constant_values=np.nan)
    return dict(enumerate(np.split(counts, counts.shape[1] // MONTHS, axis=1), start=year_of(day, first)))


def _with_months(years: Sequence[Year], months: Mapping[int, Array]) -> tuple[Year, ...]:
    return tuple(
        replace(year, months=_spread(year.local, months[year.year])) if year.year in months else year for year in years
    )


def _spread(local: float, counts: Array) -> tuple[float, ...]:
    """The year's local cases, in the pattern of its months' local cases, or of all cases where that is all there is."""
    pattern = counts[_MEASURES.index("local")]
    if np.isnan(pattern).all():
        pattern = counts[_MEASURES.index("total")]
    total = pattern.sum()  # NaN unless every month is known
    return tuple((local / total * pattern).tolist()) if total > 0 else ()


def _so_far(inputs: FitInputs, year: int, counts: Array) -> YearSoFar | None:
    """The months from the start of an unfinished year up to the first that is missing."""
    rows = inputs.cases.rows_of(inputs.area)
    if any(row.has_cases for row in rows if row.year > year):
        return None
    if year in inputs.settings.years.get(inputs.area, YearChoice()).left_out:
        return None
    local, imported, *_others, total = ~np.isnan(counts)
    reported = local & imported if (local | imported).any() else total
    if not 0 < (months := int(np.cumprod(reported).sum())) < MONTHS:
        return None
    row = CaseRow(inputs.area, year)
    for measure, values in zip(_MEASURES, counts[:, :months], strict=True):
        row = row.with_value(measure, None if np.isnan(values).all() else float(np.nansum(values)))
    (row,) = with_moves(inputs.cases, inputs.area, [with_relapses(row) if inputs.model.has_relapses else row])
    found = counts_of([*(earlier for earlier in rows if earlier.year < year), row], inputs.rules)[-1]
    if found.local is None or found.imported is None:
        return None
    return YearSoFar(year, months, found.local, found.imported, found.indigenous)
