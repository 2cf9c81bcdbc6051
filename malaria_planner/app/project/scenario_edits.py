"""The project's scenarios, and the edits to their list."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import chain, count
from typing import Any

from malaria_planner.app.project.project import Project
from malaria_planner.app.project.ready_scenarios import model_scenarios, programme_scenarios
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.models.declaration import Dial, Model
from malaria_planner.models.interventions.standard import interventions_of
from malaria_planner.models.planning.actions import applied_lever, parameter_action
from malaria_planner.models.planning.scenario import Action, Scenario

BUSINESS_AS_USUAL = Scenario(_("Business as usual"), id="baseline")


def plans_by_programme(project: Project) -> bool:
    """Whether plans use the measured interventions. A preset keeps the papers' levers, unless given a programme."""
    return bool(interventions_of(project.model)) and (
        not project.preset_in_use or project.programme.general.knows_spraying
    )


def ready_scenarios(project: Project) -> tuple[Scenario, ...]:
    """All that are on offer. Those that are not `compared` wait to be added."""
    return programme_scenarios(project.model) if plans_by_programme(project) else model_scenarios(project.model)


def scenarios_of(project: Project) -> tuple[Scenario, ...]:
    """Those of the model in use, without business as usual."""
    if project.model_name not in project.plan.scenarios:
        return tuple(ready for ready in ready_scenarios(project) if ready.compared)
    return _with_ids(project.plan.scenarios[project.model_name], project.model)


def with_plan(project: Project, **changes: Any) -> Project:
    return replace(project, plan=replace(project.plan, **changes))


def aligned(project: Project, first_year: int | None) -> Project:
    """With the plan's years counted from this baseline's first."""
    return replace(project, plan=project.plan.aligned(first_year))


def with_scenarios(project: Project, scenarios: Iterable[Scenario]) -> Project:
    return with_plan(project, scenarios=project.plan.scenarios | {project.model_name: tuple(scenarios)})


def with_added(project: Project, scenario: Scenario) -> Project:
    """It goes last, with a number after its name if that is taken."""
    name = _free_name(project, " ".join(scenario.name.split()) or _("New scenario"))
    others = scenarios_of(project)
    own_id = "" if scenario.id in (BUSINESS_AS_USUAL.id, *(other.id for other in others)) else scenario.id
    return with_scenarios(project, _with_ids((*others, replace(scenario, name=name, id=own_id)), project.model))


def with_changed(project: Project, index: int, **changes: Any) -> Project:
    """A ready scenario's name says what it does, so the name is marked once that is no longer true."""
    scenarios = list(scenarios_of(project))
    old, changed = scenarios[index], replace(scenarios[index], **changes)
    if changed == old:
        return project
    stem = re.sub(r" \(\d+\)$", "", old.name)
    named = (ready for ready in (*ready_scenarios(project), *model_scenarios(project.model)) if ready.name == stem)
    if any(_levers_of(old) == _levers_of(ready) != _levers_of(changed) for ready in named):
        changed = replace(changed, name=_free_name(project, _("{name}, edited").format(name=stem)))
    scenarios[index] = changed
    if project.plan.on_top_of == old.name:
        project = with_plan(project, on_top_of=changed.name)
    return with_scenarios(project, scenarios)


def with_renamed(project: Project, index: int, name: str) -> Project:
    name, others = " ".join(name.split()), list(scenarios_of(project))
    del others[index]
    if not name:
        raise PlannerError(_("A scenario needs a name."))
    if name.casefold() in _names(others):
        raise PlannerError(_("There is already a scenario called “{name}”. Choose another name.").format(name=name))
    return with_changed(project, index, name=name)


def without_scenario(project: Project, index: int) -> Project:
    return with_scenarios(project, (kept for place, kept in enumerate(scenarios_of(project)) if place != index))


def with_parameter_scenario(
    project: Project, name: str, baseline_values: Mapping[str, float], changed_values: Mapping[str, float]
) -> Project:
    """Keeps changed parameter values, in stored units, as a scenario that starts at once."""
    model, actions = project.model, []
    changed = {key: value for key, value in changed_values.items() if value != baseline_values.get(key)}
    for dial in model.dials:
        if action := _dial_action(model, dial, baseline_values, {**baseline_values, **changed}):
            actions.append(action)
            changed = {key: value for key, value in changed.items() if key not in dial.parameters}
    actions += [parameter_action(model, key, baseline_values, value) for key, value in changed.items()]
    return with_added(project, Scenario(name, tuple(actions)))


def _dial_action(model: Model, dial: Dial, today: Mapping[str, float], wanted: Mapping[str, float]) -> Action | None:
    """The model's own lever that does just what a turn of this dial did, if there is one."""
    before, after = (sum(values[name] for name in dial.parameters) for values in (today, wanted))
    if not before or after == before:
        return None
    factor = round(after / before, 12)
    for lever in model.levers:
        if (
            lever.neutral == "1"
            and set(lever.moves) == set(dial.parameters)
            and lever.main.low <= factor <= lever.main.high
        ):
            action = Action(lever.key, {lever.main.name: factor})
            moved = applied_lever(model, action, today).moved(model, today)
            if all(math.isclose(moved[name], wanted[name]) for name in dial.parameters):
                return action
    return None


def _with_ids(scenarios: Sequence[Scenario], model: Model) -> tuple[Scenario, ...]:
    """One that has none gets that of the same ready scenario, or else the first number that is free."""
    taken, found = {scenario.id for scenario in scenarios}, []
    for scenario in scenarios:
        if not scenario.id:
            same = (ready.id for ready in model_scenarios(model) if ready == replace(scenario, compared=True))
            free = next(each for each in chain(same, (f"scenario-{n}" for n in count(1))) if each not in taken)
            scenario = replace(scenario, id=free)
            taken.add(free)
        found.append(scenario)
    return tuple(found)


def _levers_of(scenario: Scenario) -> list[tuple[str, dict[str, float]]]:
    return [(action.lever, action.settings) for action in scenario.actions]


def _free_name(project: Project, wanted: str) -> str:
    taken = _names(scenarios_of(project))
    names = (wanted if number == 1 else f"{wanted} ({number})" for number in count(1))
    return next(name for name in names if name.casefold() not in taken)


def _names(scenarios: Iterable[Scenario]) -> set[str]:
    return {scenario.name.casefold() for scenario in (BUSINESS_AS_USUAL, *scenarios)}
