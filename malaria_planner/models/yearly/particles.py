"""The particle filter: carries possible states of the model through the years, keeping those that match the counts.

A particle holds the model's state x and the transmission process z of `drift.py`. In year t, with y local cases
reported, a share d of them detected, and m(x, Rc) the local cases that the model's equations give over the year:

    z(t)  ~ p(z | z(t − 1))
    Rc(t) = level(z(t)) exp(shock) / share susceptible
    y(t)  ~ NB(d m(x(t − 1), Rc(t)), s)               variance mean + (s mean)²

Each year has two stages (an auxiliary particle filter, Pitt and Shephard 1999). With m̃ a table of m over Rc, and q the
density from which Rc is proposed:

    w₁ = NB(y | d m̃, s̃) p(Rc) / q(Rc)                 for many candidates of each particle; s̃ allows for the table
    w₂ = NB(y | d m, s) / NB(y | d m̃, s̃)              for those resampled by w₁, which are then resampled by w₂
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.numbers import Array
from malaria_planner.base.progress import Progress
from malaria_planner.models.declaration import TIME_INFECTIOUS, Draws, Model, Observed
from malaria_planner.models.formulas import evaluate
from malaria_planner.models.steady import fit_steady, fitting_of
from malaria_planner.models.yearly import counts, signals
from malaria_planner.models.yearly.constants import Constants
from malaria_planner.models.yearly.drift import (
    Drift,
    floored,
    fresh_positions,
    heavy_tailed,
    level_at,
    shock_damping,
    t_density,
)
from malaria_planner.models.yearly.record import HIGHEST_RC, SEED, Record, Stream
from malaria_planner.models.yearly.year_map import YearMap, people_rows, susceptible_share

PARTICLES = 2000
_CANDIDATES_EACH = 20
_GUIDED_EACH, _GUIDED_SPREAD = 4, 0.3  # candidates placed near the Rc that the count points to
_TABLE_ERROR = 0.03  # scatter added in the first stage
_UNSEEN_IMPORTS = 0.1  # a year, at the least: local cases that follow years with no case at all came from somewhere
_START_LOG_SD = 0.5  # of the number infected before the first year
_START_LOCAL, _START_IMPORTED = 0.2, 0.5  # added to the first year's counts, so that zeros have a steady state
_FEWEST_START_LOCAL = 0.1  # below this, a first year with no steady state is refused
_ADDED_TO_COUNT = 0.3  # so that a count of zero points to an Rc above zero
_PRIOR_DEATHS, _PRIOR_CASES = 0.01, 1.0  # keep the provisional death rate above zero
_SMOOTHING_YEARS = 2  # later years that revise a year's estimate


@dataclass(frozen=True)
class PastYear:
    """Draws of one year. They are revised by the next few years' counts, and then left alone."""

    year: int
    rc: Array
    mean_reported: Array
    scatter: Array
    time_infectious: float


@dataclass(frozen=True)
class ParticleSet:
    """The particles at the end of a year."""

    state: Array
    drift: Drift
    population: float
    time_infectious: Array  # of all people in all the years so far
    past: tuple[PastYear, ...] = ()
    levels: tuple[Array, ...] = ()  # each year's underlying Rc, along each particle's own ancestry


def filter_years(record: Record, constants: Constants, progress: Progress) -> Iterator[ParticleSet]:
    """The particles after each known year. They never depend on a later year, so one pass serves a whole backtest."""
    first, last = record.years[0].year, record.years[-1].year
    particles = _start(record, constants)
    previous = record.years[0]
    for index, known in enumerate(record.years):
        before = record.first(max(index, 1))
        for year in range(previous.year + 1 if index else first, known.year + 1):
            progress.report((year - first) / (last - first + 1))
            imported = float(np.interp(year, [previous.year, known.year], [previous.imported, known.imported]))
            if year == known.year:
                particles = _resized(record.model, particles, known.population)
            count = known.local if year == known.year else None
            particles = _filter_one_year(before, particles, imported, count, constants)
        previous = known
        yield particles


