"""The outlook for the year's total, and for a month of which some weeks are in. Give case files as arguments.

No constant was chosen on either score. The year's yardstick is the cases so far, plus last year's other months.
"""

import sys
from datetime import timedelta

import numpy as np

from malaria_planner.models.surveillance.forecast_record import LEAST_CASES
from malaria_planner.models.surveillance.monthly_forecast import FirstWeeks, forecast_months
from tests.benchmarks.monthly_sets import monthly_sets

MONTHS_BEFORE = 72


def year_totals(months):
    """Made at the start of each quarter: the total, the yardstick, and the outlook's median and band."""
    for known in range(MONTHS_BEFORE, months.grid.count):
        first = months.grid.first_of(months.grid.year(known))
        if (known - first) % 3 or first + 12 > months.grid.count:
            continue
        made = forecast_months(months.cases[:, :known])
        for area, own in enumerate(months.cases):
            if own[known - 12 : known].sum() >= LEAST_CASES and not np.isnan(own[first - 12 : first + 12]).any():
                band = made.total(area, first, first + 12)
                yield own[first : first + 12].sum(), own[known - 12 : known].sum(), band.median, band.low, band.high


def months_under_way(months, weeks):
    """Made after each week that ends inside a month. The yardstick is the outlook from whole months alone."""
    for known in range(MONTHS_BEFORE, months.grid.count):
        made, first, stop = forecast_months(months.cases[:, :known]), *map(months.grid.start, (known, known + 1))
        for week in range(weeks.grid.index_of(first), weeks.grid.index_of(stop - timedelta(1))):
            cut = weeks.grid.start(week + 1)
            inside = weeks.grid.shares_between(first, cut)
            so_far = np.round(weeks.cases[:, inside > 0] @ inside[inside > 0])
            later = made.after(FirstWeeks(so_far, (cut - first) / (stop - first)))
            for area in np.flatnonzero(~np.isnan(so_far + months.cases[:, known] + made.median[0, :, -1])):
                band, before = later.coming(area)[0], max(made.median[0, area, -1], so_far[area])
                yield months.cases[area, known], before, band.median, band.low, band.high


def show(title, rows):
    cases, simple, median, low, high = np.log1p(np.transpose(list(rows)))
    error, yardstick = np.abs(median - cases).mean(), np.abs(simple - cases).mean()
    inside = np.mean((low <= cases) & (cases <= high))
    print(f"| {title} | {len(cases)} | {yardstick:.3f} | {error / yardstick:.3f} | {inside:.1%} |", flush=True)


if __name__ == "__main__":
    print("| Data | Forecasts | Yardstick's error | Outlook over yardstick | Bands hold |\n" + "| --- " * 5 + "|")
    for path in sys.argv[1:]:
        ((name, months),), (reported,) = monthly_sets([path]).items(), monthly_sets([path], None).values()
        show(f"{name}: the year", year_totals(months))
        if reported.grid.unit == "week":
            show(f"{name}: a month under way", months_under_way(months, reported))
