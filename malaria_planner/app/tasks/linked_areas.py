"""Every area's simulations, with the shares of its imports that come from each other area and from outside."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from malaria_planner.app.project.inputs import BaselineInputs, FitInputs
from malaria_planner.app.runtime.memo import Memo
from malaria_planner.app.tasks.all_areas import each_area
from malaria_planner.app.tasks.baseline import baseline
from malaria_planner.app.tasks.levels import own_areas
from malaria_planner.app.tasks.moves import RECENT_YEARS, WHOLE_PROVINCE, origins_of, places_inside
from malaria_planner.app.tasks.year_counts import YearCounts, yearly_counts
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.numbers import Array
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.io.cases.names import area_key
from malaria_planner.io.cases.species_shares import Fitted
from malaria_planner.models.budget.links import exports
from malaria_planner.models.ensemble import Ensemble, shortened

_LEAST_YEARS_KEPT = 10  # of each simulation, so that most changes of the horizon need no new fits
_MOST_AREA_YEARS = 1000  # or with many areas, only the years that are needed: each takes 32 kB


@dataclass(frozen=True, eq=False)
class FittedArea:
    name: str
    ensemble: Ensemble
    parameters: Mapping[str, float]  # the central values
    first_year: int
    population: float
    recent_local: float  # cases a year
    recent_imported: float

    @property
    def only_relapses(self) -> bool:
        """The fit finds no transmission, so it cannot say what vector control is worth here."""
        model = self.ensemble.model
        return model.has_relapses and not model.rc(self.parameters)


@dataclass(frozen=True)
class UnfittedArea:
    name: str
    reason: str
    population: float | None
    recent_cases: float  # a year, of any class


@dataclass(frozen=True, eq=False)
class LinkedAreas:
    fitted: tuple[FittedArea, ...]
    unfitted: tuple[UnfittedArea, ...]
    shares: Array  # [i, j]: of area j's imports, those caught in area i
    outside: dict[str, Array]  # the same for each source outside the province, the largest first
    unknown_share: float | None  # of the imports, those with no stated origin; None where no origins are given
    species: Fitted | None = None  # the one whose cases were fitted

    @property
    def first_year(self) -> int:
        return Counter(area.first_year for area in self.fitted).most_common(1)[0][0]

    @property
    def recent_caught(self) -> Array:
        """For each area, its local cases a year and those that it sent to the others."""
        local, imported = np.transpose([(area.recent_local, area.recent_imported) for area in self.fitted])
        return np.asarray(local + exports(self.shares, imported))

    @property
    def out_of_step(self) -> tuple[str, ...]:
        """The areas whose data end in another year than most."""
        return tuple(area.name for area in self.fitted if area.first_year != self.first_year)


_linked: Memo[LinkedAreas] = Memo(1)


def linked_areas(inputs: BaselineInputs, years: int, progress: Progress = SILENT) -> LinkedAreas:
    source = inputs.source
    if isinstance(source, str) or not source.cases.rows:
        raise PlannerError(_("This needs case data, not a preset. Open a data file or an example first."))
    kept = max(years, min(_LEAST_YEARS_KEPT, _MOST_AREA_YEARS // len(source.cases.areas)))
    return _linked.get((inputs, kept), lambda: _fit_and_link(inputs, source, kept, progress), progress)


def _fit_and_link(inputs: BaselineInputs, source: FitInputs, years: int, progress: Progress) -> LinkedAreas:
    def fitted_area(one: FitInputs, part: Progress) -> FittedArea:
        base = baseline(replace(inputs, source=one), part)
        assert base.calibration
        past = base.calibration.record.years
        recent = np.mean([(year.local, year.imported) for year in past[-RECENT_YEARS:]], axis=0).tolist()
        return FittedArea(
            one.area,
            shortened(base.ensemble, years),
            base.setup.parameters,
            past[-1].year + 1,
            past[-1].population,
            *recent,
        )

    names = own_areas(source.cases)
    fitted, skipped = each_area(replace(source, cases=source.cases.only(names), area=names[0]), fitted_area, progress)
    if not fitted:
        message = _("No area can be fitted. {area}: {reason}")
        raise PlannerError(message.format(area=skipped[0].area, reason=skipped[0].reason))
    counts = {name: yearly_counts(source.cases, name, source.rules) for name in names}
    unfitted = tuple(_unfitted(each.area, each.reason, source, counts[each.area]) for each in skipped)
    return LinkedAreas(
        fitted, unfitted, *_shares(source, [area.name for area in fitted], counts), source.settings.species
    )


def _unfitted(name: str, reason: str, source: FitInputs, counts: tuple[YearCounts, ...]) -> UnfittedArea:
    rows = [row for row in source.cases.rows_of(name) if row.has_cases][-RECENT_YEARS:]
    cases = [row.total if row.total is not None else (row.local or 0) + (row.imported or 0) for row in rows]
    population = next((year.population for year in counts[::-1] if year.population), None)
    return UnfittedArea(name, reason, population, float(np.mean(cases)) if cases else 0.0)


def _shares(
    source: FitInputs, names: list[str], counts: dict[str, tuple[YearCounts, ...]]
) -> tuple[Array, dict[str, Array], float | None]:
    """From the last years with origins, taken together. Origins for the whole province hold in every area."""
    by_area, inside = origins_of(source.cases, tuple(counts)), places_inside(source.cases, tuple(counts))
    from_each: defaultdict[str, Array] = defaultdict(lambda: np.zeros(len(names)))
    imported = np.zeros(len(names))
    for at, name in enumerate(names):
        own, fitted_to = by_area[name], {year.year: year.imported or 0.0 for year in counts[name]}
        if is_general := not own and WHOLE_PROVINCE in by_area:
            own = by_area[WHOLE_PROVINCE]
        for year in sorted(own)[-RECENT_YEARS:]:
            imported[at] += max(own[year].imported, fitted_to.get(year, 0.0))
            for place, cases in own[year].sources.items():
                from_each[place][at] += 0.0 if is_general and place == name else cases
    unknown = float(1 - sum(cases.sum() for cases in from_each.values()) / imported.sum()) if from_each else None
    whole = np.maximum(imported, 1e-9)
    outside = sorted((place for place in from_each if area_key(place) not in inside), key=lambda p: -from_each[p].sum())
    shares = np.array([from_each[name] for name in names]) / whole
    return shares, {place: from_each[place] / whole for place in outside}, unknown
