"""The papers' steady-state fit to the average year, with its uncertainty."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from malaria_planner.base.numbers import Array, Band
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.models.batch import advance
from malaria_planner.models.declaration import LOCAL_PARTS, Draws, Model
from malaria_planner.models.ensemble import MOST_YEARS, Ensemble, poisson_quantile
from malaria_planner.models.steady import SteadyFit, fit_steady, fitting_of, steady_parameters
from malaria_planner.models.yearly import counts
from malaria_planner.models.yearly.record import DRAWS, SEED, Estimate, FittedYear, Record, Stream

_STIFF_DRAWS = 60  # a stiff model is projected one draw at a time
_MORE_IMPORTS = 1.1
_LEAST_PATTERN = 0.1  # local cases in a year without imports count as variation, not as impossible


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
    rng = np.random.default_rng([SEED, Stream.AVERAGE])
    means = _possible_means(record, steady, rng)
    possible: dict[str, Any] = {name: drawn.rate for name, drawn in means.items()}
    with np.errstate(all="ignore"):  # a draw with no answer gives NaN, and is replaced
        observed = assumed.infections(replace(record.average, **possible))
        drawn = steady_parameters(model, observed, assumed.values, assumed.infectious_share)
    parameters = _replace_unsolvable(model, drawn, steady)
    rc = _band_around(float(model.rc(steady.setup.parameters)), model.rc(parameters))

    draws = _STIFF_DRAWS if model.stiff else DRAWS
    projected = {name: value[:draws] if np.ndim(value) else value for name, value in parameters.items()}
    scatter = {name: counts.multipliers(mean.scatter[:draws], MOST_YEARS, rng) for name, mean in means.items()}
    scatter |= dict.fromkeys(LOCAL_PARTS, scatter["local"])
    state = _equilibria(model, projected, draws, progress)
    ensemble = Ensemble(model, projected, state, scatter=scatter, detected=assumed.detected, seed=SEED)

    levels = counts.even_levels(DRAWS, rng)
    local = means["local"].rate * counts.multipliers(means["local"].scatter, 1, rng)[0]
    by_year = []
    for year in record.years:
        scale = year.population / record.average.population
        reported = _band_around(record.average.local * scale, poisson_quantile(levels, local * scale))
        by_year.append(FittedYear(year.year, year.local, reported, rc))
    fitted = {name: _band_around(steady.setup.parameters[name], parameters[name]) for name in steady.fitted}
    return AverageFit(steady.setup, ensemble, rc, fitted, tuple(by_year), steady)


def _possible_means(record: Record, steady: SteadyFit, rng: np.random.Generator) -> dict[str, counts.RateDraws]:
    """Draws of each mean count. Variation in local cases that the imports explain is not counted as scatter."""
    scale = record.average.population / record.column("population")
    series = {name: record.column(name) * scale for name in ("local", "imported", "deaths")}
    if not series["imported"].any():
        del series["imported"]  # an area that reports no imports is projected with none
    known = {name: values[~np.isnan(values)] for name, values in series.items()}
    means = {name: _mean_of(values, np.ones(len(values)), rng) for name, values in known.items() if len(values)}
    if "imported" in means and record.import_parameters:
        pattern, elasticity = _response_to_imports(record, steady, series["imported"])
        followed = (means["imported"].rate / record.average.imported) ** elasticity
        means["local"] = replace(means["local"], rate=_mean_of(series["local"], pattern, rng).rate * followed)
    return means


def _mean_of(values: Array, pattern: Array, rng: np.random.Generator) -> counts.RateDraws:
    return counts.draw_rate(values, pattern, DRAWS, rng, _independent_share(values / pattern))


def _response_to_imports(record: Record, steady: SteadyFit, imported: Array) -> tuple[Array, float]:
    """The fitted model's local cases under each year's imports, with mean 1, and their elasticity to the imports."""
    if steady.observed.local == 0:
        return np.ones(len(imported)), 1.0
    model, central = record.model, steady.setup.parameters
    state, local = np.tile(steady.setup.start_vector[:, None], 2), []
    for relative in imported / imported.mean():
        imports = {name: central[name] * np.array([relative, _MORE_IMPORTS]) for name in record.import_parameters}
        moved = advance(model, {**central, **imports}, state, model.time.a_year or 1.0)
        state = moved.state
        local.append(moved.totals["local"])
    followed, raised = np.transpose(local)
    pattern = np.maximum(followed / followed.mean(), _LEAST_PATTERN)
    elasticity = np.log(raised.mean() / steady.observed.local) / np.log(_MORE_IMPORTS)
    return pattern / pattern.mean(), float(np.clip(elasticity, 0, 1))


def _independent_share(values: Array) -> float:
    """A run of high or low years says less about the mean than as many separate years would."""
    later, earlier = values[1:], values[:-1]
    if len(later) < 3 or min(np.ptp(later), np.ptp(earlier)) <= 1e-9 * values.max():
        return 1.0
    carried = max(float(np.corrcoef(later, earlier)[0, 1]) * (1 - 2 / len(later)), 0.0)  # shrunk, as years are few
    return (1 - carried) / (1 + carried)


def _replace_unsolvable(model: Model, drawn: Draws, steady: SteadyFit) -> dict[str, Any]:
    """Replaces draws with no steady state, such as more deaths than cases, by draws that have one."""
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


def _band_around(central: float, draws: Any) -> Band:
    band = Band.of(draws)
    return Band(central, min(band.low, central), max(band.high, central))
