"""Running scenarios against the baseline. Each is remembered, so that only an edited one is run again."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from malaria_planner.app.project.scenario_edits import BUSINESS_AS_USUAL
from malaria_planner.app.runtime.memo import Memo
from malaria_planner.app.tasks.baseline import Baseline
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.numbers import Array, Band
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.io import palette
from malaria_planner.models.ensemble import Projection
from malaria_planner.models.planning import chance
from malaria_planner.models.planning.actions import AppliedLever, applied_lever
from malaria_planner.models.planning.outlook import central_draw, check_horizon, population, run_forward
from malaria_planner.models.planning.scenario import Action, Scenario

_REMEMBERED = 40


@dataclass(frozen=True, eq=False)
class ScenarioRun:
    """`bands` has a band a year for each measure: the model's tallies, "per_1000" and "rc"."""

    levers: tuple[AppliedLever, ...]
    projection: Projection
    bands: Mapping[str, tuple[Band, ...]]
    totals: Mapping[str, Band]


@dataclass(frozen=True)
class Compared:
    scenario: Scenario
    style: palette.Style
    outlook: ScenarioRun


@dataclass(frozen=True)
class Comparison:
    """Business as usual comes first."""

    baseline: Baseline
    horizon: int
    rows: tuple[Compared, ...]

    @property
    def counts_people(self) -> bool:
        return self.baseline.setup.model.fitting is not None

    @property
    def years(self) -> range:
        first = self.baseline.first_year or 1
        return range(first, first + self.horizon)

    @property
    def levers(self) -> list[AppliedLever]:
        return [applied for row in self.rows for applied in row.outlook.levers]

    def row_named(self, name: str) -> Compared:
        """Business as usual where no such scenario is compared."""
        return next((row for row in self.rows if row.scenario.name == name), self.rows[0])

    def averted(self, row: Compared, *tallies: str) -> Array:
        """Over the whole plan, for each draw against the same draw of business as usual."""
        usual, own = self.rows[0].outlook.projection, row.outlook.projection
        return np.asarray(sum((usual.mean_reported(t) - own.mean_reported(t)).sum(axis=0) for t in tallies))

    def cost(self, row: Compared) -> float | None:
        if row.scenario.yearly_cost is None:
            return None
        actions = row.scenario.actions
        paid = sum(any(action.acts_in(year) for action in actions) for year in range(1, self.horizon + 1))
        return row.scenario.yearly_cost * paid


@dataclass(frozen=True)
class Chances:
    """For each year; None where there is no answer."""

    no_local: tuple[float | None, ...]
    no_indigenous: tuple[float | None, ...]  # in the three years that end with this one

    def first_year_past(self, level: float) -> int | None:
        return next((year for year, p in enumerate(self.no_indigenous, 1) if p is not None and p >= level), None)


_outlooks: Memo[ScenarioRun] = Memo(_REMEMBERED)
_chances: Memo[Chances] = Memo(_REMEMBERED)
_central: Memo[dict[str, Array]] = Memo(4)


def compare(base: Baseline, scenarios: Sequence[Scenario], horizon: int, progress: Progress = SILENT) -> Comparison:
    """Runs business as usual, and those of the scenarios that are ticked."""
    check_horizon(horizon)
    own = enumerate(scenarios)
    styled = [(BUSINESS_AS_USUAL, palette.BASELINE), *((s, palette.alternative(i)) for i, s in own if s.compared)]
    rows = []
    for (scenario, style), part in zip(styled, equal_parts(progress, len(styled)), strict=True):
        try:
            rows.append(Compared(scenario, style, run_scenario(base, scenario.actions, horizon, part)))
        except PlannerError as error:
            raise PlannerError(_("Scenario “{name}”: {problem}").format(name=scenario.name, problem=error)) from None
    return Comparison(base, horizon, tuple(rows))


def applied_levers(base: Baseline, actions: Sequence[Action]) -> tuple[AppliedLever, ...]:
    return tuple(applied_lever(base.setup.model, action, base.setup.parameters) for action in actions)


def run_scenario(base: Baseline, actions: tuple[Action, ...], horizon: int, progress: Progress = SILENT) -> ScenarioRun:
    return _outlooks.get((base, actions, horizon), lambda: _run(base, actions, horizon, progress), progress)


def sketch(comparison: Comparison, actions: Sequence[Action], measure: str, progress: Progress = SILENT) -> Array:
    """A quick guess at a scenario's medians while a slider moves: one central future, scaled as the baseline's is."""
    base, horizon = comparison.baseline, comparison.horizon

    def central(levers: Sequence[AppliedLever]) -> dict[str, Array]:
        projection = run_forward(central_draw(base.ensemble), levers, horizon, progress)
        counts = {tally: projection.mean_reported(tally) for tally in projection.expected}
        return {name: values[:, 0] for name, values in _measures(base, projection, counts).items()}

    usual = _central.get((base, horizon), lambda: central(()), progress)[measure]
    medians = np.array([band.median for band in comparison.rows[0].outlook.bands[measure]])
    scale = np.divide(medians, usual, out=np.ones(horizon), where=(usual > 0) & (medians > 0))
    return np.asarray(central(applied_levers(base, actions))[measure] * scale)


def chances(comparison: Comparison, progress: Progress = SILENT) -> tuple[Chances, ...]:
    """For each row of the comparison, averaged over the draws."""

    def of(row: Compared, part: Progress) -> Chances:
        return _chances.get(row.outlook, lambda: _chances_of(row.outlook.projection, comparison.horizon, part), part)

    return tuple(map(of, comparison.rows, equal_parts(progress, len(comparison.rows))))


def equal_parts(progress: Progress, parts: int) -> list[Progress]:
    return [progress.part(index / parts, (index + 1) / parts) for index in range(parts)]


def _run(base: Baseline, actions: Sequence[Action], horizon: int, progress: Progress) -> ScenarioRun:
    levers = applied_levers(base, actions)
    projection = run_forward(base.ensemble, levers, horizon, progress)
    counts = dict(projection.expected)
    if base.setup.model.fitting:
        for tally in counts:
            progress.check()
            counts[tally] = projection.reported(tally)
    bands = {name: tuple(map(Band.of, values)) for name, values in _measures(base, projection, counts).items()}
    if "indigenous" in bands:
        bands["indigenous"] = tuple(map(_within, bands["indigenous"], bands["local"]))
    return ScenarioRun(
        levers, projection, bands, {tally: Band.of(values.sum(axis=0)) for tally, values in counts.items()}
    )


def _measures(base: Baseline, projection: Projection, counts: Mapping[str, Array]) -> dict[str, Array]:
    people = population(base.setup.model, base.setup.start)
    per_1000 = (counts["local"] + counts["imported"]) * (1000 / people if people else np.nan)
    return {**counts, "per_1000": per_1000, "rc": projection.rc}


def _within(part: Band, whole: Band) -> Band:
    """Each tally is drawn by itself, which could otherwise put a part a case above its whole."""
    return replace(
        part, median=min(part.median, whole.median), low=min(part.low, whole.low), high=min(part.high, whole.high)
    )


def _chances_of(projection: Projection, horizon: int, progress: Progress) -> Chances:
    def by_year(found: Array | None) -> tuple[float | None, ...]:
        known = [] if found is None else found.mean(axis=1).tolist()
        return (*[None] * (horizon - len(known)), *known)

    return Chances(
        by_year(chance.no_local_case(projection, range(1, horizon + 1), progress.part(0, 0.35))),
        by_year(chance.no_indigenous_case(projection, range(chance.CLEAR_YEARS, horizon + 1), progress.part(0.35, 1))),
    )
