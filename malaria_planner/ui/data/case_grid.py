"""The case table on screen, with problems marked on their cells."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any, Literal, TypeAlias

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QFont, QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QHeaderView, QTableView, QWidget

from malaria_planner.base import numbers
from malaria_planner.base.language import _, labelled
from malaria_planner.base.typed_numbers import as_given
from malaria_planner.io.cases.cells.number_text import is_unknown, read_number
from malaria_planner.io.cases.names import tidy
from malaria_planner.io.cases.table import MEASURE_NAMES, CaseRow, Measure, Problem
from malaria_planner.ui import theme
from malaria_planner.ui.widgets.basics import tooltip

Index: TypeAlias = QModelIndex | QPersistentModelIndex
Field: TypeAlias = Measure | Literal["area", "year"]
Typed: TypeAlias = tuple[CaseRow, Field, str]
Role = Qt.ItemDataRole

ROOT = QModelIndex()
_MARK = "▲ "  # so that a problem is not told by colour alone
_HEADINGS: dict[str, str] = {"area": _("Area"), "year": _("Year"), **{str(k): v for k, v in MEASURE_NAMES.items()}}


class CaseModel(QAbstractTableModel):
    typed = Signal(object)  # a list of Typed

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.rows: Sequence[CaseRow] = ()
        self.fields: Sequence[Field] = ()
        self.editable = False
        self._problems: dict[tuple[str | None, int | None, str], list[str]] = {}

    def show(self, rows: Sequence[CaseRow], fields: Sequence[Field], problems: Iterable[Problem]) -> None:
        """Keeps the selection where only values changed."""
        same_shape = len(rows) == len(self.rows) and fields == self.fields
        if not same_shape:
            self.beginResetModel()
        self.rows, self.fields, self._problems = rows, fields, defaultdict(list)
        for problem in problems:
            if not problem.remark:
                self._problems[problem.area, problem.year, self.field_of(problem)].append(problem.text)
        if not same_shape:
            self.endResetModel()
        elif rows:
            self.dataChanged.emit(self.index(0, 0), self.index(len(rows) - 1, len(fields) - 1))

    def field_of(self, problem: Problem) -> Field:
        if problem.measure in self.fields and problem.measure:
            return problem.measure
        return "local" if problem.measure == "indigenous" and "local" in self.fields else "year"

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.fields)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.fields):
            return None
        if role == Role.TextAlignmentRole:
            return _alignment(self.fields[section])
        heading = _HEADINGS[self.fields[section]]
        return (heading.replace(" ", "\n", 1) if len(heading) > 14 else heading) if role == Role.DisplayRole else None

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | (Qt.ItemFlag.ItemIsEditable if self.editable else Qt.ItemFlag.NoItemFlags)

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        row, field = self.rows[index.row()], self.fields[index.column()]
        is_marked = (row.area, row.year, field) in self._problems
        if role == Role.DisplayRole:
            return _MARK * is_marked + _text(row, field, exact=False)
        if role == Role.EditRole:
            return _text(row, field, exact=True)
        if role == Role.TextAlignmentRole:
            return _alignment(field)
        if role == Role.ToolTipRole:
            return tooltip(self.about(index))
        if role == Role.BackgroundRole and is_marked:
            return QColor(theme.current().warning_tint)
        if role == Role.ForegroundRole and is_marked:
            return QColor(theme.current().warning)
        if role == Role.FontRole and field != "area" and field != "year" and row.stated(field) != row.value(field):
            font = QFont()
            font.setItalic(True)
            return font
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if str(value) != self.data(index, Role.EditRole):
            self.typed.emit([(self.rows[index.row()], self.fields[index.column()], str(value))])
        return True

    def about(self, index: Index) -> str:
        """Where the value came from, and what is wrong with it."""
        row, field = self.rows[index.row()], self.fields[index.column()]
        lines = list(self._problems.get((row.area, row.year, field), ()))
        if field != "area" and field != "year":
            source = _("unknown") if row.value(field) is None else str(row.sources.get(field, _("source not recorded")))
            lines.insert(0, labelled(f"{MEASURE_NAMES[field]}, {row.period}", source))
        return "\n".join(lines)


def _alignment(field: Field) -> Qt.AlignmentFlag:
    side = Qt.AlignmentFlag.AlignLeft if field in ("area", "year") else Qt.AlignmentFlag.AlignRight
    return side | Qt.AlignmentFlag.AlignVCenter


def _text(row: CaseRow, field: Field, exact: bool) -> str:
    if field == "area":
        return row.area
    if field == "year":
        return row.period
    if (value := row.value(field)) is None:
        return "" if exact else numbers.UNKNOWN
    return as_given(value, 12) if exact else numbers.whole(value)


class CaseGrid(QTableView):
    moved = Signal()

    def __init__(self, name: str) -> None:
        super().__init__()
        self._needed: list[int] = []  # each column's least width
        self.setAccessibleName(name)
        self.cases = CaseModel(self)
        self.setModel(self.cases)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(26)
        self.horizontalHeader().setResizeContentsPrecision(60)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Interactive)
        self.horizontalHeader().setHighlightSections(False)
        self.selectionModel().currentChanged.connect(lambda: self.moved.emit())

    def show_rows(self, rows: Sequence[CaseRow], fields: Sequence[Field], problems: Iterable[Problem]) -> None:
        self.cases.show(rows, fields, problems)
        self.ensurePolished()
        self._needed = [
            min(max(self.sizeHintForColumn(at) + 8, self.horizontalHeader().sectionSizeHint(at)), 220)
            for at in range(len(fields))
        ]
        self._fit()
        self.moved.emit()

    def resizeEvent(self, event: Any) -> None:
        super().resizeEvent(event)
        self._fit()

    def _fit(self) -> None:
        spare = max(self.viewport().width() - sum(self._needed), 0) // max(len(self._needed), 1)
        for at, width in enumerate(self._needed):
            self.setColumnWidth(at, width + spare)

    @property
    def about_current(self) -> str:
        return self.cases.about(self.currentIndex()) if self.currentIndex().isValid() else ""

    def selected_rows(self) -> list[CaseRow]:
        return [self.cases.rows[at] for at in sorted({index.row() for index in self.selectedIndexes()})]

    def scroll_to_cases(self) -> None:
        """Past early years that give only a population."""
        first = next((at for at, row in enumerate(self.cases.rows) if row.has_cases), 0)
        QTimer.singleShot(
            0, self, lambda: self.scrollTo(self.cases.index(first, 0), QTableView.ScrollHint.PositionAtTop)
        )

    def go_to(self, area: str | None, year: int | None, field: Field) -> None:
        at = next((at for at, row in enumerate(self.cases.rows) if (row.area, row.year) == (area, year)), None)
        if at is not None and field in self.cases.fields:
            self.setCurrentIndex(self.cases.index(at, self.cases.fields.index(field)))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self._copy()
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace) and self.cases.editable:
            self._type([(index.row(), index.column(), "") for index in self.selectedIndexes() if index.column()])
        else:
            super().keyPressEvent(event)

    def paste_numbers(self, text: str) -> bool:
        """Into the cells from the current one on. False for anything else, such as a table with headings."""
        lines = [[tidy(cell) for cell in line.split("\t")] for line in text.splitlines()]
        start = self.currentIndex()
        cells = [
            (start.row() + down, start.column() + across, cell)
            for down, line in enumerate(lines)
            for across, cell in enumerate(line)
        ]
        are_numbers = all(is_unknown(cell) or read_number(cell) is not None for _row, _column, cell in cells)
        fits = all(row < len(self.cases.rows) and column < len(self.cases.fields) for row, column, _cell in cells)
        if not (cells and are_numbers and fits and start.column() > 0):
            return False
        self._type(cells)
        return True

    def _type(self, cells: list[tuple[int, int, str]]) -> None:
        self.cases.typed.emit([(self.cases.rows[row], self.cases.fields[column], text) for row, column, text in cells])

    def _copy(self) -> None:
        rows = self.selected_rows()
        fields = [self.cases.fields[at] for at in sorted({index.column() for index in self.selectedIndexes()})]
        texts = ([_text(row, field, exact=True) for field in fields] for row in rows)
        # Excel would run a name that starts like a formula.
        lines = ("\t".join(f"'{text}" if text.startswith(tuple("=+-@")) else text for text in line) for line in texts)
        QGuiApplication.clipboard().setText("\n".join(lines))
