"""What a fit is given, and what either method gives back."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import IntEnum
from typing import Any

import numpy as np

from malaria_planner.base.numbers import Array, Band
from malaria_planner.models.declaration import LOCAL_PARTS, Model, Observed, Values
from malaria_planner.models.ensemble import Ensemble
from malaria_planner.models.formulas import evaluate, names_used
from malaria_planner.models.solver import Setup
from malaria_planner.models.steady import average_year, fitting_of

SEED = 2021
DRAWS = 1000  # in an ensemble
HIGHEST_RC = 40.0
MONTHS = 12


class Stream(IntEnum):
    """Each job draws from its own random stream, so that a change in one leaves the others as they were."""

    START = 0
    FILTER = 1
    PROJECTION = 2
    FITTED_COUNTS = 3
    AVERAGE = 4


@dataclass(frozen=True)
class Year:
    """Reported counts of a year in which both local and imported cases are known."""

    year: int
    local: float
    imported: float
    population: float
    deaths: float | None = None
    months: tuple[float, ...] = ()  # local cases in each of its twelve months, where all are known


@dataclass(frozen=True)
class YearSoFar:
    """Reported counts in the first months of a year that is still in progress."""

    year: int
    months: int
    local: float
    imported: float
    indigenous: float | None = None


@dataclass(frozen=True)
class NeighboursYear:
    """Sums over the other areas, for one year. `neighbours.py` defines them."""

    year: int
    weight: float
    change: float
    volatility: float
    season: tuple[float, ...]


@dataclass(frozen=True)
class Assumptions:
    values: Values = field(default_factory=dict)
    infectious_share: float = 0.0
    detected_local: float = 1.0
    detected_imported: float = 1.0

    @property
    def detected(self) -> dict[str, float]:
        """By tally. Deaths are taken to be fully reported."""
        return dict.fromkeys(("local", *LOCAL_PARTS), self.detected_local) | {"imported": self.detected_imported}

    @property
    def some_undetected(self) -> bool:
        return min(self.detected_local, self.detected_imported) < 1

    def imported_share_of_infections(self, reported: Observed) -> float:
        infections = self.infections(reported)
        return infections.imported / (infections.local + infections.imported)

    def infections(self, reported: Observed) -> Observed:
        return replace(
            reported, local=reported.local / self.detected_local, imported=reported.imported / self.detected_imported
        )


@dataclass(frozen=True)
class Record:
    """One area's years, in order and perhaps with gaps, and the model to fit to them."""

    model: Model
    years: tuple[Year, ...]
    assumptions: Assumptions = Assumptions()
    neighbours: tuple[NeighboursYear, ...] = ()
    so_far: YearSoFar | None = None  # of the year after the last

    def column(self, name: str) -> Array:
        """NaN is unknown."""
        return np.array([getattr(year, name) for year in self.years], dtype=float)

    @property
    def average(self) -> Observed:
        """The papers' average year, in reported counts."""
        return average_year(*map(self.column, ("local", "imported", "deaths", "population")))

    def first(self, count: int) -> Record:
        """The record as it stood at the end of its first `count` years: nothing later is left in it."""
        years = self.years[:count]
        known = tuple(others for others in self.neighbours if others.year <= years[-1].year)
        return replace(self, years=years, neighbours=known, so_far=None)

    @property
    def import_parameters(self) -> tuple[str, ...]:
        formulas = fitting_of(self.model).from_data
        return tuple(
            name
            for name, formula in formulas.items()
            if "imported" in names_used(formula) and name not in self.assumptions.values
        )

    def parameters(self, population: float, imported: float) -> dict[str, Any]:
        """The model's parameters, not yet fitted, for this population and these reported imports a year."""
        assumed = self.assumptions
        a_year = self.model.time.a_year or 1.0
        data = {
            "population": population,
            "local": self.years[-1].local / assumed.detected_local / a_year if self.years else 0.0,
            "imported": imported / assumed.detected_imported / a_year,
            "infectious_share": assumed.infectious_share,
        }
        values: dict[str, Any] = self.model.defaults | dict(assumed.values)
        for name, formula in fitting_of(self.model).from_data.items():
            if name not in assumed.values:
                values[name] = max(float(evaluate(formula, values | data)), 0.0)
        return values


@dataclass(frozen=True)
class FittedYear:
    """`local` is the band of what could have been reported. A year in a gap has nothing observed."""

    year: int
    observed: float | None
    local: Band
    rc: Band


@dataclass(frozen=True)
class Estimate:
    """`setup` is the central estimate at the end of the data, and `ensemble` its draws, ready to project."""

    setup: Setup
    ensemble: Ensemble
    rc: Band
    parameters: Mapping[str, Band]  # those that were fitted
    by_year: tuple[FittedYear, ...]

    @property
    def underlying_rc(self) -> dict[int, Band]:
        """By year, with single good and bad years smoothed out. The last year's is `rc`."""
        return {year.year: self.rc for year in self.by_year}

    @property
    def surges(self) -> dict[int, Band]:
        """The own Rc of each year that the smoothing would hide: clearly above the level, or across 1 from it."""
        return {
            year.year: year.rc
            for year, level in zip(self.by_year, self.underlying_rc.values(), strict=True)
            if year.rc.low > level.high or year.rc.low > 1 > level.median
        }

    @property
    def last_surge(self) -> Band | None:
        return self.surges.get(self.by_year[-1].year)

    @property
    def unanswered(self) -> Ensemble:
        """The same draws as `ensemble`, where nobody acts against a rise in transmission or an outbreak."""
        return self.ensemble
