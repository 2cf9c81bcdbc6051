"""`budget`: the best use of a yearly amount."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Unpack

from malaria_planner.app.api.arguments import checked_choice, checked_number, checked_share, checked_whole
from malaria_planner.app.api.programme_options import ProgrammeOptions, open_with_programme
from malaria_planner.app.api.result import Result, frame_of, warnings_in
from malaria_planner.app.api.sources import AnySource, with_overrides
from malaria_planner.app.findings.area_links import links_text
from malaria_planner.app.findings.budget_tables import options_table
from malaria_planner.app.findings.budget_terms import AIM_NAMES, in_use
from malaria_planner.app.project import Project
from malaria_planner.app.project.area_lookup import find_area
from malaria_planner.app.project.budget_settings import EVERY_AREA, MOST_BUDGET_YEARS, AreaLimits, WorkAbroad
from malaria_planner.app.project.programme_settings import ALL_AREAS
from malaria_planner.app.reports.budgets import affordable_budget, atlas_for, budget_blocks, export_work_plan
from malaria_planner.app.tasks.budget import AreaPlan, Budget
from malaria_planner.app.tasks.budget_curve import AreaChoice, Outcome
from malaria_planner.app.tasks.budget_options import buyable
from malaria_planner.app.tasks.origins import origins
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.io.cases.names import area_key
from malaria_planner.io.document import Block
from malaria_planner.models.budget.packages import Aim
from malaria_planner.models.interventions.programme import Programme
from malaria_planner.models.interventions.standard import SPRAYING, interventions_of

if TYPE_CHECKING:
    from pandas import DataFrame

# By "NAME" for all areas or "AREA:NAME" for one, a share or "today".
Limits = Mapping[str, float | Literal["today"]]


@dataclass(frozen=True, eq=False, repr=False)
class BudgetResult(Result):
    _project: Project
    _budget: Budget
    _with_options: bool

    @property
    def cases(self) -> float:
        """The local cases expected over the plan."""
        return self._budget.outcome.cases

    @property
    def cost(self) -> float:
        """A year."""
        return self._budget.outcome.cost

    def to_frame(self) -> DataFrame:
        """By area: each coverage, the expected cases and the yearly cost, and those of today's programme."""
        columns = ("cases", "cost", "cases_today", "cost_today", "p_rc_above_1", "holds")
        rows = [{"area": a["area"], **a["package"], **{key: a.get(key) for key in columns}} for a in self._areas(False)]
        return frame_of(rows, ["area"])

    def _areas(self, with_options: bool) -> list[dict[str, Any]]:
        found, allowed = self._budget, self._budget.settings.allowed
        offered = buyable(self._project.model, self._project.programme) if allowed is None else allowed
        names = dict.fromkeys([*offered, *in_use(found)])

        def choice(each: AreaChoice) -> dict[str, Any]:
            return {"package": {name: each.package[name] for name in names}, "cases": each.cases, "cost": each.cost}

        areas = [
            {"area": area.area, **choice(area), **_details(area)}
            | ({"options": list(map(choice, found.weighed(at)))} if with_options else {})
            for at, area in enumerate(found.areas)
        ]
        for kept in found.options.kept:
            only = {"package": {name: kept.coverage[name] for name in names}, "cases": None, "cost": kept.cost}
            areas.append({"area": kept.area.name, **only, "cost_today": kept.cost_today})
            areas[-1] |= {"options": [only]} if with_options else {}
        return areas

    def _data(self) -> dict[str, Any]:
        found = self._budget
        rules = {"today": found.today, "by_population": found.by_population, "by_cases": found.by_cases}
        return {
            **_outcome(found.outcome),
            "amount": found.amount,
            "currency": found.options.group.prices.currency,
            "aim": found.settings.aim,
            "years": [found.options.areas.first_year + year for year in range(found.settings.years)],
            "rules": {name: _outcome(rule) for name, rule in rules.items()},
            "gain": found.gain and asdict(found.gain),
            "linked": found.options.group.problem.linked,
            "gap": found.gap,
            "areas": self._areas(self._with_options),
            "abroad": [{"source": name, **asdict(found.settings.abroad[name])} for name in found.funded_abroad],
            "skipped": [{"area": kept.area.name, "reason": kept.area.reason} for kept in found.options.kept],
            "curve": [{"amount": step.amount, **_outcome(step.outcome)} for step in found.steps],
            "target": {"target": found.target.target, "amount": found.target.amount, **_outcome(found.target.outcome)},
        }

    def _blocks(self) -> tuple[Block, ...]:
        weighed = (options_table(self._budget),) if self._with_options else ()
        return *budget_blocks(self._budget, atlas_for(self._project)), *weighed

    def _warnings(self) -> list[str]:
        found, said = self._budget, warnings_in(budget_blocks(self._budget, atlas_for(self._project)))
        areas = found.options.areas
        return [*said, *(links_text(areas) if areas.unknown_share is None else ())]


def _outcome(outcome: Outcome) -> dict[str, Any]:
    return {"cases": outcome.cases, "cost": outcome.cost, "areas_free": outcome.free}


