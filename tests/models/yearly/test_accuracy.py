"""Guards the accuracy of next year's forecast against the yardstick: last year's count, with a simple band."""

from dataclasses import astuple

import numpy as np

from malaria_planner.models.yearly.backtest import YEARS_BEFORE, backtest_yearly
from tests.benchmarks.calibration_sets import scores, yardstick
from tests.models.yearly.simulated import random_area, typed

# Local and imported cases, and the population at risk, from the World Malaria Report 2023 (annex 4I) and 2024 (4F).
# fmt: off
PUBLISHED = {
    "Iran": ([1847, 1632, 756, 480, 358, 167, 81, 57], [1184, 1529, 842, 853, 867, 632, 611, 868], 9e5),
    "Mexico": ([1226, 1124, 833, 495, 656, 517, 551, 736, 803, 618], [7, 6, 9, 4, 10, 34, 45, 29, 23, 22], 3e6),
    "Nepal": ([2335, 2204, 832, 591, 507, 623, 493, 131, 73, 32],
              [1079, 1026, 667, 521, 502, 670, 539, 579, 357, 359], 9e6),
}
# fmt: on


def mean_scores(records):
    """(error, interval score, share held) of the forecasts, and of the yardstick."""
    ours, simple = [], []
    for record in records:
        for at, one in enumerate(backtest_yearly(record), YEARS_BEFORE):
            ours.append(scores(one.observed, *astuple(one.local)))
            simple.append(scores(one.observed, *yardstick(record.column("local")[:at])))
    return np.mean(ours, axis=0), np.mean(simple, axis=0)


def test_on_published_counts_both_scores_beat_the_yardsticks():
    ours, simple = mean_scores(typed(*counts) for counts in PUBLISHED.values())
    assert (ours[:2] < simple[:2]).all()


def test_on_made_up_areas_the_bands_hold_and_the_scores_stay_near_the_yardsticks():
    """These areas have no outbreaks or collapses, so bands made for real areas are wider than they need."""
    rng = np.random.default_rng(5)
    ours, simple = mean_scores(random_area(rng, 11, wander=0.2, scatter=0.25)[1] for _area in range(4))
    assert ours[0] < 1.1 * simple[0]
    assert ours[1] < 1.4 * simple[1]
    assert ours[2] >= 0.85
