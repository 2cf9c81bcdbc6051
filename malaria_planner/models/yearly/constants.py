"""The constants of the year-by-year fit: one set for all areas. docs/calibration.md says how they were chosen."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Constants:
    """A memory is the share that is kept from one year, or month, to the next."""

    # The years that are fitted (drift.py). Steps, shocks and scatter are for an area of volatility 1.
    step: float = 0.55
    shock: float = 0.66
    near_one: float = 0.8
    scatter: float = 0.145
    scatter_spread: float = 0.5
    trend: float = 0.35
    trend_memory: float = 0.98
    volatility_spread: float = 0.45
    volatility_memory: float = 0.98
    collapse_chance: float = 0.08
    collapse_depth: float = 10.0
    restart_chance: float = 0.01
    start_centre: float = -0.4
    start_spread: float = 1.3
    beyond_one: float = 0.01
    outbreak_chance: float = 0.03
    outbreak_end_chance: float = 0.25

    # What the counts say of the coming year (signals.py). A prior is worth this many years of counts.
    change_memory: float = 0.8
    own_prior: float = 6.0
    neighbours_prior: float = 5.0
    neighbours_memory: float = 0.75
    month_memory: float = 0.4

    # Next year (future.py)
    last_count_weight: float = 0.5
    late_months_weight: float = 0.8
    neighbours_weight: float = 0.4
    trend_weight: float = 0.33
    rebound_weight: float = 0.16
    few_cases_skew: float = 0.7
    first_step: float = 0.7
    future_shock: float = 0.68
    future_scatter: float = 0.3

    # Later years (future.py)
    future_step: float = 0.55
    future_fall_memory: float = 0.7
    future_rise_memory: float = 0.5
    lasting_wander: float = 1.0
    lasting_shock: float = 0.3

    # A year in progress (so_far.py)
    part_year_scatter: float = 0.7
    rest_of_year_scatter: float = 0.9


CONSTANTS = Constants()
