"""Views whose content is worked out from the project, in a worker."""

from collections.abc import Callable, Sequence
from typing import Generic, TypeVar

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from malaria_planner.app.project import Project
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.progress import Progress
from malaria_planner.io.document import Block
from malaria_planner.ui.context import Context
from malaria_planner.ui.widgets.basics import PAGE_MARGIN, Label, button, column, holding, row, scrolling
from malaria_planner.ui.widgets.blocks import BlocksView
from malaria_planner.ui.widgets.busy import Veil
from malaria_planner.ui.widgets.view import View

Result = TypeVar("Result")

_NOTHING = object()


class Computed(View, Generic[Result]):
    """Runs `compute` whenever `inputs(project)` changes, and hands the result to `present`, which fills `content`.

    Meanwhile the old content is dimmed. After an error or Cancel it is hidden, and the reason stands in its place.
    `compute` runs in the worker, so it must be a plain function, not a widget's method.
    """

    presented = Signal()

    def __init__(
        self,
        context: Context,
        lane: str,
        content: QWidget,
        compute: Callable[[Project, Progress], Result],
        present: Callable[[Result], object],
        inputs: Callable[[Project], object],
    ) -> None:
        super().__init__(context)
        self._lane, self._content = lane, content
        self._compute, self._present, self._inputs = compute, present, inputs
        self._asked: object = _NOTHING
        self._basis = ""
        self.result: Result | None = None  # None unless it belongs to the project as last followed
        self.problem = Label(role="error")
        self._again = button(_("Work it out"), self.refresh, name="again")
        self._instead = holding(column(self.problem, row(self._again, None), None, margin=PAGE_MARGIN))
        self._column = column(content, self._instead, spacing=0)
        self.setLayout(self._column)
        self._instead.hide()
        self.veil = Veil(self)
        self.veil.bar.cancelled.connect(self.cancel)

    def put_above(self, widget: QWidget) -> None:
        """It stays in view when there is no result."""
        self._column.insertWidget(0, widget)

    def follow(self, project: Project) -> None:
        if not self.is_current(project):
            self.refresh()

    def is_current(self, project: Project) -> bool:
        """Whether what is shown, or under way, is for this project."""
        return self._inputs(project) == self._asked

    def forget(self) -> None:
        """Stops the work, and leaves the content as it is until `refresh`."""
        self.context.jobs.cancel(self._lane)
        self.veil.lift()
        self._asked, self.result = _NOTHING, None

    def refresh(self) -> None:
        project, compute = self.context.project, self._compute
        self._asked, self.result = self._inputs(project), None
        # Another area's or model's results are not merely a little out of date.
        self.veil.lower_over(_("Working…"), at_once=project.basis != self._basis)
        self._basis = project.basis
        self.context.jobs.run(
            self._lane,
            self,
            lambda progress: compute(project, progress),
            self._done,
            self._failed,
            self.veil.bar.report,
        )

    def cancel(self) -> None:
        self.context.jobs.cancel(self._lane)
        self._replace_content(_("Cancelled."), "note")

    def _done(self, result: Result) -> None:
        self.veil.lift()
        self._instead.hide()
        self._content.show()
        self.result = result
        self._present(result)
        self.presented.emit()

    def _failed(self, error: PlannerError) -> None:
        self._replace_content(str(error), "error")

    def _replace_content(self, reason: str, role: str) -> None:
        self.veil.lift()
        self._content.hide()
        self.problem.say(reason, role)
        self._again.setVisible(role != "error")
        self._instead.show()


class LiveBlocks(Computed[Sequence[Block]]):
    """A scrolling column of findings that keeps itself up to date."""

    def __init__(
        self,
        context: Context,
        lane: str,
        compute: Callable[[Project, Progress], Sequence[Block]],
        inputs: Callable[[Project], object],
        chart_height: int = 300,
    ) -> None:
        blocks = BlocksView(context, chart_height, margin=PAGE_MARGIN)
        super().__init__(context, lane, scrolling(blocks), compute, blocks.show_blocks, inputs)
        self.blocks = blocks