def _filter_one_year(
    before: Record, particles: ParticleSet, imported: float, count: float | None, constants: Constants
) -> ParticleSet:
    """`before` is the record of the years already filtered, or of the first year. A year in a gap has no `count`."""
    model, detected = before.model, before.assumptions.detected_local
    rng = np.random.default_rng([SEED, Stream.FILTER, len(particles.past)])
    year_map = YearMap.of(model, year_parameters(before, particles.population, imported), particles.state)
    volatility, drift = signals.volatility(before, constants), particles.drift.aged(constants, rng)
    each = _CANDIDATES_EACH if count is not None else 1
    if particles.past:
        position = floored(drift.next_positions(each, volatility, constants, rng), imported)
    else:
        position = floored(fresh_positions((each, PARTICLES), constants, rng), imported)
    level = level_at(position, constants)
    shock_scale = constants.shock * drift.volatility(volatility) * shock_damping(level, constants)
    level /= susceptible_share(model, particles.state)
    log_level, scatter = np.log(level), drift.scatter(constants.scatter * volatility)
    log_rc = log_level + shock_scale * heavy_tailed(level.shape, rng)

    chosen = kept = np.arange(PARTICLES)
    if count is not None:
        table = year_map.log_cases(particles.state)
        target = np.interp(np.log(count / detected + _ADDED_TO_COUNT), table.mean(axis=1), year_map.log_rc)
        log_weights = _propose_near(float(target), log_rc, log_level, shock_scale, rng)
        means = detected * np.exp(year_map.look_up(table, log_rc))
        approximate = counts.log_likelihood(count, means, np.hypot(scatter, _TABLE_ERROR))
        chosen = counts.resample((log_weights + approximate).ravel(), PARTICLES, rng)

    parents, rc = chosen % PARTICLES, np.exp(np.minimum(log_rc.flat[chosen], np.log(HIGHEST_RC)))
    moved = year_map.advance(particles.state[:, parents], rc)
    mean_reported = detected * moved.totals["local"]
    if count is not None:
        exact = counts.log_likelihood(count, mean_reported, scatter[parents])
        kept = counts.resample(exact - approximate.flat[chosen], PARTICLES, rng)

    chosen, parents, time_infectious = chosen[kept], parents[kept], moved.totals[TIME_INFECTIOUS][kept]
    year = before.years[0].year + len(particles.past)
    latest = PastYear(year, rc[kept], mean_reported[kept], scatter[parents], float(time_infectious.mean()))
    return ParticleSet(
        moved.state[:, kept],
        replace(drift.take(parents), position=position.flat[chosen]),
        particles.population,
        particles.time_infectious[parents] + time_infectious,
        (*_smoothed(particles.past, parents), latest),
        (*(earlier[parents] for earlier in particles.levels), level.flat[chosen]),
    )


def year_parameters(record: Record, population: float, imported: float) -> Draws:
    """With a death rate from the deaths so far. They shorten infections so little that its uncertainty can wait."""
    fitting, assumed = fitting_of(record.model), record.assumptions
    values = record.parameters(population, max(imported, _UNSEEN_IMPORTS))
    if fitting.death_rate and (counted := [year for year in record.years if year.deaths is not None]):
        deaths = _PRIOR_DEATHS + sum(year.deaths or 0.0 for year in counted)
        cases = _PRIOR_CASES + sum(
            year.local / assumed.detected_local + year.imported / assumed.detected_imported for year in counted
        )
        values[fitting.death_rate] = float(evaluate(fitting.leaving, values)) * deaths / max(cases - deaths, deaths)
    return values


def _start(record: Record, constants: Constants) -> ParticleSet:
    """Near the steady state of the first year's counts, or of as many as the population can bear."""
    model, year, assumed = record.model, record.years[0], record.assumptions
    observed = assumed.infections(Observed(year.population, year.local + _START_LOCAL, year.imported + _START_IMPORTED))
    while True:
        try:
            steady = fit_steady(model, observed, assumed.values, assumed.infectious_share).setup.start_vector
            break
        except PlannerError:
            if observed.local < _FEWEST_START_LOCAL:
                raise
            observed = replace(observed, local=observed.local / 2)
    rng = np.random.default_rng([SEED, Stream.START])
    state = np.tile(steady[:, None], PARTICLES)
    infected, people = _infected_rows(model), people_rows(model)
    most = 1 + steady[people & ~infected].sum() / steady[people & infected].sum() / 2  # leaves half of the uninfected
    state[infected] *= np.minimum(rng.lognormal(0, _START_LOG_SD, PARTICLES), most)
    state[people & ~infected] *= (steady[people].sum() - state[people & infected].sum(axis=0)) / steady[
        people & ~infected
    ].sum()
    drift = Drift.at_start(PARTICLES, constants, rng)
    return ParticleSet(state, drift, year.population, np.zeros(PARTICLES))


def _propose_near(
    target: float, log_rc: Array, log_level: Array, shock_scale: Array, rng: np.random.Generator
) -> Array:
    """Moves some candidates near `target`, so that an outbreak is not missed. Gives ln(p / q) for each."""
    log_rc[:_GUIDED_EACH] = target + _GUIDED_SPREAD * heavy_tailed((_GUIDED_EACH, PARTICLES), rng)
    prior, share = t_density(log_rc - log_level, shock_scale), _GUIDED_EACH / _CANDIDATES_EACH
    return np.log(prior / ((1 - share) * prior + share * t_density(log_rc - target, _GUIDED_SPREAD)))


def _smoothed(past: tuple[PastYear, ...], parents: NDArray[np.intp]) -> tuple[PastYear, ...]:
    revised = (
        replace(year, rc=year.rc[parents], mean_reported=year.mean_reported[parents], scatter=year.scatter[parents])
        for year in past[-_SMOOTHING_YEARS:]
    )
    return (*past[:-_SMOOTHING_YEARS], *revised)


def _resized(model: Model, particles: ParticleSet, population: float) -> ParticleSet:
    """A change of population changes the uninfected people and mosquitoes, and leaves the infections as they were."""
    state = particles.state.copy()
    state[~_infected_rows(model)] *= population / particles.population
    return replace(particles, state=state, population=population)


def _infected_rows(model: Model) -> NDArray[np.bool_]:
    return np.array([name not in model.compartment or model.compartment[name].infected for name in model.state_names])
