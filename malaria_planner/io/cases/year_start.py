"""Changing the month in which the reporting year starts, without the files."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from malaria_planner.base.language import _
from malaria_planner.base.numbers import whole
from malaria_planner.io.cases.period_sums import year_sum
from malaria_planner.io.cases.summing import is_typed, with_returns
from malaria_planner.io.cases.table import MEASURES, UNDATED, CaseRow, CaseTable, Measure, Problem, Returns


def with_year_start(table: CaseTable, month: int) -> CaseTable:
    """Periods are summed afresh. Figures for whole years stay, except `outdated_figures`, which are listed."""
    changed = {}
    problems = list(table.problems)
    for name, returns in table.returns.items():
        if table.first_month(name) == month:
            continue
        years = {row.year: row for row in returns.years}
        for row, measure in _outdated(returns, table.first_month(name)):
            years[row.year] = years[row.year].with_value(measure, None)
            text = _("The year's first month was changed, so the figure {value} for {period} is no longer used.")
            text = text.format(value=whole(row.value(measure) or 0), period=row.period)
            problems.append(Problem(text, name, row.year, measure, remark=True))
        changed[name] = Returns(returns.counts, tuple(row for row in years.values() if not row.is_blank))
    return with_returns(replace(table, year_start=month, problems=tuple(problems)), changed)


def outdated_figures(table: CaseTable) -> list[tuple[CaseRow, Measure]]:
    """Figures that stand in place of a year's periods, and would be for other months after a change."""
    return [found for name, returns in table.returns.items() for found in _outdated(returns, table.first_month(name))]


def _outdated(returns: Returns, start: int) -> Iterator[tuple[CaseRow, Measure]]:
    for row in returns.years:
        for measure in MEASURES:
            if row.year == UNDATED or measure == "population" or row.value(measure) is None:
                continue
            summed = year_sum(returns.series(measure), measure, row.year, start)
            if summed and (is_typed(row.sources.get(measure)) or (row.label and not summed.coverage)):
                yield row, measure
