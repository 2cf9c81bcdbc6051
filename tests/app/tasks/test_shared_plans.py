"""A budget and a province's scenarios are the same on two cores as on one."""

from dataclasses import replace

import numpy as np
import pytest

from malaria_planner.app.project.programme_settings import ProgrammeSettings
from malaria_planner.app.runtime.cores import messages, processes
from malaria_planner.app.runtime.memo import forget_all
from malaria_planner.app.tasks.budget import budget
from malaria_planner.app.tasks.linked_areas import linked_areas
from malaria_planner.app.tasks.province_scenarios import compare_in_province
from malaria_planner.models.budget import menu
from malaria_planner.models.interventions.programme import Programme
from malaria_planner.models.planning.scenario import Action, Scenario
from tests.app.fit_projects import project_of, rows

AREAS = (rows(name, local=[size, 30], imported=[50, size]) for name, size in (("A", 9), ("B", 70), ("C", 200)))
PROJECT = replace(
    project_of(*AREAS, method="steady").with_budget(allowed=("spraying", "nets"), years=3),
    programme=ProgrammeSettings(Programme({"spraying": 0.2})),
)


def of_budget():
    found = budget(PROJECT.budget_inputs)
    return [[area.cases, area.cost, area.today.cases, *area.package.values()] for area in found.areas]


def of_scenarios():
    scenarios = [Scenario("Usual"), Scenario("More", (Action("spraying"),))]
    found = compare_in_province(PROJECT.baseline_inputs, PROJECT.programme, scenarios, 3)
    return [[*run.totals.values(), run.cost] for run in (found.usual, *found.runs)]


@pytest.mark.parametrize("figures", [of_budget, of_scenarios])
def test_the_numbers_do_not_depend_on_the_cores(figures, two_cores, monkeypatch):
    forget_all()
    linked_areas(PROJECT.baseline_inputs, 3)
    answers, answer = [], two_cores.answer
    monkeypatch.setattr(two_cores, "answer", lambda call: answers.append(answer(call)) or answers[-1])
    monkeypatch.setattr(menu, "_AREAS_AT_ONCE", 1)
    shared = figures()
    assert answers
    assert messages.FAILED not in answers
    forget_all()
    monkeypatch.setenv(processes.CORES_VARIABLE, "1")
    assert np.array_equal(figures(), shared)
