"""The findings of the Plan page and of a report's plan sections."""

from __future__ import annotations

from dataclasses import replace

from malaria_planner.app.findings.elimination import (
    Event,
    chance_chart,
    chance_limits,
    chance_sentence,
    chance_table,
    no_chances,
    yearly_chance_table,
)
from malaria_planner.app.findings.plan_terms import (
    effect_lines,
    settings_text,
    starting_point,
    timing_text,
    with_caveats,
)
from malaria_planner.app.findings.scenario_charts import comparison_chart, scenario_panels
from malaria_planner.app.findings.scenarios import (
    outcome_sentence,
    outcome_tables,
    plan_warnings,
    range_notes,
)
from malaria_planner.app.findings.target_answers import answer_blocks, trade_off_map
from malaria_planner.app.project import Project
from malaria_planner.app.project.scenario_edits import BUSINESS_AS_USUAL, aligned, scenarios_of
from malaria_planner.app.reports.exploring import baseline_of
from malaria_planner.app.tasks.baseline import Baseline
from malaria_planner.app.tasks.comparison import Compared, Comparison, applied_levers, chances, compare
from malaria_planner.app.tasks.targets import Search, TargetQuestion, mapped_levers, search, trade_off
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.io.document import Block, Column, Table, Text
from malaria_planner.models.planning.chance import CLEAR_YEARS
from malaria_planner.models.planning.scenario import Scenario, Target


def comparison_inputs(project: Project) -> object:
    """While this stays the same, so does the comparison."""
    return project.baseline_inputs, project.plan.horizon, project.plan.year_one, scenarios_of(project)


def comparison_of(project: Project, progress: Progress = SILENT) -> Comparison:
    base = baseline_of(project, progress.part(0, 0.3))
    scenarios = scenarios_of(aligned(project, base.first_year))
    return compare(base, scenarios, project.plan.horizon, progress.part(0.3, 1))


def search_of(project: Project, progress: Progress = SILENT) -> Search:
    return search(target_question(project, baseline_of(project, progress.part(0, 0.1))), progress.part(0.1, 1))


def search_inputs(project: Project) -> object:
    """While this stays the same, so does the search."""
    return project.baseline_inputs, project.plan.year_one, _wanted(project)


def target_question(project: Project, base: Baseline) -> TargetQuestion:
    return TargetQuestion(base, *_wanted(aligned(project, base.first_year)))


def _wanted(project: Project) -> tuple[Scenario, Target, int]:
    plan = project.plan
    scenario = next((s for s in scenarios_of(project) if s.name == plan.on_top_of), BUSINESS_AS_USUAL)
    target = plan.target
    if target.kind == "indigenous" and target.kind not in project.model.tallies:
        target = replace(target, kind="local")  # it was chosen for another model
    year = max(target.year or plan.horizon, CLEAR_YEARS if target.kind == "elimination" else 1)
    return Scenario(scenario.name, scenario.actions), target, year


def comparison_blocks(project: Project, progress: Progress = SILENT) -> tuple[Block, ...]:
    """The findings are the scenario that leaves the fewest local cases, and the one that leaves the most."""
    comparison = comparison_of(project, progress)
    usual, *rows = comparison.rows

    def burden(row: Compared) -> tuple[float, float]:
        return row.outlook.totals["local"].median, row.outlook.totals["local"].high

    # Nobody can buy an end to all imports, so that leads only where nothing else helps.
    helpful = [row for row in rows if burden(row) < burden(usual)]
    realistic = [row for row in helpful if row.outlook.totals["imported"].high > 0]
    leading = [min(realistic or helpful or [usual], key=burden)]
    if burden(worst := max(comparison.rows, key=burden)) > burden(usual):
        leading.append(worst)
    sentences = [
        Text(
            with_caveats(outcome_sentence(comparison, row), comparison.baseline, row.outlook.levers),
            "finding" if row in leading else "plain",
        )
        for row in (leading if usual in leading else [*leading, usual])
    ]
    ranges = (scenario_panels(comparison),) if rows and comparison.counts_people else ()
    return (
        *sentences,
        *plan_warnings(comparison),
        comparison_chart(comparison),
        *outcome_tables(comparison),
        *ranges,
        *range_notes(comparison),
        Text(starting_point(comparison.baseline), "note"),
    )


def elimination_blocks(project: Project, progress: Progress = SILENT) -> tuple[Block, ...]:
    """The findings are the scenario with the best chances, and business as usual."""
    comparison = comparison_of(project, progress.part(0, 0.4))
    found = chances(comparison, progress.part(0.4, 1))
    if reason := no_chances(comparison, found):
        return (Text(reason),)
    best = max(range(len(found)), key=lambda index: round(sum(filter(None, found[index].no_indigenous)), 2))
    sentences = []
    for index in dict.fromkeys((best, 0)):
        row = comparison.rows[index]
        sentence = chance_sentence(comparison, row, found[index])
        sentences.append(Text(with_caveats(sentence, comparison.baseline, row.outlook.levers), "finding"))
    event: Event = "no_local" if found[best].no_indigenous[-1] is None else "no_indigenous"
    return (
        *sentences,
        chance_chart(comparison, found, event),
        chance_table(comparison, found),
        yearly_chance_table(comparison, comparison.rows[best], found[best]),
        *chance_limits(comparison, found),
    )


def target_blocks(project: Project, progress: Progress = SILENT) -> tuple[Block, ...]:
    found = search_of(project, progress.part(0, 0.7))
    if found.as_it_is.met:
        return answer_blocks(found)
    picture: Block
    try:
        pair = mapped_levers(found, project.plan.mapped)
        picture = trade_off_map(trade_off(found.question, pair, progress.part(0.7, 1)))
    except PlannerError as error:
        picture = Text(str(error), "note")
    return *answer_blocks(found), picture


def scenario_blocks(project: Project, progress: Progress = SILENT) -> tuple[Block, ...]:
    """What each compared scenario is made of, and what its levers assume."""
    base = baseline_of(project, progress)
    scenarios = [scenario for scenario in scenarios_of(aligned(project, base.first_year)) if scenario.compared]
    levers = [(scenario.name, applied) for scenario in scenarios for applied in applied_levers(base, scenario.actions)]
    if not levers:
        return ()
    made_of = Table(
        _("What each scenario changes"),
        tuple(map(Column, (_("Scenario"), _("Settings"), _("When"), _("Effect on the model")))),
        tuple(
            (
                name,
                settings_text(applied, applied.lever.settings),
                timing_text(base, applied),
                "; ".join(effect_lines(base, applied)),
            )
            for name, applied in levers
        ),
    )
    assumed = Table(
        _("What each lever assumes"),
        (Column(_("Lever")), Column(_("Assumes"))),
        tuple({applied.lever.label: applied.lever.assumes for _name, applied in levers}.items()),
        with_caveats("", base, (applied for _name, applied in levers)),
    )
    return made_of, assumed
