"""What Explore, Plan and the reports start from: the calibrated model, or a preset."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

import numpy as np

from malaria_planner.app.project.climate_settings import mean_climate
from malaria_planner.app.project.inputs import BaselineInputs, FitInputs
from malaria_planner.app.runtime.memo import Memo
from malaria_planner.app.tasks.calibration import Calibration, calibrate
from malaria_planner.app.tasks.climate_schedule import changed_with_climate, monthly_schedule, usual_year
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.models import catalogue
from malaria_planner.models.ensemble import Ensemble
from malaria_planner.models.seasons import fit_seasons
from malaria_planner.models.solver import Change, Setup
from malaria_planner.models.steady import fitting_of

Origin: TypeAlias = Literal["fitted", "data", "literature", "user"]

_USUAL_YEARS = 10


@dataclass(frozen=True, eq=False)
class Baseline:
    """The same inputs give the same object, so it can be part of a memo's key."""

    label: str  # the area, or the preset
    setup: Setup
    ensemble: Ensemble
    origins: Mapping[str, Origin]
    until: float  # the usual length of a run
    first_year: int | None  # the year that time 0 opens; None for a preset
    calibration: Calibration | None
    season_scale: float | None = None  # multiplies the fitted transmission, where the climate has seasons


_baselines: Memo[Baseline] = Memo(4)


def baseline(inputs: BaselineInputs, progress: Progress = SILENT) -> Baseline:
    return _baselines.get(inputs, lambda: _build(inputs, progress), progress)


def _build(inputs: BaselineInputs, progress: Progress) -> Baseline:
    plain = _of_preset(inputs.source) if isinstance(inputs.source, str) else _of_data(inputs.source, progress)
    return _overridden(_in_climate(plain, inputs, progress), inputs.overrides, "user")


def _of_preset(name: str) -> Baseline:
    model, preset = catalogue.find_preset(name)
    setup = catalogue.preset_setup(name)
    origins: dict[str, Origin] = dict.fromkeys(setup.parameters, "literature")
    if preset.fitted_to and model.fitting:
        origins |= dict.fromkeys(filter(None, (*model.fitting.transmission, model.fitting.death_rate)), "fitted")
    return Baseline(preset.label, setup, Ensemble.certain(setup), origins, preset.until, None, None)


def _of_data(inputs: FitInputs, progress: Progress) -> Baseline:
    fit = calibrate(inputs, progress)
    origins: dict[str, Origin] = dict.fromkeys(fit.setup.parameters, "literature")
    published = inputs.model.defaults
    origins |= {name: "user" for name, value in inputs.assumed.items() if value != published.get(name)}
    origins |= dict.fromkeys(set(fit.from_data) - set(fitting_of(inputs.model).guessed), "data")
    origins |= dict.fromkeys(fit.fitted, "fitted")
    until = _USUAL_YEARS * (inputs.model.time.a_year or 1)
    return Baseline(inputs.area, fit.setup, fit.ensemble, origins, until, fit.years[-1] + 1, fit)


def _in_climate(plain: Baseline, inputs: BaselineInputs, progress: Progress) -> Baseline:
    model, months = plain.setup.model, inputs.months
    if not months:
        return plain
    base = _overridden(plain, mean_climate(months, model), "data")
    if isinstance(inputs.source, str) or plain.first_year is None:
        first_year, first_month = min(month.year or 0 for month in months), 1
    else:
        first_year, first_month = plain.first_year, inputs.source.rules.reading.year_start
        base = _through_seasons(base, usual_year(months, model, first_month), progress)
    schedule = monthly_schedule(months, model, first_year, first_month)
    setup, ensemble = replace(base.setup, schedule=schedule), replace(base.ensemble, schedule=schedule)
    return replace(base, setup=setup, ensemble=ensemble)


def _through_seasons(fitted: Baseline, usual_year: tuple[Change, ...], progress: Progress) -> Baseline:
    scale, setup = fit_seasons(fitted.setup, usual_year, progress)
    draws = fitted.ensemble.parameters
    scaled = {name: draws[name] * scale for name in fitting_of(setup.model).transmission}
    state = np.repeat(setup.start_vector[:, None], fitted.ensemble.draws, axis=1)
    return replace(
        fitted,
        setup=setup,
        ensemble=replace(fitted.ensemble, parameters={**draws, **scaled}, state=state),
        season_scale=scale,
    )


def _overridden(plain: Baseline, values: Mapping[str, float], origin: Origin) -> Baseline:
    if not values:
        return plain
    setup = changed_with_climate(plain.setup, values, plain.setup.model.time.longest_run)
    ensemble = replace(plain.ensemble, parameters={**plain.ensemble.parameters, **values}, schedule=setup.schedule)
    return replace(plain, setup=setup, ensemble=ensemble, origins={**plain.origins, **dict.fromkeys(values, origin)})
