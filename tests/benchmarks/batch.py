"""A thousand parameter sets over ten years, beside libRoadRunner looping over the same equations."""

import antimony
import numpy as np
import roadrunner

from malaria_planner.models.batch import advance
from malaria_planner.models.catalogue import preset_setup
from malaria_planner.models.equations import rate_of_change
from malaria_planner.models.solver import simulate
from tests.benchmarks.results import milliseconds, report

SETS, DAYS, ACCURACY = 1000, 3650, 1e-4
SETUP = preset_setup("kzn")
MODEL = SETUP.model
NAMES = [*MODEL.state_names, *MODEL.tallies]


def varied():
    rng = np.random.default_rng(1)
    spreads = {"a": (0.5, 2.5), "K1": (0.05, 3), "sigma": (0.7, 2), "gamma1": (0, 5), "gamma2": (0, 5)}
    return {name: SETUP.parameters[name] * rng.uniform(*spread, SETS) for name, spread in spreads.items()}


def tight(draws):
    runs = [simulate(SETUP.changed({name: draws[name][i] for name in draws}), DAYS, 2) for i in range(SETS)]
    return np.array([[{**run.series, **run.tracked, **run.cumulative}[name][-1] for name in NAMES] for run in runs]).T


def ours(draws):
    moved = advance(MODEL, {**SETUP.parameters, **draws}, np.repeat(SETUP.start_vector[:, None], SETS, axis=1), DAYS)
    return np.vstack([moved.state, *(moved.totals[name] for name in MODEL.tallies)])


def compiled():
    changes = {name: rate_of_change(name, MODEL, False) for name in MODEL.compartment}
    changes |= {tracker.name: tracker.change for tracker in MODEL.trackers} | dict(MODEL.tallies)
    values = {**dict.fromkeys(MODEL.tallies, 0), **SETUP.parameters, **SETUP.start}
    lines = [f"{name}' = {change}" for name, change in changes.items()] + [f"{n} = {v!r}" for n, v in values.items()]
    assert antimony.loadAntimonyString("\n".join(lines)) >= 0, antimony.getLastError()
    runner = roadrunner.RoadRunner(antimony.getSBMLString())
    runner.timeCourseSelections = NAMES
    return runner


def theirs(runner, draws):
    ends = []
    for index in range(SETS):
        runner.reset()
        for name, values in draws.items():
            runner[name] = values[index]
        ends.append(np.array(runner.simulate(0, DAYS, 2))[-1])
    return np.array(ends).T


if __name__ == "__main__":
    draws, runner = varied(), compiled()
    truth = tight(draws)
    error = np.abs(ours(draws) / truth - 1).max()
    # libRoadRunner gets the loosest tolerance at which it is accurate enough.
    for tolerance in (1e-4, 3e-5, 1e-5, 3e-6, 1e-6, 3e-7, 1e-7, 1e-8):
        runner.integrator.relative_tolerance, runner.integrator.absolute_tolerance = tolerance, 1e-7
        if (their_error := np.abs(theirs(runner, draws) / truth - 1).max()) <= ACCURACY:
            break
    quick, slow = np.median(
        [(milliseconds(lambda: ours(draws)), milliseconds(lambda: theirs(runner, draws))) for _ in range(7)], 0
    )
    report(
        "1,000 parameter sets over ten years",
        f"{quick:.0f} ms, error {error:.0e}",
        f"{slow:.0f} ms, error {their_error:.0e}",
        f"{slow / quick:.1f}× faster",
        "6×",
        slow >= 6 * quick and error <= ACCURACY,
    )
