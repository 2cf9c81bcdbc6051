"""Rc in the years to come, drawn from the particles at the end of the data.

Next year. Let n be the last count, m a draw's cases for another year of today's level and the last imports, and e
the elasticity of m to Rc. With T and u as in `drift.py`, and v and the other terms from `signals.py`:

    shift    = w₁ ln[(1 + n) / (1 + m)] + w₂ late rise + w₃ neighbours' movement + w₄ trend − w₅ earlier change
    ln Rc(1) = ln level(u + first_step v T × size factor) + (shift − skew / √(1 + n) + shock v T) / e

The shift is a change in log cases: it joins the model's forecast to what the counts say by themselves. The skew is
there because a few cases come in clusters, so that most years have fewer than the mean.

Later years. The shift stays in u, which goes on by smaller steps and a fading trend. Programmes respond to a bad year:
an outbreak may end, the sum of the steps is capped, and most of a rising shock is taken back the year after.
Transmission may start afresh, but it never collapses, as that takes a change which is a plan's to state.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from malaria_planner.base.numbers import Array
from malaria_planner.models.yearly import signals
from malaria_planner.models.yearly.constants import Constants
from malaria_planner.models.yearly.drift import (
    AFTER_OUTBREAK,
    Drift,
    floored,
    fresh_positions,
    in_outbreak,
    level_at,
    t_quantiles,
)
from malaria_planner.models.yearly.neighbours import size_factor
from malaria_planner.models.yearly.particles import ParticleSet, year_parameters
from malaria_planner.models.yearly.record import DRAWS, HIGHEST_RC, Record
from malaria_planner.models.yearly.year_map import YearMap

_ELASTICITY_STEP = 0.2  # in ln Rc
_LARGEST_LATER_SHOCK = np.log(5)  # in ln Rc


@dataclass(frozen=True)
class Today:
    """The draws at the end of the data, and the model's year ahead if nothing changed."""

    state: Array
    level: Array  # the underlying Rc
    drift: Drift
    cases: Array  # m, as it would be reported
    elasticity: float  # e, at least 1

    @classmethod
    def of(cls, record: Record, particles: ParticleSet, draws: int = DRAWS) -> Today:
        kept = slice(draws)  # the particles are in random order
        state, level = particles.state[:, kept], particles.levels[-1][kept]
        parameters = year_parameters(record, particles.population, record.years[-1].imported)
        year_map = YearMap.of(record.model, parameters, state)
        same, raised = year_map.look_up(year_map.log_cases(state), np.log(level) + np.array([[0], [_ELASTICITY_STEP]]))
        cases = record.assumptions.detected_local * np.exp(same)
        elasticity = max(float(np.median(raised - same)) / _ELASTICITY_STEP, 1.0)
        return cls(state, level, particles.drift.take(kept), cases, elasticity)


@dataclass(frozen=True)
class NextYear:
    """Draws of the first year after the data."""

    rc: Array
    step: Array  # of the position
    shock: Array  # in log cases
    shift: Array  # in log cases, and lasting
    volatility: float

    @classmethod
    def draw(cls, record: Record, today: Today, constants: Constants, rng: np.random.Generator) -> NextYear:
        last, drift = record.years[-1], today.drift
        volatility = signals.volatility(record, constants)
        shift = (
            constants.last_count_weight * np.log((1 + last.local) / (1 + today.cases))
            + constants.late_months_weight * signals.late_rise(record, constants)
            + constants.neighbours_weight * signals.neighbours_movement(record, constants)
            + constants.trend_weight * np.median(drift.trend)
            - constants.rebound_weight * signals.earlier_change(record)
        )
        step = constants.first_step * volatility * size_factor(last.local) * _even_draws(1, len(today.level), rng)[0]
        shock = constants.future_shock * volatility * _even_draws(1, len(today.level), rng)[0]
        moved = (shift - constants.few_cases_skew / np.sqrt(1 + last.local) + shock) / today.elasticity
        rc = _rc_at(drift.position + step, today, last.imported, constants) * np.exp(moved)
        return cls(np.minimum(rc, HIGHEST_RC), step, shock, shift, volatility)


@dataclass(frozen=True)
class LaterYears:
    """The chance in the years after the first, as (years, draws). It is the same with and without a response."""

    steps: Array
    shocks: Array
    uniform: Array
    fresh: Array

    @classmethod
    def draw(cls, years: int, first: NextYear, constants: Constants, rng: np.random.Generator) -> LaterYears:
        draws = len(first.rc)
        return cls(
            constants.future_step * first.volatility * _even_draws(years, draws, rng),
            constants.future_shock * first.volatility * _even_draws(years, draws, rng),
            rng.random((years, draws)),
            fresh_positions((years, draws), constants, rng),
        )


def rc_paths(
    today: Today, first: NextYear, later: LaterYears, imported: float, constants: Constants, response: bool = True
) -> Array:
    """(years, draws) of Rc. Without `response`, nobody acts against a rise or an outbreak."""
    position, wandered, trend = today.drift.position + first.shift, first.step, today.drift.trend
    shocks = np.vstack([first.shock, later.shocks])
    if response:
        shocks[1:] -= np.maximum(shocks[:-1] - constants.lasting_shock, 0)
    shocks = np.clip(shocks[1:] / today.elasticity, -_LARGEST_LATER_SHOCK, _LARGEST_LATER_SHOCK)
    positions = np.empty_like(shocks)
    for year, (step, uniform, fresh) in enumerate(zip(later.steps, later.uniform, later.fresh, strict=True)):
        trend = trend * np.where(trend > 0, constants.future_rise_memory, constants.future_fall_memory)
        position = np.where(uniform > 1 - constants.restart_chance, fresh, position + constants.trend_weight * trend)
        if response:
            ended = in_outbreak(position, constants) & (uniform < constants.outbreak_end_chance)
            position = np.where(ended, fresh + AFTER_OUTBREAK, position)
            wandered = np.minimum(wandered, constants.lasting_wander)
        wandered = wandered + step
        positions[year] = position + wandered
    rc = _rc_at(positions, today, imported, constants) * np.exp(shocks)
    return np.vstack([first.rc, np.minimum(rc, HIGHEST_RC)])


def _rc_at(position: Array, today: Today, imported: float, constants: Constants) -> Array:
    """The share susceptible is taken to stay as it is today."""
    change = level_at(floored(position, imported), constants) / level_at(today.drift.position, constants)
    return np.asarray(today.level * change)


def _even_draws(years: int, draws: int, rng: np.random.Generator) -> Array:
    """Of T: each year holds the same quantiles in a new order, so that bands vary less than with plain draws."""
    return rng.permuted(np.tile(t_quantiles(draws), (years, 1)), axis=1)
