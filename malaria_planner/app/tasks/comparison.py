"""Runs scenarios against the baseline. Each is remembered, so that only an edited one is run again."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from malaria_planner.app.project.scenario_edits import BUSINESS_AS_USUAL
from malaria_planner.app.runtime.memo import Memo
from malaria_planner.app.tasks.baseline import Baseline
from malaria_planner.app.tasks.plan_start import PlanStart
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.numbers import Array, Band
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.io import palette
from malaria_planner.models.ensemble import Projection
from malaria_planner.models.planning import chance
from malaria_planner.models.planning.actions import AppliedLever
from malaria_planner.models.planning.projecting import check_horizon, population
from malaria_planner.models.planning.scenario import Action, Scenario

CHANGE = "change"  # a measure: local cases against business as usual
NOTICEABLE = 0.5  # cases or deaths, over the years compared
NEAR_YEARS, MOST_NEAR_YEARS = 3, 5  # that the findings lead with; more where a scenario starts slowly

_REMEMBERED = 40
_PLACES = 10  # one simulation and many round differently, but no change must give exactly none


@dataclass(frozen=True, eq=False)
class ScenarioRun:
    """`bands` has a band a year for each measure: the model's tallies, "per_1000" and "rc"."""

    levers: tuple[AppliedLever, ...]
    projection: Projection
    bands: Mapping[str, tuple[Band, ...]]
    running_totals: Mapping[str, tuple[Band, ...]]  # of each tally, up to each year
    transmission_ratio: Array  # with every lever in full


@dataclass(frozen=True)
class Compared:
    scenario: Scenario
    style: palette.Style
    outlook: ScenarioRun


@dataclass(frozen=True)
class Comparison:
    """Business as usual comes first."""

    start: PlanStart
    horizon: int
    rows: tuple[Compared, ...]

    @property
    def baseline(self) -> Baseline:
        return self.start.baseline

    @property
    def counts_people(self) -> bool:
        return self.start.model.fitting is not None

    @property
    def is_priced(self) -> bool:
        return self.start.by_programme or any(applied.lever.intervention for applied in self.levers)

    @property
    def years(self) -> range:
        first = self.baseline.first_year or 1
        return range(first, first + self.horizon)

    @property
    def near_years(self) -> int:
        is_slow = any(applied.action.strength(0) < 1 for applied in self.levers)
        return min(MOST_NEAR_YEARS if is_slow else NEAR_YEARS, self.horizon)

    @property
    def levers(self) -> list[AppliedLever]:
        return [applied for row in self.rows for applied in row.outlook.levers]

    def row_named(self, name: str) -> Compared:
        """Business as usual where no such scenario is compared."""
        return next((row for row in self.rows if row.scenario.name == name), self.rows[0])

    def total(self, row: Compared, tally: str) -> Band:
        """Over the near years."""
        return row.outlook.running_totals[tally][self.near_years - 1]

    def averted(self, row: Compared, *tallies: str, years: int | None = None) -> Array:
        """Over these first years or else all, for each simulation against the same one of business as usual."""
        usual, own = self.rows[0].outlook.projection, row.outlook.projection
        fewer = sum((usual.mean_reported(t) - own.mean_reported(t))[:years].sum(axis=0) for t in tallies)
        return np.asarray(np.round(fewer, _PLACES) + 0.0)

    def local_ratio(self, row: Compared, first: int = 1, last: int | None = None) -> Band | None:
        """Local cases against business as usual, simulation by simulation. None where that expects none at all."""
        years = slice(first - 1, last or self.near_years)
        own, usual = (each.outlook.projection.mean_reported("local")[years].sum(axis=0) for each in (row, self.rows[0]))
        own, usual = np.broadcast_arrays(own, usual)
        return Band.of(np.round(own[usual > 0] / usual[usual > 0], _PLACES)) if np.mean(usual > 0) > 0.5 else None

    def rc(self, row: Compared) -> Band:
        """Today's, with the scenario in full."""
        return Band.of(self.start.rc * row.outlook.transmission_ratio)

    def is_own_doing(self, row: Compared) -> bool:
        """Whether it holds only interventions that the area's programme can carry out itself."""
        used = [self.start.intervention(applied) for applied in row.outlook.levers]
        return bool(used) and all(each and each.control and not each.elsewhere for each in used)

    def only_stops(self, row: Compared) -> bool:
        """Whether it ends some of an area's vector control, and does nothing else."""
        used = [(self.start.intervention(applied), applied.main_setting) for applied in row.outlook.levers]
        is_stop = [each and each.vector_control and not coverage for each, coverage in used]
        return self.start.by_programme and bool(used) and all(is_stop)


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