def _details(area: AreaPlan) -> dict[str, Any]:
    return {
        "cases_today": area.today.cases,
        "cost_today": area.today.cost,
        "costs": area.costs,
        "quantities": area.quantities,
        "p_rc_above_1": area.above_one[1],
        "p_rc_above_1_today": area.above_one[0],
        "p_no_indigenous_3y": area.free and area.free[1],
        "holds": area.holds,
    }


def budget(
    source: AnySource,
    *,
    amount: float | None = None,
    allow: str | Iterable[str] | None = None,
    aim: Aim | None = None,
    horizon: int | None = None,
    target: float | None = None,
    fix: Limits | None = None,
    floor: Limits | None = None,
    abroad: Mapping[str, tuple[float, float]] | None = None,
    changes: Mapping[str, float] | None = None,
    options: bool = False,
    out: str | PathLike[str] | None = None,
    **others: Unpack[ProgrammeOptions],
) -> BudgetResult:
    """Covers all areas unless `area` is given. What is left out is the project's own, or else the default.

    `abroad` gives each source's share of imports prevented and its yearly cost. `out` is the Excel work plan.
    """
    project, notes = open_with_programme(source, others, one_area=False)
    if not project.cases.rows:
        raise PlannerError(_("A budget needs case data, and SOURCE has none."))
    project, given = with_overrides(project, changes), dict[str, Any]()
    if amount is not None:
        given["amount"] = checked_number("--amount", amount, 0, 1e15)
    if allow is not None:
        names = allow.split(",") if isinstance(allow, str) else allow
        given["allowed"] = tuple(_for_sale("--allow", name.strip(), project) for name in names)
    if horizon is not None:
        given["years"] = checked_whole("--horizon", horizon, 1, MOST_BUDGET_YEARS)
    if target is not None:
        given["target"] = checked_number("--target", target, 0)
    if abroad:
        given["abroad"] = project.budget.abroad | _work_abroad(abroad, project)
    if aim is not None:
        project = replace(project, budget=project.budget.with_aim(checked_choice("--aim", aim, AIM_NAMES)))
    project = _with_limits(project.with_budget(**given), fix or {}, floor or {})
    if _spraying_counts_as_none(project, bool(others.get("today")), allow is not None):
        none = Programme({SPRAYING.name: 0.0})
        project = replace(project, programme=project.programme.with_added({ALL_AREAS: none}))
        notes += (_("Where today's spraying is not given, it counts as none. If there is any, add it with --today."),)
    if others.get("area"):
        project = replace(project, cases=project.cases.only(project.cases.parts_of(project.area)))
    found = affordable_budget(project)
    if out is not None:
        export_work_plan(project, Path(out))
    return BudgetResult(project, found, options, notes=notes)


def _spraying_counts_as_none(project: Project, has_today: bool, has_allow: bool) -> bool:
    """As in `plan`: where the options describe the programme or the choices, and leave spraying out."""
    is_left_out = has_today or (has_allow and SPRAYING.name not in (project.budget.allowed or ()))
    return is_left_out and not all(project.programme.of(area).knows_spraying for area in project.cases.areas)


def _for_sale(option: str, name: str, project: Project) -> str:
    known = {key: each for key, each in interventions_of(project.model).items() if each.price}
    if checked_choice(option, name, known) in buyable(project.model, project.programme):
        return name
    if known[name].needs_few_breeding_sites:
        message = _("{option} {name}: no area is marked as suitable for it. Give --few-breeding-sites.")
    elif (price := known[name].price) and price.per == "traveller":
        message = _("{option} {name}: it cannot be priced without the number of travellers. Give --travellers N.")
    else:
        message = _("{option} {name}: it has no price. Give --price {name}=AMOUNT.")
    raise PlannerError(message.format(option=option, name=name))


def _with_limits(project: Project, fixed: Limits, floors: Limits) -> Project:
    settings = project.budget
    for option, given in (("--floor", floors), ("--fix", fixed)):
        for key, value in given.items():
            place, _colon, name = key.rpartition(":")
            area = find_area(project.cases, place.strip()) if place.strip() else EVERY_AREA
            share = None if value == "today" else checked_share(f"{option} {key}", value)
            limit = {_for_sale(option, name.strip(), project): share}
            added = AreaLimits(fixed=limit) if option == "--fix" else AreaLimits(floors=limit)
            settings = settings.with_limits(area, added.over(settings.own_limits(area)))
    return replace(project, budget=settings)


def _work_abroad(given: Mapping[str, tuple[float, float]], project: Project) -> dict[str, WorkAbroad]:
    sources = {area_key(each.name): each.name for each in origins(project.cases).sources if not each.inside}
    work = {}
    for name, pair in given.items():
        if area_key(name) not in sources:
            message = _("--abroad: no imports come from “{name}” outside the province. The main sources are: {names}.")
            raise PlannerError(message.format(name=name, names=", ".join(list(sources.values())[:8])))
        if not isinstance(pair, tuple | list) or len(pair) != 2:
            raise PlannerError(_("--abroad {name} needs the share prevented and the yearly cost.").format(name=name))
        option = f"--abroad {name}"
        work[sources[area_key(name)]] = WorkAbroad(checked_share(option, pair[0]), checked_number(option, pair[1], 0))
    return work
