"""The plan's parts of a report. Each computes what it needs, or finds it remembered."""

from malaria_planner.app.baseline import baseline
from malaria_planner.app.plan import answers, charts, elimination, outcomes, targets, words
from malaria_planner.app.plan.comparison import Compared, Comparison, chances, compare, pulls_of
from malaria_planner.app.plan.scenarios import aligned, scenarios_of
from malaria_planner.app.project import Project
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.io.document import Block, Column, Table, Text


def comparison_blocks(project: Project, progress: Progress = SILENT) -> tuple[Block, ...]:
    """The findings are the scenario that leaves the fewest local cases, and the one that leaves the most."""
    comparison = compare(project, progress)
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
            words.with_caveats(outcomes.outcome_sentence(comparison, row), comparison.baseline, row.outlook.pulls),
            "finding" if row in leading else "plain",
        )
        for row in (leading if usual in leading else [*leading, usual])
    ]
    ranges = (charts.scenario_panels(comparison),) if rows and comparison.counts_people else ()
    return (
        *sentences,
        *warnings(comparison),
        charts.comparison_chart(comparison),
        *outcomes.outcome_tables(comparison),
        *ranges,
        *outcomes.range_notes(comparison),
        Text(words.starting_point(comparison.baseline), "note"),
    )


def warnings(comparison: Comparison) -> tuple[Text, ...]:
    return *outcomes.rc_warnings(comparison), *outcomes.cautions(comparison)


def elimination_blocks(project: Project, progress: Progress = SILENT) -> tuple[Block, ...]:
    """The findings are the scenario with the best chances, and business as usual."""
    comparison = compare(project, progress.part(0, 0.4))
    found = chances(comparison, progress.part(0.4, 1))
    if reason := elimination.no_chances(comparison, found):
        return (Text(reason),)
    best = max(range(len(found)), key=lambda index: round(sum(filter(None, found[index].no_indigenous)), 2))
    sentences = []
    for index in dict.fromkeys((best, 0)):
        row = comparison.rows[index]
        sentence = elimination.chance_sentence(comparison, row, found[index])
        sentences.append(Text(words.with_caveats(sentence, comparison.baseline, row.outlook.pulls), "finding"))
    event: elimination.Event = "no_local" if found[best].no_indigenous[-1] is None else "no_indigenous"
    return (
        *sentences,
        elimination.chance_chart(comparison, found, event),
        elimination.chance_table(comparison, found),
        elimination.yearly_chance_table(comparison, comparison.rows[best], found[best]),
        *elimination.chance_limits(comparison, found),
    )


def target_blocks(project: Project, progress: Progress = SILENT) -> tuple[Block, ...]:
    found = targets.search(project, progress.part(0, 0.7))
    if found.as_it_is.met:
        return answers.answer_blocks(found)
    picture: Block
    try:
        pair = targets.mapped_levers(project, found)
        picture = answers.trade_off_map(targets.trade_off(found.question, pair, progress.part(0.7, 1)))
    except PlannerError as error:
        picture = Text(str(error), "note")
    return *answers.answer_blocks(found), picture


def scenario_blocks(project: Project, progress: Progress = SILENT) -> tuple[Block, ...]:
    """What each compared scenario is made of, and what its levers assume."""
    base = baseline(project, progress)
    scenarios = [scenario for scenario in scenarios_of(aligned(project, base.first_year)) if scenario.compared]
    pulls = [(scenario.name, pull) for scenario in scenarios for pull in pulls_of(base, scenario.actions)]
    if not pulls:
        return ()
    made_of = Table(
        _("What each scenario changes"),
        tuple(map(Column, (_("Scenario"), _("Settings"), _("When"), _("Effect on the model")))),
        tuple(
            (
                name,
                words.settings_text(pull, pull.lever.settings),
                words.timing_text(base, pull),
                "; ".join(words.effect_lines(base, pull)),
            )
            for name, pull in pulls
        ),
    )
    assumed = Table(
        _("What each lever assumes"),
        (Column(_("Lever")), Column(_("Assumes"))),
        tuple({pull.lever.label: pull.lever.assumes for _name, pull in pulls}.items()),
        words.with_caveats("", base, (pull for _name, pull in pulls)),
    )
    return made_of, assumed
