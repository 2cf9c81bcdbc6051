"""How past monthly forecasts did, beside three simple yardsticks.

    error = mean of |ln(1 + forecast) - ln(1 + cases)|
    interval score = mean of the band's width + 20 × the distance by which the count lies outside it, on that scale

A forecast is scored if its area had at least 12 cases in the 12 months before it was made. With fewer, any method
that says "none" is nearly always right.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from malaria_planner.models.surveillance.monthly_forecast import MONTHS_NEEDED, MonthlyForecasts
from malaria_planner.models.surveillance.period_grid import MONTHS_A_YEAR

Yardstick: TypeAlias = Literal["last_month", "last_three_months", "same_month_last_year"]

LEAST_CASES = 12
_MISS_PENALTY = 20


@dataclass(frozen=True)
class ForecastRecord:
    ahead: int
    forecasts: int
    error: float
    inside_band: float  # a share
    interval_score: float
    yardsticks: dict[Yardstick, float]  # their errors on the same months

    @property
    def best_yardstick(self) -> Yardstick:
        return min(self.yardsticks, key=self.yardsticks.__getitem__)

    @property
    def is_worse(self) -> bool:
        return self.error > self.yardsticks[self.best_yardstick]


def record_of(
    forecasts: MonthlyForecasts, ahead: int, areas: Sequence[int] | None = None, months_before: int = MONTHS_NEEDED
) -> ForecastRecord | None:
    """Of the forecasts made with at least `months_before` months in hand. None where there is nothing to score."""
    rows = slice(None) if areas is None else list(areas)
    counts = forecasts.counts[rows]
    made = np.arange(months_before - 1, counts.shape[1] - ahead)
    running = np.nancumsum(counts, axis=1)
    yardsticks: dict[Yardstick, np.ndarray] = {
        "last_month": counts[:, made],
        "last_three_months": (counts[:, made] + counts[:, made - 1] + counts[:, made - 2]) / 3,
        "same_month_last_year": counts[:, made + ahead - MONTHS_A_YEAR],
    }
    bands = [one[ahead - 1, rows][:, made] for one in (forecasts.median, forecasts.low, forecasts.high)]
    values = np.log1p([counts[:, made + ahead], *bands, *yardsticks.values()])
    scored = ~np.isnan(values).any(axis=0) & (running[:, made] - running[:, made - MONTHS_A_YEAR] >= LEAST_CASES)
    if not scored.any():
        return None
    cases, median, low, high, *simple = values[:, scored]
    outside = np.maximum(low - cases, 0) + np.maximum(cases - high, 0)
    return ForecastRecord(
        ahead,
        len(cases),
        float(np.abs(median - cases).mean()),
        float(np.mean(outside == 0)),
        float(np.mean(high - low + _MISS_PENALTY * outside)),
        {name: float(np.abs(guess - cases).mean()) for name, guess in zip(yardsticks, simple, strict=True)},
    )
