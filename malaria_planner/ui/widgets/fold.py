"""A heading that opens to show more, for what most users never need."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from malaria_planner.ui.widgets.basics import column, quiet_button, row


class Fold(QWidget):
    def __init__(self, title: str, content: QWidget) -> None:
        super().__init__()
        self._content = content
        self.heading = quiet_button(title, lambda: self.set_open(content.isHidden()))
        self.heading.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.setLayout(column(row(self.heading, None), content, spacing=6))
        self.set_open(False)

    def set_open(self, opened: bool) -> None:
        self._content.setVisible(opened)
        self.heading.setArrowType(Qt.ArrowType.DownArrow if opened else Qt.ArrowType.RightArrow)
