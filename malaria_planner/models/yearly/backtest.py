"""Forecasts each past year from the years before it, with the fit and the projection that plans use."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

import numpy as np

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.numbers import Array, Band
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.models.declaration import Draws
from malaria_planner.models.ensemble import MOST_YEARS, Ensemble, project
from malaria_planner.models.yearly.average import fit_average
from malaria_planner.models.yearly.constants import CONSTANTS, Constants
from malaria_planner.models.yearly.counts import count_band
from malaria_planner.models.yearly.fit import ensembles_of
from malaria_planner.models.yearly.particles import filter_years
from malaria_planner.models.yearly.record import Record

YEARS_BEFORE = 4

# By year, the imports that its forecast is told in place of the record's. With None they are forecast too.
Imports: TypeAlias = Mapping[int, float | None]


@dataclass(frozen=True)
class Forecast:
    year: int
    observed: float
    local: Band
    year_before: float  # the last count known before it
    draws: Array = field(compare=False, repr=False)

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
    record: Record, progress: Progress = SILENT, imports: Imports | None = None, constants: Constants = CONSTANTS
) -> tuple[Forecast, ...]:
    if len(record.years) <= YEARS_BEFORE:
        return ()
    filtered = enumerate(filter_years(record.first(-1), constants, progress), start=1)
    fits = ((n, ensembles_of(record.first(n), each, constants)[0]) for n, each in filtered if n >= YEARS_BEFORE)
    return _forecasts(record, fits, imports)


def backtest_average(
    record: Record, progress: Progress = SILENT, imports: Imports | None = None
) -> tuple[Forecast, ...]:
    """A year is passed over where the years before it have no steady state, as when they hold no case."""

    def fits() -> Iterator[tuple[int, Ensemble]]:
        for known in range(YEARS_BEFORE, len(record.years)):
            progress.report(known / len(record.years))
            try:
                yield known, fit_average(record.first(known)).ensemble
            except PlannerError:
                continue

    return _forecasts(record, fits(), imports)


def simulate_year(record: Record, ensemble: Ensemble, year: int, imported: float | None) -> Array:
    """Draws of the local cases reported in a year after the record's last, given that year's imports where known."""
    last = record.years[-1]
    ahead = year - last.year
    known = {} if imported is None else record.parameters(last.population, imported)
    imports = {name: known[name] for name in record.import_parameters if name in known}

    def with_known_imports(time: float, parameters: Draws) -> Draws:
        return {**parameters, **imports} if time > ahead - 1 else parameters

    return np.asarray(project(ensemble, ahead, with_known_imports).reported("local")[-1])


def _forecasts(record: Record, fits: Iterable[tuple[int, Ensemble]], imports: Imports | None) -> tuple[Forecast, ...]:
    found = []
    for known, ensemble in fits:
        last, target = record.years[known - 1], record.years[known]
        if target.year - last.year <= MOST_YEARS:
            imported = (imports or {}).get(target.year, target.imported)
            draws = simulate_year(record.first(known), ensemble, target.year, imported)
            found.append(Forecast(target.year, target.local, count_band(draws), last.local, draws.copy()))
    return tuple(found)
