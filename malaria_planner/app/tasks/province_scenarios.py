"""A scenario in all areas at once, with each area's imports following the cases in its sources."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial

import numpy as np

from malaria_planner.app.project.inputs import BaselineInputs
from malaria_planner.app.project.programme_settings import ProgrammeSettings
from malaria_planner.app.runtime.cores.sharing import on_all_cores
from malaria_planner.app.runtime.memo import Memo
from malaria_planner.app.tasks.comparison import MOST_NEAR_YEARS, NEAR_YEARS
from malaria_planner.app.tasks.linked_areas import FittedArea, LinkedAreas, linked_areas
from malaria_planner.base.numbers import Array, Band
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.models.budget.links import exports, run_linked, with_import_factor
from malaria_planner.models.ensemble import poisson_quantile
from malaria_planner.models.interventions.effects import EffectDraws
from malaria_planner.models.planning.actions import applied_lever
from malaria_planner.models.planning.projecting import Situation, check_horizon
from malaria_planner.models.planning.scenario import Scenario
from malaria_planner.models.planning.spending import spending

_TALLIES = ("local", "imported", "deaths")
_SEED = 1880
_KEPT: type = np.float32  # for each area's simulations, or 300 areas would take too much memory


@dataclass(frozen=True, eq=False)
class ProvinceRun:
    """Means of the counts that would be reported, as (years, draws). Cases that moved between areas are local."""

    scenario: Scenario
    totals: dict[str, Array]  # by tally
    cost: Array  # of all that has a price
    by_area: dict[str, Array]  # by tally, with the areas first; as each area reports them

    @cached_property
    def bands(self) -> dict[str, tuple[Band, ...]]:
        """Of whole counts, for each year."""
        draws = self.cost.shape[1]
        levels = np.random.default_rng(_SEED).permutation((np.arange(draws) + 0.5) / draws)
        return {
            tally: tuple(Band.of(poisson_quantile(levels, year)) for year in means)
            for tally, means in self.totals.items()
        }


@dataclass(frozen=True)
class ProvinceComparison:
    areas: LinkedAreas
    near_years: int  # that the findings lead with
    usual: ProvinceRun
    runs: tuple[ProvinceRun, ...]

    @property
    def years(self) -> range:
        return range(self.areas.first_year, self.areas.first_year + len(self.usual.cost))

    def near_total(self, run: ProvinceRun, area: int | None = None) -> Array:
        local = run.totals["local"] if area is None else run.by_area["local"][area]
        return np.asarray(local[: self.near_years].sum(axis=0, dtype=float))

    def change(self, run: ProvinceRun, area: int | None = None) -> Band:
        """In local cases, as a share: each simulation against itself under today's programme."""
        own, usual = self.near_total(run, area), self.near_total(self.usual, area)
        return Band.of(np.divide(own - usual, usual, out=np.zeros_like(own), where=usual > 0))

    def extra_cost(self, run: ProvinceRun) -> Band:
        """A year."""
        return Band.of((run.cost - self.usual.cost)[: self.near_years].mean(axis=0))


_usual: Memo[ProvinceRun] = Memo(1)
_runs: Memo[ProvinceRun] = Memo(3)


def compare_in_province(
    inputs: BaselineInputs,
    programme: ProgrammeSettings,
    scenarios: Sequence[Scenario],
    years: int,
    progress: Progress = SILENT,
) -> ProvinceComparison:
    """The first scenario is business as usual."""
    check_horizon(years)
    areas, rest = linked_areas(inputs, years, progress.part(0, 0.7)), progress.part(0.7, 1)

    def run(at: int, usual: ProvinceRun | None) -> ProvinceRun:
        scenario, part = scenarios[at], rest.part(at / len(scenarios), (at + 1) / len(scenarios), scenarios[at].name)
        key = (areas, programme, scenario, years)
        return (_runs if usual else _usual).get(key, lambda: _run(areas, programme, scenario, years, usual, part), part)

    usual = run(0, None)
    is_slow = any(action.strength(0) < 1 for scenario in scenarios for action in scenario.actions)
    near = min(MOST_NEAR_YEARS if is_slow else NEAR_YEARS, years)
    return ProvinceComparison(areas, near, usual, tuple(run(at, usual) for at in range(1, len(scenarios))))


