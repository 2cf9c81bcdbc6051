"""Next year's scores when each state, or each of WHO's areas, is left out of the choice of the forecast's constants.

Give the folder of calibration_sets.py. The candidates fill wide ranges evenly, and the shipped constants are not among
them. The filter's own constants stay as shipped, so it runs once, and each candidate costs only a table look-up.
"""

import sys
from collections import defaultdict
from dataclasses import astuple, replace

import numpy as np
from scipy.stats import qmc

from malaria_planner.base.progress import SILENT
from malaria_planner.models.ensemble import poisson_quantile
from malaria_planner.models.yearly import counts
from malaria_planner.models.yearly.constants import CONSTANTS
from malaria_planner.models.yearly.future import NextYear, Today
from malaria_planner.models.yearly.particles import filter_years, year_parameters
from malaria_planner.models.yearly.year_map import YearMap
from tests.benchmarks.calibration_sets import print_scores, scores, state_areas, who_areas, yardstick_scores

CANDIDATES, DRAWS = 256, 400
AVERAGED = 16  # in ten dimensions the best single candidate is still far off in some
RANGES = {
    "last_count_weight": (0.0, 1.0),
    "late_months_weight": (0.0, 1.2),
    "neighbours_weight": (0.0, 0.8),
    "trend_weight": (0.0, 0.8),
    "rebound_weight": (0.0, 0.3),
    "few_cases_skew": (0.0, 1.2),
    "first_step": (0.3, 1.1),
    "future_shock": (0.4, 1.0),
    "future_scatter": (0.1, 0.45),
    "own_prior": (2.0, 12.0),
}


def scorer(record, particles, target):
    """Gives a function from rows of constants to rows of scores. A year after a gap is forecast as if it came next."""
    today = Today.of(record, particles, DRAWS)
    year_map = YearMap.of(record.model, year_parameters(record, particles.population, target.imported), today.state)
    table = year_map.log_cases(today.state)

    def band(values):
        constants = replace(CONSTANTS, **dict(zip(RANGES, values.tolist(), strict=True)))
        rng = np.random.default_rng(target.year)
        first = NextYear.draw(record, today, constants, rng)
        scatter = counts.multipliers(today.drift.scatter(constants.future_scatter * first.volatility), 1, rng)[0]
        means = scatter * np.exp(year_map.look_up(table, np.log(first.rc)))
        return astuple(counts.count_band(poisson_quantile(counts.even_levels(DRAWS, rng), means)))

    return lambda tried: np.transpose(scores(np.full(len(tried), target.local), *np.transpose([*map(band, tried)])))


def ranked(found, yardsticks, rows, kept):
    """The candidates by their error and interval score, each over the yardstick's, summed over the rows."""
    chosen = [kept & (rows == row) for row in set(rows[kept])]
    return np.argsort(sum((found[k, :, :2].mean(axis=0) / yardsticks[k, :2].mean(axis=0)).sum(axis=1) for k in chosen))


if __name__ == "__main__":
    tried = qmc.scale(qmc.Sobol(len(RANGES), seed=0).random(CANDIDATES), *np.transpose(list(RANGES.values())))
    forecasts = []
    for area in (*who_areas(sys.argv[1]), *state_areas(sys.argv[1])):
        for at, particles in enumerate(filter_years(area.record.first(max(area.scored)), CONSTANTS, SILENT), start=1):
            if at in area.scored:
                score = scorer(area.record.first(at), particles, area.record.years[at])
                forecasts.append((score, score(tried), yardstick_scores(area, at), area.scored[at], area.group))
    scorers, found, yardsticks, rows, groups = map(np.array, zip(*forecasts, strict=True))
    ranks = {group: ranked(found, yardsticks, rows, groups != group) for group in set(groups)}
    for title, count in (("Left out, the best candidate", 1), (f"Left out, the mean of the best {AVERAGED}", AVERAGED)):
        by_row = defaultdict(list)
        for score, row, group in zip(scorers, rows, groups, strict=True):
            by_row[row].extend(score([tried[ranks[group][:count]].mean(axis=0)]))
        print_scores(title, by_row)
