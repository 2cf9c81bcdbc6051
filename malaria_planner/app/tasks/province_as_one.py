"""The province as one area, to which a case that moved between two of its areas is local."""

from __future__ import annotations

from dataclasses import dataclass, replace

from malaria_planner.app.project.inputs import FitInputs
from malaria_planner.app.tasks.calibration import calibrate
from malaria_planner.app.tasks.levels import own_areas
from malaria_planner.app.tasks.moves import moved_within
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.numbers import Band
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.io.cases.area_editing import sum_areas
from malaria_planner.io.cases.areas import unused
from malaria_planner.io.cases.table import CaseTable
from malaria_planner.models.budget.links import group_counts


@dataclass(frozen=True)
class ProvinceAsOne:
    period: str
    local: float
    imported: float
    moved: float
    rc: Band | None  # as of that year; None where it cannot be fitted
    rc_of_sums: Band | None  # with the cases that moved left as imported


def province_as_one(inputs: FitInputs, year: int, progress: Progress = SILENT) -> ProvinceAsOne | None:
    """None where some area's cases of that year are unknown. Only years with origins are fitted."""
    areas = own_areas(inputs.cases)
    name, moved = unused("province", inputs.cases.areas), moved_within(inputs.cases, areas)
    rows = [row for row in sum_areas(inputs.cases, areas, name).rows_of(name) if row.year in moved and row.year <= year]
    people = {row.year: row.population for row in rows if row.population} or _known_people(inputs.cases, areas)
    rows = [replace(row, population=people.get(row.year)) for row in rows]
    summed = [row for row in rows if row.local is not None and row.imported is not None]
    if not summed or summed[-1].year != year:
        return None
    pairs = [group_counts(row.local or 0.0, row.imported or 0.0, moved[row.year]) for row in summed]
    joined = [replace(row, local=pair[0], imported=pair[1]) for row, pair in zip(summed, pairs, strict=True)]
    try:
        fit = calibrate(replace(inputs, cases=CaseTable(tuple(joined)), area=name), progress.part(0, 0.5))
        alike = replace(inputs.settings, method=fit.method)
        other = calibrate(
            replace(inputs, cases=CaseTable(tuple(summed)), area=name, settings=alike), progress.part(0.5, 1)
        )
    except PlannerError:
        return ProvinceAsOne(summed[-1].period, *pairs[-1], moved[year], None, None)
    return ProvinceAsOne(summed[-1].period, *pairs[-1], moved[year], fit.estimate.rc, other.estimate.rc)


def _known_people(table: CaseTable, areas: tuple[str, ...]) -> dict[int, float | None]:
    """For every year, the sum of each area's last known population. Rc hardly depends on it."""
    last = {row.area: row.population for row in sorted(table.rows, key=lambda row: row.year) if row.population}
    return dict.fromkeys((row.year for row in table.rows), sum(last.get(area) or 0.0 for area in areas) or None)
