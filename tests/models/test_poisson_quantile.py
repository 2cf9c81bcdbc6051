"""The quick Poisson quantile, beside SciPy's exact one."""

import numpy as np
from scipy import stats

from malaria_planner.models.ensemble import poisson_quantile


def test_it_is_exact_below_a_mean_of_1000_and_within_one_case_above():
    rng = np.random.default_rng(1)
    means = np.concatenate([np.zeros(50), np.exp(rng.uniform(-9, 11, 30_000)), rng.uniform(3, 30, 20_000)])
    levels = rng.uniform(size=len(means))
    levels[::10], levels[5::10] = levels[::10] / 200, 1 - levels[5::10] / 200
    apart = poisson_quantile(levels, means) - stats.poisson.ppf(levels, means)
    assert not apart[means < 1000].any()
    assert np.abs(apart).max() <= 1
