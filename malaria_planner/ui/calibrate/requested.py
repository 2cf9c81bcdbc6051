"""Findings that are worked out when the user asks, and marked as stale once the project has moved on."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QStackedLayout, QWidget

from malaria_planner.app.project import Project
from malaria_planner.base.language import _
from malaria_planner.base.progress import Progress
from malaria_planner.io.document import Block
from malaria_planner.ui.context import Context
from malaria_planner.ui.widgets.basics import PAGE_MARGIN, Label, button, column, holding, row
from malaria_planner.ui.widgets.busy import Veil
from malaria_planner.ui.widgets.results import LiveBlocks
from malaria_planner.ui.widgets.view import View


class _Waiting(LiveBlocks):
    def follow(self, project: Project) -> None:
        """Only `refresh` starts the work."""


class Requested(View):
    """`subject` is what the findings are about. Those of another subject give way to `prompt`, not to a mark."""

    def __init__(
        self,
        context: Context,
        lane: str,
        compute: Callable[[Project, Progress], Sequence[Block]],
        inputs: Callable[[Project], object],
        subject: Callable[[Project], object],
        prompt: QWidget,
        chart_height: int = 300,
    ) -> None:
        super().__init__(context)
        self._inputs, self._subject = inputs, subject
        self._asked: Project | None = None
        self.findings = _Waiting(context, lane, compute, inputs, chart_height)
        reason = Label(_("Out of date: the data or the settings have changed since this was worked out."), "warning")
        again = button(_("Calibrate again"), self.run, primary=True, name="calibrate-again")
        self.stale_mark = holding(row((reason, 1), again, margin=PAGE_MARGIN))
        self._dimming = Veil(self.findings)
        self._dimming.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self._stack = QStackedLayout(self)
        self._stack.addWidget(prompt)
        self._stack.addWidget(holding(column(self.stale_mark, (self.findings, 1), spacing=0)))
        self._mark(stale=False)

    @property
    def started(self) -> bool:
        """Whether this subject's findings have been asked for."""
        return self._asked is not None and self._subject(self._asked) == self._subject(self.context.project)

    @property
    def up_to_date(self) -> bool:
        return self._asked is not None and self._inputs(self._asked) == self._inputs(self.context.project)

    def run(self) -> None:
        self._asked = self.context.project
        self.follow(self._asked)
        self.findings.refresh()

    def follow(self, project: Project) -> None:
        self._stack.setCurrentIndex(int(self.started))
        self._mark(self._asked is not None and not self.up_to_date)

    def _mark(self, stale: bool) -> None:
        self.stale_mark.setVisible(stale)
        self._dimming.setVisible(stale)
