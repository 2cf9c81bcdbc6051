"""A legend that sits above its plot, and wraps rather than covering a curve."""

from collections.abc import Iterator, Sequence

from pyqtgraph.graphicsItems.ScatterPlotItem import Symbols
from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QTransform
from PySide6.QtWidgets import QSizePolicy, QWidget

from malaria_planner.io.document import Series
from malaria_planner.ui import theme
from malaria_planner.ui.charts.marks import SYMBOLS, band_colour, line_pen

_SWATCH, _GAP, _LINE = 26, 16, 20


class Legend(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._series: list[Series] = []
        policy = QSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)

    def show_series(self, series: Sequence[Series]) -> None:
        keys = [Series(s.name, (), (), s.style, s.mark, (0.0,) if s.low else ()) for s in series if s.name]
        if (named := list(dict.fromkeys(keys))) != self._series:
            self._series = named
            self.updateGeometry()
            self.update()

    def heightForWidth(self, width: int) -> int:
        return max((place.bottom() + 1 for _series, place in self._places(width)), default=0)

    def sizeHint(self) -> QSize:
        return QSize(200, _LINE if self._series else 0)

    def paintEvent(self, event: QPaintEvent) -> None:
        look = theme.current()
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for series, place in self._places(self.width()):
                left, middle, colour = place.left(), place.center().y() + 1, look.colour(series.style)
                if series.mark == "bars":
                    painter.fillRect(left + 8, middle - 6, _SWATCH - 8, 12, colour)
                elif series.low and series.mark != "points":
                    painter.fillRect(left, middle - 6, _SWATCH, 12, band_colour(series.style))
                if "line" in series.mark:
                    painter.setPen(line_pen(series.style))
                    painter.drawLine(left, middle, left + _SWATCH, middle)
                if "points" in series.mark:
                    move = QTransform().translate(left + _SWATCH / 2, middle).scale(8, 8)
                    painter.fillPath(move.map(Symbols[SYMBOLS[series.style.marker]]), colour)
                words = place.adjusted(_SWATCH + 6, 0, 0, 0)
                name = self.fontMetrics().elidedText(series.name, Qt.TextElideMode.ElideRight, words.width())
                painter.setPen(look.ink)
                painter.drawText(words, Qt.AlignmentFlag.AlignVCenter, name)

    def _places(self, width: int) -> Iterator[tuple[Series, QRect]]:
        x = y = 0
        for series in self._series:
            needed = min(_SWATCH + 10 + self.fontMetrics().horizontalAdvance(series.name), width)
            if x and x + needed > width:
                x, y = 0, y + _LINE
            yield series, QRect(x, y, needed, _LINE)
            x += needed + _GAP
