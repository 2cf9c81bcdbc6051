"""Fits a model to one area, by both methods where the data allow."""

from dataclasses import dataclass, replace
from functools import cached_property

from malaria_planner.app.project.fit_settings import Method
from malaria_planner.app.project.inputs import FitInputs
from malaria_planner.app.runtime.store.stored import Need, Stored
from malaria_planner.app.tasks.fit_context import with_context
from malaria_planner.app.tasks.fit_record import area_counts, record_of
from malaria_planner.app.tasks.implications import Implications
from malaria_planner.app.tasks.species_use import SpeciesUse, species_use
from malaria_planner.app.tasks.year_counts import YearCounts
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.models.ensemble import Ensemble
from malaria_planner.models.solver import Setup
from malaria_planner.models.yearly.average import AverageFit, fit_average
from malaria_planner.models.yearly.fit import LEAST_YEARS, YearlyFit, fit_yearly, suits
from malaria_planner.models.yearly.record import Estimate, Record
from malaria_planner.models.yearly.so_far import counted_so_far
from malaria_planner.models.yearly.trend import Trend, expected_so_far, trend_of

LEAST_YEARS_ON_REQUEST = 3


@dataclass(frozen=True, eq=False)
class Calibration:
    area: str
    counts: tuple[YearCounts, ...]  # every year of the area
    record: Record  # the years used
    average: AverageFit
    yearly: YearlyFit | None
    trend: Trend | None  # goes with `yearly`
    chosen: Method | None  # by the user
    species: SpeciesUse

    @cached_property
    def implied(self) -> Implications:
        return Implications(self.record, self.estimate)

    @property
    def shows_no_transmission(self) -> bool:
        stopped = self.method == "yearly" and self.trend is not None and self.trend.course == "stopped"
        return stopped or self.record.average.local == 0

    @property
    def only_relapses(self) -> bool:
        """There are local cases, and it takes no transmission to explain them."""
        model = self.record.model
        return model.has_relapses and not self.shows_no_transmission and not model.rc(self.setup.parameters)

    @property
    def recommended(self) -> Method:
        """The published method where it is good enough, being the simpler and the easier to check."""
        moving = self.trend and (
            self.trend.course not in ("level", "absent") or expected_so_far(self.record) is not None
        )
        return "yearly" if moving and len(self.record.years) >= LEAST_YEARS else "steady"

    @property
    def method(self) -> Method:
        """The one that plans start from."""
        return (self.chosen or self.recommended) if self.yearly else "steady"

    @property
    def estimate(self) -> Estimate:
        return self.yearly if self.yearly and self.method == "yearly" else self.average

    @property
    def years(self) -> tuple[int, ...]:
        return tuple(year.year for year in self.record.years)

    @property
    def setup(self) -> Setup:
        """The central values, and the state at the end of the last year used."""
        return self.estimate.setup

    @property
    def ensemble(self) -> Ensemble:
        return self.estimate.ensemble

    @property
    def fitted(self) -> tuple[str, ...]:
        return tuple(self.estimate.parameters)

    @property
    def from_data(self) -> tuple[str, ...]:
        return self.average.steady.from_data

    @property
    def periods(self) -> tuple[str, str]:
        """The first and last years used, as the data name them."""
        return self.period(self.years[0]), self.period(self.years[-1])

    def period(self, year: int) -> str:
        """A year as the data name it, such as 2019/20."""
        return next((counts.period for counts in self.counts if counts.year == year), str(year))


# Few stay in memory, because each holds over a megabyte of draws and is quick to read again.
_average_fits: Stored[Record, AverageFit] = Stored(fit_average, in_memory=4)
_yearly_fits: Stored[Record, YearlyFit] = Stored(fit_yearly, in_memory=4)


def calibrate(inputs: FitInputs, progress: Progress = SILENT, compare: bool = False) -> Calibration:
    """Where the user chose the average year, the slower yearly fit is made only to `compare` with it."""
    counts, chosen = area_counts(inputs), inputs.settings.method
    record = record_of(inputs, counts)
    average = _average_fits.get(record, progress.part(0, 0.1, _("Fitting the average year")))
    yearly, record = None, with_context(inputs, record)
    if record.so_far:
        average = replace(average, ensemble=replace(average.ensemble, counted=counted_so_far(record)))
    if _wants_yearly(record, chosen, compare):
        yearly = _yearly_fits.get(record, progress.part(0.1, 1, _("Fitting year by year")))
    trend = trend_of(record, yearly) if yearly else None
    species = species_use(inputs, [year.year for year in record.years])
    return Calibration(inputs.area, counts, record, average, yearly, trend, chosen, species)


def fits_needed(inputs: FitInputs, compare: bool = False) -> list[Need]:
    """What `calibrate` will ask for, so that another core can work it out."""
    try:
        record = record_of(inputs, area_counts(inputs))
        if not _wants_yearly(record, inputs.settings.method, compare):
            return [Need(_average_fits, record)]
        return [Need(_average_fits, record), Need(_yearly_fits, with_context(inputs, record))]
    except PlannerError:
        return []


def _wants_yearly(record: Record, chosen: Method | None, compare: bool) -> bool:
    return (compare or chosen != "steady") and not why_not_yearly(record, requested=chosen == "yearly")


def is_fitted(inputs: FitInputs) -> bool:
    """Whether this area's fit has been made already, for any page. It is quick, and fits nothing."""
    try:
        return _average_fits.in_memory(record_of(inputs, area_counts(inputs)))
    except PlannerError:
        return False


def why_not_yearly(record: Record, requested: bool = False) -> str:
    """Empty where the year-by-year fit can be made."""
    if not suits(record.model):
        message = _("The model “{model}” has no year-by-year fit.")
        return message.format(model=record.model.title)
    if len(record.years) < (LEAST_YEARS_ON_REQUEST if requested else LEAST_YEARS):
        message = _("The year-by-year fit needs {least} years with both local and imported cases, and has {count}.")
        return message.format(least=LEAST_YEARS_ON_REQUEST if requested else LEAST_YEARS, count=len(record.years))
    return ""
