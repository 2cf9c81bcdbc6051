"""The particle filter: carries possible states of the model through the years, keeping those that match the counts.

Each year has two stages. Many cheap candidates for the year's Rc are weighed against a rough table of the
cases that each would give. The survivors are run through the model itself, and weighed again for the difference.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.numbers import Array
from malaria_planner.base.progress import Progress
from malaria_planner.models.batch import advance
from malaria_planner.models.declaration import Draws, Model, Observed
from malaria_planner.models.formulas import evaluate
from malaria_planner.models.steady import fit_steady, fitting_of
from malaria_planner.models.yearly import counts
from malaria_planner.models.yearly.drift import Constants, Drift, draw_shocks, shock_density
from malaria_planner.models.yearly.record import SEED, Record, Year, with_rc

PARTICLES = 2000
HIGHEST_RC = 40.0
_CANDIDATES_EACH = 20
_GUIDED_SHARE, _GUIDED_SPREAD = 0.2, 0.3  # candidates placed near the Rc that the count points to
_ROUGHNESS = 0.06  # scatter added in the first stage, for the error of the rough table
_ROUGH_LOG_RC = np.concatenate([np.linspace(-17, -3, 11), np.linspace(-2.5, np.log(HIGHEST_RC), 28)])
_UNSEEN_IMPORTS = 0.1  # a year, at the least: local cases that follow years with no case at all came from somewhere
_START_DOUBT = 0.5  # log standard deviation of the number infected before the first year
_YEARS_OF_HINDSIGHT = 2


@dataclass(frozen=True)
class PastYear:
    """Draws of one year. They are revised by the next few years' counts, and then left alone."""

    year: int
    rc: Array
    mean_reported: Array
    scatter: Array
    time_infectious: float


@dataclass(frozen=True)
class Cloud:
    """The particles at the end of a year."""

    state: Array
    drift: Drift
    population: float
    susceptible_share: float
    time_infectious: Array  # of all people in all the years so far
    past: tuple[PastYear, ...] = ()
    levels: tuple[Array, ...] = ()  # each year's underlying Rc, along each particle's own ancestry


def filter_years(record: Record, constants: Constants, progress: Progress) -> Iterator[Cloud]:
    """The cloud after each known year. It never depends on a later year, so one pass serves a whole backtest."""
    first, last = record.years[0].year, record.years[-1].year
    cloud = _start(record, constants)
    previous = record.years[0]
    for index, known in enumerate(record.years):
        death_rate = _rough_death_rate(record.first(index + 1))
        for year in range(previous.year + 1 if index else first, known.year + 1):
            progress.report((year - first) / (last - first + 1))
            imported = float(np.interp(year, [previous.year, known.year], [previous.imported, known.imported]))
            population = known.population if year == known.year else previous.population
            parameters = record.parameters(population, max(imported, _UNSEEN_IMPORTS))
            parameters[fitting_of(record.model).death_rate] = death_rate
            cloud = _resized(record.model, cloud, population)
            cloud = _a_year_on(record, cloud, parameters, imported, known if year == known.year else None, constants)
        previous = known
        yield cloud


def _start(record: Record, constants: Constants) -> Cloud:
    """Near the steady state of the first year's counts, or of as many as the population can bear."""
    model, year, assumed = record.model, record.years[0], record.assumptions
    observed = assumed.infections(Observed(year.population, year.local + 0.2, year.imported + 0.5))
    while True:
        try:
            steady = fit_steady(model, observed, assumed.values, assumed.infectious_share).setup
            break
        except PlannerError:
            if observed.local < 0.1:
                raise
            observed = replace(observed, local=observed.local / 2)
    rng = np.random.default_rng([SEED, 0])
    state = np.tile(steady.start_vector[:, None], PARTICLES)
    state[_infected_rows(model)] *= rng.lognormal(0, _START_DOUBT, PARTICLES)
    drift = Drift.at_start(PARTICLES, constants, rng)
    return Cloud(state, drift, year.population, _susceptible_share(model, state, year.population), np.zeros(PARTICLES))


