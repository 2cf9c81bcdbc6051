"""Works out the usual indicators from reported counts, with no model."""

from __future__ import annotations

from typing import NamedTuple

from malaria_planner.app.tasks.year_counts import YearCounts
from malaria_planner.io.cases.table import CaseRow


class Indicators(NamedTuple):
    """None is unknown."""

    cases_per_1000: float | None
    local_per_1000: float | None
    local_to_imported: float | None
    deaths_per_100_cases: float | None
    share_classified: float | None


def all_cases(row: CaseRow) -> float | None:
    if row.total is not None or row.local is None or row.imported is None:
        return row.total
    return row.local + row.imported + (row.unclassified or 0) + (row.other or 0)


def _ratio(part: float | None, whole: float | None, scale: float = 1) -> float | None:
    return scale * part / whole if part is not None and whole else None


def indicators_of(row: CaseRow, counts: YearCounts) -> Indicators:
    cases = all_cases(row)
    is_classified = row.local is not None and row.imported is not None
    classified = (row.local or 0) + (row.imported or 0) + (row.other or 0) if is_classified else None
    # With neither a stated total nor a count of unclassified cases, 100% would only be assumed.
    is_checkable = row.unclassified is not None or (row.total is not None and row.stated("local") is not None)
    share = _ratio(classified, cases) if is_checkable else None
    return Indicators(
        _ratio(cases, counts.population, 1000),
        _ratio(counts.local, counts.population, 1000),
        _ratio(counts.local, counts.imported),
        _ratio(row.deaths, cases, 100),
        share if share is None or share <= 1 else None,
    )
