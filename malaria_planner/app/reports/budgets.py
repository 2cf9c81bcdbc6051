"""Which of a budget's findings make the page's tabs, the report's section and the Excel work plan."""

from pathlib import Path

from malaria_planner.app.findings import budget_cautions as cautions
from malaria_planner.app.findings import budget_summary as summary
from malaria_planner.app.findings import budget_tables as tables
from malaria_planner.app.findings.budget_charts import budget_curve, package_map
from malaria_planner.app.findings.budget_terms import in_money, period
from malaria_planner.app.project import Project
from malaria_planner.app.project.budget_settings import BudgetSettings
from malaria_planner.app.project.scenario_edits import with_added
from malaria_planner.app.tasks.atlas import Atlas, atlas_of
from malaria_planner.app.tasks.budget import Budget, budget
from malaria_planner.app.tasks.budget_options import buyable
from malaria_planner.app.tasks.budget_scenario import scenario_of
from malaria_planner.app.tasks.levels import own_areas
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.io.atomic import write_file
from malaria_planner.io.document import Block, Document, Section, Text
from malaria_planner.models.interventions.standard import SPRAYING, interventions_of


def atlas_for(project: Project) -> Atlas:
    return atlas_of(project.boundaries, project.cases)


def opening_blocks(found: Budget) -> tuple[Block, ...]:
    return summary.key_figures(found), summary.headline(found), *cautions.urgent_warnings(found)


def amount_blocks(found: Budget) -> tuple[Text, ...]:
    return (Text(" ".join([*summary.other_amounts(found), summary.target_text(found)])),)


def area_blocks(found: Budget) -> tuple[Block, ...]:
    return *cautions.other_warnings(found), tables.areas_table(found), *tables.unfitted_table(found)


def buying_blocks(found: Budget) -> tuple[Block, ...]:
    return tables.totals_table(found), tables.work_plan_table(found)


def sureness_blocks(found: Budget) -> tuple[Block, ...]:
    return (
        summary.sureness_text(found),
        *cautions.risk_warning(found),
        *tables.risk_table(found),
        *tables.close_calls_table(found),
        *cautions.method_notes(found),
    )


def _map_of_several(found: Budget, atlas: Atlas) -> list[Block]:
    return [package_map(found, atlas)] if len(found.areas) > 1 else []


def budget_blocks(found: Budget, atlas: Atlas) -> tuple[Block, ...]:
    return (
        *opening_blocks(found),
        *_map_of_several(found, atlas),
        tables.rules_table(found),
        *amount_blocks(found),
        budget_curve(found),
        tables.totals_table(found),
        *area_blocks(found),
        *sureness_blocks(found),
    )


def budget_section(project: Project, progress: Progress = SILENT) -> tuple[Block, ...]:
    """The answer in short. The annex has the rest."""
    if not (found := _of_report(project, progress)):
        return ()
    return (
        *opening_blocks(found),
        *cautions.rise_note(found),
        *cautions.risk_warning(found),
        *_map_of_several(found, atlas_for(project)),
        tables.totals_table(found),
        tables.rules_table(found),
        *amount_blocks(found),
    )


def budget_annex(project: Project, progress: Progress = SILENT) -> tuple[Block, ...]:
    if not (found := _of_report(project, progress)):
        return ()
    said = (*cautions.rise_note(found), *cautions.risk_warning(found))
    detail = (block for block in sureness_blocks(found) if block not in said)
    return budget_curve(found), *area_blocks(found), *detail


def only_area_budget_section(project: Project, progress: Progress = SILENT) -> tuple[Block, ...]:
    """For data of one area, which have no province report. It waits until the user has set up a budget."""
    is_wanted = len(project.cases.areas) == 1 and project.budget != BudgetSettings()
    if not is_wanted or not (found := _of_report(project, progress)):
        return ()
    notes = (note for note in cautions.method_notes(found) if note not in cautions.rise_note(found))
    return *budget_section(project), budget_curve(found), *notes


def waits_for_programme(project: Project) -> bool:
    """A plan that rests on a guess of today's spraying would mislead, so the user must ask for it."""
    is_known = all(project.programme.of(area).knows_spraying for area in own_areas(project.cases))
    return SPRAYING.name in interventions_of(project.model) and not is_known and not project.budget.on_a_guess


def _of_report(project: Project, progress: Progress) -> Budget | None:
    if waits_for_programme(project) or not buyable(project.model, project.programme):
        return None
    return budget(project.budget_inputs, progress)


def affordable_budget(project: Project, progress: Progress = SILENT) -> Budget:
    found = budget(project.budget_inputs, progress)
    if found.shortfall:
        raise PlannerError(summary.shortfall_text(found))
    return found


def with_budget_scenario(project: Project, found: Budget) -> Project:
    name = _("Budget of {amount}").format(amount=in_money(found, found.amount))
    return with_added(project, scenario_of(found, name))


def export_work_plan(project: Project, path: Path, progress: Progress = SILENT) -> None:
    from malaria_planner.io.reports.excel import excel_report

    if path.suffix.lower() != ".xlsx":
        raise PlannerError(_("{file} must end in .xlsx: the work plan is an Excel workbook.").format(file=path.name))
    found = affordable_budget(project, progress.part(0, 0.9))
    if found.settings.aim == "free":
        about = _("The most areas free of indigenous cases, for {amount} a year")
    else:
        about = _("The fewest local cases, for {amount} a year")
    document = Document(
        _("Malaria work plan, {period}").format(period=period(found)),
        about.format(amount=in_money(found, found.amount)),
        (*opening_blocks(found), *cautions.risk_warning(found)),
        (
            Section(_("The plan"), (tables.work_plan_table(found), tables.totals_table(found), *area_blocks(found))),
            Section(_("Other plans"), (*amount_blocks(found), tables.rules_table(found), budget_curve(found))),
            Section(_("How sure it is"), sureness_blocks(found)),
        ),
        project.report.author.strip(),
        project.report.organisation.strip(),
    )
    write_file(path, excel_report(document, progress.part(0.9, 1)))
