"""A sheet as it is in its file, with the role that each column was given."""

from __future__ import annotations

import bisect
from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QTableView, QWidget

from malaria_planner.base.language import _
from malaria_planner.io.cases.grid.sheet import Broken, Sheet, column_letters, shown
from malaria_planner.io.cases.layout.headings import Column
from malaria_planner.io.cases.layout.layout import Layout
from malaria_planner.io.cases.options import ROLE_NAMES
from malaria_planner.ui import theme
from malaria_planner.ui.data.case_grid import ROOT, Index, Role
from malaria_planner.ui.widgets.basics import tooltip

_WIDEST, _PADDING = 150, 14
_COLUMNS_FITTED, _ROWS_FITTED = 60, 40


class _SheetModel(QAbstractTableModel):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.sheet = Sheet("", "", [])
        self.layouts: Sequence[Layout] = ()
        self.row = 0  # the headers show the roles of the table that this row is in
        self._starts: list[int] = []

    def show(self, sheet: Sheet, layouts: Sequence[Layout]) -> None:
        is_new = sheet is not self.sheet
        if is_new:
            self.beginResetModel()
            self.row = 0
        self.sheet, self.layouts = sheet, layouts
        self._starts = [layout.block.heading[0] for layout in layouts]
        if is_new:
            self.endResetModel()

    def layout_at(self, row: int, column: int) -> Layout | None:
        if not self.layouts:
            return None
        last = max(bisect.bisect_right(self._starts, row) - 1, 0)
        first = bisect.bisect_left(self._starts, self._starts[last])
        beside = self.layouts[first : bisect.bisect_right(self._starts, self._starts[last])]
        return next((layout for layout in beside if column in layout.block.columns), None)

    def column_at(self, row: int, index: int) -> Column | None:
        layout = self.layout_at(row, index)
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
        return f"{column_letters(section)}\n{ROLE_NAMES[column.role] if column else ''}"

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        cell = self.sheet.cell(index.row(), index.column())
        if role == Role.DisplayRole:
            return shown(cell)
        if role == Role.ToolTipRole:
            return tooltip(shown(cell))
        if role == Role.BackgroundRole:
            layout = self.layout_at(index.row(), index.column())
            if isinstance(cell, Broken):
                return QColor(theme.current().warning_tint)
            return QColor(theme.current().tint) if layout and index.row() in layout.block.heading else None
        if role == Role.ForegroundRole:
            column = self.column_at(index.row(), index.column())
            return None if column and column.role != "ignore" else QColor(theme.current().muted)
        return None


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
                widths[at] = max(widths[at], self.fontMetrics().horizontalAdvance(shown(cell)) + _PADDING)
        for at, width in enumerate(widths):
            self.setColumnWidth(at, max(min(width, _WIDEST), self.horizontalHeader().sectionSizeHint(at)))

    def _select_column(self, column: int) -> None:
        row = self.cells.row
        if self.columnSpan(row, column) > 1 and (layout := self.cells.layout_at(row, column)):
            row = layout.block.heading[-1]
        self.go_to(row, column)

    def go_to(self, row: int, column: int) -> None:
        self.setCurrentIndex(self.cells.index(row, column))

    @property
    def current_column(self) -> Column | None:
        index = self.currentIndex()
        return self.cells.column_at(index.row(), index.column()) if index.isValid() else None

    @property
    def current_label(self) -> str:
        """The selected cell, if it says what its row counts."""
        index, column = self.currentIndex(), self.current_column
        layout = self.cells.layout_at(index.row(), index.column())
        if not (column and layout and column.role == "indicator" and index.row() > layout.block.heading[-1]):
            return ""
        return shown(self.cells.sheet.cell(index.row(), index.column()))

    def _follow_row(self, index: Index) -> None:
        self.cells.row = max(index.row(), 0)
        if self.cells.sheet.width:
            self.cells.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, self.cells.sheet.width - 1)
