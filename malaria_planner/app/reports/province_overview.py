"""The findings of the Province page, and the first page and sections of the province report."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from malaria_planner.app.findings.area_fits import skipped_sentences
from malaria_planner.app.findings.area_profile import area_profile, area_reading
from malaria_planner.app.findings.fit_warnings import warnings_of_areas
from malaria_planner.app.findings.map_file import map_warnings
from malaria_planner.app.findings.province_map import colourings, province_map
from malaria_planner.app.findings.province_summary import (
    first_steps,
    province_notes,
    province_warnings,
    so_far_sentence,
    total_trend_chart,
    trend_sentence,
    where_sentence,
    worse_sentence,
)
from malaria_planner.app.findings.province_tables import (
    INDICATORS,
    RANKED,
    aims_note,
    areas_table,
    moves_sentences,
    quiet_areas_table,
    strata_table,
    unranked_sentence,
)
from malaria_planner.app.findings.quantities import warning_blocks
from malaria_planner.app.project import Project
from malaria_planner.app.tasks.all_areas import AllAreas, fit_all_areas
from malaria_planner.app.tasks.atlas import Atlas, atlas_of
from malaria_planner.app.tasks.calibration import calibrate
from malaria_planner.app.tasks.priorities import ProvinceYear, province_year
from malaria_planner.app.tasks.province import Province, province_of
from malaria_planner.base.language import _, ngettext
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.io.document import AreaMap, Block, SideBySide, Text

_MOVES_NAMED = 12


def province_inputs(project: Project) -> object:
    """All that `mapped_province` depends on."""
    return project.cases, project.data, project.province.breaks, project.province.level, project.boundaries


def province_at(project: Project, level: int) -> Province:
    return province_of(project.cases, project.data, project.province.breaks, level)


def mapped_province(project: Project, _progress: Progress = SILENT) -> tuple[Province, Atlas]:
    """At the chosen level."""
    province = province_at(project, project.province.level)
    return province, atlas_of(project.boundaries, project.cases, province.members if province.level else None)


def can_be_fitted(project: Project, province: Province) -> bool:
    return province.basis == "local" and project.model.fitting is not None


def area_fits(project: Project, progress: Progress = SILENT) -> AllAreas:
    """None at all where the data or the model allow no fit, as the province's findings need none."""
    is_possible = can_be_fitted(project, province_at(project, 0))
    return fit_all_areas(project.fit_inputs, progress) if is_possible else AllAreas((), ())


def reported_year(project: Project, level: int = 0) -> ProvinceYear:
    return province_year(province_at(project, level), project.province.year)


def fitted_year(project: Project, progress: Progress = SILENT) -> ProvinceYear:
    return province_year(province_at(project, 0), project.province.year, area_fits(project, progress).fitted)


def trend_blocks(found: ProvinceYear) -> tuple[Block, ...]:
    sentences = [Text(text) for text in [trend_sentence(found)] if text]
    notes = [Text(text, "note") for text in [" ".join(province_notes(found))] if text]
    return total_trend_chart(found), *sentences, *notes


def advice_blocks(found: ProvinceYear, chosen: str) -> tuple[Block, ...]:
    """For the province, and then for the chosen area."""
    blocks = [Text(text) for text in (*first_steps(found), worse_sentence(found), so_far_sentence(found)) if text]
    if reading := next((area_reading(found, area) for area in found.areas if area.name == chosen), ""):
        blocks += [Text(chosen, "heading"), Text(reading)]
    return *blocks, *([Text(aims_note(), "note")] if found.province.basis == "local" else [])


def strata_blocks(found: ProvinceYear) -> tuple[Block, ...]:
    return strata_table(found), *map(Text, moves_sentences(found, _MOVES_NAMED))


def summary_blocks(project: Project, found: ProvinceYear) -> tuple[Block, ...]:
    """The report's first page, under its key figures."""
    province = found.province
    picture = province_map(found, atlas_of(project.boundaries, project.cases), "cases")
    trend = total_trend_chart(found)
    title = _("Where the cases are, and the trend")
    findings = (trend_sentence(found), where_sentence(found), worse_sentence(found), so_far_sentence(found))
    steps = first_steps(found)
    return (
        *(Text(text, "finding") for text in findings if text),
        *warning_blocks(province_warnings(found)),
        SideBySide(title, picture, trend, f"{picture.note} {trend.note}".strip())
        if len(province.periods) > 1
        else picture,
        *([Text(_("What to do first"), "heading")] if steps else []),
        *(Text(step, "finding") for step in steps),
    )


def ranking_blocks(project: Project, progress: Progress) -> tuple[Block, ...]:
    """The larger areas come first, where the data have some."""
    found = fitted_year(project, progress)
    blocks: list[Block] = []
    for level in range(len(found.province.levels) - 1, 0, -1):
        if (count := len((larger := reported_year(project, level)).areas)) > 1:
            title = ngettext("The {count} larger area in {year}", "The {count} larger areas in {year}", count)
            blocks.append(replace(areas_table(larger, RANKED), title=title.format(count=count, year=larger.period)))
    if found.with_cases:
        note = " ".join((*([aims_note()] if found.province.basis == "local" else []), *province_notes(found)))
        blocks.append(replace(areas_table(found, RANKED, found.with_cases), note=note))
    return *blocks, *(Text(text) for text in [unranked_sentence(found)] if text)


def strata_section(project: Project, _progress: Progress) -> tuple[Block, ...]:
    found, atlas = reported_year(project), atlas_of(project.boundaries, project.cases)
    if "stratum" not in colourings(found.province):
        return ()
    picture = province_map(found, atlas, "stratum")
    return *strata_blocks(found), *([picture] if isinstance(picture, AreaMap) else [])


def profile_blocks(project: Project, progress: Progress) -> tuple[Block, ...]:
    """Half a page for each area that matters. Their fits were made with all the others, and are only looked up."""
    found = fitted_year(project, progress.part(0, 0.9))
    fitted = {fit.area for fit in area_fits(project).fitted}
    fits = {
        area.name: calibrate(replace(project.fit_inputs, area=area.name), progress.part(0.9, 1), compare=True)
        for area in found.described
        if area.name in fitted
    }
    shared, own = warnings_of_areas(list(fits.values()))
    shares_out = project.data.unclassified == "proportional"
    profiles = (
        area_profile(found, area, fits.get(area.name), own.get(area.name, []), shares_out) for area in found.described
    )
    return *warning_blocks(shared), *(block for profile in profiles for block in profile)


def quiet_blocks(project: Project, _progress: Progress) -> tuple[Block, ...]:
    return tuple(filter(None, [quiet_areas_table(reported_year(project))]))


def indicator_blocks(project: Project, _progress: Progress) -> tuple[Block, ...]:
    found = reported_year(project)
    table = areas_table(found, INDICATORS)
    note = _("Worked out from the reported figures, with no model. A dash means unknown.")
    return (replace(table, title=_("Indicators for each area in {year}").format(year=found.period), note=note),)


def gap_blocks(project: Project, progress: Progress) -> Sequence[Block]:
    """The areas that the fits and the map leave out."""
    skipped = skipped_sentences(area_fits(project, progress).skipped)
    return tuple(map(Text, (*skipped, *map_warnings(atlas_of(project.boundaries, project.cases)))))
