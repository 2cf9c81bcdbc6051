"""The speed and the scores of calibration. Give WHO's three annexes as arguments; without them a part is skipped."""

import sys
import time
from collections import defaultdict

import numpy as np

from malaria_planner.app.tasks.fit_record import area_counts, record_of
from malaria_planner.models.ensemble import project
from malaria_planner.models.yearly.average import fit_average
from malaria_planner.models.yearly.backtest import YEARS_BEFORE, Score, backtest_average, backtest_yearly
from malaria_planner.models.yearly.counts import count_band
from malaria_planner.models.yearly.fit import fit_yearly
from tests.app.fit_projects import example
from tests.benchmarks.results import report
from tests.benchmarks.who import low_transmission_years, who_records
from tests.models.yearly.simulated import DELTA, biting_rate, holds, random_area

SIMULATED_AREAS = 40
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


def time_whole_table(records):
    seconds, forecasts = processor_seconds(lambda: {area: backtest_yearly(r) for area, r in records.items()})
    what = f"Backtest of WHO's whole table, {sum(map(len, forecasts.values()))} forecasts"
    report(what, f"{seconds:.0f} s", "", "", "5 min", seconds < 300)
    return forecasts


def score_next_year(records, method, forecasts):
    for name, wanted in (("low transmission", True), ("other", False)):
        score = Score.of(
            [f for a, r in records.items() for f in forecasts[a] if (f.year in low_transmission_years(r)) == wanted]
        )
        print(
            f"{method}, {score.forecasts} {name} area-years: error {score.error:.3f} "
            f"(same as last year {score.same_as_last_year:.3f}), inside {score.inside_band / score.forecasts:.0%}"
        )


def kind_of_past(record):
    local = record.column("local")[-6:]
    if local[-1] == 0:
        return "Ended at zero"
    return "Steady" if local.min() >= 10 and local.max() <= 4 * local.min() else "Varied"


def score_later_years(records):
    """As a plan sees them: the imports to come are not known."""
    misses = defaultdict(list)
    for record in records.values():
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
        who = who_records(sys.argv[1:])
        score_next_year(who, "Year by year", time_whole_table(who))
        score_next_year(who, "Average year", {area: backtest_average(record) for area, record in who.items()})
        score_later_years(who)
    score_simulated()
