"""The finding, one large plot, and a small linked plot of every compartment."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import groupby

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QGridLayout, QWidget

from malaria_planner.app.findings.live_run import (
    compartment_panels,
    rc_headline,
    run_cautions,
    run_outcome,
    series_table,
)
from malaria_planner.app.project import Project
from malaria_planner.app.reports.exploring import exploration_of, explore_inputs
from malaria_planner.app.tasks.exploration import Exploration
from malaria_planner.base.language import _
from malaria_planner.base.progress import Progress
from malaria_planner.io.document import Panels, Text
from malaria_planner.models.declaration import Model
from malaria_planner.ui.charts.chart_view import ChartView, SmallChart
from malaria_planner.ui.charts.export import export_button
from malaria_planner.ui.context import Context
from malaria_planner.ui.theme import set_role
from malaria_planner.ui.widgets.basics import Label, clear, column, quiet_button, row, scrolling
from malaria_planner.ui.widgets.results import Computed
from malaria_planner.ui.widgets.steady_label import SteadyLabel
from malaria_planner.ui.widgets.table import save_table

_NARROW = 700
_MOST_ACROSS = 4


@dataclass(frozen=True)
class Frame:
    """All that is shown for one position of the sliders."""

    exploration: Exploration
    headline: Text
    outcome: Text
    cautions: tuple[Text, ...]
    panels: Panels


def _frame(project: Project, progress: Progress) -> Frame:
    found = exploration_of(project, progress)
    headline, outcome = rc_headline(found.trial.setup), run_outcome(found)
    return Frame(found, headline, outcome, run_cautions(found), compartment_panels(found))


class LivePlots(Computed[Frame]):
    def __init__(self, context: Context, dragging: Callable[[], bool]) -> None:
        content = QWidget()
        super().__init__(context, "explore", scrolling(content), _frame, self._show_frame, explore_inputs)
        self._dragging = dragging
        self._model: Model | None = None
        self.enlarged = ""
        self.headline, self.outcome, self.caution = Label(role="finding"), Label(), Label(role="warning")
        self.large = ChartView(context)
        self.large.plot.pointed.connect(partial(self._link, self.large.plot))
        self.small: dict[str, SmallChart] = {}
        self._grid = QGridLayout()
        self._grid.setSpacing(6)
        save_all = export_button(context, lambda: self.result.panels if self.result else None)
        save_all.setText(_("Copy or save all"))
        hint = Label(_("Click a small plot to enlarge it."), "note")
        foot = row((hint, 1), quiet_button(_("Save the numbers…"), self._save_numbers), save_all)
        layout = column(
            SteadyLabel(self.headline),
            SteadyLabel(self.outcome),
            self.caution,
            (self.large, 11),
            (self._grid, 9),
            foot,
            spacing=6,
        )
        layout.setContentsMargins(14, 10, 14, 4)
        content.setLayout(layout)

    def enlarge(self, name: str) -> None:
        self.enlarged = name
        for each, small in self.small.items():
            set_role(small.title, "changed" if each == name else "note")
        self.redraw()

    def redraw(self) -> None:
        """After a drag, this lets the axes fit the curves again."""
        if self.result:
            self._draw(self.result)

    def _show_frame(self, frame: Frame) -> None:
        self.headline.setText(frame.headline.text)
        self.outcome.setText(frame.outcome.text)
        warns = any(text.tone == "warning" for text in frame.cautions)
        self.caution.say(" ".join(text.text for text in frame.cautions), "warning" if warns else "note")
        model = frame.exploration.trial.setup.model
        if model is self._model:
            self._draw(frame)
        else:
            self._build(model)
            self.enlarge(model.infectious)

    def _draw(self, frame: Frame) -> None:
        hold = self._dragging()
        for (name, small), chart in zip(self.small.items(), frame.panels.charts, strict=True):
            small.show_block(chart, hold)
            if name == self.enlarged:
                self.large.show_block(chart, hold)

    def _build(self, model: Model) -> None:
        self._model = model
        clear(self._grid)
        self.small = {name: SmallChart(self.context) for name in model.compartment}
        for name, small in self.small.items():
            small.plot.setCursor(Qt.CursorShape.PointingHandCursor)
            small.plot.clicked.connect(partial(self.enlarge, name))
            small.plot.pointed.connect(partial(self._link, small.plot))
        self._arrange()

    def _arrange(self) -> None:
        """People in one row and mosquitoes in the next, or two to a row in a narrow window."""
        compartments = self._model.compartments if self._model else ()
        across = 2 if self.width() < _NARROW else _MOST_ACROSS
        rows = []
        for _group, members in groupby(compartments, lambda compartment: compartment.group):
            names = [compartment.name for compartment in members]
            rows += [names[first : first + across] for first in range(0, len(names), across)]
        for small in self.small.values():
            self._grid.removeWidget(small)
        for line, names in enumerate(rows):
            for place, name in enumerate(names):
                self._grid.addWidget(self.small[name], line, place)
        for place in range(_MOST_ACROSS):
            self._grid.setColumnStretch(place, int(any(place < len(names) for names in rows)))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if (event.oldSize().width() < _NARROW) != (event.size().width() < _NARROW):
            self._arrange()

    def _link(self, source: QWidget, x: float | None) -> None:
        for plot in (self.large.plot, *(small.plot for small in self.small.values())):
            if plot is not source:
                plot.point_at(x)

    def _save_numbers(self) -> None:
        if self.result:
            save_table(self.context, series_table(self.result.exploration))
