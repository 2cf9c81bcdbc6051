"""`plan`: compares scenarios with the baseline."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Unpack, get_args

import numpy as np

from malaria_planner.app.api.arguments import checked_choice, checked_number, checked_share, checked_whole
from malaria_planner.app.api.result import Result, frame_of, frame_of_columns, warnings_in
from malaria_planner.app.api.sources import AnySource, SourceOptions, open_source, with_overrides
from malaria_planner.app.findings.elimination import no_chances
from malaria_planner.app.findings.plan_terms import caveat_notes
from malaria_planner.app.findings.scenarios import cost_per_case
from malaria_planner.app.findings.target_answers import answer_blocks
from malaria_planner.app.project import Project
from malaria_planner.app.project.scenario_edits import with_added, with_plan, with_scenarios
from malaria_planner.app.reports.plans import comparison_blocks, comparison_of, elimination_blocks, search_of
from malaria_planner.app.tasks.comparison import Chances, Compared, Comparison, chances
from malaria_planner.app.tasks.targets import Search
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.numbers import Band, significant
from malaria_planner.io.document import Block
from malaria_planner.models.ensemble import MOST_YEARS
from malaria_planner.models.levers import SOURCE_REDUCTION
from malaria_planner.models.planning.scenario import Action, Scenario, Target, TargetKind

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, eq=False, repr=False)
class PlanResult(Result):
    _project: Project
    _comparison: Comparison
    _chances: tuple[Chances, ...]
    _search: Search | None

    @property
    def draws(self) -> DataFrame:
        """The cases and deaths expected in each simulation, and its Rc, by scenario, year and draw."""
        rows, years = self._comparison.rows, np.array(self._comparison.years)
        runs = [row.outlook.projection for row in rows]
        columns = {
            "scenario": np.array([row.scenario.name for row in rows])[:, None, None],
            "year": years[:, None],
            "draw": np.arange(runs[0].rc.shape[1]),
            **{tally: np.stack([run.mean_reported(tally) for run in runs]) for tally in runs[0].expected},
            "Rc": np.stack([run.rc for run in runs]),
        }
        return frame_of_columns(columns, ["scenario", "year", "draw"])

    def to_frame(self) -> DataFrame:
        """Cases, deaths, Rc and the chances of elimination, by scenario and year."""
        records = ({"scenario": each["name"], **year} for each in self._scenarios() for year in each["years"])
        return frame_of(records, ["scenario", "year"])

    def _scenarios(self) -> list[dict[str, Any]]:
        return [_scenario(self._comparison, *pair) for pair in zip(self._comparison.rows, self._chances, strict=True)]

    def _data(self) -> dict[str, Any]:
        return {"scenarios": self._scenarios()} | ({"target": _answers(self._search)} if self._search else {})

    def _blocks(self) -> tuple[Block, ...]:
        answers = answer_blocks(self._search) if self._search else ()
        return (*comparison_blocks(self._project), *elimination_blocks(self._project), *answers)

    def _warnings(self) -> list[str]:
        comparison = self._comparison
        levers = [*comparison.levers, *(answer.applied for answer in (self._search.answers if self._search else ()))]
        notes = (note.text for note in caveat_notes(comparison.baseline, levers))
        return [*warnings_in(self._blocks()), *filter(None, [no_chances(comparison, self._chances)]), *notes]


def plan(
    source: AnySource,
    *,
    changes: Mapping[str, float] | None = None,
    cut_imports: float | Iterable[float] = (),
    horizon: int | None = None,
    target: TargetKind | None = None,
    under: float | None = None,
    chance: float | None = None,
    **options: Unpack[SourceOptions],
) -> PlanResult:
    """`changes` are part of the baseline. Each share in `cut_imports` is a scenario, in place of the usual ones."""
    project, notes = open_source(source, options)
    project = _with_cuts(with_overrides(project, changes), cut_imports)
    if horizon is not None:
        project = with_plan(project, horizon=checked_whole("--horizon", horizon, 1, MOST_YEARS))
    project = _with_target(project, target, under, chance)
    comparison = comparison_of(project)
    return PlanResult(project, comparison, chances(comparison), search_of(project) if target else None, notes=notes)


def _with_cuts(project: Project, given: float | Iterable[float]) -> Project:
    cuts = [checked_share("--cut-imports", cut) for cut in (given if isinstance(given, Iterable) else [given])]
    if not cuts:
        return project
    if all(lever.key != SOURCE_REDUCTION for lever in project.model.levers):
        message = _("{model} has no imported cases. Leave out --cut-imports.")
        raise PlannerError(message.format(model=project.model.title))
    project = with_scenarios(project, ())
    for cut in cuts:
        name = _("Imports cut by {share}%").format(share=significant(100 * cut, 6))
        project = with_added(project, Scenario(name, (Action(SOURCE_REDUCTION, {"cut": cut}),)))
    return project


def _with_target(project: Project, kind: TargetKind | None, under: float | None, chance: float | None) -> Project:
    given: dict[str, Any] = {} if under is None else {"limit": checked_number("--under", under)}
    given |= {} if chance is None else {"chance": checked_share("--chance", chance)}
    if kind:
        return with_plan(project, target=Target(checked_choice("--target", kind, get_args(TargetKind)), **given))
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


def _answers(search: Search) -> dict[str, Any]:
    levers = [
        {
            "lever": answer.applied.lever.key,
            "met": answer.found.reading.met,
            "settings": answer.applied.settings,
            "value": answer.found.reading.value,
        }
        for answer in search.answers
    ]
    return {"met": search.as_it_is.met, "value": search.as_it_is.value, "levers": levers}
