"""Values that follow from the others in their row, or in their period."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from malaria_planner.base.language import _
from malaria_planner.io.cases.table import CASE_MEASURES, CaseRow, Measure, Source


def with_derived(rows: Iterable[CaseRow]) -> tuple[CaseRow, ...]:
    stated = [without_derived(row) for row in rows]
    with_imports = {row.area for row in stated if row.imported is not None}
    with_local = {row.area for row in stated if row.local is not None or row.indigenous is not None}
    return tuple(_derive(row, row.area in with_local, row.area in with_imports) for row in stated)


def without_derived(row: CaseRow) -> CaseRow:
    for measure, source in row.sources.items():
        if source.derived:
            row = row.with_value(measure, None)
    return row


def _derive(row: CaseRow, area_reports_local: bool, area_reports_imports: bool) -> CaseRow:
    def derived(measure: Measure, value: float, origin: Measure, note: str) -> CaseRow:
        source = replace(row.sources.get(origin, Source("")), note=note, derived=True)
        return row.with_value(measure, value, source) if value >= 0 else row

    aside = (row.unclassified or 0) + (row.other or 0)
    if row.local is None:
        if row.indigenous is not None and row.introduced is not None:
            row = derived("local", row.indigenous + row.introduced, "indigenous", _("indigenous plus introduced"))
        elif row.indigenous is not None:
            row = derived("local", row.indigenous, "indigenous", _("indigenous cases, read as local"))
        elif row.total is not None and row.imported is not None:
            note = _("the total less all other classes") if aside else _("the total less imported cases")
            rest = row.total - row.imported - aside
            if rest or not area_reports_local:  # a total that only sums the other cells does not make a blank a zero
                row = derived("local", rest, "total", note)
    # Where other years give imports, a blank means unknown; it is not what is left over.
    if not area_reports_imports and row.total is not None and row.local is not None:
        row = derived("imported", row.total - row.local - aside, "total", _("the total less all other classes"))
    return row


def derived_over_time(counts: dict[Measure, NDArray[np.float64]]) -> dict[Measure, NDArray[np.float64]]:
    """The same rules for all of an area's periods at once. NaN is unknown."""
    local, indigenous, imported, total = (counts[measure] for measure in CASE_MEASURES)
    aside = np.nan_to_num(counts["unclassified"]) + np.nan_to_num(counts["other"])
    rest = total - imported - aside
    reports_local = not (np.isnan(local).all() and np.isnan(indigenous).all())
    local = np.where(np.isnan(local), indigenous + np.nan_to_num(counts["introduced"]), local)
    local = np.where(np.isnan(local) & ((rest > 0) if reports_local else (rest >= 0)), rest, local)
    if np.isnan(imported).all():
        imported = np.where(total - local - aside >= 0, total - local - aside, np.nan)
    return counts | {"local": local, "imported": imported}
