"""Forecasts each past year of an area from the years before it."""

from dataclasses import dataclass
from typing import TypeAlias

from malaria_planner.app.project.fit_settings import Method
from malaria_planner.app.project.inputs import FitInputs
from malaria_planner.app.runtime.store.stored import Need, Stored
from malaria_planner.app.tasks.calibration import why_not_yearly
from malaria_planner.app.tasks.fit_context import with_context
from malaria_planner.app.tasks.fit_record import VAST_POPULATION, area_counts, record_of
from malaria_planner.app.tasks.year_counts import YearCounts, counts_of, imports_beforehand
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.models.yearly.average import fit_published
from malaria_planner.models.yearly.backtest import YEARS_BEFORE, Forecast, Imports, backtest_average, backtest_yearly
from malaria_planner.models.yearly.record import Record

_Question: TypeAlias = tuple[Record, Method, Imports]


@dataclass(frozen=True)
class Backtest:
    area: str
    method: Method
    forecasts: tuple[Forecast, ...]
    periods: tuple[str, ...]  # of the forecasts
    has_population: bool


def backtest(inputs: FitInputs, method: Method, progress: Progress = SILENT) -> Backtest:
    forecasts = _forecasts.get(_question(inputs, method), progress)
    counts = _counts(inputs)
    has_population = any(year.population for year in counts)
    periods = {year.year: year.period for year in counts}
    return Backtest(inputs.area, method, forecasts, tuple(periods[f.year] for f in forecasts), has_population)


def forecasts_needed(inputs: FitInputs, method: Method) -> list[Need]:
    """What `backtest` will ask for, so that another core can work it out."""
    try:
        return [Need(_forecasts, _question(inputs, method))]
    except PlannerError:
        return []


def _counts(inputs: FitInputs) -> tuple[YearCounts, ...]:
    area_counts(inputs)  # refuses a project with no data
    return counts_of(inputs.cases.rows_of(inputs.area), inputs.rules, hindsight=False)


def _question(inputs: FitInputs, method: Method) -> _Question:
    record = record_of(inputs, _counts(inputs), VAST_POPULATION)
    if len(record.years) <= YEARS_BEFORE:
        message = _(
            "Checking against past years needs five years with both local and imported cases: four to learn from and "
            "one to forecast. This area has {count}."
        )
        raise PlannerError(message.format(count=len(record.years)))
    if method == "yearly" and (obstacle := why_not_yearly(record)):
        raise PlannerError(_("{reason} Check the average year instead (--method steady).").format(reason=obstacle))
    if method == "yearly":
        record = with_context(inputs, record)
    return record, method, imports_beforehand(inputs.cases.rows_of(inputs.area), inputs.rules)


def _forecast(question: _Question, progress: Progress) -> tuple[Forecast, ...]:
    record, method, imports = question
    part = progress.part(0, 1, _("Forecasting past years"))
    forecasts = (
        backtest_yearly(record, part, imports) if method == "yearly" else backtest_average(record, part, imports)
    )
    if not forecasts:
        fit_published(record.first(-1))  # names the cause, where it lies in the counts
        raise PlannerError(_("No year follows closely enough on four known years to be forecast."))
    return forecasts


_forecasts: Stored[_Question, tuple[Forecast, ...]] = Stored(_forecast, in_memory=8)
