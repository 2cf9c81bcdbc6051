"""Calibrating the project's model to its area."""

from dataclasses import dataclass

import numpy as np

from malaria_planner.app.data.counts import YearCounts, yearly_counts
from malaria_planner.app.memo import Memo
from malaria_planner.app.project import Project
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.models.ensemble import Ensemble
from malaria_planner.models.solver import Setup
from malaria_planner.models.steady import average_year, fill_population, fit_steady


@dataclass(frozen=True, eq=False)
class Calibration:
    area: str
    counts: tuple[YearCounts, ...]  # every year of the area
    years: tuple[int, ...]  # those used
    setup: Setup  # the central values, and the state at the end of the last year used
    ensemble: Ensemble
    fitted: tuple[str, ...]
    from_data: tuple[str, ...]
    warnings: tuple[str, ...]


_calibrations: Memo[Calibration] = Memo(8)


def calibrate(project: Project, progress: Progress = SILENT) -> Calibration:
    counts = yearly_counts(project.cases, project.area, project.data)
    key = (project.area, counts, project.model_name, project.assumed, project.calibration)
    return _calibrations.get(key, lambda: _calibrate(project, counts), progress)


def _calibrate(project: Project, counts: tuple[YearCounts, ...]) -> Calibration:
    settings = project.calibration
    used = [
        year
        for year in counts
        if year.local is not None
        and year.imported is not None
        and settings.uses_year(project.area, year.year, complete=not year.incomplete)
    ]
    if not used:
        raise PlannerError(_("No chosen year has both local and imported cases."))
    years = tuple(year.year for year in used)
    population = fill_population({year.year: year.population for year in counts if year.population}, years)
    local, imported, deaths = np.array([(year.local, year.imported, year.deaths) for year in used], dtype=float).T
    observed = average_year(local, imported, deaths, population)
    fit = fit_steady(project.model, observed, project.assumed, settings.infectious_import_share)
    ensemble = Ensemble.certain(fit.setup)
    return Calibration(project.area, counts, years, fit.setup, ensemble, fit.fitted, fit.from_data, fit.warnings)
