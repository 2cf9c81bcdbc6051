"""The data checks as a list. Choosing a line leads to its cell."""

from __future__ import annotations

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from malaria_planner.base.language import _
from malaria_planner.base.numbers import whole
from malaria_planner.io.cases.checks import worded
from malaria_planner.io.cases.table import Problem
from malaria_planner.ui import theme
from malaria_planner.ui.data.case_grid import CaseGrid

_MOST_LISTED = 300


def checks_title(problems: Sequence[Problem]) -> str:
    count = sum(not problem.remark for problem in problems)
    if count:
        return _("Data checks: {count} to look at").format(count=whole(count))
    return _("Data checks: notes only") if problems else _("Data checks: no problem found")


class ProblemList(QListWidget):
    def __init__(self, grid: CaseGrid) -> None:
        super().__init__()
        self.setAccessibleName(_("Data checks"))
        self.setObjectName("problems")
        self.setWordWrap(True)
        self.setSpacing(2)
        self.setFrameShape(QListWidget.Shape.NoFrame)
        self.viewport().setAutoFillBackground(False)
        self.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.problems: Sequence[Problem] = ()
        self._grid = grid
        self.currentRowChanged.connect(self._go_to)

    def show_problems(self, problems: Sequence[Problem], with_area: bool) -> None:
        self.problems = ()
        self.clear()
        faults = [problem for problem in problems if not problem.remark]
        self.problems = faults[:_MOST_LISTED] + [problem for problem in problems if problem.remark][:_MOST_LISTED]
        for problem in self.problems:
            item = QListWidgetItem(("" if problem.remark else "▲ ") + worded(problem, with_area), self)
            item.setForeground(QColor(theme.current().muted if problem.remark else theme.current().warning))

    def _go_to(self, at: int) -> None:
        if 0 <= at < len(self.problems):
            problem = self.problems[at]
            self._grid.go_to(problem.area, problem.year, self._grid.cases.field_of(problem))
