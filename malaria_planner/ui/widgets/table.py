"""A table of the findings, which can be sorted, copied, and saved as CSV."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, TypeGuard

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QGuiApplication, QKeyEvent, QKeySequence, QPixmap, QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QMenu, QTableView, QWidget

from malaria_planner.base.language import _
from malaria_planner.base.numbers import Band
from malaria_planner.base.region import number_marks
from malaria_planner.io.atomic import write_file
from malaria_planner.io.cases.names import fold
from malaria_planner.io.charts.files import safe_file_name
from malaria_planner.io.document import Cell, Column, Format, Table
from malaria_planner.io.graded import Graded
from malaria_planner.io.reports.text import table_csv, table_tsv
from malaria_planner.io.sparkline import Sparkline
from malaria_planner.ui.context import Context
from malaria_planner.ui.widgets.basics import Label, column, no_mnemonic, quiet_button, row
from malaria_planner.ui.widgets.sparkline_cell import SparklineDelegate

_ROOT = QModelIndex()
_MOST_ROWS_SHOWN = 20
_ROWS_MEASURED = 60
_PADDING = 20
_GUTTER = 18  # keeps words clear of the numbers to their left
_BLANK_IN_HEADING, _BLANK_IN_CELL = 16, 12  # with the margins that Qt adds, each fills the gutter
_NARROWEST_TEXT = 130
_AS_WIDE_AS_A_SPARKLINE = "0" * 6
_WRAP = Qt.TextFlag.TextWordWrap.value


def copy_table(table: Table) -> None:
    QGuiApplication.clipboard().setText(table_tsv(table, decimal_point=number_marks().decimal))


def save_table(context: Context, table: Table, path: Path | None = None) -> None:
    path = path or context.ask_save_path(_("Save the table"), safe_file_name(table.title), {".csv": _("CSV")})
    if path:
        context.save_file(
            path, lambda _progress: write_file(path, table_csv(table)), lambda: save_table(context, table)
        )


def _shown(column: Column, cell: Cell, stacked: bool) -> str:
    text = column.write(cell)
    return text.replace(" (", "\n(", 1) if stacked and isinstance(cell, Band) else text


class _Model(QAbstractTableModel):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.table = Table("", (), ())
        self.stacked = False  # each range stands under its median

    def show(self, table: Table) -> None:
        self.beginResetModel()
        self.table = table
        self.endResetModel()

    def rowCount(self, parent: QModelIndex | QPersistentModelIndex = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.table.rows)

    def columnCount(self, parent: QModelIndex | QPersistentModelIndex = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.table.columns)

    def data(self, index: QModelIndex | QPersistentModelIndex, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.DisplayRole:
            cell = self.cell(index)
            return "" if isinstance(cell, Sparkline) else _shown(self.table.columns[index.column()], cell, self.stacked)
        if role == Qt.ItemDataRole.DecorationRole and self.indent(index.column()):
            return _blank(_BLANK_IN_CELL)
        return self._alignment(index.column()) if role == Qt.ItemDataRole.TextAlignmentRole else None

    def cell(self, index: QModelIndex | QPersistentModelIndex) -> Cell:
        return self.table.rows[index.row()][index.column()]

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.table.columns):
            return None
        if role == Qt.ItemDataRole.DisplayRole:
            return self.table.columns[section].heading
        if role == Qt.ItemDataRole.DecorationRole and self.indent(section):
            return _blank(_BLANK_IN_HEADING)
        return self._alignment(section) | _WRAP if role == Qt.ItemDataRole.TextAlignmentRole else None

    def indent(self, section: int) -> int:
        after_numbers = section > 0 and self._on_left(section) and not self._on_left(section - 1)
        return _GUTTER if after_numbers else 0

    def _on_left(self, section: int) -> bool:
        return self.table.columns[section].format in (Format.TEXT, Format.YEAR)

    def _alignment(self, section: int) -> int:
        side = Qt.AlignmentFlag.AlignLeft if self._on_left(section) else Qt.AlignmentFlag.AlignRight
        return int(side | Qt.AlignmentFlag.AlignVCenter)


class _Grid(QTableView):
    """As tall as its rows, up to a limit. Headings, words and ranges wrap before anything scrolls sideways."""

    def __init__(self, fills: bool) -> None:
        super().__init__()
        self._fills = fills
        self.most_rows = _MOST_ROWS_SHOWN
        self.source = _Model(self)
        self.setAutoScroll(not fills)  # or it would jump to the marked row when shown
        self.setItemDelegate(SparklineDelegate(self, self.source.cell))
        self.setModel(self.source)
        self.verticalHeader().hide()
        self.horizontalHeader().setHighlightSections(False)
        self.setProperty("role", "findings")
        self.setShowGrid(False)
        self.setAlternatingRowColors(True)
        self.setTabKeyNavigation(False)
        self.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)

    def fit(self) -> None:
        table, metrics = self.source.table, self.fontMetrics()
        if not table.columns:
            return
        scrolls = self._fills or len(table.rows) > self.most_rows
        room = self.width() - 2 * self.frameWidth() - scrolls * self.verticalScrollBar().sizeHint().width()
        indents = [self.source.indent(index) for index in range(len(table.columns))]
        room -= sum(indents)
        least, unwrapped, best = self._widths(stacked=False)
        self.source.stacked = stacked = sum(least) > room
        if stacked:
            least, unwrapped, best = self._widths(stacked)
        widths = _shared_out(room, *((unwrapped, best) if sum(unwrapped) <= room else (least, unwrapped)))
        for index, width in enumerate(widths):
            self.setColumnWidth(index, width + indents[index])

        def height(words: list[str]) -> int:
            lines = (metrics.boundingRect(0, 0, w - 16, 0, _WRAP, text) for text, w in zip(words, widths, strict=True))
            return max(line.height() for line in lines) + 8

        heading = height([each.heading for each in table.columns])
        self.horizontalHeader().setFixedHeight(heading)
        self.verticalHeader().setDefaultSectionSize(metrics.height() + 8)
        for index, values in enumerate(table.rows):
            ranges = "0\n0" if stacked and any(isinstance(cell, Band) for cell in values) else "0"
            self.setRowHeight(index, height([cell if _is_words(cell) else ranges for cell in values]))
        body = sum(map(self.rowHeight, range(min(len(table.rows), self.most_rows))))
        bar = self.horizontalScrollBar().sizeHint().height() if sum(widths) > room else 0
        self.setVerticalScrollBarPolicy(
            Qt.ScrollBarPolicy.ScrollBarAlwaysOn if scrolls else Qt.ScrollBarPolicy.ScrollBarAlwaysOff
        )
        if not self._fills:
            self.setFixedHeight(heading + body + bar + 2 * self.frameWidth())

    def _widths(self, stacked: bool) -> tuple[list[int], list[int], list[int]]:
        """For each column: the least, enough for no cell to wrap, and enough for its heading too."""
        table, width = self.source.table, self.fontMetrics().horizontalAdvance
        least, unwrapped, best = [], [], []
        for index, each in enumerate(table.columns):
            texts = (_measured(each, cells[index], stacked) for cells in table.rows[:_ROWS_MEASURED])
            widest = max((width(line) for text in texts for line in text.split("\n")), default=0)
            word = max(map(width, each.heading.split()), default=0)
            least.append(max(min(widest, _NARROWEST_TEXT) if each.format is Format.TEXT else widest, word) + _PADDING)
            unwrapped.append(max(widest, word) + _PADDING)
            best.append(max(widest, width(each.heading)) + _PADDING)
        return least, unwrapped, best

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self.fit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            table, chosen = self.source.table, sorted(index.row() for index in self.selectionModel().selectedRows())
            copy_table(replace(table, rows=tuple(table.rows[index] for index in chosen)) if chosen else table)
        else:
            super().keyPressEvent(event)


class TableView(QWidget):
    """A click on a heading sorts by it. `row_opened` gives the cells of a row on a double click or Enter."""

    row_opened = Signal(object)
    row_chosen = Signal(object)

    def __init__(self, context: Context, fills: bool = False) -> None:
        """One that `fills` takes the room that it is given, however many rows it has."""
        super().__init__()
        self._marked = ""
        self._marking = False
        self._title, self._note = Label(role="heading"), Label(role="note")
        self.grid = _Grid(fills)
        self._given = self.table
        self._order: tuple[int, bool] | None = None
        export, menu = quiet_button(_("Copy or save")), QMenu(self)
        menu.addAction(_("Copy the table"), lambda: copy_table(self.table))
        menu.addAction(_("Save as CSV…"), lambda: save_table(context, self.table))
        self._sorting = menu.addMenu(_("Sort by"))
        self._sorting.aboutToShow.connect(self._list_columns)
        export.setMenu(menu)
        self._heading = row((self._title, 1), export)
        self.grid.selectionModel().currentRowChanged.connect(self._row_entered)
        self.setLayout(column(self._heading, self.grid, self._note, spacing=4))
        self.grid.horizontalHeader().sectionClicked.connect(self.sort_by)
        self.grid.activated.connect(lambda index: self.row_opened.emit(self.table.rows[index.row()]))

    @property
    def table(self) -> Table:
        """In the order shown."""
        return self.grid.source.table

    def show_block(self, table: Table) -> None:
        if table == self._given:
            return
        if self._order and len(table.columns) != len(self._given.columns):  # the order follows its column
            by = self._given.columns[self._order[0]]
            self._order = (table.columns.index(by), self._order[1]) if by in table.columns else None
        elif table.columns[:2] != self._given.columns[:2]:
            self._order = None
        self._given = table
        self._title.setText(table.title)
        self._note.say(table.note)
        self.grid.setAccessibleName(table.title)
        self._show_sorted()

    def add_control(self, control: QWidget) -> None:
        """Beside the title."""
        self._heading.insertWidget(1, control)

    def mark(self, name: str, reveal: bool = False) -> None:
        """Selects the row that starts with this name, now and after sorting, without `row_chosen`."""
        self._marked = name
        at = next((at for at, cells in enumerate(self.table.rows) if cells[0] == name), -1)
        if at != self.grid.currentIndex().row():
            self._marking = True
            self.grid.setCurrentIndex(self.grid.source.index(at, 0))
            self._marking = False
        if reveal and at >= 0:
            self.grid.scrollTo(self.grid.currentIndex())

    def _row_entered(self, index: QModelIndex) -> None:
        if index.isValid() and not self._marking:
            self.grid.scrollTo(index)
            self._marked = str(self.table.rows[index.row()][0])
            self.row_chosen.emit(self.table.rows[index.row()])

    def sort_by(self, index: int) -> None:
        """Again for the other way round."""
        self._order = (index, self._order == (index, False))
        self._show_sorted()
        self.grid.scrollToTop()

    def _show_sorted(self) -> None:
        table, header = self._given, self.grid.horizontalHeader()
        header.setSortIndicatorShown(self._order is not None)
        if self._order:
            index, falling = self._order
            known = sorted(
                (r for r in table.rows if r[index] is not None), key=lambda r: _rank(r[index]), reverse=falling
            )
            table = replace(table, rows=(*known, *(cells for cells in table.rows if cells[index] is None)))
            header.setSortIndicator(index, Qt.SortOrder.DescendingOrder if falling else Qt.SortOrder.AscendingOrder)
        scrolled = self.grid.verticalScrollBar().value()
        self.grid.source.show(table)
        self.grid.fit()
        if self._marked:
            self.mark(self._marked)
            self.grid.verticalScrollBar().setValue(scrolled)

    def _list_columns(self) -> None:
        self._sorting.clear()
        for index, each in enumerate(self.table.columns):
            self._sorting.addAction(no_mnemonic(each.heading), partial(self.sort_by, index))


def _blank(width: int) -> QPixmap:
    """Qt cannot indent one column, but it makes room for a picture."""
    blank = QPixmap(width, 1)
    blank.fill(Qt.GlobalColor.transparent)
    return blank


def _is_words(cell: Cell) -> TypeGuard[str]:
    return isinstance(cell, str) and not isinstance(cell, Sparkline)


def _measured(column: Column, cell: Cell, stacked: bool) -> str:
    return _AS_WIDE_AS_A_SPARKLINE if isinstance(cell, Sparkline) else _shown(column, cell, stacked)


def _rank(cell: Cell) -> tuple[float, str]:
    if isinstance(cell, Sparkline):
        known = [value for value in cell.values if value is not None]
        return (known[-1] - known[0]) / (max(known) or 1), ""
    if isinstance(cell, Graded):
        return cell.grade, ""
    if isinstance(cell, str):
        return float("inf"), fold(cell)
    return (cell.median if isinstance(cell, Band) else cell or 0.0), ""


def _shared_out(room: int, least: list[int], best: list[int]) -> list[int]:
    if sum(best) <= room:
        return [width + (room - sum(best)) // len(best) for width in best]
    share = max(room - sum(least), 0) / max(sum(best) - sum(least), 1)
    return [low + int(share * (high - low)) for low, high in zip(least, best, strict=True)]
