from malaria_planner.models.catalogue import preset_setup
from malaria_planner.models.ensemble import Ensemble
from malaria_planner.models.planning.actions import applied_lever
from malaria_planner.models.planning.projecting import Situation

KZN = preset_setup("kzn")


def levers(setup, *actions):
    return [applied_lever(setup.model, action, setup.parameters) for action in actions]


def run(*actions, setup=KZN, years=10, ensemble=None):
    return Situation.of(ensemble or Ensemble.certain(setup)).run(levers(setup, *actions), years)
