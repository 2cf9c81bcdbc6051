"""What the interventions predict for events that were measured in the field. No setting was chosen to fit a result."""

import numpy as np

from malaria_planner.base.numbers import Band, significant, with_span
from malaria_planner.models.catalogue import main_model
from malaria_planner.models.declaration import Observed
from malaria_planner.models.ensemble import Ensemble
from malaria_planner.models.interventions.costs import Prices
from malaria_planner.models.interventions.programme import Programme
from malaria_planner.models.planning.actions import applied_lever, package_actions
from malaria_planner.models.planning.projecting import Situation
from malaria_planner.models.planning.spending import spending
from malaria_planner.models.steady import fit_steady

MODEL, PEOPLE = main_model(), 100_000


class Event:
    """An area at its steady state, run with and without a change. Cases are a year, for 1,000 people."""

    def __init__(self, local, imported, today, planned, years):
        setup = fit_steady(MODEL, Observed(PEOPLE, local * PEOPLE / 1000, imported * PEOPLE / 1000), {}, 0).setup
        self.situation = Situation.of(Ensemble.certain(setup), today)
        self.levers = [applied_lever(MODEL, action, setup.parameters) for action in package_actions(planned)]
        self.usual, self.changed = self.situation.run([], years), self.situation.run(self.levers, years)

    def cases(self, years, tallies=("local",)):
        changed, usual = (sum(r.expected[t][years].sum(axis=0) for t in tallies) for r in (self.changed, self.usual))
        return changed / usual

    def prevalence(self):
        infectious = MODEL.state_names.index(MODEL.infectious)
        return self.changed.final_state[infectious] / self.usual.final_state[infectious]

    def cost(self):
        changed, usual = (
            sum(np.sum(cost, axis=0) for cost in spending(self.situation, levers, run, Prices(), PEOPLE).values())
            for levers, run in ((self.levers, self.changed), ([], self.usual))
        )
        return changed / usual


def predictions():
    """Each is a ratio to what would have happened without the change."""
    first, last, every = slice(1), slice(-1, None), slice(None)
    nothing = Programme({"spraying": 0.0}, "gambiae")
    stopped = Event(45, 2, Programme({"spraying": 0.9, "nets": 0.6}, "gambiae"), {"spraying": 0}, 1)
    started = Event(300, 2, Programme({"spraying": 0, "nets": 0.6}, "gambiae"), {"spraying": 0.9}, 4)
    resistant = Event(15, 0.2, Programme({"spraying": 0.85, "resistance": 0.8}, "funestus"), {"resistance": 0}, 2)
    ratios = {
        "Uganda, stopped: first year": stopped.cases(first),
        "Uganda, started: fourth year": started.cases(last),
        "KwaZulu-Natal: second year": resistant.cases(last),
    }
    for sprayed in (0.26, 0.85):
        reactive = Event(0.475, 0.475, Programme({"spraying": sprayed}), {"spraying": 0, "reactive-spraying": 0.9}, 2)
        ratios[f"Reactive in place of {sprayed:.0%}: all cases"] = reactive.cases(every, ("local", "imported"))
        ratios[f"Reactive in place of {sprayed:.0%}: cost"] = reactive.cost()
    ratios["Spraying: prevalence after two years"] = Event(300, 2, nothing, {"spraying": 0.8}, 2).prevalence()
    ratios["Nets: cases over two years"] = Event(300, 2, nothing, {"nets": 0.7}, 2).cases(every)
    return {name: with_span(Band.of(ratio), lambda end: significant(end, 2)) for name, ratio in ratios.items()}


if __name__ == "__main__":
    for name, ratio in predictions().items():
        print(f"{name}: {ratio}")
