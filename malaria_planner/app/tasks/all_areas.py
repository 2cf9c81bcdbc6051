"""Fits every area, and sums each one up."""

from collections.abc import Callable, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from typing import TypeVar

from malaria_planner.app.project.fit_settings import Method
from malaria_planner.app.project.inputs import FitInputs
from malaria_planner.app.runtime.memo import Memo
from malaria_planner.app.runtime.store.stored import Need, as_ready
from malaria_planner.app.tasks.calibration import Calibration, calibrate, fits_needed
from malaria_planner.app.tasks.fit_record import area_counts, assumptions_of
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.numbers import Band
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.models.checks import check_values
from malaria_planner.models.steady import fitting_of
from malaria_planner.models.yearly.trend import Course

Result = TypeVar("Result")
_RECENT_YEARS = 3


@dataclass(frozen=True)
class Skipped:
    area: str
    reason: str


@dataclass(frozen=True)
class AreaSummary:
    area: str
    periods: tuple[str, str]  # the first and last years used
    method: Method
    local: float
    imported: float
    rc: Band
    course: Course | None
    no_transmission: bool
    rc_by_year: dict[int, Band]  # the underlying level, but a year's own where it surged

    @classmethod
    def of(cls, fit: Calibration) -> "AreaSummary":
        recent = replace(fit.record, years=fit.record.years[-_RECENT_YEARS:])
        counts = (recent if fit.method == "yearly" else fit.record).average
        return cls(
            fit.area,
            fit.periods,
            fit.method,
            counts.local,
            counts.imported,
            fit.estimate.rc,
            fit.trend.course if fit.trend else None,
            fit.shows_no_transmission,
            fit.estimate.underlying_rc | fit.estimate.surges,
        )


@dataclass(frozen=True)
class AllAreas:
    fitted: tuple[AreaSummary, ...]
    skipped: tuple[Skipped, ...]


def each_area(
    inputs: FitInputs,
    work: Callable[[FitInputs, Progress], Result],
    progress: Progress = SILENT,
    needs: Callable[[FitInputs], Sequence[Need]] = fits_needed,
) -> tuple[tuple[Result, ...], tuple[Skipped, ...]]:
    """An area that fails is listed with its reason and stops nothing. What would fail for all is raised once.

    `needs` names the slow results that `work` will ask for, so that other cores can find them meanwhile.
    """
    area_counts(inputs)
    fitting_of(inputs.model)
    check_values(inputs.model, assumptions_of(inputs).values)
    each = [replace(inputs, area=area) for area in inputs.cases.areas]
    results: dict[int, Result] = {}
    skipped: dict[int, Skipped] = {}
    with closing(as_ready(map(needs, each), progress)) as places:
        for done, place in enumerate(places):
            area = each[place].area
            message = _("{area} ({number} of {count})").format(area=area, number=done + 1, count=len(each))
            part = progress.part(done / len(each), (done + 1) / len(each), message)
            part.report(0)
            try:
                results[place] = work(each[place], part)
            except PlannerError as error:
                skipped[place] = Skipped(area, str(error))
    return tuple(results[place] for place in sorted(results)), tuple(skipped[place] for place in sorted(skipped))


_all_areas: Memo[AllAreas] = Memo(2)


def fit_all_areas(
    inputs: FitInputs, progress: Progress = SILENT, on_fitted: Callable[[AreaSummary], object] = lambda _summary: None
) -> AllAreas:
    """`on_fitted` hears of each area as it is done, unless the whole answer was known already."""

    def summary(one: FitInputs, part: Progress) -> AreaSummary:
        on_fitted(found := AreaSummary.of(calibrate(one, part, compare=True)))
        return found

    def fit_each() -> AllAreas:
        return AllAreas(*each_area(inputs, summary, progress, partial(fits_needed, compare=True)))

    return _all_areas.get(replace(inputs, area=""), fit_each, progress)
