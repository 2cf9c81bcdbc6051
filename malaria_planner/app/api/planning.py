"""`plan`: compares scenarios with the baseline."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import reduce
from typing import TYPE_CHECKING, Any, Literal, Unpack, get_args, overload

import numpy as np

from malaria_planner.app.api.arguments import checked_choice, checked_number, checked_share, checked_whole
from malaria_planner.app.api.plan_data import scenario_data, stopping_data, target_data
from malaria_planner.app.api.programme_options import ProgrammeOptions, checked_coverage, open_with_programme
from malaria_planner.app.api.province_planning import ProvincePlanResult, plan_for_province
from malaria_planner.app.api.result import Result, frame_of, frame_of_columns, warnings_in
from malaria_planner.app.api.sources import AnySource, with_overrides
from malaria_planner.app.findings.elimination import no_chances
from malaria_planner.app.findings.interventions import level_text, spraying_request
from malaria_planner.app.findings.plan_terms import caveat_notes
from malaria_planner.app.findings.stopping_danger import stopping_sentence, unknown_danger
from malaria_planner.app.findings.target_answers import answer_blocks
from malaria_planner.app.project import Project
from malaria_planner.app.project.area_lookup import find_area
from malaria_planner.app.project.plan_settings import MOST_GIVEN_RC, GivenRc
from malaria_planner.app.project.programme_settings import ALL_AREAS
from malaria_planner.app.project.scenario_edits import with_added, with_plan, with_scenarios
from malaria_planner.app.reports.plans import (
    comparison_blocks,
    comparison_details,
    comparison_of,
    elimination_blocks,
    search_of,
    stopping_of,
)
from malaria_planner.app.tasks.comparison import Chances, Comparison, chances
from malaria_planner.app.tasks.plan_costs import costings
from malaria_planner.app.tasks.stopping import Stopping
from malaria_planner.app.tasks.targets import Search
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _, listed
from malaria_planner.base.numbers import Array, significant
from malaria_planner.io.document import Block, Text
from malaria_planner.models.ensemble import MOST_YEARS
from malaria_planner.models.interventions.programme import Programme
from malaria_planner.models.interventions.standard import SPRAYING, interventions_of
from malaria_planner.models.levers import SOURCE_REDUCTION
from malaria_planner.models.planning.actions import package_actions
from malaria_planner.models.planning.scenario import Action, Scenario, Target, TargetKind

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, eq=False, repr=False)
class PlanResult(Result):
    _project: Project
    _comparison: Comparison
    _chances: tuple[Chances, ...]
    _stopping: Stopping | None
    _search: Search | None

    @property
    def draws(self) -> DataFrame:
        """The cases and deaths expected in each simulation, and its Rc, by scenario, year and draw."""
        rows, years = self._comparison.rows, np.array(self._comparison.years)
        runs = [row.outlook.projection for row in rows]
        columns = {
            "scenario": np.array([row.scenario.name for row in rows])[:, None, None],
            "year": years[:, None],
            "draw": np.arange(max(run.ensemble.draws for run in runs)),
            **{tally: _stacked(run.mean_reported(tally) for run in runs) for tally in runs[0].expected},
            "Rc": _stacked(run.rc for run in runs),
        }
        return frame_of_columns(columns, ["scenario", "year", "draw"])

    def to_frame(self) -> DataFrame:
        """Cases, deaths, Rc and the chances of elimination, by scenario and year."""
        records = ({"scenario": each["name"], **year} for each in self._scenarios() for year in each["years"])
        return frame_of(records, ["scenario", "year"])

    @property
    def costs(self) -> DataFrame:
        """Each scenario's cost in its first year, by intervention."""
        return frame_of(({"scenario": each["name"], **each["costs"]} for each in self._scenarios()), ["scenario"])

    def _scenarios(self) -> list[dict[str, Any]]:
        comparison = self._comparison
        costs = costings(comparison, self._project.programme.prices)
        return [scenario_data(comparison, *own) for own in zip(comparison.rows, self._chances, costs, strict=True)]

    def _data(self) -> dict[str, Any]:
        return {
            "scenarios": self._scenarios(),
            "currency": self._project.programme.prices.currency,
            "compared_years": list(self._comparison.years[: self._comparison.near_years]),
            "stopping": self._stopping and stopping_data(self._stopping),
        } | ({"target": target_data(self._search)} if self._search else {})

    def _blocks(self) -> tuple[Block, ...]:
        project, stopping = self._project, self._stopping
        danger = (Text(stopping_sentence(stopping), "finding"), *spraying_request(stopping.start)) if stopping else ()
        if stopping and (unknown := unknown_danger(stopping.start)):
            danger = (Text(unknown, "warning"),)
        answers = answer_blocks(self._search) if self._search else ()
        compared = (*comparison_blocks(project), *comparison_details(project))
        return tuple(dict.fromkeys((*compared, *danger, *elimination_blocks(project), *answers)))

    def _warnings(self) -> list[str]:
        comparison = self._comparison
        levers = [*comparison.levers, *(answer.applied for answer in (self._search.answers if self._search else ()))]
        notes = (note.text for note in caveat_notes(comparison.baseline, levers))
        return [*warnings_in(self._blocks()), *filter(None, [no_chances(comparison, self._chances)]), *notes]