def compare(start: PlanStart, scenarios: Sequence[Scenario], horizon: int, progress: Progress = SILENT) -> Comparison:
    """Runs business as usual, and those of the scenarios that are ticked."""
    check_horizon(horizon)
    own = enumerate(scenarios)
    styled = [(BUSINESS_AS_USUAL, palette.BASELINE), *((s, palette.alternative(i)) for i, s in own if s.compared)]
    rows = []
    for (scenario, style), part in zip(styled, equal_parts(progress, len(styled)), strict=True):
        try:
            rows.append(Compared(scenario, style, run_scenario(start, scenario.actions_in(start.area), horizon, part)))
        except PlannerError as error:
            raise PlannerError(_("Scenario “{name}”: {problem}").format(name=scenario.name, problem=error)) from None
    return Comparison(start, horizon, tuple(rows))


def run_scenario(start: PlanStart, actions: tuple[Action, ...], years: int, progress: Progress = SILENT) -> ScenarioRun:
    return _outlooks.get((start, actions, years), lambda: _run(start, actions, years, progress), progress)


def sketch(comparison: Comparison, actions: Sequence[Action], measure: str, progress: Progress = SILENT) -> Array:
    """A quick guess at a scenario's medians while a slider moves: one central simulation, scaled as the baseline's."""
    start, horizon = comparison.start, comparison.horizon

    def central(levers: Sequence[AppliedLever]) -> dict[str, Array]:
        projection = start.situation.central().run(levers, horizon, progress)
        counts = {tally: projection.mean_reported(tally) for tally in projection.expected}
        return {name: values[:, 0] for name, values in _measures(start, projection, counts).items()}

    counted = "local" if measure == CHANGE else measure
    usual, own = _central.get((start, horizon), lambda: central(()), progress)[counted], central(start.levers(actions))
    if measure == CHANGE:
        return np.asarray(np.divide(own[counted], usual, out=np.ones(horizon), where=usual > 0))
    medians = np.array([band.median for band in comparison.rows[0].outlook.bands[measure]])
    scale = np.divide(medians, usual, out=np.ones(horizon), where=(usual > 0) & (medians > 0))
    return np.asarray(own[measure] * scale)


def chances(comparison: Comparison, progress: Progress = SILENT) -> tuple[Chances, ...]:
    """For each row of the comparison, averaged over the draws."""

    def of(row: Compared, part: Progress) -> Chances:
        return _chances.get(row.outlook, lambda: _chances_of(row.outlook.projection, comparison.horizon, part), part)

    return tuple(map(of, comparison.rows, equal_parts(progress, len(comparison.rows))))


def equal_parts(progress: Progress, parts: int) -> list[Progress]:
    return [progress.part(index / parts, (index + 1) / parts) for index in range(parts)]


def _run(start: PlanStart, actions: Sequence[Action], horizon: int, progress: Progress) -> ScenarioRun:
    levers = start.levers(actions)
    projection = start.situation.run(levers, horizon, progress)
    counts = dict(projection.expected)
    if start.model.fitting:
        for tally in counts:
            progress.check()
            counts[tally] = projection.reported(tally)
    bands = {name: _yearly_bands(values) for name, values in _measures(start, projection, counts).items()}
    if "indigenous" in bands:
        bands["indigenous"] = tuple(map(_within, bands["indigenous"], bands["local"]))
    totals = {tally: _yearly_bands(values.cumsum(axis=0)) for tally, values in counts.items()}
    return ScenarioRun(levers, projection, bands, totals, start.situation.transmission_ratio(levers))


def _yearly_bands(draws: Array) -> tuple[Band, ...]:
    return tuple(Band(*ends) for ends in np.quantile(draws, [0.5, 0.05, 0.95], axis=1).T.tolist())


def _measures(start: PlanStart, projection: Projection, counts: Mapping[str, Array]) -> dict[str, Array]:
    people = population(start.model, start.baseline.setup.start)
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
