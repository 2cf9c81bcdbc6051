"""`backtest`: forecasts each past year from the years before it."""

from __future__ import annotations

from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Any, Literal, Unpack, overload

import numpy as np

from malaria_planner.app.api.arguments import check_keywords
from malaria_planner.app.api.fitting import FitOptions, open_to_fit
from malaria_planner.app.api.outlooks import MonthlyBacktestResult, monthly_backtest
from malaria_planner.app.api.result import Result, frame_of, frame_of_columns
from malaria_planner.app.api.sources import AnySource
from malaria_planner.app.findings.past_years import area_backtest_blocks, backtest_warnings, many_backtests_blocks
from malaria_planner.app.project.fit_settings import Method
from malaria_planner.app.tasks.all_areas import Skipped, each_area
from malaria_planner.app.tasks.area_backtests import Backtest, forecasts_needed
from malaria_planner.app.tasks.area_backtests import backtest as backtest_area
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.io.document import Block
from malaria_planner.models.yearly.backtest import Score
from malaria_planner.models.yearly.fit import suits

if TYPE_CHECKING:
    from pandas import DataFrame


@dataclass(frozen=True, eq=False, repr=False)
class BacktestResult(Result):
    _tests: tuple[Backtest, ...]
    _skipped: tuple[Skipped, ...]

    @property
    def score(self) -> Score:
        return Score.of([forecast for test in self._tests for forecast in test.forecasts])

    @property
    def skipped(self) -> dict[str, str]:
        """The reason, for each area that could not be checked."""
        return {each.area: each.reason for each in self._skipped}

    @property
    def draws(self) -> DataFrame:
        """The local cases reported in each simulation, by area, year and draw."""
        found = [(test.area, forecast) for test in self._tests for forecast in test.forecasts]
        local = np.array([forecast.draws for _area, forecast in found])
        columns = {
            "area": np.array([area for area, _forecast in found], dtype=object)[:, None],
            "year": np.array([forecast.year for _area, forecast in found])[:, None],
            "draw": np.arange(local.shape[1]),
            "local": local,
        }
        return frame_of_columns(columns, ["area", "year", "draw"])

    def to_frame(self) -> DataFrame:
        """Each forecast of local cases beside the reported count, by area and year."""
        return frame_of(self._forecasts(), ["area", "year"])

    def _forecasts(self) -> list[dict[str, Any]]:
        return [
            {"area": test.area, "year": f.year, "observed": f.observed, **asdict(f.local), "year_before": f.year_before}
            for test in self._tests
            for f in test.forecasts
        ]

    def _data(self) -> dict[str, Any]:
        return {
            "method": self._tests[0].method,
            "forecasts": self._forecasts(),
            "skipped": [asdict(area) for area in self._skipped],
            "score": asdict(self.score),
        }

    def _blocks(self) -> tuple[Block, ...]:
        if len(self._tests) == 1 and not self._skipped:
            return area_backtest_blocks(self._tests[0])
        return many_backtests_blocks(self._tests, self._skipped)

    def _warnings(self) -> list[str]:
        return backtest_warnings(self._tests)


@overload
def backtest(
    source: AnySource, *, monthly: Literal[False] = False, **options: Unpack[FitOptions]
) -> BacktestResult: ...
@overload
def backtest(source: AnySource, *, monthly: Literal[True], **options: Unpack[FitOptions]) -> MonthlyBacktestResult: ...
def backtest(
    source: AnySource, *, monthly: bool = False, **options: Unpack[FitOptions]
) -> BacktestResult | MonthlyBacktestResult:
    """Covers all areas unless `area` is given. With `monthly`, it checks the outlook on past months instead."""
    if monthly:
        check_keywords(options, FitOptions.__annotations__)
        return monthly_backtest(source, dict(options))
    project, notes = open_to_fit(source, options, None, one_area=False)
    method: Method = project.calibration.method or ("yearly" if suits(project.model) else "steady")
    if options.get("area") or len(project.cases.areas) == 1:
        return BacktestResult((backtest_area(project.fit_inputs, method),), (), notes=notes)
    tests, skipped = each_area(
        project.fit_inputs,
        lambda one, progress: backtest_area(one, method, progress),
        needs=lambda one: forecasts_needed(one, method),
    )
    if not tests:
        message = _("No area can be checked against past years. {area}: {reason}")
        raise PlannerError(message.format(area=skipped[0].area, reason=skipped[0].reason))
    return BacktestResult(tests, skipped, notes=notes)
