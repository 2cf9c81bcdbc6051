"""The cases of the next months and of the year, for each area and for all together, with the record of the method."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date

import numpy as np

from malaria_planner.app.project.months_settings import PeriodInputs
from malaria_planner.app.runtime.memo import Memo
from malaria_planner.app.tasks.period_counts import PeriodCounts, whole_months
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _, ngettext
from malaria_planner.base.numbers import Array, Band
from malaria_planner.base.progress import SILENT, Progress
from malaria_planner.models.surveillance.forecast_record import ForecastRecord, record_of
from malaria_planner.models.surveillance.monthly_forecast import (
    MONTHS_AHEAD,
    MONTHS_NEEDED,
    OWN_MONTHS_NEEDED,
    FirstWeeks,
    MonthlyForecasts,
    forecast_months,
)


@dataclass(frozen=True)
class MonthAhead:
    start: date
    ahead: int
    cases: Band
    year_before: float  # the same month's cases; NaN is unknown


@dataclass(frozen=True)
class YearTotal:
    """The reporting year that holds the first month of the outlook."""

    year: int
    so_far: float
    cases: Band
    year_before: float


@dataclass(frozen=True, eq=False)
class AreaOutlook:
    area: str | None  # None for all areas together
    history: Array
    months: tuple[MonthAhead, ...]
    total: YearTotal
    estimated: int  # missing returns of the last twelve months
    is_under_way: bool  # some weeks of the first month are reported


@dataclass(frozen=True, eq=False)
class Outlooks:
    counts: PeriodCounts
    by_area: MonthlyForecasts
    _together: MonthlyForecasts
    _so_far: Array
    _has_weeks: bool

    def why_none(self, area: str) -> str:
        """Empty where the area has an outlook."""
        if self.by_area.band(row := self.counts.row(area), 1):
            return ""
        if (known := int((~np.isnan(self.counts.cases[row])).sum())) >= OWN_MONTHS_NEEDED:
            return _("{area} has sent no return for a year, so it has no outlook.").format(area=area)
        message = _("An outlook needs returns for {needed} months, and {area} has {known}.")
        return message.format(needed=OWN_MONTHS_NEEDED, area=area, known=known)

    def of(self, area: str | None) -> AreaOutlook:
        if area is not None and (reason := self.why_none(area)):
            raise PlannerError(reason)
        counts, grid = self.counts, self.counts.grid
        rows = np.flatnonzero(counts.is_part) if area is None else np.array([counts.row(area)])
        forecasts, row = (self._together, 0) if area is None else (self.by_area, int(rows[0]))
        history, least = forecasts.counts[row], float(self._so_far[rows].sum())
        months = []
        for ahead, band in enumerate(forecasts.coming(row), 1):
            index = counts.latest + ahead
            if ahead == 1:  # it cannot end below what is already counted
                band = Band(max(band.median, least), max(band.low, least), max(band.high, least))
            months.append(MonthAhead(grid.start(index), ahead, band, float(history[grid.years_before(index, 1)])))
        year = grid.year(grid.count, counts.year_start)
        before, first, stop = (grid.first_of(year + step, counts.year_start) for step in (-1, 0, 1))
        total = YearTotal(
            year,
            float(np.nansum(counts.cases[rows, first:])) + least,
            forecasts.total(row, first, stop, least),
            float(history[before:first].sum()),
        )
        missing = np.isnan(counts.cases[rows, -12:]) & ~np.isnan(self.by_area.filled[rows, -12:])
        return AreaOutlook(area, history, tuple(months), total, int(missing.sum()), self._has_weeks)

    def largest_first(self, most: int | None = None) -> list[AreaOutlook]:
        """The areas that have an outlook and are no sum of others, by their cases to come."""
        coming = self.by_area.median[:, :, -1].sum(axis=0) + 1e-3 * self.by_area.high[:, :, -1].sum(axis=0)
        rows = [row for row in np.argsort(-coming, kind="stable") if self.counts.is_part[row] and coming[row] >= 0]
        return [self.of(self.counts.areas[row]) for row in rows[:most]]

    def record(self, area: str | None) -> tuple[ForecastRecord, ...]:
        """Of one area's past outlooks, or of those for all areas together."""
        return _records(self._together, [0]) if area is None else _records(self.by_area, [self.counts.row(area)])

    @property
    def pooled_record(self) -> tuple[ForecastRecord, ...]:
        """Of every area's own past outlooks."""
        return _records(self.by_area, np.flatnonzero(self.counts.is_part).tolist())


_outlooks: Memo[Outlooks] = Memo(2)


def outlooks_of(inputs: PeriodInputs, progress: Progress = SILENT) -> Outlooks:
    return _outlooks.get(inputs, lambda: _forecast(inputs, progress), progress)


def _forecast(inputs: PeriodInputs, progress: Progress) -> Outlooks:
    counts, so_far, weeks = whole_months(inputs, progress.part(0, 0.3))
    known = int((~np.isnan(counts.cases)).sum(axis=1).max())
    if counts.grid.count < MONTHS_NEEDED or known < OWN_MONTHS_NEEDED:
        message = ngettext(
            "The outlook needs {needed} whole months of returns, to learn the season. The data have {known} month.",
            "The outlook needs {needed} whole months of returns, to learn the season. The data have {known} months.",
            known,
        )
        raise PlannerError(message.format(needed=MONTHS_NEEDED, known=known))
    by_area = forecast_months(counts.cases, progress=progress.part(0.3, 0.8))
    filled = by_area.filled[counts.is_part]
    total = np.where(np.isnan(counts.cases[counts.is_part]).all(axis=0), np.nan, np.nansum(filled, axis=0))
    together = by_area if len(counts.areas) == 1 else forecast_months(total[None], progress=progress.part(0.8, 1))
    if together.band(0, 1) is None:
        raise PlannerError(_("The areas have sent no return for a year, so there is no outlook."))
    if weeks:
        guessed = np.where(np.isnan(weeks.cases), weeks.share * by_area.median[0, :, -1], weeks.cases)[counts.is_part]
        together = together.after(FirstWeeks(np.round(np.nansum(guessed, keepdims=True)), weeks.share))
        by_area = by_area.after(weeks)
    return Outlooks(counts, by_area, together, so_far, weeks is not None)


def _records(forecasts: MonthlyForecasts, rows: list[int]) -> tuple[ForecastRecord, ...]:
    found = (record_of(forecasts, ahead, rows) for ahead in range(1, MONTHS_AHEAD + 1))
    return tuple(record for record in found if record)
