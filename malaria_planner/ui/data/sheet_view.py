"""A sheet as it is in its file, with the role of each column, and the cells that were not used shaded."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QTableView, QWidget

from malaria_planner.base.language import _
from malaria_planner.base.typed_numbers import as_given
from malaria_planner.io.cases.audit import SheetAccount
from malaria_planner.io.cases.grid.sheet import Broken, Cell, Sheet, column_letters, shown
from malaria_planner.io.cases.layout.account import NEEDS_A_LOOK, Reason
from malaria_planner.io.cases.layout.headings import SheetColumn
from malaria_planner.io.cases.layout.layout import Layout
from malaria_planner.io.cases.options import ROLE_NAMES
from malaria_planner.ui import theme
from malaria_planner.ui.data.case_grid import ROOT, Index, Role
from malaria_planner.ui.widgets.basics import tooltip

_WIDEST, _PADDING = 150, 14
_COLUMNS_FITTED, _ROWS_FITTED = 60, 40


def unused_text(reason: Reason | None) -> str:
    return _("Not used. {reason}").format(reason=reason.value) if reason else ""


class _SheetModel(QAbstractTableModel):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.sheet = Sheet("", "", [])
        self.account = SheetAccount(self.sheet, ())
        self.row = 0  # the headers show the roles of the table that this row is in

    def show(self, sheet: Sheet, layouts: Sequence[Layout]) -> None:
        is_new = sheet is not self.sheet
        if is_new:
            self.beginResetModel()
            self.row = 0
        self.sheet, self.account = sheet, SheetAccount(sheet, layouts)
        if is_new:
            self.endResetModel()

    def column_at(self, row: int, index: int) -> SheetColumn | None:
        layout = self.account.layout_at(row, index)
        return next((column for column in layout.columns if column.index == index), None) if layout else None

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.sheet.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self.sheet.width

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if role != Role.DisplayRole:
            return None
        if orientation == Qt.Orientation.Vertical:
            return section + 1
        column = self.column_at(self.row, section)
        return f"{column_letters(section)}\n{self._role_name(column) if column else ''}"

    def _role_name(self, column: SheetColumn) -> str:
        layout = self.account.layout_at(self.row, column.index)
        if layout and column in layout.parents:
            return _("Wider area")
        if layout and column is layout.code:
            return _("Area's code")
        return _("Total, to check") if column.is_total and not column.chosen else ROLE_NAMES[column.role]

    def text_of(self, cell: Cell) -> str:
        """As Excel shows it."""
        return as_given(cell, 12) if isinstance(cell, float) else self.sheet.as_written(shown(cell))

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        cell = self.sheet.cell(index.row(), index.column())
        if role == Role.DisplayRole:
            return self.text_of(cell)
        if role not in (Role.ToolTipRole, Role.BackgroundRole, Role.ForegroundRole):
            return None
        reason, colours = self.account.why_unused(index.row(), index.column()), theme.current()
        if role == Role.ToolTipRole:
            return tooltip(f"{self.text_of(cell)}\n{unused_text(reason)}".strip())
        if role == Role.ForegroundRole:
            return QColor(colours.muted) if reason else None
        if isinstance(cell, Broken) or reason in NEEDS_A_LOOK:
            return QColor(colours.warning_tint)
        layout = self.account.layout_at(index.row(), index.column())
        if layout and index.row() in layout.block.heading:
            return QColor(colours.tint)
        return QColor(colours.rule) if reason else None


class SheetView(QTableView):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(_("The original sheet"))
        self.cells = _SheetModel(self)
        self.setModel(self.cells)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setDefaultSectionSize(24)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().sectionClicked.connect(self._select_column)
        self.selectionModel().currentChanged.connect(self._follow_row)

    def show_sheet(self, sheet: Sheet, layouts: Sequence[Layout]) -> None:
        self.cells.show(sheet, layouts)
        self._follow_row(self.currentIndex())
        self._fit(sheet)
        self.viewport().update()

    def _fit(self, sheet: Sheet) -> None:
        """A title runs on across its row, as in Excel, and does not push the figures out of sight."""
        self.clearSpans()
        widths = [0] * min(sheet.width, _COLUMNS_FITTED)
        for row, cells in enumerate(sheet.rows[:_ROWS_FITTED]):
            last = len(cells) - 1
            if cells.count(None) == last and last < sheet.width - 1:
                self.setSpan(row, last, 1, sheet.width - last)
                continue
            for at, cell in enumerate(cells[: len(widths)]):
                widths[at] = max(widths[at], self.fontMetrics().horizontalAdvance(self.cells.text_of(cell)) + _PADDING)
        for at, width in enumerate(widths):
            self.setColumnWidth(at, max(min(width, _WIDEST), self.horizontalHeader().sectionSizeHint(at)))

    def _select_column(self, column: int) -> None:
        row = self.cells.row
        if self.columnSpan(row, column) > 1 and (layout := self.cells.account.layout_at(row, column)):
            row = layout.block.heading[-1]
        self.go_to(row, column)

    def go_to(self, row: int, column: int) -> None:
        self.setCurrentIndex(self.cells.index(row, column))

    @property
    def current_column(self) -> SheetColumn | None:
        index = self.currentIndex()
        return self.cells.column_at(index.row(), index.column()) if index.isValid() else None

    @property
    def about_current(self) -> str:
        """Why the selected cell was not used, if it was not."""
        index = self.currentIndex()
        return unused_text(self.cells.account.why_unused(index.row(), index.column())) if index.isValid() else ""

    @property
    def current_label(self) -> str:
        """The selected cell, if it says what its row counts."""
        index, column = self.currentIndex(), self.current_column
        layout = self.cells.account.layout_at(index.row(), index.column())
        if not (column and layout and column.role == "indicator" and index.row() > layout.block.heading[-1]):
            return ""
        return shown(self.cells.sheet.cell(index.row(), index.column()))

    @property
    def answered_role(self) -> str | None:
        """What the selected label counts, if a question has settled that."""
        layout = self.cells.account.layout_at(self.currentIndex().row(), self.currentIndex().column())
        return layout.answers.roles.get(self.current_label) if layout else None

    def _follow_row(self, index: Index) -> None:
        self.cells.row = max(index.row(), 0)
        if self.cells.sheet.width:
            self.cells.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, self.cells.sheet.width - 1)
