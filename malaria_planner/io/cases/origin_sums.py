"""Imported cases as the sum of their origins, for an area whose files give no other count of them."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace

from malaria_planner.io.cases.series import Series, series_of
from malaria_planner.io.cases.steps import Step
from malaria_planner.io.cases.table import Measure, Returns


def imports_from_origins(returns: Returns) -> list[Series]:
    """Empty where a file states the imports, or the total and local cases from which they follow."""
    parts = [each for each in returns.counts.get("imported", ()) if each.part and each.part.by == "origin"]

    def is_stated(measure: Measure) -> bool:
        sources = (row.sources.get(measure) for row in returns.years if row.value(measure) is not None)
        return bool(returns.series(measure)) or any(not source or source.file for source in sources)

    if not parts or is_stated("imported") or (is_stated("total") and (is_stated("local") or is_stated("indigenous"))):
        return []
    sums: defaultdict[Step, defaultdict[int, float]] = defaultdict(lambda: defaultdict(float))
    stretches = {}
    for series in parts:
        for at, value in series.known():
            sums[series.step][at] += value
            if (series.step, at) not in stretches:
                stretches[series.step, at] = series.stretches_in(range(at, at + 1))
    return [
        replace(series_of(step, own), stretches=tuple(each for at in sorted(own) for each in stretches[step, at]))
        for step, own in sums.items()
    ]
