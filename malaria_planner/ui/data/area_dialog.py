"""Asks for a name and, if need be, for the areas that go under it."""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QLineEdit, QListWidget, QListWidgetItem, QWidget

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.ui.widgets.basics import Label, button, column, quiet_button, row


class AreaDialog(QDialog):
    """`apply` gets the ticked areas and the name. If it refuses them, the dialog says why and stays open."""

    def __init__(
        self,
        parent: QWidget,
        title: str,
        advice: str,
        apply: Callable[[list[str], str], object],
        areas: Sequence[str] = (),
        name: str = "",
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(420)
        self._apply = apply
        self.areas = QListWidget()
        self.areas.setAccessibleName(_("Areas"))
        self._items = [QListWidgetItem(area, self.areas) for area in sorted(areas, key=str.casefold)]
        self.tick(())
        self.name = QLineEdit(name)
        self.name.setMaxLength(100)
        label = Label(_("&Name"), wrap=False)
        label.setBuddy(self.name)
        self.problem = Label(role="error")
        everything = quiet_button(_("Tick all"), lambda: self.tick(areas))
        done = button(title, self.accept, primary=True)
        buttons = row(everything, None, button(_("Cancel"), self.reject), done)
        self.setLayout(column(Label(advice), (self.areas, 1), row(label, self.name), self.problem, buttons, margin=14))
        done.setDefault(True)
        self.problem.hide()
        for widget in (self.areas, everything):
            widget.setVisible(bool(areas))

    def tick(self, areas: Collection[str]) -> None:
        for item in self._items:
            item.setCheckState(Qt.CheckState.Checked if item.text() in areas else Qt.CheckState.Unchecked)

    def accept(self) -> None:
        try:
            self._apply(
                [item.text() for item in self._items if item.checkState() == Qt.CheckState.Checked], self.name.text()
            )
        except PlannerError as error:
            self.problem.say(str(error))
        else:
            super().accept()
