"""Guards the accuracy of next year's forecast, on made-up areas whose transmission wanders."""

import numpy as np

from malaria_planner.models.yearly.backtest import Score, backtest_yearly
from tests.models.yearly.simulated import random_area


def test_forecasts_beat_last_years_count_with_bands_that_hold():
    rng = np.random.default_rng(5)
    areas = [random_area(rng, 11, wander=0.2, scatter=0.25)[1] for _area in range(6)]
    score = Score.of([forecast for record in areas for forecast in backtest_yearly(record)])
    assert score.error < score.same_as_last_year
    assert score.inside_band >= 0.85 * score.forecasts
