"""The backtest's score when each area is left out of the choice of constants. Give WHO's three annexes as arguments.

The candidates fill wide ranges evenly. The shipped constants are not among them, as they were chosen on all areas.
"""

import sys
from dataclasses import replace

import numpy as np
from scipy.stats import qmc

from malaria_planner.models.yearly.backtest import Score, backtest_yearly
from malaria_planner.models.yearly.drift import CONSTANTS
from tests.benchmarks.who import low_transmission_years, who_records

CANDIDATES = 16
RANGES = {
    "step": (0.1, 0.8),
    "shock": (0.15, 0.55),
    "scatter": (0.05, 0.3),
    "trend": (0.1, 0.8),
    "trend_memory": (0.85, 0.995),
    "volatility": (0.2, 0.8),
    "collapse_chance": (0.02, 0.2),
    "start_centre": (-1.5, 1.0),
    "start_spread": (1.0, 3.0),
    "beyond_one": (0.005, 0.04),
}


def forecasts_by_area(records, constants):
    years = {area: low_transmission_years(record) for area, record in records.items()}
    return {
        area: [one for one in backtest_yearly(record, constants=constants) if one.year in years[area]]
        for area, record in records.items()
        if years[area]
    }


def score(by_area, without=None):
    return Score.of([one for area, forecasts in by_area.items() if area != without for one in forecasts])


if __name__ == "__main__":
    who, runs = who_records(sys.argv[1:]), []
    for values in qmc.scale(qmc.Sobol(len(RANGES), seed=0).random(CANDIDATES), *np.transpose(list(RANGES.values()))):
        chosen = dict(zip(RANGES, values.round(3).tolist(), strict=True))
        runs.append(forecasts_by_area(who, replace(CONSTANTS, **chosen)))
        print(f"{score(runs[-1]).error:.3f} with {chosen}", flush=True)
    left_out = score({area: min(runs, key=lambda run: score(run, without=area).error)[area] for area in runs[0]})
    print(f"Each area left out: error {left_out.error:.3f}, inside {left_out.inside_band / left_out.forecasts:.0%}")
