"""What the first page says of the plan for a real area. It uses measured interventions only."""

from dataclasses import dataclass, replace

from malaria_planner.app.findings.elimination import chance_text
from malaria_planner.app.findings.interventions import (
    money,
    spraying_request,
    targeting_note,
    treatment_request,
    vector_guesses,
)
from malaria_planner.app.findings.plan_terms import year_name
from malaria_planner.app.findings.scenario_charts import comparison_chart
from malaria_planner.app.findings.scenarios import cases_figure, change_figure, outcome_sentence, usual_sentence
from malaria_planner.app.findings.stopping_danger import stopping_sentence, unknown_danger
from malaria_planner.app.project import Project
from malaria_planner.app.project.scenario_edits import ready_scenarios
from malaria_planner.app.reports.plans import comparison_of, leading_row, stopping_of
from malaria_planner.app.tasks.comparison import MOST_NEAR_YEARS, Comparison, chances, compare
from malaria_planner.app.tasks.plan_costs import costings
from malaria_planner.base.language import _, quoted
from malaria_planner.base.progress import Progress
from malaria_planner.io.document import Chart, KeyFigure, Text
from malaria_planner.models.interventions.costs import Prices


@dataclass(frozen=True)
class PlanSummary:
    figures: tuple[KeyFigure, ...]
    findings: tuple[str, ...]  # what the programme can do, then the danger of stopping
    elimination: str
    warnings: tuple[Text, ...]
    chart: Chart


def plan_summary(project: Project, progress: Progress) -> PlanSummary:
    pair, stopping = _leading_pair(project, progress), stopping_of(project)
    usual, best = pair.rows[0], pair.rows[-1]
    figures: tuple[KeyFigure, ...] = (cases_figure(pair, usual),)
    action = usual_sentence(pair)
    if best is not usual:
        label = _("local cases with {name}").format(name=quoted(best.scenario.name))
        figures = (*change_figure(pair, best, label), *figures)
        action = " ".join(filter(None, (outcome_sentence(pair, best), _cost(pair, project.programme.prices), action)))
    chart = comparison_chart(pair, "local", best.scenario.name)
    return PlanSummary(
        figures,
        (action, stopping_sentence(stopping) if stopping else ""),
        _elimination(pair),
        (
            *treatment_request(pair.start, best.outlook.levers),
            *(spraying_request(pair.start) if best is not usual or not unknown_danger(pair.start) else ()),
        ),
        replace(chart, note=" ".join([chart.note, *vector_guesses(pair.start), *targeting_note(pair.start)])),
    )


def _leading_pair(project: Project, progress: Progress) -> Comparison:
    """Business as usual, and the best that the programme can do itself, among the user's scenarios if possible."""
    own = comparison_of(project, progress)
    if not own.is_own_doing(leading_row(own)):
        own = compare(own.start, ready_scenarios(project), own.horizon, progress)
    best = leading_row(own)
    matters = own.is_own_doing(best) and own.total(own.rows[0], "local").median > 0
    pair = compare(own.start, [best.scenario] if matters else [], MOST_NEAR_YEARS)
    return replace(pair, rows=(pair.rows[0], *(replace(row, style=best.style) for row in pair.rows[1:])))


def _cost(pair: Comparison, prices: Prices) -> str:
    costing = costings(pair, prices)[-1]
    if (extra := costing.extra) is None or "extra" in costing.guessed:
        return ""
    text = (
        _("It would cost about {amount} a year more.")
        if extra.median >= 0
        else _("It would save about {amount} a year.")
    )
    return text.format(amount=money(abs(extra.median), prices))


def _elimination(pair: Comparison) -> str:
    usual, *others = (each.no_indigenous[-1] for each in chances(pair))
    if usual is None:
        return ""
    values = {"year": year_name(pair.baseline, pair.horizon), "usual": chance_text(usual)}
    if not others or others[0] is None or chance_text(others[0]) == values["usual"]:
        text = _("The chance of elimination by {year} is {usual}.")
    else:
        text = _("The chance of elimination by {year} is {usual}, or {chance} with {name}.")
        values |= {"chance": chance_text(others[0]), "name": quoted(pair.rows[1].scenario.name)}
    meaning = _("Elimination is three years with no indigenous case (one caught from a local case).")
    return f"{text.format(**values)} {meaning}"
