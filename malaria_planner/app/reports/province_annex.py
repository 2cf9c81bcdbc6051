"""The sections of the province report's annex."""

import math
from dataclasses import replace

from malaria_planner.app.findings.area_fits import area_fits_blocks
from malaria_planner.app.findings.data_checks import problem_blocks
from malaria_planner.app.findings.parameters import assumption_blocks
from malaria_planner.app.findings.reported_cases import has_cases, reported_cases_chart
from malaria_planner.app.project import Project
from malaria_planner.app.reports.exploring import baseline_of
from malaria_planner.app.reports.province_overview import area_fits
from malaria_planner.app.tasks.calibration import calibrate
from malaria_planner.base.language import _, ngettext
from malaria_planner.base.progress import Progress
from malaria_planner.io.document import Block, Format, Panels, Table
from malaria_planner.io.reports.captions import continued
from malaria_planner.models.steady import fitting_of

_PANELS_A_FIGURE = 6
_MOST_AREAS_DRAWN = 36


def areas_data_blocks(project: Project, _progress: Progress) -> tuple[Block, ...]:
    cases = project.cases
    charts = [replace(reported_cases_chart(cases, area, project.data), title=area, note="") for area in cases.areas]
    charts = [chart for chart in charts if has_cases(chart)]
    note = _("Each panel has its own scale.")
    if len(charts) > _MOST_AREAS_DRAWN:
        charts.sort(key=lambda chart: -sum(y for series in chart.series for y in series.y if math.isfinite(y)))
        drawn = ngettext(
            "The area with the most cases is drawn.",
            "The {count} areas with the most cases are drawn.",
            _MOST_AREAS_DRAWN,
        )
        note += " " + drawn.format(count=_MOST_AREAS_DRAWN)
        del charts[_MOST_AREAS_DRAWN:]
    title = _("Reported cases by area")
    figures = (
        Panels(continued(title) if start else title, tuple(charts[start : start + _PANELS_A_FIGURE]), note)
        for start in range(0, len(charts), _PANELS_A_FIGURE)
    )
    return *figures, *problem_blocks(cases, None, project.data)


def fit_table_blocks(project: Project, progress: Progress) -> tuple[Block, ...]:
    found = area_fits(project, progress)
    return area_fits_blocks(replace(found, skipped=())) if found.fitted else ()


def assumed_blocks(project: Project, progress: Progress) -> tuple[Block, ...]:
    """What all areas share, taken from any one of them."""
    fitted = area_fits(project, progress).fitted
    if not fitted:
        return ()
    one = replace(project, area=fitted[0].area)
    base, fit = baseline_of(one), calibrate(one.fit_inputs)
    # The death rate is fitted wherever deaths are known, whether or not they are in this area.
    by_area = {*fit.fitted, *fit.from_data, fitting_of(project.model).death_rate} - project.assumed.keys()
    own = [name in by_area for name in base.setup.parameters]

    def shared(table: Table) -> Table:
        value = [column.format for column in table.columns].index(Format.NUMBER)
        rows = (
            (*row[:value], _("by area"), *row[value + 1 :]) if differs else row
            for row, differs in zip(table.rows, own, strict=True)
        )
        return replace(table, title=_("Parameters"), rows=tuple(rows))

    return tuple(shared(block) if isinstance(block, Table) else block for block in assumption_blocks(base))
