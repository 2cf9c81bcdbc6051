"""The sections that a report can have, in order, and where each gets its findings."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeAlias

from malaria_planner.app.analysis import explored
from malaria_planner.app.assumptions import assumption_blocks, climate_table
from malaria_planner.app.baseline import baseline
from malaria_planner.app.calibration.findings import calibration_blocks
from malaria_planner.app.calibration.past_years import backtest_blocks
from malaria_planner.app.calibration.robustness import robustness_blocks
from malaria_planner.app.data import findings as data
from malaria_planner.app.explore.findings import changes_table, exploration_blocks
from malaria_planner.app.explore.run import explore, question
from malaria_planner.app.plan import findings as plan
from malaria_planner.app.project import Project
from malaria_planner.app.report import areas, background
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


def covers_all_areas(project: Project) -> bool:
    return project.report.scope == "all areas" and len(project.cases.areas) > 1


def parts_of(project: Project) -> tuple[Part, ...]:
    """Those on offer, whether or not the user left them out."""
    if covers_all_areas(project):
        return _ALL_AREAS
    return tuple(part for part in _ONE_AREA if not (part.needs_data and project.preset_in_use))


def _data(project: Project, _progress: Progress) -> Blocks:
    if project.preset_in_use:
        return background.preset_blocks(project)
    inputs = project.cases, project.area, project.data
    indicators = data.indicators_table(*inputs)
    found = (block for block in data.data_blocks(*inputs) if block != indicators)
    return tuple(block for block in found if not isinstance(block, Chart) or areas.has_cases(block))


def _indicators(project: Project, _progress: Progress) -> Blocks:
    table = data.indicators_table(project.cases, project.area, project.data)
    if len(table.columns) == 1:
        raise PlannerError(_("The indicators need the population at risk, or both local and imported cases."))
    return (table,)


def _scenarios(project: Project, progress: Progress) -> Blocks:
    compared, made_of = plan.comparison_blocks(project, progress), plan.scenario_blocks(project)
    return (*compared, Text(_("What is in each scenario"), "heading"), *made_of) if made_of else compared


def _compartments(project: Project, progress: Progress) -> Blocks:
    opening = _(
        "The model sorts everyone into classes, called compartments. This is one run with the central values held "
        "still, so it has no range and can differ from the middle of the scenarios' ranges."
    )
    # The headline is left to the sections that give Rc with its range, unless the user's changes have moved it.
    exploration = explore(project, progress)
    found = exploration_blocks(exploration)
    if not exploration.question.changes:
        found = tuple(block for block in found if not (isinstance(block, Text) and block.tone == "finding"))
    return Text(opening), *found


def _assumptions(project: Project, progress: Progress) -> Blocks:
    asked = question(project, progress)
    changed: tuple[Table, ...] = ()
    if asked.changes:
        note = _(
            "These apply to the run of all compartments and to the analysis. The fit and the scenarios do not use them."
        )
        changed = (replace(changes_table(asked), title=_("Values changed by the user"), note=note),)
    return *assumption_blocks(baseline(project)), *climate_table(project), *changed


def _analysis(project: Project, progress: Progress) -> Blocks:
    topics = [
        (_("The long run"), explored.long_run),
        (_("Which values matter most"), explored.sensitivity),
        (_("The imports that would explain the cases"), explored.imports),
        (_("Climate"), explored.climate),
    ]
    if project.basis in project.analysis.sweeps:
        topics.append((_("A range of values"), explored.sweep))
    blocks: list[Block] = []
    for index, (title, topic) in enumerate(topics):
        if found := topic(project, progress.part(index / len(topics), (index + 1) / len(topics))):
            blocks += [Text(title, "heading"), *found]
    return tuple(blocks)


_DATA, _INDICATORS, _ASSUMPTIONS = _("The data"), _("Indicators by year"), _("Assumptions")
_LIMITS, _METHOD, _ABOUT = _("Limits"), _("The method in brief"), _("About this report")

_ONE_AREA = (
    Part("data", _DATA, _data),
    Part("indicators", _INDICATORS, _indicators, needs_data=True),
    Part("fit", _("The fit"), calibration_blocks, 1, needs_data=True),
    Part("record", _("Record on past years"), backtest_blocks, 2, needs_data=True),
    Part("scenarios", _("Scenarios"), _scenarios, 2),
    Part("elimination", _("Chance of elimination"), plan.elimination_blocks, 2),
    Part("target", _("What it would take"), plan.target_blocks, 4),
    Part("compartments", _("All compartments"), _compartments),
    Part("assumptions", _ASSUMPTIONS, _assumptions),
    Part("robustness", _("If the assumptions are wrong"), robustness_blocks, 5, needs_data=True),
    Part("limits", _LIMITS, background.limit_blocks),
    Part("method", _METHOD, background.method_blocks),
    Part("analysis", _("Analysis of the model"), _analysis, 1),
    Part("equations", _("Equations"), explored.structure),
    Part("about", _ABOUT, background.about_blocks),
)
_ALL_AREAS = (
    Part("ranking", _("Ranking of the areas"), areas.ranking_blocks, 6),
    Part("areas", _("Area by area"), areas.each_area_blocks, 6),
    Part("data", _DATA, areas.data_blocks),
    Part("indicators", _("Indicators"), areas.indicator_blocks),
    Part("assumptions", _ASSUMPTIONS, areas.assumed_blocks),
    Part("limits", _LIMITS, background.areas_limit_blocks),
    Part("method", _METHOD, background.areas_method_blocks),
    Part("about", _ABOUT, background.about_blocks),
)
SECTION_KEYS = tuple(dict.fromkeys(part.key for part in (*_ONE_AREA, *_ALL_AREAS)))
