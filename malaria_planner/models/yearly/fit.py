"""The year-by-year fit: Rc for each year, today's underlying level, and the simulations that start from them."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from malaria_planner.base.numbers import Array, Band
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.models.declaration import LOCAL_PARTS, Model
from malaria_planner.models.ensemble import MOST_YEARS, Ensemble, poisson_quantile
from malaria_planner.models.formulas import evaluate
from malaria_planner.models.solver import Setup
from malaria_planner.models.steady import fitting_of
from malaria_planner.models.transmission import level_drift, rc_at_level, with_level
from malaria_planner.models.yearly import counts
from malaria_planner.models.yearly.constants import CONSTANTS, Constants
from malaria_planner.models.yearly.future import LaterYears, NextYear, Today, rc_paths
from malaria_planner.models.yearly.imports import future_imports
from malaria_planner.models.yearly.particles import ParticleSet, PastYear, filter_years
from malaria_planner.models.yearly.record import (
    DRAWS,
    SEED,
    Estimate,
    FittedYear,
    Record,
    Stream,
)
from malaria_planner.models.yearly.so_far import counted_so_far, imports_given, next_year_given, rest_of_year

LEAST_YEARS = 5


@dataclass(frozen=True)
class YearlyFit(Estimate):
    levels: tuple[Array, ...]  # joint draws of the underlying Rc, for each year of `by_year`
    unanswered_drift: Mapping[str, Array]

    @property
    def underlying_rc(self) -> dict[int, Band]:
        return {year.year: Band.of(level) for year, level in zip(self.by_year, self.levels, strict=True)}

    @property
    def unanswered(self) -> Ensemble:
        return replace(self.ensemble, drift=self.unanswered_drift)


def suits(model: Model) -> bool:
    """The method needs imports to drive it, malaria for its constants, and speed."""
    return bool(model.fitting and model.arrivals and model.disease.is_malaria and not model.stiff)


def fit_yearly(record: Record, progress: Progress = SILENT, constants: Constants = CONSTANTS) -> YearlyFit:
    *_earlier, particles = filter_years(record, constants, progress)
    ensemble, unanswered = ensembles_of(record, particles, constants)
    model, fitting = record.model, fitting_of(record.model)
    central = {name: float(np.median(value)) for name, value in ensemble.parameters.items()}
    as_rc = partial(rc_at_level, model, central)
    levels, today = tuple(map(as_rc, particles.levels)), Band.of(particles.levels[-1]).median
    central = {name: float(value) for name, value in with_level(model, central, today).items()}
    start = dict(zip(model.state_names, np.median(particles.state, axis=1).tolist(), strict=True))
    fitted = {
        name: Band(central[name], *np.quantile(ensemble.parameters[name], [0.05, 0.95]).tolist())
        for name in (*fitting.transmission, fitting.death_rate, fitting.staying)
        if np.ndim(ensemble.parameters.get(name, 0.0)) and (name != fitting.staying or central[name] < 1)
    }
    observed = {year.year: year.local for year in record.years}
    rng = np.random.default_rng([SEED, Stream.FITTED_COUNTS])
    by_year = tuple(
        FittedYear(past.year, observed.get(past.year), _fitted_count(past, rng), Band.of(as_rc(past.rc)))
        for past in particles.past
    )
    return YearlyFit(
        Setup(model, central, start), ensemble, Band.of(levels[-1]), fitted, by_year, levels, unanswered.drift
    )


def ensembles_of(record: Record, particles: ParticleSet, constants: Constants) -> tuple[Ensemble, Ensemble]:
    """The draws from which both plans and the backtest project, and the same with no response to a rise."""
    model = record.model
    rng = np.random.default_rng([SEED, Stream.PROJECTION])
    today = Today.of(record, particles)
    first = NextYear.draw(record, today, constants, rng)
    scatter = counts.multipliers(today.drift.scatter(constants.future_scatter * first.volatility), MOST_YEARS, rng)
    later = LaterYears.draw(MOST_YEARS - 1, first, constants, rng)
    imports = future_imports(record.column("year"), record.column("imported"), MOST_YEARS, DRAWS, rng)
    if record.so_far:
        imports = imports_given(record.so_far, imports, constants)
        imported = imports.usual * float(np.median(imports.multipliers[0]))
        first = next_year_given(record.so_far, record, today, first, imported, scatter[0], constants)
        scatter[0] *= rest_of_year(record.so_far, record, first, constants, rng)

    def drift(response: bool) -> dict[str, Array]:
        change = rc_paths(today, first, later, imports.usual, constants, response) / today.level
        return level_drift(model, change) | dict.fromkeys(record.import_parameters, imports.multipliers)

    parameters = record.parameters(particles.population, imports.usual)
    death_scatter = _fit_death_rate(record, particles, parameters, rng)
    ensemble = Ensemble(
        model,
        with_level(model, parameters, today.level),
        today.state,
        drift=drift(response=True),
        scatter=dict.fromkeys(("local", *LOCAL_PARTS), scatter) | death_scatter,
        detected=record.assumptions.detected,
        seed=SEED,
        counted=counted_so_far(record),
    )
    return ensemble, replace(ensemble, drift=drift(response=False))


def _fit_death_rate(
    record: Record, particles: ParticleSet, parameters: dict[str, Any], rng: np.random.Generator
) -> dict[str, Array]:
    """Puts draws of the death rate into `parameters`, and gives the scatter of future deaths."""
    fitting = fitting_of(record.model)
    exposure = {past.year: past.time_infectious for past in particles.past}
    counted = np.array([(year.deaths, exposure[year.year]) for year in record.years if year.deaths is not None])
    if not (fitting.death_rate and len(counted)):
        return {}
    drawn = counts.draw_rate(counted[:, 0], counted[:, 1], DRAWS, rng)
    rate = drawn.rate * particles.time_infectious.mean() / particles.time_infectious[:DRAWS]
    # With hardly any cases the deaths say nothing, and the draws would run past any fatality ever seen.
    parameters[fitting.death_rate] = np.minimum(rate, evaluate(fitting.leaving, parameters))
    return {"deaths": counts.multipliers(drawn.scatter, MOST_YEARS, rng)}


def _fitted_count(past: PastYear, rng: np.random.Generator) -> Band:
    means = past.mean_reported * counts.multipliers(past.scatter, 1, rng)[0]
    return counts.count_band(poisson_quantile(counts.even_levels(len(means), rng), means))
