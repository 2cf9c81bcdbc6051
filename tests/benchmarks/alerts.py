"""False alerts and outbreaks caught, on made-up districts. With monthly files as arguments, also on those."""

import sys
from dataclasses import replace

import numpy as np

from malaria_planner.models.surveillance.alert_rules import THRESHOLD_NAMES, AlertRule, judge
from tests.benchmarks.monthly_sets import monthly_sets
from tests.models.surveillance.districts import District, alert_rates

SEED = 7000  # not one of those used to choose the constants
DISTRICTS = 400  # of each size
SIZES = (1, 4, 20, 150)
KINDS = {
    "No trend": {},
    "Falling 15% a year": {"trend": np.log(0.85)},
    "Falling 30% a year": {"trend": np.log(0.7)},
    "Rising 10% a year": {"trend": np.log(1.1)},
    "Falling, with two earlier outbreaks": {"trend": np.log(0.85), "old_outbreaks": 2},
    "Falling, with a sharp season": {"trend": np.log(0.85), "season": 2},
    "Falling, with much scatter": {"trend": np.log(0.85), "scatter": 0.4},
    "Level for two years, after falling 30% a year": {"trend": np.log(0.7), "level_for": 1.5},
    "Falling, with one year of history": {"trend": np.log(0.85), "years": 1.25},
    "Each its own trend, from 26% down to 16% up": {"trend": -0.075, "trend_spread": 0.225},
    "The same, with lasting swings": {"trend": -0.075, "trend_spread": 0.225, "swing": 0.25},
    "Falling, by week": {"trend": np.log(0.85), "unit": "week"},
}
NAMES = [name for name in THRESHOLD_NAMES if name != "fixed"]


def rates(kind, name):
    """For each size: the false alerts, and the outbreaks caught."""
    count = DISTRICTS // 5 if kind.get("unit") else DISTRICTS
    return np.array([alert_rates(District(size, **kind), name, count, SEED + size) for size in SIZES])


def added_outbreaks(counts, name):
    """On real returns: the months with an alert, and the share caught of outbreaks added every 11 months.

    The outbreaks are those of the made-up districts, with the mean of the three real months as the usual count.
    """
    random, before, caught = np.random.default_rng(SEED), [], []
    for first in range(61, counts.grid.count - 3, 11):
        months = range(first, first + 3)
        real, grid = counts.cases[:, : months.stop], replace(counts.grid, count=months.stop)
        real = real[(real[:, first - 12 : first].sum(axis=1) >= 12) & ~np.isnan(real[:, first:]).any(axis=1)]
        usual, raised = real[:, first:].mean(axis=1, keepdims=True), real.copy()
        raised[:, first:] += random.poisson(np.maximum(usual, 2 * np.sqrt(usual + 0.1 * usual**2)), (len(real), 3))
        if len(real):
            before += judge(AlertRule(name), grid, real, months).alert.ravel().tolist()
            caught += judge(AlertRule(name), grid, raised, months).alert.any(axis=1).tolist()
    return f"{np.mean(before):.1%}, {np.mean(caught):.0%} of {len(caught)}"


def show(title, found):
    cells = (f"{one[:, 0].mean():.1%}, {one[:, 1].mean():.0%}" for one in found)
    print(f"| {title} | {' | '.join(cells)} | {found[0][:, 0].max():.1%} |", flush=True)


if __name__ == "__main__":
    print("Quiet periods with an alert, and outbreaks caught")
    print(f"| Districts | {' | '.join(NAMES)} | {NAMES[0]}, worst size |\n" + "| --- " * (len(NAMES) + 2) + "|")
    everything = []
    for title, kind in KINDS.items():
        everything.append([rates(kind, name) for name in NAMES])
        show(title, everything[-1])
    show("The first eight together", np.concatenate(everything[:8], axis=1))
    for title, counts in monthly_sets(sys.argv[1:]).items():
        for name in NAMES:
            found = judge(AlertRule(name), counts.grid, counts.cases, range(61, counts.grid.count))
            print(f"{title}, {name}: {found.alert.sum() / max((~np.isnan(found.cases)).sum(), 1):.1%} of months alert")
            print(f"  where 12 cases came in the year before, with outbreaks added: {added_outbreaks(counts, name)}")
            if "Machala" in counts.areas:
                months = [month for month in range(61, counts.grid.count) if counts.grid.year(month) == 2008]
                raised = [counts.grid.number(m) for m in months if found.alert[counts.row("Machala"), m - 61]]
                limit = found.threshold[counts.row("Machala"), months[3] - 61]
                print(f"  Machala in 2008: alerts in months {raised}; April's threshold is {limit:.2f}")