def _run(
    areas: LinkedAreas,
    programme: ProgrammeSettings,
    scenario: Scenario,
    years: int,
    usual: ProvinceRun | None,
    progress: Progress,
) -> ProvinceRun:
    first, count = areas.fitted[0].ensemble, len(areas.fitted)
    run_area = partial(_run_area, programme, scenario, EffectDraws.of(first.model, first.draws, programme.effects))
    is_changed = [not usual or bool(scenario.actions_in(area.name)) for area in areas.fitted]

    # An area that gets no imports from the others need not wait for them.
    apart = [at for at in range(count) if not usual or (is_changed[at] and not areas.shares[:, at].any())]
    split, unchanged = len(apart) / count, np.ones((years, first.draws))
    ahead = [(areas.fitted[at], unchanged) for at in apart]
    found = dict(zip(apart, on_all_cores(run_area, ahead, progress.part(0, split)), strict=True))

    def local_cases(at: int, factor: Array) -> Array:
        if at not in apart and (is_changed[at] or np.any(factor != 1)):
            found[at] = run_area((areas.fitted[at], factor), progress)
        return of_area(at, "local")

    def of_area(at: int, name: str) -> Array:
        return usual.by_area[name][at] if usual and at not in found else found[at][name]

    def total(name: str) -> Array:
        return sum((of_area(at, name) for at in range(count)), np.zeros(unchanged.shape))

    if usual:
        linked = run_linked(local_cases, usual.by_area["local"], areas.shares, progress=progress.part(split, 1))
        by_area = {"local": linked.local}
        sent = exports(areas.shares.astype(_KEPT), usual.by_area["imported"]) * linked.relative
    else:
        by_area = {name: np.array([found[at][name] for at in range(count)]) for name in found[0]}
        sent = exports(areas.shares.astype(_KEPT), by_area["imported"])
    totals = {tally: total(tally) for tally in _TALLIES}
    moved = np.minimum(sent.sum(axis=0, dtype=float), totals["imported"])
    paid = [[any(action.acts_in(year + 1) for action in scenario.actions)] for year in range(years)]
    cost = total("cost") + np.multiply(paid, scenario.yearly_cost or 0.0)
    totals |= {"local": totals["local"] + moved, "imported": totals["imported"] - moved}
    return ProvinceRun(scenario, totals, cost, by_area)


def _run_area(
    programme: ProgrammeSettings,
    scenario: Scenario,
    draws: EffectDraws,
    with_imports: tuple[FittedArea, Array],
    progress: Progress,
) -> dict[str, Array]:
    """The tallies and the cost of one area, whose imports are multiplied by a factor of (years, draws)."""
    area, factor = with_imports
    progress.check()
    levers = [applied_lever(area.ensemble.model, action, area.parameters) for action in scenario.actions_in(area.name)]
    situation = Situation(with_import_factor(area.ensemble, factor), programme.of(area.name), draws)
    projection = situation.run(levers, len(factor))
    costs = spending(situation, levers, projection, programme.prices, area.population)
    none = np.zeros(factor.shape)
    cost = sum((cost for cost in costs.values() if cost is not None), none)
    counts = {tally: projection.mean_reported(tally) if tally in projection.expected else none for tally in _TALLIES}
    return {name: values.astype(_KEPT) for name, values in (counts | {"cost": cost}).items()}


def applied_to(scenario: Scenario, areas: Sequence[str]) -> Scenario:
    """With every lever acting in these areas, or with none given, in all."""
    return replace(scenario, actions=tuple(replace(action, areas=tuple(areas)) for action in scenario.actions))
