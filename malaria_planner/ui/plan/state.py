"""What the parts of the Plan page share: the baseline, and which scenario is selected."""

from typing import Any

from PySide6.QtCore import QObject, Signal

from malaria_planner.app.project import Project
from malaria_planner.app.project.scenario_edits import BUSINESS_AS_USUAL, aligned, scenarios_of, with_changed
from malaria_planner.app.tasks.baseline import Baseline
from malaria_planner.models.planning.scenario import Scenario
from malaria_planner.ui.context import Context

USUAL = -1  # the index of business as usual


class PlanState(QObject):
    changed = Signal()
    selection_changed = Signal()

    base: Baseline  # there before the first `changed`

    def __init__(self, context: Context) -> None:
        super().__init__()
        self.context = context
        self.index = 0
        self.scenarios: tuple[Scenario, ...] = ()
        self._model_name = ""

    @property
    def project(self) -> Project:
        """The project to edit, with its years counted as they are shown."""
        return aligned(self.context.project, self.base.first_year)

    @property
    def selected(self) -> Scenario:
        return BUSINESS_AS_USUAL if self.index == USUAL else self.scenarios[self.index]

    def follow(self, base: Baseline) -> None:
        """A scenario that has just appeared, here or from Explore or by an undo, becomes the selected one."""
        self.base, before = base, self.selected.name if self.scenarios else None
        known, project = {scenario.name for scenario in self.scenarios}, self.project
        self.scenarios = scenarios_of(project)
        if project.model_name != self._model_name:
            self._model_name, self.index = project.model_name, 0
        elif new := [index for index, scenario in enumerate(self.scenarios) if scenario.name not in known]:
            self.index = new[-1]
        self.index = min(self.index, len(self.scenarios) - 1)
        self.changed.emit()
        if self.selected.name != before:
            self.selection_changed.emit()

    def select(self, index: int) -> None:
        if index != self.index:
            self.index = index
            self.changed.emit()
            self.selection_changed.emit()

    def edit_selected(self, label: str, merge: str = "", **changes: Any) -> None:
        merge = f"plan {self.index} {merge}" if merge else ""
        self.context.edit(with_changed(self.project, self.index, **changes), label, merge)
