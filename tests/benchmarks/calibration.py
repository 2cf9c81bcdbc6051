"""The speed and the scores of calibration. Give the folder of calibration_sets.py; without it a part is skipped."""

import sys
import time
from collections import defaultdict
from dataclasses import astuple, replace

import numpy as np

from malaria_planner.app.tasks.area_backtests import backtest
from malaria_planner.app.tasks.fit_record import area_counts, record_of
from malaria_planner.base.progress import SILENT
from malaria_planner.io.cases.timeline import timeline
from malaria_planner.models.ensemble import project
from malaria_planner.models.yearly.average import fit_average
from malaria_planner.models.yearly.backtest import YEARS_BEFORE, simulate_year
from malaria_planner.models.yearly.constants import CONSTANTS
from malaria_planner.models.yearly.counts import count_band
from malaria_planner.models.yearly.fit import ensembles_of, fit_yearly
from malaria_planner.models.yearly.particles import filter_years
from malaria_planner.models.yearly.record import YearSoFar
from tests.app.fit_projects import example
from tests.benchmarks.calibration_sets import (
    el_oro_areas,
    print_scores,
    scores,
    state_areas,
    who_areas,
    yardstick_scores,
)
from tests.benchmarks.results import report
from tests.models.yearly.simulated import DELTA, biting_rate, holds, random_area

SIMULATED_AREAS = 40
MONTHS_KNOWN = (0, 3, 6, 9)
YEARS_AHEAD = ((2, 3), (4, 5), (6, 9))


def processor_seconds(work):
    start = time.process_time()
    result = work()
    return time.process_time() - start, result


def time_one_fit():
    eswatini = example("eswatini")
    record = record_of(eswatini.fit_inputs, area_counts(eswatini.fit_inputs))
    seconds = np.median([processor_seconds(lambda: (fit_average(record), fit_yearly(record)))[0] for _ in range(3)])
    report("Twelve-year fit by both methods, with uncertainty", f"{seconds:.1f} s", "", "", "2 s", seconds < 2)


def score_next_year(areas):
    """Through the task that the `backtest` command runs."""
    found = {title: defaultdict(list) for title in ("Year by year", "Yardstick", "Average year")}
    for area in areas:
        row_of = {area.record.years[at].year: row for at, row in area.scored.items()}
        for title, method in (("Year by year", "yearly"), ("Average year", "steady")):
            for one in backtest(area.inputs, method).forecasts:
                if one.year in row_of:
                    found[title][row_of[one.year]].append(scores(one.observed, *astuple(one.local)))
        for at, row in area.scored.items():
            found["Yardstick"][row].append(yardstick_scores(area, at))
    for title, by_row in found.items():
        print_scores(title, by_row)


def score_year_in_progress(areas):
    """The year's imports are not known, beyond those of its first months."""
    found = {months: defaultdict(list) for months in MONTHS_KNOWN}
    for area in areas:
        line = timeline(area.inputs.cases, area.inputs.area, "month")
        local, imported = line.values("local"), line.values("imported") + line.values("unclassified")
        for at, particles in enumerate(filter_years(area.record.first(-1), CONSTANTS, SILENT), start=1):
            for months in MONTHS_KNOWN if at in area.scored else ():
                target, part = area.record.years[at], slice(12 * at, 12 * at + months)
                so_far = YearSoFar(target.year, months, local[part].sum(), imported[part].sum()) if months else None
                past = replace(area.record.first(at), so_far=so_far)
                draws = simulate_year(past, ensembles_of(past, particles, CONSTANTS)[0], target.year, None)
                found[months][area.group].append(scores(target.local, *astuple(count_band(draws))))
    for months, by_row in found.items():
        print_scores(f"{months} months known", by_row)


def kind_of_past(record):
    local = record.column("local")[-6:]
    if local[-1] == 0:
        return "Ended at zero"
    return "Steady" if local.min() >= 10 and local.max() <= 4 * local.min() else "Varied"


def score_later_years(records):
    """As a plan sees them: the imports to come are not known."""
    misses = defaultdict(list)
    for record in records:
        for known in range(YEARS_BEFORE, len(record.years) - 1, 2):
            past, last = record.first(known), record.years[known - 1].year
            local = project(fit_yearly(past).ensemble, record.years[-1].year - last).reported("local")
            for year in record.years[known:]:
                band = count_band(local[year.year - last - 1])
                for span in (span for span in YEARS_AHEAD if span[0] <= year.year - last <= span[1]):
                    misses[kind_of_past(past), span].append((year.local < band.low, year.local > band.high))
    for (kind, (first, last)), rows in sorted(misses.items()):
        below, above = np.mean(rows, axis=0)
        print(f"{kind}, {first} to {last} years ahead, {len(rows)} forecasts: below {below:.0%}, above {above:.0%}")


def score_simulated():
    rng = np.random.default_rng(0)
    for scatter in (0.1, 0.3):
        held = []
        for _ in range(5 * SIMULATED_AREAS):
            rc, record = random_area(rng, 12, 0, scatter)
            fit = fit_average(record)
            a, delta = fit.parameters["a"], fit.parameters["delta"]
            held.append((holds(fit.rc, rc[0]), holds(a, biting_rate(rc[0])), holds(delta, DELTA)))
        print("Average year, scatter {}: Rc {:.0%}, a {:.0%}, δ {:.0%}".format(scatter, *np.mean(held, axis=0)))
        held = []
        for _ in range(SIMULATED_AREAS):
            rc, record = random_area(rng, 12, 0.25, scatter)
            fit = fit_yearly(record)
            each_year = np.mean([holds(year.rc, truth) for year, truth in zip(fit.by_year, rc, strict=True)])
            a, delta = fit.parameters["a"], fit.parameters["delta"]
            held.append((each_year, holds(a, biting_rate(rc[-1])), holds(delta, DELTA)))
        text = "Year by year, scatter {}: each year's Rc {:.0%}, today's a {:.0%}, δ {:.0%}"
        print(text.format(scatter, *np.mean(held, axis=0)), flush=True)


if __name__ == "__main__":
    time_one_fit()
    if sys.argv[1:]:
        who, states = list(who_areas(sys.argv[1])), list(state_areas(sys.argv[1]))
        score_next_year([*who, *states, *el_oro_areas(sys.argv[1])])
        score_year_in_progress(states)
        score_later_years([area.record for area in who])
    score_simulated()
