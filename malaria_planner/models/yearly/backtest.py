"""Forecasts each past year from the years before it, with the fit and the projection that plans use."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.numbers import Band
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.models.declaration import Draws
from malaria_planner.models.ensemble import MOST_YEARS, Ensemble, project
from malaria_planner.models.yearly.average import fit_average
from malaria_planner.models.yearly.counts import count_band
from malaria_planner.models.yearly.drift import CONSTANTS, Constants
from malaria_planner.models.yearly.fit import ensemble_of
from malaria_planner.models.yearly.particles import filter_years
from malaria_planner.models.yearly.record import Record

YEARS_BEFORE = 4


@dataclass(frozen=True)
class Forecast:
    year: int
    observed: float
    local: Band
    year_before: float  # the last count known before it

    @property
    def held(self) -> bool:
        return self.local.low <= round(self.observed) <= self.local.high


@dataclass(frozen=True)
class Score:
    """Errors are means of |ln(1 + forecast) − ln(1 + observed)|."""

    forecasts: int
    error: float
    same_as_last_year: float
    inside_band: int

    @classmethod
    def of(cls, forecasts: Sequence[Forecast]) -> "Score":
        observed, median, before = np.log1p([(f.observed, f.local.median, f.year_before) for f in forecasts]).T
        inside = sum(forecast.held for forecast in forecasts)
        return cls(
            len(forecasts), float(np.abs(median - observed).mean()), float(np.abs(before - observed).mean()), inside
        )


def backtest_yearly(
    record: Record, progress: Progress = SILENT, constants: Constants = CONSTANTS
) -> tuple[Forecast, ...]:
    if len(record.years) <= YEARS_BEFORE:
        return ()
    clouds = enumerate(filter_years(record.first(-1), constants, progress), start=1)
    fits = ((n, ensemble_of(record.first(n), cloud, constants)) for n, cloud in clouds if n >= YEARS_BEFORE)
    return _forecasts(record, fits)


def backtest_average(record: Record, progress: Progress = SILENT) -> tuple[Forecast, ...]:
    """A year is passed over where the years before it have no steady state, as when they hold no case."""

    def fits() -> Iterator[tuple[int, Ensemble]]:
        for known in range(YEARS_BEFORE, len(record.years)):
            progress.report(known / len(record.years))
            try:
                yield known, fit_average(record.first(known)).ensemble
            except PlannerError:
                continue

    return _forecasts(record, fits())


def forecast(record: Record, ensemble: Ensemble, year: int, imported: float) -> Band:
    """Local cases in a year after the record's last, given that year's imports."""
    last = record.years[-1]
    ahead = year - last.year
    known = record.parameters(last.population, imported)
    imports = {name: known[name] for name in record.import_parameters}

    def with_known_imports(time: float, parameters: Draws) -> Draws:
        return {**parameters, **imports} if time > ahead - 1 else parameters

    return count_band(project(ensemble, ahead, with_known_imports).reported("local")[-1])


def _forecasts(record: Record, fits: Iterable[tuple[int, Ensemble]]) -> tuple[Forecast, ...]:
    found = []
    for known, ensemble in fits:
        last = record.years[known - 1]
        target = record.years[known]
        if target.year - last.year <= MOST_YEARS:
            band = forecast(record.first(known), ensemble, target.year, target.imported)
            found.append(Forecast(target.year, target.local, band, last.local))
    return tuple(found)
