"""The sections of a report on all areas."""

import math
from dataclasses import replace

from malaria_planner.app.findings.area_ranking import area_ranking_blocks, skipped_blocks
from malaria_planner.app.findings.data_checks import problem_blocks
from malaria_planner.app.findings.fit_results import fit_headlines, fitted_cases_chart, rc_chart
from malaria_planner.app.findings.fit_warnings import fit_warnings
from malaria_planner.app.findings.parameters import assumption_blocks
from malaria_planner.app.findings.quantities import warning_blocks
from malaria_planner.app.findings.reported_cases import indicators_table, reported_cases_chart
from malaria_planner.app.project import Project
from malaria_planner.app.project.inputs import FitInputs
from malaria_planner.app.reports.exploring import baseline_of
from malaria_planner.app.tasks.all_areas import AreaSummary, Skipped, each_area, fit_all_areas
from malaria_planner.app.tasks.calibration import calibrate
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.progress import Progress
from malaria_planner.io.document import Block, Cell, Chart, Column, Panels, Table, Text
from malaria_planner.io.reports.captions import continued
from malaria_planner.models.steady import fitting_of

_PANELS_A_FIGURE = 6
_MOST_AREAS_DRAWN = 36
_MOST_AREAS_WITH_FITS = 15


def has_cases(chart: Chart) -> bool:
    """Whether a chart of reported cases would show anything."""
    return any(y > 0 for series in chart.series for y in series.y)


def ranked(project: Project, progress: Progress) -> list[AreaSummary]:
    return sorted(fit_all_areas(project.fit_inputs, progress).fitted, key=lambda area: -area.rc.median)


def ranking_blocks(project: Project, progress: Progress) -> tuple[Block, ...]:
    """The table leads, as the first findings have just been read. Areas left out are listed once for each reason."""
    found = fit_all_areas(project.fit_inputs, progress)
    blocks = sorted(area_ranking_blocks(replace(found, skipped=())), key=lambda block: not isinstance(block, Table))
    names: dict[str, list[str]] = {}
    for area in found.skipped:
        names.setdefault(area.reason, []).append(area.area)
    skipped = [Skipped("; ".join(areas), reason) for reason, areas in names.items()]
    return *blocks, *skipped_blocks(skipped, _("Areas that could not be fitted"))


def each_area_blocks(project: Project, progress: Progress) -> tuple[Block, ...]:
    def describe(one: FitInputs, part: Progress) -> tuple[str, tuple[Block, ...]]:
        fit = calibrate(one, part, compare=True)
        sentences = [text.text for text in fit_headlines(fit) if text.tone == "finding"]
        blocks: list[Block] = [Text(one.area, "heading"), Text(" ".join(sentences)), *warning_blocks(fit_warnings(fit))]
        if fit.yearly and len(order) <= _MOST_AREAS_WITH_FITS:
            cases, rc = fitted_cases_chart(fit), rc_chart(fit, fit.yearly)
            pair = (
                replace(cases, title=_("Local cases")),
                replace(rc, title=_("Transmission"), y=replace(rc.y, label=_("Rc"))),
            )
            blocks.append(Panels(cases.title, pair, _("Shaded bands are 90% ranges.")))
        return one.area, tuple(blocks)

    order = ranked(project, progress.part(0, 0.5))
    described = dict(each_area(project.fit_inputs, describe, progress.part(0.5, 1))[0])
    return tuple(block for area in order for block in described[area.area])


def areas_data_blocks(project: Project, _progress: Progress) -> tuple[Block, ...]:
    cases = project.cases
    charts = [replace(reported_cases_chart(cases, area, project.data), title=area, note="") for area in cases.areas]
    charts = [chart for chart in charts if has_cases(chart)]
    note = _("Each panel has its own scale.")
    if len(charts) > _MOST_AREAS_DRAWN:
        charts.sort(key=lambda chart: -sum(y for series in chart.series for y in series.y if math.isfinite(y)))
        note += " " + _("The {count} areas with the most cases are drawn.").format(count=_MOST_AREAS_DRAWN)
        del charts[_MOST_AREAS_DRAWN:]
    title = _("Reported cases by area")
    figures = (
        Panels(continued(title) if start else title, tuple(charts[start : start + _PANELS_A_FIGURE]), note)
        for start in range(0, len(charts), _PANELS_A_FIGURE)
    )
    return *figures, *problem_blocks(cases, None, project.data)


def indicator_blocks(project: Project, _progress: Progress) -> tuple[Block, ...]:
    latest: dict[str, dict[Column, Cell]] = {}
    for area in project.cases.areas:
        table = indicators_table(project.cases, area, project.data)
        if rows := [row for row in table.rows if any(cell is not None for cell in row[1:])]:
            latest[area] = dict(zip(table.columns, rows[-1], strict=True))
    if not latest:
        raise PlannerError(_("The data give no indicator for any area. They need cases and the population at risk."))
    columns = tuple(dict.fromkeys(column for row in sorted(latest.values(), key=len, reverse=True) for column in row))
    body = tuple((area, *map(row.get, columns)) for area, row in latest.items())
    note = _("Worked out from the reported figures, with no model. A dash means unknown.")
    return (Table(_("Indicators for each area's latest year"), (Column(_("Area")), *columns), body, note),)


def assumed_blocks(project: Project, progress: Progress) -> tuple[Block, ...]:
    """What all areas share, taken from any one of them."""
    fitted = fit_all_areas(project.fit_inputs, progress).fitted
    if not fitted:
        return ()
    one = replace(project, area=fitted[0].area)
    base, fit = baseline_of(one), calibrate(one.fit_inputs)
    # The death rate is fitted wherever deaths are known, whether or not they are in this area.
    by_area = {*fit.fitted, *fit.from_data, fitting_of(project.model).death_rate} - project.assumed.keys()
    own = [name in by_area for name in base.setup.parameters]

    def shared(table: Table) -> Table:
        value = [column.heading for column in table.columns].index(_("Value"))
        rows = (
            (*row[:value], _("by area"), *row[value + 1 :]) if differs else row
            for row, differs in zip(table.rows, own, strict=True)
        )
        return replace(table, title=_("Parameters"), rows=tuple(rows))

    return tuple(shared(block) if isinstance(block, Table) else block for block in assumption_blocks(base))
