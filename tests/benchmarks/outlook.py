"""The outlook's error over the best yardstick's. Give monthly case files as arguments.

With --left-out, each file is also scored with the filter's constants chosen on the other files alone. The candidates
fill wide ranges evenly, and the shipped constants are not among them. With --short, two years of history are enough.
"""

import sys

import numpy as np
from scipy.stats import qmc

from malaria_planner.models.surveillance.forecast_record import record_of
from malaria_planner.models.surveillance.level_filter import CONSTANTS, FilterConstants
from malaria_planner.models.surveillance.monthly_forecast import MONTHS_NEEDED, forecast_months
from tests.benchmarks.monthly_sets import monthly_sets

MONTHS_BEFORE = MONTHS_NEEDED if "--short" in sys.argv else 72
AHEAD = (1, 3)
CANDIDATES = 32
RANGES = {
    "step": (0.05, 0.4),
    "swing_step": (0.15, 0.6),
    "memory": (0.4, 0.95),
    "noise": (0.03, 0.3),
    "shock": (0.05, 0.4),
    "shock_share": (0, 1),
    "drift_gain": (0, 0.04),
}


def records(counts, constants):
    made = forecast_months(counts.cases, constants=constants)
    return [record_of(made, ahead, months_before=MONTHS_BEFORE) for ahead in AHEAD]


def pooled(found):
    """Of several sets' records: the forecasts, the yardstick's error, the ratio to it, and the share in the band."""
    sizes = [one.forecasts for one in found]
    yardstick = np.average([min(one.yardsticks.values()) for one in found], weights=sizes)
    error, inside = np.average([(one.error, one.inside_band) for one in found], axis=0, weights=sizes)
    return sum(sizes), yardstick, error / yardstick, inside


def show(title, by_set):
    print(f"{title}, one and three months ahead")
    print("| Data | Forecasts | Yardstick's error | Outlook over yardstick | Bands hold |\n" + "| --- " * 5 + "|")
    for name, sets in {**{name: [own] for name, own in by_set.items()}, "Together": list(by_set.values())}.items():
        scores = zip(*(pooled(found) for found in zip(*sets, strict=True)), strict=True)
        cells = (
            ", ".join(format(v, form) for v in pair)
            for pair, form in zip(scores, ("", ".3f", ".3f", ".1%"), strict=True)
        )
        print(f"| {name} | {' | '.join(cells)} |", flush=True)


def error_without(run, left_out):
    others = [own for name, own in run.items() if name != left_out]
    return sum(pooled(found)[2] for found in zip(*others, strict=True))


if __name__ == "__main__":
    sets = monthly_sets(word for word in sys.argv[1:] if not word.startswith("--"))
    show("As shipped", {name: records(counts, CONSTANTS) for name, counts in sets.items()})
    if "--left-out" in sys.argv:
        points = qmc.scale(qmc.Sobol(len(RANGES), seed=0).random(CANDIDATES), *np.transpose(list(RANGES.values())))
        candidates = [FilterConstants(**dict(zip(RANGES, point, strict=True))) for point in points]
        runs = [{name: records(counts, constants) for name, counts in sets.items()} for constants in candidates]
        show("Each left out", {name: min(runs, key=lambda run: error_without(run, name))[name] for name in sets})
