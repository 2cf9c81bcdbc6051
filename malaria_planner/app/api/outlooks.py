"""`outlook`: the next months and the season. `backtest --monthly`: the same outlook, made at each past month."""

from __future__ import annotations

from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Any, Unpack, cast

import numpy as np

from malaria_planner.app.api.arguments import check_keywords, checked_whole
from malaria_planner.app.api.period_options import AlertOptions, PeriodOptions, open_periods
from malaria_planner.app.api.result import Result, frame_of, warnings_in
from malaria_planner.app.api.sources import AnySource
from malaria_planner.app.findings.alert_list import list_warning
from malaria_planner.app.findings.next_months import record_blocks
from malaria_planner.app.findings.season_timing import season_blocks
from malaria_planner.app.reports.months import first_months, outlook_blocks, rainfall_of
from malaria_planner.app.tasks.area_season import Season, season_of
from malaria_planner.app.tasks.monthly_outlook import AreaOutlook, Outlooks, outlooks_of
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.io.document import Block, Text
from malaria_planner.models.surveillance.forecast_record import ForecastRecord
from malaria_planner.models.surveillance.monthly_forecast import MONTHS_AHEAD, MONTHS_NEEDED

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, eq=False, repr=False)
class _OfOutlooks(Result):
    _found: Outlooks
    _area: str | None

    @property
    def record(self) -> tuple[ForecastRecord, ...]:
        """For each month ahead: the error on past months, beside that of the simple rules."""
        return self._found.record(self._area) if self._area else self._found.pooled_record

    @property
    def _areas(self) -> tuple[str, ...]:
        return (self._area,) if self._area else self._found.counts.areas


@dataclass(frozen=True, eq=False, repr=False)
class OutlookResult(_OfOutlooks):
    _months: int
    _season: Season

    @property
    def skipped(self) -> dict[str, str]:
        """The reason, for each area that has no outlook."""
        yearly = () if self._area else self._found.counts.without_periods
        reasons = {area: self._found.why_none(area) for area in self._areas}
        reasons |= dict.fromkeys(yearly, _("It has no cases by week or by month."))
        return {area: reason for area, reason in reasons.items() if reason}

    def to_frame(self) -> DataFrame:
        """The cases of each coming month, by area and the month's first day."""
        return frame_of((month for one in self._outlooks() for month in self._rows(one)), ["area", "start"])

    def _outlooks(self) -> list[AreaOutlook]:
        return [self._found.of(area) for area in self._areas if not self._found.why_none(area)]

    def _rows(self, outlook: AreaOutlook) -> list[dict[str, Any]]:
        return [
            {"area": outlook.area, "start": month.start.isoformat(), "ahead": month.ahead, **asdict(month.cases)}
            for month in first_months(outlook, self._months).months
        ]

    def _data(self) -> dict[str, Any]:
        def total(one: AreaOutlook) -> dict[str, Any]:
            return {"area": one.area, "year": one.total.year, "so_far": one.total.so_far, **asdict(one.total.cases)}

        outlooks, whole = self._outlooks(), None if self._area else self._found.of(None)
        return {
            "forecasts": [month for one in outlooks for month in self._rows(one)],
            "year_totals": [total(one) for one in outlooks],
            "all_areas": whole and {"forecasts": self._rows(whole), "year_total": total(whole)},
            "record": [asdict(record) for record in self.record],
            "season": _season_data(self._season),
            "skipped": [{"area": area, "reason": reason} for area, reason in self.skipped.items()],
            "total_cases_only": self._found.counts.as_total,
        }

    def _blocks(self) -> tuple[Block, ...]:
        season = (Text(_("The season"), "heading"), *season_blocks(self._season))
        return *outlook_blocks(self._found, self._area, self._months), *season

    def _warnings(self) -> list[str]:
        return warnings_in((*list_warning(self._found.counts), *record_blocks(self.record, "")))


