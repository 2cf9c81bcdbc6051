"""The papers' steady-state fit with its uncertainty: how well do these few years pin the average year down?"""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy import special

from malaria_planner.base.numbers import Array, Band
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.models.declaration import Draws, Model
from malaria_planner.models.ensemble import MOST_YEARS, Ensemble, poisson_quantile
from malaria_planner.models.steady import SteadyFit, fit_steady, fitting_of, steady_parameters
from malaria_planner.models.yearly import counts
from malaria_planner.models.yearly.record import DRAWS, SEED, Estimate, FittedYear, Record

_STIFF_DRAWS = 60  # a stiff model is projected one draw at a time


@dataclass(frozen=True)
class AverageFit(Estimate):
    steady: SteadyFit


def fit_published(record: Record) -> SteadyFit:
    assumed = record.assumptions
    return fit_steady(record.model, assumed.infections(record.average), assumed.values, assumed.infectious_share)


def fit_average(record: Record, progress: Progress = SILENT) -> AverageFit:
    """The central values are the papers' own. The bands come from fitting many possible average years."""
    model, assumed = record.model, record.assumptions
    steady = fit_published(record)
    rng = np.random.default_rng([SEED, 4])
    means = _possible_means(record, rng)
    possible: dict[str, Any] = {name: drawn.rate for name, drawn in means.items()}
    with np.errstate(all="ignore"):  # a draw with no answer gives NaN, and is replaced
        observed = assumed.infections(replace(record.average, **possible))
        drawn = steady_parameters(model, observed, assumed.values, assumed.infectious_share)
    parameters = _answerable(model, drawn, steady)
    rc = _around(float(model.rc(steady.setup.parameters)), model.rc(parameters))

    draws = _STIFF_DRAWS if model.stiff else DRAWS
    projected = {name: value[:draws] if np.ndim(value) else value for name, value in parameters.items()}
    scatter = {name: counts.multipliers(mean.scatter[:draws], MOST_YEARS, rng) for name, mean in means.items()}
    scatter |= dict.fromkeys(("introduced", "indigenous"), scatter["local"])
    state = _equilibria(model, projected, draws, progress)
    ensemble = Ensemble(model, projected, state, scatter=scatter, detected=assumed.detected, seed=SEED)

    levels = counts.even_levels(DRAWS, rng)
    local = means["local"].rate * counts.multipliers(means["local"].scatter, 1, rng)[0]
    by_year = []
    for year in record.years:
        scale = year.population / record.average.population
        reported = _around(record.average.local * scale, poisson_quantile(levels, local * scale))
        by_year.append(FittedYear(year.year, year.local, reported, rc))
    fitted = {name: _around(steady.setup.parameters[name], parameters[name]) for name in steady.fitted}
    return AverageFit(steady.setup, ensemble, rc, fitted, tuple(by_year), steady)


def _possible_means(record: Record, rng: np.random.Generator) -> dict[str, counts.RateDraws]:
    """Local and imported cases tend to rise together, and their draws do too."""
    scale = record.average.population / record.column("population")
    series = {name: record.column(name) * scale for name in ("local", "imported", "deaths")}
    together = _correlation(series["local"], series["imported"])
    first, second, third = (special.ndtri(counts.even_levels(DRAWS, rng)) for _series in series)
    scores = {"local": first, "imported": together * first + np.sqrt(1 - together**2) * second, "deaths": third}
    means = {}
    for name, values in series.items():
        if len(known := values[~np.isnan(values)]):
            levels = special.ndtr(scores[name])
            means[name] = counts.draw_rate(known, np.ones(len(known)), levels, rng, _independent_share(known))
    if not series["imported"].any():
        del means["imported"]  # an area that reports no imports is projected with none
    return means


def _correlation(first: Array, second: Array) -> float:
    """Shrunk towards zero where the years are few."""
    if len(first) < 3 or not (np.ptp(first) > 0 and np.ptp(second) > 0):
        return 0.0
    return float(np.corrcoef(first, second)[0, 1] * (1 - 2 / len(first)))


def _independent_share(values: Array) -> float:
    """A run of high or low years says less about the mean than as many separate years would."""
    carried = max(_correlation(values[1:], values[:-1]), 0.0)
    return (1 - carried) / (1 + carried)


def _answerable(model: Model, drawn: Draws, steady: SteadyFit) -> dict[str, Any]:
    """Draws with no answer, such as more deaths than cases, give way to draws that have one."""
    varying = {name: np.asarray(value) for name, value in drawn.items() if np.ndim(value)}
    sound = np.all([value >= 0 for value in varying.values()], axis=0)
    for name in fitting_of(model).transmission:
        sound &= varying[name] <= model.parameter[name].high
    central = steady.setup.parameters
    if not sound.any():
        return {**central, **{name: np.full(DRAWS, central[name]) for name in varying}}
    kept = np.resize(np.flatnonzero(sound), DRAWS)
    return {**central, **{name: value[kept] for name, value in varying.items()}}


def _equilibria(model: Model, parameters: Draws, draws: int, progress: Progress) -> Array:
    state = np.empty((len(model.state_names), draws))
    columns = {name: np.broadcast_to(value, draws).tolist() for name, value in parameters.items()}
    for draw in range(draws):
        if draw % 100 == 0:
            progress.report(draw / draws)
        own = {name: column[draw] for name, column in columns.items()}
        state[:, draw] = list(model.equilibria(own)[-1].state.values())
    return state


def _around(central: float, draws: Any) -> Band:
    band = Band.of(draws)
    return Band(central, min(band.low, central), max(band.high, central))
