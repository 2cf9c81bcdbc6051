"""The sections that a report can have, in order, and where each gets its findings."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeAlias

from malaria_planner.app.findings.live_run import changes_table, exploration_blocks
from malaria_planner.app.findings.parameters import assumption_blocks, climate_table
from malaria_planner.app.findings.reported_cases import data_blocks, has_cases, indicators_table
from malaria_planner.app.project import Project
from malaria_planner.app.reports.background import (
    about_blocks,
    areas_limit_blocks,
    areas_method_blocks,
    limit_blocks,
    method_blocks,
    preset_blocks,
)
from malaria_planner.app.reports.budgets import budget_annex, budget_section, only_area_budget_section
from malaria_planner.app.reports.calibration import backtest_blocks, calibration_blocks, robustness_blocks
from malaria_planner.app.reports.exploring import (
    arrivals_topic,
    baseline_of,
    climate_topic,
    exploration_of,
    long_run_topic,
    sensitivity_topic,
    structure_topic,
    sweep_topic,
    trial_of,
)
from malaria_planner.app.reports.import_origins import area_origins_section, origins_annex, origins_section
from malaria_planner.app.reports.plans import (
    comparison_blocks,
    elimination_blocks,
    scenario_blocks,
    stopping_section,
    target_blocks,
)
from malaria_planner.app.reports.province_annex import areas_data_blocks, assumed_blocks, fit_table_blocks
from malaria_planner.app.reports.province_overview import (
    indicator_blocks,
    profile_blocks,
    quiet_blocks,
    ranking_blocks,
    strata_section,
)
from malaria_planner.app.reports.province_plans import province_plans_section
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.progress import Progress
from malaria_planner.io.document import Block, Chart, Table, Text

Blocks: TypeAlias = tuple[Block, ...]


@dataclass(frozen=True)
class Part:
    """`key` is what the project file and the command line call it. `effort` is its share of the progress bar."""

    key: str
    title: str
    blocks: Callable[[Project, Progress], Blocks]
    effort: float = 0.1
    needs_data: bool = False
    in_annex: bool = False


def covers_all_areas(project: Project) -> bool:
    return project.report.scope == "all areas" and len(project.cases.areas) > 1


def parts_of(project: Project) -> tuple[Part, ...]:
    """Those on offer, whether or not the user left them out."""
    if covers_all_areas(project):
        return _ALL_AREAS
    return tuple(part for part in _ONE_AREA if not (part.needs_data and project.preset_in_use))


def chosen_parts(project: Project) -> list[Part]:
    """Those in the report, with the annex last."""
    settings = project.report
    parts = (part for part in parts_of(project) if part.key not in settings.left_out)
    return sorted((part for part in parts if settings.annex or not part.in_annex), key=lambda part: part.in_annex)


def _data(project: Project, _progress: Progress) -> Blocks:
    if project.preset_in_use:
        return preset_blocks(project)
    inputs = project.cases, project.area, project.data
    indicators = indicators_table(*inputs)
    found = (block for block in data_blocks(*inputs) if block != indicators)
    return tuple(block for block in found if not isinstance(block, Chart) or has_cases(block))


def _indicators(project: Project, _progress: Progress) -> Blocks:
    table = indicators_table(project.cases, project.area, project.data)
    if len(table.columns) == 1:
        raise PlannerError(_("The indicators need the population at risk, or both local and imported cases."))
    return (table,)


def _compartments(project: Project, progress: Progress) -> Blocks:
    opening = _(
        "The model sorts everyone into classes, called compartments. This is one run with the central values held "
        "still, so it has no range and can differ from the middle of the scenarios' ranges."
    )
    # The headline is left to the sections that give Rc with its range, unless the user's changes have moved it.
    exploration = exploration_of(project, progress)
    found = exploration_blocks(exploration)
    if not exploration.trial.changes:
        found = tuple(block for block in found if not (isinstance(block, Text) and block.tone == "finding"))
    return Text(opening), *found


def _assumptions(project: Project, progress: Progress) -> Blocks:
    asked = trial_of(project, progress)
    changed: tuple[Table, ...] = ()
    if asked.changes:
        note = _(
            "These apply to the run of all compartments and to the analysis. The fit and the scenarios do not use them."
        )
        changed = (replace(changes_table(asked), title=_("Values changed by the user"), note=note),)
    return (
        *assumption_blocks(baseline_of(project)),
        *climate_table(project.model, project.baseline_inputs.months),
        *changed,
    )


def _analysis(project: Project, progress: Progress) -> Blocks:
    topics = [
        (_("The long run"), long_run_topic),
        (_("Which values matter most"), sensitivity_topic),
        (_("The imports that would explain the cases"), arrivals_topic),
        (_("Climate"), climate_topic),
    ]
    if project.basis in project.analysis.sweeps:
        topics.append((_("A range of values"), sweep_topic))
    blocks: list[Block] = []
    for index, (title, topic) in enumerate(topics):
        if found := topic(project, progress.part(index / len(topics), (index + 1) / len(topics))):
            blocks += [Text(title, "heading"), *found]
    return tuple(blocks)


_DATA, _INDICATORS, _ASSUMPTIONS = _("The data"), _("Indicators by year"), _("Assumptions")
_LIMITS, _METHOD, _ABOUT = _("Limits"), _("The method in brief"), _("About this report")
_ORIGINS, _BUDGET = _("Where the imports come from"), _("The budget")

_ONE_AREA = (
    Part("data", _DATA, _data, in_annex=True),
    Part("indicators", _INDICATORS, _indicators, needs_data=True, in_annex=True),
    Part("fit", _("The fit"), calibration_blocks, 1, needs_data=True, in_annex=True),
    Part("record", _("Record on past years"), backtest_blocks, 2, needs_data=True, in_annex=True),
    Part("origins", _ORIGINS, area_origins_section, needs_data=True, in_annex=True),
    Part("scenarios", _("Scenarios"), comparison_blocks, 2),
    Part("stopping", _("If vector control stops"), stopping_section, in_annex=True),
    Part("interventions", _("The scenarios in detail"), scenario_blocks, in_annex=True),
    Part("elimination", _("Chance of elimination"), elimination_blocks, 2, in_annex=True),
    Part("target", _("What it would take"), target_blocks, 4),
    Part("budget", _BUDGET, only_area_budget_section, 1, needs_data=True),
    Part("compartments", _("All compartments"), _compartments, in_annex=True),
    Part("assumptions", _ASSUMPTIONS, _assumptions, in_annex=True),
    Part("robustness", _("If the assumptions are wrong"), robustness_blocks, 5, needs_data=True, in_annex=True),
    Part("limits", _LIMITS, limit_blocks),
    Part("method", _METHOD, method_blocks, in_annex=True),
    Part("analysis", _("Analysis of the model"), _analysis, 1, in_annex=True),
    Part("equations", _("Equations"), structure_topic, in_annex=True),
    Part("about", _ABOUT, about_blocks),
)
_ALL_AREAS = (
    Part("ranking", _("Ranking of the areas"), ranking_blocks, 6),
    Part("strata", _("Strata"), strata_section),
    Part("areas", _("The areas that matter most"), profile_blocks, 1),
    Part("quiet", _("The quiet areas"), quiet_blocks),
    Part("origins", _ORIGINS, origins_section, 0.5),
    Part("scenarios", _("Scenarios for chosen areas"), province_plans_section, 1),
    Part("budget", _BUDGET, budget_section, 4),
    Part("sources", _("Sources of imports, and flows between areas"), origins_annex, in_annex=True),
    Part("packages", _("The budget, area by area"), budget_annex, in_annex=True),
    Part("data", _DATA, areas_data_blocks, in_annex=True),
    Part("indicators", _("Indicators"), indicator_blocks, in_annex=True),
    Part("fit", _("The fits"), fit_table_blocks, in_annex=True),
    Part("assumptions", _ASSUMPTIONS, assumed_blocks, in_annex=True),
    Part("limits", _LIMITS, areas_limit_blocks),
    Part("method", _METHOD, areas_method_blocks, in_annex=True),
    Part("about", _ABOUT, about_blocks),
)
SECTION_KEYS = tuple(dict.fromkeys(part.key for part in (*_ONE_AREA, *_ALL_AREAS)))
