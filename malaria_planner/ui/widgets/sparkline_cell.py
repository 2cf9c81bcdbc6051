"""Draws the small trend lines of a table."""

from collections.abc import Callable

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QPointF
from PySide6.QtGui import QPainter, QPen
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem, QWidget

from malaria_planner.io import palette
from malaria_planner.io.document import Cell
from malaria_planner.io.sparkline import Sparkline
from malaria_planner.ui import theme

Index = QModelIndex | QPersistentModelIndex

_WIDEST, _HEIGHT, _LEFT = 90, 16, 22


class SparklineDelegate(QStyledItemDelegate):
    def __init__(self, parent: QWidget, cell_at: Callable[[Index], Cell]) -> None:
        super().__init__(parent)
        self._cell_at = cell_at

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        if isinstance(cell := self._cell_at(index), Sparkline):
            left, bottom = option.rect.left() + _LEFT, option.rect.center().y() + _HEIGHT / 2
            painter.save()
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(theme.current().colour(palette.LOCAL), 1.4))
            for run in cell.lines(min(option.rect.width() - _LEFT - 6, _WIDEST), _HEIGHT):
                painter.drawPolyline([QPointF(left + x, bottom - y) for x, y in run])
            painter.restore()
