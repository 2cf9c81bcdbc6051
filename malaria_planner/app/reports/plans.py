"""The findings of the Plan page and of a report's plan sections."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from malaria_planner.app.findings.cost_tables import best_buy_sentence, cost_tables, prices_table
from malaria_planner.app.findings.elimination import (
    Event,
    chance_chart,
    chance_limits,
    chance_sentence,
    chance_table,
    no_chances,
    yearly_chance_table,
)
from malaria_planner.app.findings.interventions import (
    change_text,
    effect_text,
    evidence_table,
    programme_note,
    programmes_table,
)
from malaria_planner.app.findings.plan_terms import (
    effect_lines,
    row_name,
    settings_text,
    starting_point,
    timing_text,
    with_caveats,
)
from malaria_planner.app.findings.scenario_charts import charted_measures, comparison_chart
from malaria_planner.app.findings.scenario_warnings import plan_warnings, range_notes, response_notes
from malaria_planner.app.findings.scenarios import last_year_table, outcome_sentence, outcome_tables
from malaria_planner.app.findings.stopping_danger import nothing_to_stop, stopping_blocks
from malaria_planner.app.findings.target_answers import answer_blocks, trade_off_map
from malaria_planner.app.project import Project
from malaria_planner.app.project.plan_settings import GivenRc
from malaria_planner.app.project.scenario_edits import BUSINESS_AS_USUAL, aligned, plans_by_programme, scenarios_of
from malaria_planner.app.reports.exploring import baseline_of
from malaria_planner.app.tasks.baseline import Baseline
from malaria_planner.app.tasks.comparison import Compared, Comparison, chances, compare
from malaria_planner.app.tasks.plan_costs import Costing, costings
from malaria_planner.app.tasks.plan_start import PlanStart, given_baseline
from malaria_planner.app.tasks.stopping import Stopping, danger_of_stopping
from malaria_planner.app.tasks.targets import Search, TargetQuestion, mapped_levers, search, trade_off
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.numbers import Band
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.io.document import Block, Column, Table, Text
from malaria_planner.models.interventions.costs import Prices
from malaria_planner.models.interventions.programme import Programme
from malaria_planner.models.planning.chance import CLEAR_YEARS
from malaria_planner.models.planning.scenario import Scenario, Target


def given_rc_of(project: Project) -> GivenRc | None:
    """Where it stands in for the area's fit."""
    given = None if project.preset_in_use else project.plan.given_rc.get(project.area)
    return given if given and given.is_complete else None


def may_give_rc(project: Project) -> bool:
    """Whether the area has had no local case lately, so that its data say little about transmission."""
    if project.preset_in_use or not (project.model.arrivals and plans_by_programme(project)):
        return False
    recent = project.cases.rows_of(project.area)[-CLEAR_YEARS:]
    return project.area in project.plan.given_rc or not any(
        row.local or (row.total and row.local is None) for row in recent
    )


def plan_baseline_inputs(project: Project) -> object:
    """While this stays the same, so does the plan's baseline."""
    return project.baseline_inputs, given_rc_of(project)


def plan_baseline_of(project: Project, progress: Progress = SILENT) -> Baseline:
    given = given_rc_of(project)
    return given_baseline(project.fit_inputs, given, progress) if given else baseline_of(project, progress)


def start_from(project: Project, base: Baseline) -> PlanStart:
    settings = project.programme
    programme = settings.general if project.preset_in_use else settings.of(project.area)
    return PlanStart(base, programme, settings.effects, plans_by_programme(project))


def start_of(project: Project, progress: Progress = SILENT) -> PlanStart:
    return start_from(project, plan_baseline_of(project, progress))


def start_inputs(project: Project) -> object:
    """While this stays the same, so does the start."""
    settings = project.programme
    return plan_baseline_inputs(project), settings.general, settings.of(project.area), settings.effects


def comparison_inputs(project: Project) -> object:
    """While this stays the same, so do the comparison and its costs."""
    plan = project.plan
    return start_inputs(project), project.programme.prices, plan.horizon, plan.year_one, scenarios_of(project)


def comparison_of(project: Project, progress: Progress = SILENT) -> Comparison:
    start = start_of(project, progress.part(0, 0.3))
    scenarios = scenarios_of(aligned(project, start.baseline.first_year))
    return compare(start, scenarios, project.plan.horizon, progress.part(0.3, 1))


class Priced(NamedTuple):
    comparison: Comparison
    costings: tuple[Costing, ...]
    prices: Prices


def priced_comparison_of(project: Project, progress: Progress = SILENT) -> Priced:
    comparison, prices = comparison_of(project, progress), project.programme.prices
    return Priced(comparison, costings(comparison, prices), prices)


def stopping_of(project: Project, progress: Progress = SILENT) -> Stopping | None:
    return danger_of_stopping(start_of(project, progress.part(0, 0.3)), progress.part(0.3, 1))


def search_of(project: Project, progress: Progress = SILENT) -> Search:
    return search(target_question(project, start_of(project, progress.part(0, 0.1))), progress.part(0.1, 1))


def search_inputs(project: Project) -> object:
    """While this stays the same, so does the search."""
    return start_inputs(project), project.programme.prices, project.plan.year_one, _wanted(project)


def target_question(project: Project, start: PlanStart) -> TargetQuestion:
    return TargetQuestion(start, *_wanted(aligned(project, start.baseline.first_year)), project.programme.prices)


