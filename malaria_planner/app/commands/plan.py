"""`plan`: compares scenarios with the baseline."""

import argparse
from typing import Any, get_args

from malaria_planner.app.commands.outcome import Outcome
from malaria_planner.app.commands.sources import add_source, changed_project, number
from malaria_planner.app.plan import answers, elimination, findings, targets, words
from malaria_planner.app.plan.comparison import Chances, Compared, Comparison, chances, compare
from malaria_planner.app.plan.outcomes import cost_per_case
from malaria_planner.app.plan.scenarios import with_added, with_plan, with_scenarios
from malaria_planner.app.project import Project
from malaria_planner.base import numbers
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.numbers import Band
from malaria_planner.io.document import Text
from malaria_planner.models.ensemble import MOST_YEARS
from malaria_planner.models.levers import SOURCE_REDUCTION
from malaria_planner.models.planning.scenario import Action, Scenario, Target, TargetKind


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_source(parser)
    parser.add_argument(
        "--cut-imports",
        type=_share,
        action="append",
        default=[],
        metavar="SHARE",
        help=_("compare a cut in imports that acts at once, such as 0.95, in place of the scenarios; repeatable"),
    )
    parser.add_argument("--horizon", type=_horizon, metavar="YEARS", help=_("how many years to look ahead"))
    parser.add_argument("--target", choices=get_args(TargetKind), help=_("find what each lever needs for this target"))
    parser.add_argument("--under", type=number, metavar="N", help=_("the target's limit (default 1)"))
    parser.add_argument("--chance", type=_share, help=_("how likely the target must be (default 0.5)"))


def run(arguments: argparse.Namespace) -> Outcome:
    project = _project(arguments)
    comparison = compare(project)
    base, found = comparison.baseline, chances(comparison)
    doubts = [
        Text(text, "warning") for text in (*(base.calibration.warnings if base.calibration else ()), *base.warnings)
    ]
    pulls = comparison.pulls
    blocks = [*doubts, *findings.comparison_blocks(project), *findings.elimination_blocks(project)]
    data: dict[str, Any] = {
        "scenarios": [_scenario(comparison, *pair) for pair in zip(comparison.rows, found, strict=True)]
    }
    if arguments.target:
        search = targets.search(project)
        blocks += answers.answer_blocks(search)
        pulls += [answer.pull for answer in search.answers]
        data["target"] = _answers(search)
    warned = [block.text for block in blocks if isinstance(block, Text) and block.tone == "warning"]
    unanswered = elimination.no_chances(comparison, found)
    data["warnings"] = [*warned, *filter(None, [unanswered]), *(n.text for n in words.caveat_notes(base, pulls))]
    return Outcome(data, blocks)


def _project(arguments: argparse.Namespace) -> Project:
    project = changed_project(arguments)
    if arguments.horizon:
        project = with_plan(project, horizon=arguments.horizon)
    if arguments.cut_imports:
        if all(lever.key != SOURCE_REDUCTION for lever in project.model.levers):
            message = _("{model} has no imported cases. Leave out --cut-imports.")
            raise PlannerError(message.format(model=project.model.title))
        project = with_scenarios(project, ())
        for cut in arguments.cut_imports:
            name = _("Imports cut by {share}%").format(share=numbers.significant(100 * cut, 6))
            project = with_added(project, Scenario(name, (Action(SOURCE_REDUCTION, {"cut": cut}),)))
    given = {
        name: value for name, value in (("limit", arguments.under), ("chance", arguments.chance)) if value is not None
    }
    if arguments.target:
        return with_plan(project, target=Target(arguments.target, **given))
    if given:
        raise PlannerError(_("--under and --chance describe a target. Give --target too."))
    return project


def _scenario(comparison: Comparison, row: Compared, found: Chances) -> dict[str, Any]:
    bands, people = row.outlook.bands, comparison.counts_people
    keys = {"local": "local", "imported": "imported", "deaths": "deaths", "indigenous": "indigenous", "Rc": "rc"}
    keys |= {"per_1000": "per_1000"} if people else {}
    years = [
        {"year": year}
        | {key: bands[measure][index] if measure in bands else None for key, measure in keys.items()}
        | {"p_no_local": found.no_local[index], "p_no_indigenous_3y": found.no_indigenous[index]}
        for index, year in enumerate(comparison.years)
    ]
    return {
        "name": row.scenario.name,
        "years": years,
        "cases_averted": Band.of(comparison.averted(row, "local", "imported")) if people else None,
        "deaths_averted": Band.of(comparison.averted(row, "deaths")) if people else None,
        "cost_per_case_averted": cost_per_case(comparison, row) if people else None,
    }


def _answers(search: targets.Search) -> dict[str, Any]:
    levers = [
        {
            "lever": answer.pull.lever.key,
            "met": answer.found.reading.met,
            "settings": answer.pull.settings,
            "value": answer.found.reading.value,
        }
        for answer in search.answers
    ]
    return {"met": search.as_it_is.met, "value": search.as_it_is.value, "levers": levers}


def _share(text: str) -> float:
    if not 0 <= (share := number(text)) <= 1:
        raise argparse.ArgumentTypeError(
            _("“{text}” is not a share from 0 to 1. For 95%, give 0.95.").format(text=text)
        )
    return share


def _horizon(text: str) -> int:
    if (years := number(text)) not in range(1, MOST_YEARS + 1):
        message = _("“{text}” is not a whole number of years from 1 to {most}.")
        raise argparse.ArgumentTypeError(message.format(text=text, most=MOST_YEARS))
    return int(years)
