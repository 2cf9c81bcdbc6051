"""What Explore, Plan and the reports start from: the calibrated model, or a preset."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

import numpy as np

from malaria_planner.app.calibration.calibrate import Calibration, calibrate
from malaria_planner.app.explore import climate
from malaria_planner.app.memo import Memo
from malaria_planner.app.project import Project
from malaria_planner.base.language import _
from malaria_planner.base.numbers import significant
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
    warnings: tuple[str, ...] = ()


_baselines: Memo[Baseline] = Memo(4)


def baseline_inputs(project: Project) -> object:
    """Quick to build and compare: while this stays the same, so does the baseline."""
    data = None if project.preset_in_use else (project.cases, project.area, project.data, project.calibration)
    return project.basis, data, project.overrides, project.climate


def baseline(project: Project, progress: Progress = SILENT) -> Baseline:
    return _baselines.get(baseline_inputs(project), lambda: _build(project, progress), progress)


def _build(project: Project, progress: Progress) -> Baseline:
    plain = _of_preset(project.preset_in_use) if project.preset_in_use else _of_data(project, progress)
    return _overridden(_in_climate(plain, project, progress), project.overrides, "user")


def _of_preset(name: str) -> Baseline:
    model, preset = catalogue.find_preset(name)
    setup = catalogue.preset_setup(name)
    origins: dict[str, Origin] = dict.fromkeys(setup.parameters, "literature")
    if preset.fitted_to and model.fitting:
        origins |= dict.fromkeys((*model.fitting.transmission, model.fitting.death_rate), "fitted")
    return Baseline(preset.label, setup, Ensemble.certain(setup), origins, preset.until, None, None)


def _of_data(project: Project, progress: Progress) -> Baseline:
    fit = calibrate(project, progress)
    origins: dict[str, Origin] = dict.fromkeys(fit.setup.parameters, "literature")
    published = project.model.defaults
    origins |= {name: "user" for name, value in project.assumed.items() if value != published.get(name)}
    origins |= dict.fromkeys(set(fit.from_data) - set(fitting_of(project.model).guessed), "data")
    origins |= dict.fromkeys(fit.fitted, "fitted")
    until = _USUAL_YEARS * (project.model.time.a_year or 1)
    return Baseline(project.area, fit.setup, fit.ensemble, origins, until, fit.years[-1] + 1, fit)


def _in_climate(plain: Baseline, project: Project, progress: Progress) -> Baseline:
    model, months = project.model, climate.months_in_use(project.climate, project.model)
    if not months:
        return plain
    base = _overridden(plain, climate.mean_climate(months, model), "data")
    if plain.first_year is None:
        first_year, first_month = min(month.year or 0 for month in months), 1
    else:
        first_year, first_month = plain.first_year, project.data.reading.year_start
        base = _through_seasons(base, climate.usual_year(months, model, first_month), progress)
    schedule = climate.schedule(months, model, first_year, first_month)
    setup, ensemble = replace(base.setup, schedule=schedule), replace(base.ensemble, schedule=schedule)
    return replace(base, setup=setup, ensemble=ensemble)


def _through_seasons(fitted: Baseline, usual_year: tuple[Change, ...], progress: Progress) -> Baseline:
    scale, setup = fit_seasons(fitted.setup, usual_year, progress)
    draws = fitted.ensemble.parameters
    scaled = {name: draws[name] * scale for name in fitting_of(setup.model).transmission}
    state = np.repeat(setup.start_vector[:, None], fitted.ensemble.draws, axis=1)
    note = _(
        "Transmission was fitted at the mean climate, then multiplied by {scale} "
        "so that a year of seasons gives the same local cases."
    )
    return replace(
        fitted,
        setup=setup,
        ensemble=replace(fitted.ensemble, parameters={**draws, **scaled}, state=state),
        warnings=(*fitted.warnings, note.format(scale=significant(scale, 2))),
    )


def _overridden(plain: Baseline, values: Mapping[str, float], origin: Origin) -> Baseline:
    if not values:
        return plain
    setup = climate.changed(plain.setup, values, plain.setup.model.time.longest_run)
    ensemble = replace(plain.ensemble, parameters={**plain.ensemble.parameters, **values}, schedule=setup.schedule)
    return replace(plain, setup=setup, ensemble=ensemble, origins={**plain.origins, **dict.fromkeys(values, origin)})
