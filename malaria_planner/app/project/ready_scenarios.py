"""The scenarios that a new project starts with."""

from functools import cache

from malaria_planner.base.language import _
from malaria_planner.models.declaration import Model
from malaria_planner.models.interventions.standard import interventions_of
from malaria_planner.models.planning.actions import package_actions
from malaria_planner.models.planning.scenario import Action, Scenario

_HIGH = 0.9


def _raised(**coverage: float) -> tuple[Action, ...]:
    return package_actions({name.replace("_", "-"): share for name, share in coverage.items()}, never_less=True)


_STOPPED = package_actions({"spraying": 0.0})
_OF_THE_PROGRAMME = (
    Scenario(_("No imports"), _raised(source=1.0), id="no-imports"),
    Scenario(_("Imports halved at the source"), _raised(source=0.5), id="imports-halved"),
    Scenario(_("Stronger spraying"), _raised(spraying=_HIGH), id="stronger-spraying"),
    Scenario(_("Spraying stopped"), _STOPPED, id="spraying-stopped"),
    Scenario(_("Cases found sooner"), _raised(reactive_testing=_HIGH), id="cases-found-sooner"),
    Scenario(_("Spraying around each case"), _raised(reactive_spraying=_HIGH), id="reactive-spraying"),
    Scenario(
        _("Reactive spraying instead of the campaign"),
        (*_STOPPED, *_raised(reactive_spraying=_HIGH)),
        compared=False,
        id="reactive-instead",
    ),
    Scenario(_("More nets"), _raised(nets=0.6), compared=False, id="more-nets"),
    Scenario(_("Travellers screened"), _raised(screening=0.8), compared=False, id="travellers-screened"),
)


@cache
def model_scenarios(model: Model) -> tuple[Scenario, ...]:
    """Those that the model's own levers declare."""
    return tuple(
        Scenario(ready.name, (Action(lever.key, {lever.main.name: ready.setting}),), id=ready.id)
        for lever in model.levers
        for ready in lever.ready
    )


@cache
def programme_scenarios(model: Model) -> tuple[Scenario, ...]:
    """The standard interventions that suit the model, then its own, then what may happen to the programme."""
    keys = {action.lever for action in package_actions(dict.fromkeys(interventions_of(model), 0.0))}
    events = {lever.key for lever in model.levers if not (lever.control or lever.nominal)}
    own = (
        Scenario(each.label, package_actions({each.name: each.suggested}, never_less=True), id=each.name)
        for each in model.interventions
        if each.control
    )
    return (
        *(ready for ready in _OF_THE_PROGRAMME if all(action.lever in keys for action in ready.actions)),
        *own,
        *(ready for ready in model_scenarios(model) if ready.actions[0].lever in events),
    )
