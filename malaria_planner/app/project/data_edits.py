"""Changes to a project's data, keeping its sums of areas and its choices for each area in step."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from malaria_planner.app.project.examples import EXAMPLES, Example
from malaria_planner.app.project.field_rules import with_areas_renamed
from malaria_planner.app.project.programme_settings import ProgrammeSettings
from malaria_planner.app.project.project import Project
from malaria_planner.app.project.province_settings import ProvinceSettings
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.io.boundaries.shapes import Boundaries
from malaria_planner.io.cases import area_editing, editing, year_start
from malaria_planner.io.cases.merging import new_names
from malaria_planner.io.cases.table import UNNAMED_AREA, CaseTable
from malaria_planner.models.interventions.programme import Programme


def with_table(project: Project, table: CaseTable) -> Project:
    """Every setting for an area follows it to its new name, and sums of areas are renewed."""
    project = with_areas_renamed(project, new_names(project.cases, table))
    present = set(table.areas)
    sums = {
        name: kept for name, areas in project.data.sums.items() if (kept := tuple(a for a in areas if a in present))
    }
    for name, areas in sums.items():
        table = area_editing.sum_areas(table, areas, name)
    return with_rules(replace(project.with_cases(table), preset=project.preset), sums=sums)


def with_year_start(project: Project, month: int) -> Project:
    """Sums the project's weeks and months afresh, and reads later files alike."""
    project = with_rules(project, reading=replace(project.data.reading, year_start=month))
    return with_table(project, year_start.with_year_start(project.cases, month))


def with_rules(project: Project, **changes: Any) -> Project:
    return replace(project, data=replace(project.data, **changes))


def example_in(project: Project) -> Example | None:
    return next(
        (
            example
            for example in EXAMPLES
            if example.table().files == project.cases.files and set(example.table().areas) <= set(project.cases.areas)
        ),
        None,
    )


def without_data(project: Project) -> Project:
    """Also drops what held for those data alone. Answers about how files are read are kept."""
    example = example_in(project)
    assumed = project.calibration.assumed.get(project.model_name, {})
    kept = {name: value for name, value in assumed.items() if not example or example.assumed.get(name) != value}
    cleared = with_rules(project.with_cases(CaseTable()).with_assumed(kept), sums={}, population=None)
    if example and project.boundaries.file == example.boundaries().file:
        cleared = replace(cleared, boundaries=Boundaries())
    if example and example.programme() != ProgrammeSettings():
        cleared = replace(cleared, programme=replace(project.programme, general=Programme(), areas={}))
    cleared = replace(cleared, province=ProvinceSettings(breaks=project.province.breaks))
    programme = ProgrammeSettings(prices=project.programme.prices, effects=project.programme.effects)
    calibration, plan = replace(cleared.calibration, years={}), replace(cleared.plan, given_rc={})
    return replace(cleared, calibration=calibration, overrides={}, programme=programme, plan=plan)


def with_example(project: Project, example: Example) -> Project:
    start = without_data(project).with_model(Project().model_name).with_cases(example.table())
    if example.boundaries().layers:
        start = replace(start, boundaries=example.boundaries())
    if (programme := example.programme()) != ProgrammeSettings():
        start = replace(start, programme=programme)
    return start.with_assumed(start.calibration.assumed.get(start.model_name, {}) | example.assumed)


def check_editable(project: Project) -> None:
    if project.area in project.data.sums:
        text = _("{area} is the sum of other areas. Change the figure in the area that it comes from.")
        raise PlannerError(text.format(area=project.area))


def with_new_area(project: Project, name: str, first_year: int) -> Project:
    name = area_editing.free_name(project.cases, name)
    return replace(project.with_cases(editing.add_year(project.cases, name, first_year)), area=name)


def without_area(project: Project) -> Project:
    years = {row.year for row in project.cases.rows_of(project.area)}
    sums = {name: areas for name, areas in project.data.sums.items() if name != project.area}
    return with_table(with_rules(project, sums=sums), editing.remove_rows(project.cases, project.area, years))


def with_merged_areas(project: Project, spellings: Sequence[str], name: str) -> Project:
    """The spellings are remembered, so that next year's file is merged alike."""
    if not spellings:
        raise PlannerError(_("Tick the spellings that mean the same area."))
    if len(spellings) > 1 and project.data.sums.keys() & set(spellings):
        raise PlannerError(_("A sum of areas cannot be merged with another area. Untick it."))
    name = area_editing.free_name(project.cases, name, besides=spellings)
    remembered = {old: name if new in spellings else new for old, new in project.data.spellings.items()}
    remembered |= dict.fromkeys(spellings, name)
    kept = {old: new for old, new in remembered.items() if old not in (new, UNNAMED_AREA, name)}
    merged = with_table(with_rules(project, spellings=kept), area_editing.merge_areas(project.cases, spellings, name))
    return replace(merged, area=name)


def with_sum(project: Project, areas: Sequence[str], name: str) -> Project:
    name = area_editing.free_name(project.cases, name)
    parts = [part for area in areas for part in project.data.sums.get(area, (area,))]
    if twice := next((part for part in parts if parts.count(part) > 1), None):
        raise PlannerError(_("{area} would be counted twice, as a ticked sum holds it already.").format(area=twice))
    area_editing.check_summable(project.cases, parts)
    summed = with_rules(project, sums={**project.data.sums, name: tuple(parts)})
    return replace(with_table(summed, project.cases), area=name, preset="")
