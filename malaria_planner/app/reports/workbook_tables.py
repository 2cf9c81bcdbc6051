"""Tables that only the workbook has, as they are for working with rather than for reading."""

import contextlib

from malaria_planner.app.findings.fit_sentences import METHOD_NAMES
from malaria_planner.app.findings.plan_terms import measure_names, row_name
from malaria_planner.app.project import Project
from malaria_planner.app.reports.exploring import baseline_of
from malaria_planner.app.reports.plans import comparison_of
from malaria_planner.app.reports.sections import covers_all_areas
from malaria_planner.app.tasks.calibration import Calibration
from malaria_planner.app.tasks.comparison import Comparison
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.numbers import Band
from malaria_planner.io.document import Cell, Column, Format, Section, Table


def workbook_sections(project: Project) -> tuple[Section, ...]:
    if covers_all_areas(project):
        return ()
    sections, left_out = [], project.report.left_out
    # What fails here has already given its reason in the report's own section.
    with contextlib.suppress(PlannerError):
        if "fit" not in left_out and (fit := baseline_of(project).calibration):
            sections.append(Section(_("Values that plans start from"), (_fitted_values(fit),), "fitted-values"))
        if "scenarios" not in left_out:
            sections.append(Section(_("Yearly results"), (_yearly_results(comparison_of(project)),), "yearly-results"))
    return tuple(sections)


def _fitted_values(fit: Calibration) -> Table:
    model, estimate = fit.record.model, fit.estimate
    rows: list[tuple[Cell, ...]] = [(_("New local cases from each case"), _("Rc"), estimate.rc, None)]
    for name, band in estimate.parameters.items():
        parameter = model.parameter[name]
        shown = parameter.shown_as.shown
        value = Band(shown(band.median), *sorted((shown(band.low), shown(band.high))))
        rows.append((parameter.label, parameter.symbol, value, parameter.shown_as.unit))
    return Table(
        _("Fitted values that plans start from ({method})").format(method=METHOD_NAMES[fit.method]),
        (Column(_("Quantity")), Column(_("Symbol")), Column(_("Value"), Format.NUMBER), Column(_("Unit"))),
        tuple(rows),
        _("Low and high are the ends of the 90% range."),
    )


def _yearly_results(comparison: Comparison) -> Table:
    measures = measure_names(comparison.baseline.setup.model)
    counted = Format.CASES if comparison.counts_people else Format.NUMBER
    formats = {"rc": Format.DECIMAL, "per_1000": Format.DECIMAL}
    return Table(
        _("Results of each scenario, year by year"),
        (
            Column(_("Scenario")),
            Column(_("Year"), Format.YEAR),
            *(Column(name, formats.get(key, counted)) for key, name in measures.items()),
        ),
        tuple(
            (row_name(comparison, row), year, *(row.outlook.bands[key][index] for key in measures))
            for row in comparison.rows
            for index, year in enumerate(comparison.years)
        ),
        _("Medians. Low and high are the ends of the 90% range."),
    )
