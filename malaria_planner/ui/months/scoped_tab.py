"""Findings that can be shown for all areas together, or for the chosen one."""

from collections.abc import Callable, Sequence

from PySide6.QtWidgets import QWidget

from malaria_planner.app.project import Project
from malaria_planner.app.project.months_edits import with_months
from malaria_planner.base.language import _
from malaria_planner.base.progress import Progress
from malaria_planner.io.document import Block
from malaria_planner.ui.context import Context
from malaria_planner.ui.widgets.basics import PAGE_MARGIN, Label, column, holding, row
from malaria_planner.ui.widgets.inputs import Choice
from malaria_planner.ui.widgets.results import LiveBlocks
from malaria_planner.ui.widgets.view import View


class ScopedTab(View):
    def __init__(self, context: Context, lane: str, compute: Callable[[Project, Progress], Sequence[Block]]) -> None:
        super().__init__(context)
        self.scope = Choice(_("Show"), width=22)
        self.scope.chosen.connect(
            lambda scope: context.edit(with_months(context.project, scope=scope), _("choice of what to show"))
        )
        name = Label(_("&Show"), wrap=False)
        name.setBuddy(self.scope)
        self._chooser = holding(row(name, self.scope))
        self._bar = row(self._chooser, None)
        self._bar.setContentsMargins(PAGE_MARGIN, 8, PAGE_MARGIN, 0)
        self.findings = LiveBlocks(context, lane, compute, _inputs)
        self.setLayout(column(self._bar, (self.findings, 1), spacing=0))

    def add_controls(self, *controls: QWidget) -> None:
        for control in controls:
            self._bar.insertWidget(self._bar.count() - 1, control)

    def follow(self, project: Project) -> None:
        self.scope.set_options({"all areas": _("All areas together"), "area": project.area})
        self.scope.show_key(project.months.scope)
        self._chooser.setVisible(len(project.cases.areas) > 1)


def _inputs(project: Project) -> object:
    area = project.area if project.months.scope == "area" else None
    return project.period_inputs, area, project.months.rainfall, project.climate
