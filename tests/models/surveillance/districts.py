"""Made-up districts with a season, a trend and negative binomial scatter, and outbreaks to add to them."""

from dataclasses import dataclass
from datetime import date

import numpy as np
from scipy.signal import lfilter

from malaria_planner.models.surveillance.alert_rules import AlertRule, judge
from malaria_planner.models.surveillance.period_grid import PeriodGrid


@dataclass(frozen=True)
class District:
    cases: float  # a month, in the last year
    trend: float = 0.0  # of ln(cases), a year
    season: float = 0.8  # the amplitude of ln(cases)
    scatter: float = 0.1  # variance = mean + scatter × mean²
    years: float = 7
    level_for: float = 0.0  # years at the end in which the trend has stopped
    old_outbreaks: int = 0
    trend_spread: float = 0.0  # each district's trend lies within this of `trend`
    swing: float = 0.0  # the SD of lasting swings in ln(cases), which fade by a fifth each period
    unit: str = "month"

    @property
    def grid(self):
        return PeriodGrid(self.unit, date(2010, 1, 1), round(self.years * self.a_year))

    @property
    def a_year(self):
        return 12 if self.unit == "month" else 365.25 / 7

    def draw(self, count, random):
        """Counts and their means, each (districts, periods)."""
        years = (np.arange(self.grid.count) - self.grid.count) / self.a_year
        season = self.season * np.cos(2 * np.pi * (years + random.random((count, 1))))
        trend = self.trend + (random.uniform(-1, 1, (count, 1)) * self.trend_spread if self.trend_spread else 0)
        mean = self.cases * 12 / self.a_year * np.exp(season + trend * np.minimum(years + 0.5 + self.level_for, 0.5))
        if self.swing:
            mean *= np.exp(lfilter([0.6], [1, -0.8], random.normal(0, self.swing, mean.shape)))
        cases = random.poisson(mean * random.gamma(1 / self.scatter, self.scatter, mean.shape)).astype(float)
        quarter = round(self.a_year / 4)
        for row in range(count):
            for start in random.integers(0, max(self.grid.count - 3 * quarter, 1), self.old_outbreaks):
                cases[row, start : start + quarter] += random.poisson(4 * mean[row, start : start + quarter] + 4)
        return cases, mean


def alert_rates(district, threshold, count, seed=0):
    """The share of quiet periods with an alert, and the share of outbreaks with one, in the last three months.

    An outbreak doubles the expected cases, or adds two standard deviations where that is more.
    """
    random = np.random.default_rng(seed)
    quiet, mean = district.draw(count, random)
    grid, raised = district.grid, quiet.copy()
    last = range(grid.count - round(district.a_year / 4), grid.count)
    extra = np.maximum(mean, 2 * np.sqrt(mean + district.scatter * mean**2))
    raised[:, last.start :] += random.poisson(extra[:, last.start :])
    false, caught = (judge(AlertRule(threshold), grid, cases, last).alert for cases in (quiet, raised))
    return false.mean(), caught.any(axis=1).mean()
