"""The speed of the Plan page's work, and how close its quick methods come to exact ones."""

import time

import numpy as np

from malaria_planner.app.project import Project
from malaria_planner.app.project.examples import EXAMPLES
from malaria_planner.app.project.scenario_edits import with_changed
from malaria_planner.app.reports.exploring import baseline_of
from malaria_planner.app.reports.plans import comparison_of, search_of
from malaria_planner.app.tasks.comparison import chances, sketch
from malaria_planner.app.tasks.targets import mapped_levers, trade_off
from malaria_planner.models.planning.scenario import Action
from tests.models.planning.individuals import both_ways

RUNS = 20_000


def timed(name, work):
    start = time.process_time()
    result = work()
    print(f"{name}: {time.process_time() - start:.2f} s")
    return result


def main():
    project = Project().with_cases(next(example for example in EXAMPLES if example.key == "eswatini").table())
    baseline_of(project)
    comparison = timed("Business as usual and the ready scenarios", lambda: comparison_of(project))
    edited = (Action("source", {"cut": 0.8}),)
    sketch(comparison, (), "local")
    timed("The line that follows a slider", lambda: sketch(comparison, edited, "local"))
    timed("One edited scenario", lambda: comparison_of(with_changed(project, 0, actions=edited)))
    timed("Their chances", lambda: chances(comparison))
    found = timed("The search over every lever", lambda: search_of(project))
    trade = timed("The map", lambda: trade_off(found.question, mapped_levers(found, project.plan.mapped)))
    goal, (xs, ys) = found.question.goal, (np.linspace(*ends, len(trade.readings)) for ends in (trade.xs, trade.ys))
    errors = [
        trade.readings[row, column] - goal.read([trade.across.at(xs[column]), trade.up.at(ys[row])]).value
        for row, column in ((3, 49), (18, 48), (33, 44), (42, 37), (47, 22), (49, 3))
    ]
    print(f"The map's chance against full runs, at six places: within {np.abs(errors).max():.3f}")
    for people in (20_000, 500, 50):
        computed, simulated = both_ways(people, RUNS)
        print(
            f"Chances against {RUNS:,} simulations of {people:,} people: within {abs(computed - simulated).max():.3f}"
        )


if __name__ == "__main__":
    main()
