"""Says what the selected column holds and, in a column of labels, what the selected label counts."""

from __future__ import annotations

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from malaria_planner.base.language import _
from malaria_planner.io.cases.cells.meaning import meaning_of
from malaria_planner.io.cases.grid.sheet import column_letters
from malaria_planner.io.cases.options import ROLE_NAMES, ReadOptions, Role
from malaria_planner.io.cases.table import MEASURE_NAMES
from malaria_planner.ui.data.sheet_view import SheetView
from malaria_planner.ui.widgets.basics import Label, column, holding, row
from malaria_planner.ui.widgets.inputs import Choice


class RoleChooser(QWidget):
    chosen = Signal(str, str)  # a key of ReadOptions.columns, and its role

    def __init__(self, sheet: SheetView) -> None:
        super().__init__()
        self._sheet, self._options = sheet, ReadOptions()
        self.of_column = Choice(_("Role of the column"), ROLE_NAMES, width=16)
        self.of_label = Choice(_("What the label counts"), {"ignore": ROLE_NAMES["ignore"]} | MEASURE_NAMES, width=16)
        self._texts = Label(), Label()
        lines = []
        for text, choice in zip(self._texts, (self.of_column, self.of_label), strict=True):
            text.setBuddy(choice)
            text.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            lines.append(holding(row((text, 1), choice)))
        self._label_line = lines[1]
        self.setLayout(column(*lines, spacing=4))
        self.of_column.chosen.connect(self._choose_for_column)
        self.of_label.chosen.connect(lambda role: self.chosen.emit(sheet.current_label, role))
        sheet.selectionModel().currentChanged.connect(lambda: self.follow(self._options))

    def follow(self, options: ReadOptions) -> None:
        self._options = options
        selected, label = self._sheet.current_column, self._sheet.current_label
        self.of_column.setEnabled(selected is not None)
        self.of_column.show_key(selected.role if selected else None)
        text = _("Column {letter} holds") if selected else _("Select a column to change its role")
        self._texts[0].setText(text.format(letter=column_letters(selected.index) if selected else ""))
        self._label_line.setVisible(bool(label))
        if label:
            meaning = meaning_of(label)
            is_used = not meaning.not_count and (meaning.is_specific or not (meaning.parts or meaning.rest))
            self.of_label.show_key(
                options.role_of(label) or self._sheet.answered_role or (is_used and meaning.measure) or "ignore"
            )
            self._texts[1].setText(_("“{label}” counts as").format(label=label[:40]))

    def _choose_for_column(self, role: Role) -> None:
        if selected := self._sheet.current_column:
            self.chosen.emit(selected.key, role)