def _wanted(project: Project) -> tuple[Scenario, Target, int]:
    plan = project.plan
    scenario = next((s for s in scenarios_of(project) if s.name == plan.on_top_of), BUSINESS_AS_USUAL)
    target = plan.target
    if target.kind == "indigenous" and target.kind not in project.model.tallies:
        target = replace(target, kind="local")  # it was chosen for another model
    year = max(target.year or plan.horizon, CLEAR_YEARS if target.kind == "elimination" else 1)
    return Scenario(scenario.name, scenario.actions_in(project.area)), target, year


def leading_row(comparison: Comparison) -> Compared:
    """The scenario that averts most local cases, if possible one that the programme can carry out itself."""
    usual, *rows = comparison.rows

    def rank(row: Compared) -> tuple[bool, bool, float]:
        # Nobody can buy an end to all imports, so that leads only where nothing else helps.
        leaves_imports = row.outlook.running_totals["imported"][-1].high > 0
        return comparison.is_own_doing(row), leaves_imports, _averted(comparison, row)

    return max((row for row in rows if _averted(comparison, row) > 0), key=rank, default=usual)


def _averted(comparison: Comparison, row: Compared) -> float:
    return Band.of(comparison.averted(row, "local", years=comparison.near_years)).median


def comparison_blocks(project: Project, progress: Progress = SILENT) -> tuple[Block, ...]:
    """The findings are the leading scenario, and the one that leaves the most local cases."""
    comparison, costs, prices = priced_comparison_of(project, progress)
    usual, best = comparison.rows[0], leading_row(comparison)
    worst = min(comparison.rows, key=lambda row: _averted(comparison, row))
    leading = [best, worst] if _averted(comparison, worst) < 0 else [best]
    sentences = [
        Text(outcome_sentence(comparison, row), "finding" if row in leading else "plain")
        for row in (leading if usual in leading else [*leading, usual])
    ]
    return (
        *sentences,
        *([Text(buy)] if (buy := best_buy_sentence(comparison, costs, prices)) else ()),
        *plan_warnings(comparison),
        comparison_chart(comparison, next(iter(charted_measures(comparison))), best.scenario.name),
        outcome_tables(comparison)[0],
        *response_notes(comparison),
        *(cost_tables(comparison, costs, prices)[:1] if comparison.counts_people else ()),
        *([programme_note(comparison.start)] if comparison.is_priced else ()),
        Text(starting_point(comparison.baseline), "note"),
    )


def comparison_details(project: Project, progress: Progress = SILENT) -> tuple[Block, ...]:
    """The last year of the plan, and the costs by intervention."""
    comparison, costs, prices = priced_comparison_of(project, progress)
    if not comparison.counts_people:
        return ()
    return last_year_table(comparison), *range_notes(comparison), *cost_tables(comparison, costs, prices)[1:]


def stopping_topic(project: Project, progress: Progress = SILENT) -> tuple[Block, ...]:
    return stopping_section(project, progress) or (nothing_to_stop(start_of(project)),)


def stopping_section(project: Project, progress: Progress = SILENT) -> tuple[Block, ...]:
    found = stopping_of(project, progress)
    return stopping_blocks(found) if found else ()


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
    # Where even many interventions together fall short, a map of two has nothing to show.
    if found.as_it_is.met or (found.combined and not (found.is_cheapest or found.reaching)):
        return answer_blocks(found)
    picture: Block
    try:
        pair = mapped_levers(found, project.plan.mapped)
        picture = trade_off_map(trade_off(found.question, pair, progress.part(0.7, 1)))
    except PlannerError as error:
        picture = Text(str(error), "note")
    return *answer_blocks(found), picture


def scenario_blocks(project: Project, progress: Progress = SILENT) -> tuple[Block, ...]:
    """Today's programme, what each compared scenario is made of, and what its effects and prices rest on."""
    comparison = comparison_of(project, progress)
    start, base, levers = comparison.start, comparison.baseline, comparison.levers
    if not levers:
        return comparison_details(project)
    made_of = Table(
        _("What each scenario changes"),
        tuple(map(Column, (_("Scenario"), _("Change"), _("When"), _("Effect")))),
        tuple(
            (
                row_name(comparison, row),
                change_text(start, applied) or settings_text(applied, applied.lever.settings),
                timing_text(base, applied),
                effect_text(start, applied) if applied.lever.intervention else "; ".join(effect_lines(base, applied)),
            )
            for row in comparison.rows
            for applied in row.outlook.levers
        ),
        with_caveats("", base, levers),
    )
    others = {applied.lever.label: applied.lever.assumes for applied in levers if not applied.lever.intervention}
    assumed = Table(_("What each lever assumes"), (Column(_("Lever")), Column(_("Assumes"))), tuple(others.items()))
    return (
        made_of,
        *([assumed] if others else ()),
        *comparison_details(project),
        *(_programme_blocks(comparison, project) if comparison.is_priced else ()),
    )


def _programme_blocks(comparison: Comparison, project: Project) -> tuple[Block, ...]:
    start, prices = comparison.start, project.programme.prices
    used = list(dict.fromkeys(filter(None, map(start.intervention, comparison.levers))))
    paid = [name for costing in costings(comparison, prices) for name, cost in costing.items.items() if cost]
    today = programmes_table({start.baseline.label: start.programme}, start.situation.effects.interventions.values())
    return (
        *([today] if start.programme != Programme() else ()),
        *([evidence_table(used, start.effects)] if used else ()),
        prices_table(start.model, prices, paid),
    )
