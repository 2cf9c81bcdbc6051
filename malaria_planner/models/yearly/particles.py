"""The particle filter: carries possible states of the model through the years, keeping those that match the counts.

A particle holds the model's state x and the transmission process z of `drift.py`. In year t, with y local cases
reported, a share d of them detected, and m(x, Rc) the local cases that the model's equations give over the year:

    z(t)  ~ p(z | z(t − 1))
    Rc(t) = level(z(t)) exp(shock) / share susceptible
    y(t)  ~ NB(d m(x(t − 1), Rc(t)), s)               variance mean + (s mean)²

Running the equations is the costly part, so each year has two stages (an auxiliary particle filter, Pitt and
Shephard 1999). With m̃ an interpolated table of m, and q the density from which Rc is proposed:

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
from malaria_planner.models.batch import advance
from malaria_planner.models.declaration import TIME_INFECTIOUS, Draws, Model, Observed
from malaria_planner.models.formulas import evaluate
from malaria_planner.models.steady import fit_steady, fitting_of
from malaria_planner.models.yearly import counts
from malaria_planner.models.yearly.drift import Constants, Drift, draw_shocks, shock_density
from malaria_planner.models.yearly.record import SEED, Record, Stream, Year, with_rc

PARTICLES = 2000
HIGHEST_RC = 40.0
_CANDIDATES_EACH = 20
_GUIDED_SHARE, _GUIDED_SPREAD = 0.2, 0.3  # candidates placed near the Rc that the count points to
_TABLE_ERROR = 0.06  # scatter added in the first stage, for the error of the table
_TABLE_LOG_RC = np.concatenate([np.linspace(-17, -3, 11), np.linspace(-2.5, np.log(HIGHEST_RC), 28)])
_UNSEEN_IMPORTS = 0.1  # a year, at the least: local cases that follow years with no case at all came from somewhere
_START_LOG_SD = 0.5  # log standard deviation of the number infected before the first year
_START_LOCAL, _START_IMPORTED = 0.2, 0.5  # added to the first year's counts, so that zeros have a steady state
_FEWEST_START_LOCAL = 0.1  # below this, a first year with no steady state is refused
_ADDED_TO_COUNT = 0.3  # so that a count of zero points to an Rc above zero
_LEAST_SHARE_OF_FEW = 0.1  # bounds the table where it is extended below its lower state
_PRIOR_DEATHS, _PRIOR_CASES = 0.01, 1.0  # keep the provisional death rate above zero
_LEAST_DEATH_RATE = 1e-12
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
    susceptible_share: float
    time_infectious: Array  # of all people in all the years so far
    past: tuple[PastYear, ...] = ()
    levels: tuple[Array, ...] = ()  # each year's underlying Rc, along each particle's own ancestry


def filter_years(record: Record, constants: Constants, progress: Progress) -> Iterator[ParticleSet]:
    """The particles after each known year. They never depend on a later year, so one pass serves a whole backtest."""
    first, last = record.years[0].year, record.years[-1].year
    particles = _start(record, constants)
    previous = record.years[0]
    for index, known in enumerate(record.years):
        death_rate = _provisional_death_rate(record.first(index + 1))
        for year in range(previous.year + 1 if index else first, known.year + 1):
            progress.report((year - first) / (last - first + 1))
            imported = float(np.interp(year, [previous.year, known.year], [previous.imported, known.imported]))
            population = known.population if year == known.year else previous.population
            parameters = record.parameters(population, max(imported, _UNSEEN_IMPORTS))
            parameters[fitting_of(record.model).death_rate] = death_rate
            particles = _resized(record.model, particles, population)
            particles = _filter_one_year(
                record, particles, parameters, imported, known if year == known.year else None, constants
            )
        previous = known
        yield particles


def _start(record: Record, constants: Constants) -> ParticleSet:
    """Near the steady state of the first year's counts, or of as many as the population can bear."""
    model, year, assumed = record.model, record.years[0], record.assumptions
    observed = assumed.infections(Observed(year.population, year.local + _START_LOCAL, year.imported + _START_IMPORTED))
    while True:
        try:
            steady = fit_steady(model, observed, assumed.values, assumed.infectious_share).setup
            break
        except PlannerError:
            if observed.local < _FEWEST_START_LOCAL:
                raise
            observed = replace(observed, local=observed.local / 2)
    rng = np.random.default_rng([SEED, Stream.START])
    state = np.tile(steady.start_vector[:, None], PARTICLES)
    state[_infected_rows(model)] *= rng.lognormal(0, _START_LOG_SD, PARTICLES)
    drift = Drift.at_start(PARTICLES, constants, rng)
    return ParticleSet(
        state, drift, year.population, _susceptible_share(model, state, year.population), np.zeros(PARTICLES)
    )