def _a_year_on(
    record: Record, cloud: Cloud, parameters: Draws, imported: float, known: Year | None, constants: Constants
) -> Cloud:
    model, detected = record.model, record.assumptions.detected_local
    year = record.years[0].year + len(cloud.past)
    rng = np.random.default_rng([SEED, 1, len(cloud.past)])
    parent = np.tile(np.arange(PARTICLES), _CANDIDATES_EACH if known else 1)
    if cloud.past:
        drift = cloud.drift.take(parent).a_year_on(constants, rng)
    else:
        drift = Drift.at_start(len(parent), constants, rng)
    drift = drift.floored(imported)
    level = drift.level(constants) / cloud.susceptible_share
    shock_scale, scatter = constants.shock * drift.volatility, drift.scatter(constants)
    log_rc = np.log(level) + draw_shocks(shock_scale, rng)

    chosen = np.arange(PARTICLES)
    if known:
        table = _RoughTable.of(model, parameters, cloud.state)
        log_weights = _guide(log_rc, np.log(level), shock_scale, table.log_rc_for(known.local / detected + 0.3), rng)
        rough = counts.log_chance(known.local, detected * table.cases(parent, log_rc), np.hypot(scatter, _ROUGHNESS))
        chosen = counts.pick(log_weights + rough, PARTICLES, rng)

    rc = np.exp(np.minimum(log_rc[chosen], np.log(HIGHEST_RC)))
    moved = advance(model, with_rc(model, parameters, rc), cloud.state[:, parent[chosen]], model.time.a_year or 1.0)
    mean_reported = detected * moved.totals["local"]
    kept = np.arange(PARTICLES)
    if known:
        exact = counts.log_chance(known.local, mean_reported, scatter[chosen])
        kept = counts.pick(exact - rough[chosen], PARTICLES, rng)

    chosen, state = chosen[kept], moved.state[:, kept]
    ancestor = parent[chosen]
    time_infectious = moved.totals["deaths"][kept] / parameters[fitting_of(model).death_rate]
    settled, recent = cloud.past[:-_YEARS_OF_HINDSIGHT], cloud.past[-_YEARS_OF_HINDSIGHT:]
    revised = [
        replace(past, rc=past.rc[ancestor], mean_reported=past.mean_reported[ancestor], scatter=past.scatter[ancestor])
        for past in recent
    ]
    return Cloud(
        state,
        drift.take(chosen),
        cloud.population,
        _susceptible_share(model, state, cloud.population),
        cloud.time_infectious[ancestor] + time_infectious,
        (*settled, *revised, PastYear(year, rc[kept], mean_reported[kept], scatter[chosen], time_infectious.mean())),
        (*(earlier[ancestor] for earlier in cloud.levels), level[chosen]),
    )


def _guide(log_rc: Array, log_level: Array, shock_scale: Array, target: float, rng: np.random.Generator) -> Array:
    """Moves some candidates near `target`, so that an outbreak is not missed. Gives the weights that undo the bias."""
    guided = int(_GUIDED_SHARE * len(log_rc))
    log_rc[:guided] = target + draw_shocks(np.full(guided, _GUIDED_SPREAD), rng)
    prior = shock_density(log_rc - log_level, shock_scale)
    proposal = (1 - _GUIDED_SHARE) * prior + _GUIDED_SHARE * shock_density(log_rc - target, _GUIDED_SPREAD)
    return np.log(prior / proposal)


@dataclass(frozen=True)
class _RoughTable:
    """A year's local cases over a grid of Rc, from a state with few infectious people and from one with many."""

    few: Array
    many: Array
    between: Array  # where each particle lies from the first state (0) to the second (1)

    @classmethod
    def of(cls, model: Model, parameters: Draws, state: Array) -> _RoughTable:
        infectious = state[model.state_names.index(model.infectious)]
        halves = np.array_split(np.argsort(infectious), 2)
        ends = np.repeat(np.stack([state[:, half].mean(axis=1) for half in halves], axis=1), len(_ROUGH_LOG_RC), axis=1)
        rc = np.tile(np.exp(_ROUGH_LOG_RC), 2)
        cases = advance(model, with_rc(model, parameters, rc), ends, model.time.a_year or 1.0).totals["local"]
        few, many = np.log(np.maximum(cases, 1e-30)).reshape(2, -1)
        low, high = (infectious[half].mean() for half in halves)
        return cls(few, many, (infectious - low) / max(high - low, 1e-9 * high, 1e-30))

    def cases(self, particle: NDArray[np.int_], log_rc: Array) -> Array:
        few, many = (np.exp(np.interp(log_rc, _ROUGH_LOG_RC, curve)) for curve in (self.few, self.many))
        return np.asarray(np.maximum(few + self.between[particle] * (many - few), 0.1 * few))

    def log_rc_for(self, cases: float) -> float:
        return float(np.interp(np.log(cases), (self.few + self.many) / 2, _ROUGH_LOG_RC))


def _rough_death_rate(record: Record) -> float:
    """From the deaths so far. Deaths shorten the time infectious so little that its doubt can wait until the end."""
    fitting, assumed = fitting_of(record.model), record.assumptions
    values = record.parameters(record.years[-1].population, 0.0)
    counted = [year for year in record.years if year.deaths is not None]
    if not counted:
        return max(float(values[fitting.death_rate]), 1e-12)
    deaths = sum(year.deaths or 0.0 for year in counted) + 0.01
    cases = sum(year.local / assumed.detected_local + year.imported / assumed.detected_imported for year in counted) + 1
    return float(evaluate(fitting.leaving, values)) * deaths / max(cases - deaths, deaths)


def _resized(model: Model, cloud: Cloud, population: float) -> Cloud:
    """A change of population changes the uninfected people and mosquitoes, and leaves the infections as they were."""
    state = cloud.state.copy()
    state[~_infected_rows(model)] *= population / cloud.population
    return replace(cloud, state=state, population=population)


def _infected_rows(model: Model) -> NDArray[np.bool_]:
    return np.array([name not in model.compartment or model.compartment[name].infected for name in model.state_names])


def _susceptible_share(model: Model, state: Array, population: float) -> float:
    """Where many are immune, it takes an Rc of 1 over this share to keep cases level."""
    susceptible = next(flow.source for flow in model.flows if flow.new_infection)
    share = state[model.state_names.index(susceptible or "")].mean() / population
    return float(np.clip(share, 1 / HIGHEST_RC, 1.0))
