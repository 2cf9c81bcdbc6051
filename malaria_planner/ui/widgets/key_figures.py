"""The row of large figures with which a page opens."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QSizePolicy, QWidget

from malaria_planner.io.document import KeyFigure, KeyFigures
from malaria_planner.io.reports.text import figure_line
from malaria_planner.ui.context import Context
from malaria_planner.ui.widgets.basics import Label, clear, column, row
from malaria_planner.ui.widgets.steady_label import SteadyLabel


class Tile(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "tile")
        self.value, self.label, self.detail = Label(role="figure"), Label(), Label(role="note")
        self.value.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._detail = SteadyLabel(self.detail)
        layout = column(SteadyLabel(self.value), SteadyLabel(self.label), self._detail, None, spacing=0)
        layout.setContentsMargins(12, 4, 8, 7)
        self.setLayout(layout)

    def show_figure(self, figure: KeyFigure) -> None:
        self.value.setText(figure.value)
        self.label.setText(figure.label)
        self.detail.say(figure.detail)
        self._detail.setVisible(bool(figure.detail))
        self.setAccessibleName(figure_line(figure))


class KeyFiguresView(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self.tiles: list[Tile] = []
        self._row = row()
        self.setLayout(self._row)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)

    def sizeHint(self) -> QSize:
        """The hint is also the greatest height, so it must hold the labels as they wrap at this width."""
        hint = super().sizeHint()
        return QSize(hint.width(), max(hint.height(), self.heightForWidth(self.width())))

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self.updateGeometry()

    def show_block(self, block: KeyFigures) -> None:
        if len(self.tiles) != len(block.figures):
            clear(self._row)
            self.tiles = [Tile() for _figure in block.figures]
            for tile in self.tiles:
                self._row.addWidget(tile, 1)
        for tile, figure in zip(self.tiles, block.figures, strict=True):
            tile.show_figure(figure)