def _filter_one_year(
    record: Record, particles: ParticleSet, parameters: Draws, imported: float, known: Year | None, constants: Constants
) -> ParticleSet:
    model, detected = record.model, record.assumptions.detected_local
    year = record.years[0].year + len(particles.past)
    rng = np.random.default_rng([SEED, Stream.FILTER, len(particles.past)])
    parent = np.tile(np.arange(PARTICLES), _CANDIDATES_EACH if known else 1)
    if particles.past:
        drift = particles.drift.take(parent).next_year(constants, rng)
    else:
        drift = Drift.at_start(len(parent), constants, rng)
    drift = drift.floored(imported)
    level = drift.level(constants) / particles.susceptible_share
    shock_scale, scatter = constants.shock * drift.volatility, drift.scatter(constants)
    log_rc = np.log(level) + draw_shocks(shock_scale, rng)

    chosen = np.arange(PARTICLES)
    if known:
        table = _CaseTable.of(model, parameters, particles.state)
        log_weights = _propose_near_count(
            log_rc, np.log(level), shock_scale, table.log_rc_for(known.local / detected + _ADDED_TO_COUNT), rng
        )
        approximate = counts.log_likelihood(
            known.local, detected * table.cases(parent, log_rc), np.hypot(scatter, _TABLE_ERROR)
        )
        chosen = counts.resample(log_weights + approximate, PARTICLES, rng)

    rc = np.exp(np.minimum(log_rc[chosen], np.log(HIGHEST_RC)))
    moved = advance(model, with_rc(model, parameters, rc), particles.state[:, parent[chosen]], model.time.a_year or 1.0)
    mean_reported = detected * moved.totals["local"]
    kept = np.arange(PARTICLES)
    if known:
        exact = counts.log_likelihood(known.local, mean_reported, scatter[chosen])
        kept = counts.resample(exact - approximate[chosen], PARTICLES, rng)

    chosen, state = chosen[kept], moved.state[:, kept]
    ancestor = parent[chosen]
    time_infectious = moved.totals[TIME_INFECTIOUS][kept]
    settled, recent = particles.past[:-_SMOOTHING_YEARS], particles.past[-_SMOOTHING_YEARS:]
    revised = [
        replace(past, rc=past.rc[ancestor], mean_reported=past.mean_reported[ancestor], scatter=past.scatter[ancestor])
        for past in recent
    ]
    return ParticleSet(
        state,
        drift.take(chosen),
        particles.population,
        _susceptible_share(model, state, particles.population),
        particles.time_infectious[ancestor] + time_infectious,
        (*settled, *revised, PastYear(year, rc[kept], mean_reported[kept], scatter[chosen], time_infectious.mean())),
        (*(earlier[ancestor] for earlier in particles.levels), level[chosen]),
    )


def _propose_near_count(
    log_rc: Array, log_level: Array, shock_scale: Array, target: float, rng: np.random.Generator
) -> Array:
    """Moves some candidates near `target`, so that an outbreak is not missed. Gives the weights that undo the bias."""
    guided = int(_GUIDED_SHARE * len(log_rc))
    log_rc[:guided] = target + draw_shocks(np.full(guided, _GUIDED_SPREAD), rng)
    prior = shock_density(log_rc - log_level, shock_scale)
    proposal = (1 - _GUIDED_SHARE) * prior + _GUIDED_SHARE * shock_density(log_rc - target, _GUIDED_SPREAD)
    return np.log(prior / proposal)


@dataclass(frozen=True)
class _CaseTable:
    """A year's local cases over a grid of Rc, from a state with few infectious people and from one with many."""

    few: Array
    many: Array
    between: Array  # where each particle lies from the first state (0) to the second (1)

    @classmethod
    def of(cls, model: Model, parameters: Draws, state: Array) -> _CaseTable:
        infectious = state[model.state_names.index(model.infectious)]
        halves = np.array_split(np.argsort(infectious), 2)
        ends = np.repeat(np.stack([state[:, half].mean(axis=1) for half in halves], axis=1), len(_TABLE_LOG_RC), axis=1)
        rc = np.tile(np.exp(_TABLE_LOG_RC), 2)
        cases = advance(model, with_rc(model, parameters, rc), ends, model.time.a_year or 1.0).totals["local"]
        few, many = np.log(np.maximum(cases, 1e-30)).reshape(2, -1)
        low, high = (infectious[half].mean() for half in halves)
        return cls(few, many, (infectious - low) / max(high - low, 1e-9 * high, 1e-30))

    def cases(self, particle: NDArray[np.int_], log_rc: Array) -> Array:
        few, many = (np.exp(np.interp(log_rc, _TABLE_LOG_RC, curve)) for curve in (self.few, self.many))
        return np.asarray(np.maximum(few + self.between[particle] * (many - few), _LEAST_SHARE_OF_FEW * few))

    def log_rc_for(self, cases: float) -> float:
        return float(np.interp(np.log(cases), (self.few + self.many) / 2, _TABLE_LOG_RC))


def _provisional_death_rate(record: Record) -> float:
    """From the deaths so far. Deaths shorten the time infectious so little that its uncertainty is added last."""
    fitting, assumed = fitting_of(record.model), record.assumptions
    values = record.parameters(record.years[-1].population, 0.0)
    counted = [year for year in record.years if year.deaths is not None]
    if not counted:
        return max(float(values[fitting.death_rate]), _LEAST_DEATH_RATE)
    deaths = sum(year.deaths or 0.0 for year in counted) + _PRIOR_DEATHS
    cases = sum(year.local / assumed.detected_local + year.imported / assumed.detected_imported for year in counted)
    cases += _PRIOR_CASES
    return float(evaluate(fitting.leaving, values)) * deaths / max(cases - deaths, deaths)


def _resized(model: Model, particles: ParticleSet, population: float) -> ParticleSet:
    """A change of population changes the uninfected people and mosquitoes, and leaves the infections as they were."""
    state = particles.state.copy()
    state[~_infected_rows(model)] *= population / particles.population
    return replace(particles, state=state, population=population)


def _infected_rows(model: Model) -> NDArray[np.bool_]:
    return np.array([name not in model.compartment or model.compartment[name].infected for name in model.state_names])


def _susceptible_share(model: Model, state: Array, population: float) -> float:
    """Where many are immune, it takes an Rc of 1 over this share to keep cases level."""
    susceptible = next(flow.source for flow in model.flows if flow.new_infection)
    share = state[model.state_names.index(susceptible or "")].mean() / population
    return float(np.clip(share, 1 / HIGHEST_RC, 1.0))