@dataclass(frozen=True, eq=False, repr=False)
class MonthlyBacktestResult(_OfOutlooks):
    def to_frame(self) -> DataFrame:
        """Each past outlook beside the reported count, by area, month and months ahead."""
        return frame_of(self._rows(), ["area", "start", "ahead"])

    def _rows(self) -> list[dict[str, Any]]:
        counts, made = self._found.counts, self._found.by_area
        starts = [counts.grid.start(index).isoformat() for index in range(counts.grid.count)]
        rows = []
        for area in self._areas:
            row = counts.row(area)
            observed = counts.cases[row].tolist()
            bands = np.stack([made.median[:, row], made.low[:, row], made.high[:, row]], axis=-1).tolist()
            for month in np.flatnonzero(~np.isnan(counts.cases[row])).tolist():
                for ahead in range(1, min(MONTHS_AHEAD, month) + 1):
                    median, low, high = bands[ahead - 1][month - ahead]
                    if median >= 0:
                        place = {"area": area, "start": starts[month], "ahead": ahead}
                        rows.append(place | {"median": median, "low": low, "high": high, "observed": observed[month]})
        return rows

    def _data(self) -> dict[str, Any]:
        rows = self._rows()
        checked, reason = {row["area"] for row in rows}, _("It has too few months of returns to check an outlook.")
        wanted = self._areas if self._area else (*self._areas, *self._found.counts.without_periods)
        return {
            "forecasts": rows,
            "skipped": [{"area": area, "reason": reason} for area in wanted if area not in checked],
            "record": [asdict(record) for record in self.record],
        }

    def _blocks(self) -> tuple[Block, ...]:
        return record_blocks(self.record, _("Record on past months"))

    def _warnings(self) -> list[str]:
        return warnings_in(self._blocks())


def outlook(source: AnySource, *, months: int = MONTHS_AHEAD, **options: Unpack[PeriodOptions]) -> OutlookResult:
    """Covers all areas unless `area` is given. The other areas help its outlook in either case."""
    check_keywords(options, PeriodOptions.__annotations__)
    months = checked_whole("--months", months, 1, MONTHS_AHEAD)
    project, inputs, area, notes = open_periods(source, cast(AlertOptions, options))
    found = outlooks_of(inputs)
    if area and (reason := found.why_none(area)):
        raise PlannerError(reason)
    return OutlookResult(found, area, months, season_of(found.counts, area, rainfall_of(project)), notes=notes)


def monthly_backtest(source: AnySource, options: dict[str, Any]) -> MonthlyBacktestResult:
    """`options` are those of `backtest`, of which the ones about the model do not apply."""
    given = {name: value for name, value in options.items() if value is not None}
    if of_model := [name for name in given if name not in PeriodOptions.__annotations__]:
        option = "--set" if of_model[0] == "changes" else "--" + of_model[0].replace("_", "-")
        raise PlannerError(_("--monthly fits no model, so {option} cannot go with it.").format(option=option))
    _project, inputs, area, notes = open_periods(source, cast(AlertOptions, given))
    found = outlooks_of(inputs)
    if found.counts.grid.count <= MONTHS_NEEDED:
        message = _("Checking the outlook needs more than {needed} months of returns.")
        raise PlannerError(message.format(needed=MONTHS_NEEDED))
    if area:
        found.counts.row(area)
    return MonthlyBacktestResult(found, area, notes=notes)


def _season_data(season: Season) -> dict[str, Any]:
    """Months count from 1 here."""
    return {
        "clear": season.cases and season.cases.is_clear,
        "shares": season.cases and season.cases.shares,
        "imported_shares": season.imported and season.imported.shares,
        "rainfall_shares": season.rain and season.rain.year.shares,
        "peak_months": [month + 1 for month in season.clear.peak] if season.clear else None,
        "imports_lead": season.imports_lead,
        "rain_leads": season.rain_leads,
        "spray_by": None if season.spray_by is None else season.spray_by + 1,
        "screening_months": [month + 1 for month in season.screening_months] or None,
    }
