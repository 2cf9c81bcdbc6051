"""What the parts of the Plan page share: what the plan starts from, and which scenario is selected."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import QObject, Signal

from malaria_planner.app.project import Project
from malaria_planner.app.project.programme_settings import ALL_AREAS
from malaria_planner.app.project.scenario_edits import BUSINESS_AS_USUAL, aligned, scenarios_of, with_changed
from malaria_planner.app.reports.plans import start_from
from malaria_planner.app.tasks.baseline import Baseline
from malaria_planner.app.tasks.plan_start import PlanStart
from malaria_planner.base.language import _
from malaria_planner.models.planning.scenario import Scenario
from malaria_planner.ui.context import Context

USUAL = -1  # the index of business as usual
_FIRST_SHOWN = "stronger-spraying"  # something that the programme can do itself


class PlanState(QObject):
    changed = Signal()
    selection_changed = Signal()

    start: PlanStart  # there before the first `changed`

    def __init__(self, context: Context) -> None:
        super().__init__()
        self.context = context
        self.index = 0
        self.scenarios: tuple[Scenario, ...] = ()
        self._kind: object = None
        self._starts_on_last = False

    @property
    def base(self) -> Baseline:
        return self.start.baseline

    @property
    def programme_area(self) -> str:
        """Whose programme is edited beside a slider."""
        return self.start.area or ALL_AREAS

    @property
    def project(self) -> Project:
        """The project to edit, with its years counted as they are shown."""
        return aligned(self.context.project, self.base.first_year)

    @property
    def selected(self) -> Scenario:
        return BUSINESS_AS_USUAL if self.index == USUAL else self.scenarios[self.index]

    def follow(self, base: Baseline) -> None:
        """A scenario that has just appeared, here or from Explore or by an undo, becomes the selected one."""
        before, start = self.selected.name if self.scenarios else None, start_from(self.context.project, base)
        if self._kind is None or start != self.start:
            self.start = start
        known, project = {scenario.name for scenario in self.scenarios}, self.project
        self.scenarios = scenarios_of(project)
        if (kind := (project.model_name, start.by_programme)) != self._kind:
            own = (index for index, each in enumerate(self.scenarios) if each.id == _FIRST_SHOWN and start.by_programme)
            self._kind, self.index = kind, len(self.scenarios) - 1 if self._starts_on_last else next(own, 0)
            self._starts_on_last = False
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

    def select_last(self) -> None:
        """Now, or when the scenarios are first known."""
        self._starts_on_last = self._kind is None
        if self.scenarios:
            self.select(len(self.scenarios) - 1)

    def edit_selected(self, label: str, merge: str = "", **changes: Any) -> None:
        merge = f"plan {self.index} {merge}" if merge else ""
        self.context.edit(with_changed(self.project, self.index, **changes), label, merge)

    def edit_programme(self, label: str, **changes: Any) -> None:
        project = self.context.project
        self.context.edit(replace(project, programme=replace(project.programme, **changes)), label)

    def edit_today(self, area: str, **changes: Any) -> None:
        project = self.context.project
        settings = project.programme.with_own(area, replace(project.programme.own(area), **changes))
        self.context.edit(replace(project, programme=settings), _("today's programme"))