@overload
def plan(source: AnySource, *, all_areas: Literal[False] = False, **options: Any) -> PlanResult: ...
@overload
def plan(source: AnySource, *, all_areas: Literal[True], **options: Any) -> ProvincePlanResult: ...
def plan(  # type: ignore[misc]  # the overloads only choose the result
    source: AnySource,
    *,
    change: Mapping[str, float] | None = None,
    changes: Mapping[str, float] | None = None,
    cut_imports: float | Iterable[float] = (),
    horizon: int | None = None,
    target: TargetKind | None = None,
    under: float | None = None,
    chance: float | None = None,
    rc: float | None = None,
    rc_from: str | Iterable[str] = (),
    imported: float | None = None,
    all_areas: bool = False,
    in_area: str | Iterable[str] = (),
    in_stratum: int | Iterable[int] = (),
    **options: Unpack[ProgrammeOptions],
) -> PlanResult | ProvincePlanResult:
    """`change` is one scenario of coverage, and each share in `cut_imports` is another. They replace the usual ones.

    `changes` are parameter values, and part of the baseline. `rc` or `rc_from` stands in for the fit.
    With `all_areas` it plans the whole province, and `in_area` and `in_stratum` say where the scenarios act.
    """
    if all_areas and (options.get("area") or target or rc is not None or rc_from):
        raise PlannerError(_("--area, --target, --rc and --rc-from are for one area. Leave them out, or --all-areas."))
    if not all_areas and (in_area or in_stratum not in ((), [])):
        raise PlannerError(_("--in-area and --in-stratum choose among a province's areas. Give --all-areas too."))
    project, notes = open_with_programme(source, options, one_area=not all_areas)
    project = _with_given_rc(with_overrides(project, changes), rc, rc_from, imported)
    package = checked_coverage("--change", change, project.model)
    if scenarios := [*_change_scenario(project, package), *_cut_scenarios(project, cut_imports)]:
        project = reduce(with_added, scenarios, with_scenarios(project, ()))
    if package:
        project, settled = _settled_for(project, package, bool(options.get("today")), all_areas)
        notes += settled
    if horizon is not None:
        project = with_plan(project, horizon=checked_whole("--horizon", horizon, 1, MOST_YEARS))
    project = _with_target(project, target, under, chance)
    if all_areas:
        return plan_for_province(project, in_area, in_stratum, notes)
    comparison, search = comparison_of(project), search_of(project) if target else None
    return PlanResult(project, comparison, chances(comparison), stopping_of(project), search, notes=notes)


def _change_scenario(project: Project, package: Mapping[str, float]) -> list[Scenario]:
    known = interventions_of(project.model)
    name = _("Plan: {changes}").format(changes=listed(level_text(known[name], c) for name, c in package.items()))
    return [Scenario(name, package_actions(package), id="change")] if package else []


def _settled_for(
    project: Project, package: Mapping[str, float], has_today: bool, all_areas: bool
) -> tuple[Project, tuple[str, ...]]:
    """Naming larviciding marks the area for it. Spraying that is not named is none, unless it is the question."""
    settings, known = project.programme, interventions_of(project.model)
    area = ALL_AREAS if project.preset_in_use or all_areas else project.area
    is_given = all(settings.of(each).knows_spraying for each in (project.cases.areas if all_areas else [area]))
    if any(known[name].needs_few_breeding_sites for name in package):
        settings = settings.with_added({area: Programme(few_breeding_sites=True)})
    planned = package.get(SPRAYING.name)
    if SPRAYING.name not in known or is_given or planned == 0 or (planned and not has_today):
        return replace(project, programme=settings), ()
    note = _("Today's spraying is not given, so it counts as none here. If there is any, add it with --today.")
    return replace(project, programme=settings.with_added({area: Programme({SPRAYING.name: 0.0})})), (note,)


def _cut_scenarios(project: Project, given: float | Iterable[float]) -> list[Scenario]:
    cuts = [checked_share("--cut-imports", cut) for cut in (given if isinstance(given, Iterable) else [given])]
    if cuts and all(lever.key != SOURCE_REDUCTION for lever in project.model.levers):
        message = _("{model} has no imported cases. Leave out --cut-imports.")
        raise PlannerError(message.format(model=project.model.title))
    name = _("Imports cut by {share}%")
    return [
        Scenario(
            name.format(share=significant(100 * cut, 6)),
            (Action(SOURCE_REDUCTION, {"cut": cut}),),
            id=f"cut-imports-{cut:g}",
        )
        for cut in cuts
    ]


def _with_given_rc(project: Project, rc: float | None, like: str | Iterable[str], imported: float | None) -> Project:
    names = [like] if isinstance(like, str) else list(like)
    if rc is None and not names:
        if imported is not None:
            raise PlannerError(_("--imported goes with --rc or --rc-from. Give one of those too."))
        return project
    if project.preset_in_use or (rc is not None and names):
        raise PlannerError(_("Give either --rc or --rc-from, for an area of your data."))
    given = GivenRc(
        None if rc is None else checked_number("--rc", rc, 0, MOST_GIVEN_RC),
        tuple(find_area(project.cases, name) for name in names),
        None if imported is None else checked_number("--imported", imported, 0),
    )
    return with_plan(project, given_rc=project.plan.given_rc | {project.area: given})


def _with_target(project: Project, kind: TargetKind | None, under: float | None, chance: float | None) -> Project:
    given: dict[str, Any] = {} if under is None else {"limit": checked_number("--under", under)}
    given |= {} if chance is None else {"chance": checked_share("--chance", chance)}
    if kind:
        return with_plan(project, target=Target(checked_choice("--target", kind, get_args(TargetKind)), **given))
    if given:
        raise PlannerError(_("--under and --chance describe a target. Give --target too."))
    return project


def _stacked(arrays: Iterable[Array]) -> Array:
    """A preset's scenario has one simulation, unless it draws effects."""
    return np.stack(np.broadcast_arrays(*arrays))
