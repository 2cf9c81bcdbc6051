"""The live map with its title, legend, zoom buttons and export menu."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np
from PySide6.QtCore import QRect, QSize, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from malaria_planner.base.language import _
from malaria_planner.io import palette
from malaria_planner.io.document import AreaMap, MapClass
from malaria_planner.ui import theme
from malaria_planner.ui.charts.export import export_button
from malaria_planner.ui.charts.map_canvas import ZOOM_STEP, MapCanvas
from malaria_planner.ui.charts.map_raster import hatch_bits, image_of, shade_pixels
from malaria_planner.ui.context import Context
from malaria_planner.ui.widgets.basics import Label, column, quiet_button, row
from malaria_planner.ui.widgets.steady_label import SteadyLabel

_SWATCH, _GAP, _LINE = QSize(18, 13), 12, 20


class MapLegend(QWidget):
    """It sits above the map, and wraps."""

    def __init__(self) -> None:
        super().__init__()
        self.classes: tuple[MapClass, ...] = ()
        policy = QSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)

    def show_classes(self, classes: Sequence[MapClass]) -> None:
        if tuple(classes) != self.classes:
            before, self.classes = self.heightForWidth(self.width()), tuple(classes)
            if self.heightForWidth(self.width()) != before:
                self.updateGeometry()
            self.setAccessibleName("; ".join(entry.label for entry in classes))
            self.update()

    def heightForWidth(self, width: int) -> int:
        return max((place.bottom() + 1 for _entry, place in self._places(width)), default=0)

    def sizeHint(self) -> QSize:
        return QSize(200, _LINE if self.classes else 0)

    def paintEvent(self, event: QPaintEvent) -> None:
        bits = hatch_bits(_SWATCH.height(), _SWATCH.width(), 1)
        with QPainter(self) as painter:
            for entry, place in self._places(self.width()):
                swatch = QRect(place.left(), place.top() + 3, _SWATCH.width(), _SWATCH.height())
                painter.drawImage(swatch, image_of(np.array(shade_pixels(entry.shade), dtype=np.uint32)[bits], 1))
                painter.setPen(QColor(palette.MAP_BORDER))
                painter.drawRect(swatch)
                words = place.adjusted(_SWATCH.width() + 5, 0, 0, 0)
                label = self.fontMetrics().elidedText(entry.label, Qt.TextElideMode.ElideRight, words.width())
                painter.setPen(QColor(theme.current().ink))
                painter.drawText(words, Qt.AlignmentFlag.AlignVCenter, label)

    def _places(self, width: int) -> Iterator[tuple[MapClass, QRect]]:
        x = y = 0
        for entry in self.classes:
            needed = min(_SWATCH.width() + 8 + self.fontMetrics().horizontalAdvance(entry.label), width)
            if x and x + needed > width:
                x, y = 0, y + _LINE
            yield entry, QRect(x, y, needed, _LINE)
            x += needed + _GAP


class MapView(QWidget):
    """A click on an area of the data chooses it on every page. `chosen` tells of every click."""

    chosen = Signal(str)

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self.canvas, self.legend = MapCanvas(), MapLegend()
        self._title, self._note = Label(role="heading"), Label(role="note")
        closer = quiet_button(_("Zoom in"), lambda: self.canvas.zoom_by(ZOOM_STEP**2), "zoom-in")
        self._whole = quiet_button(_("Whole map"), lambda: self.canvas.zoom_by(0), "whole-map")
        self.export = export_button(context, lambda: self.canvas.chart)
        heading = row((SteadyLabel(self._title), 1), self._whole, closer, self.export, spacing=2)
        self.setLayout(column(heading, self.legend, (self.canvas, 1), self._note, spacing=2))
        self._whole.hide()
        self.canvas.zoomed.connect(self._follow_zoom)
        self.canvas.chosen.connect(self._choose)
        context.theme_changed.connect(self.update)
        context.project_changed.connect(self._follow_area)
        self._follow_area()

    def show_block(self, chart: AreaMap, describe: Callable[[str], str] | None = None) -> None:
        self._title.setText(chart.title)
        self._note.say(chart.note)
        self.legend.show_classes(chart.legend)
        self.canvas.setAccessibleName(chart.title)
        self.canvas.show_map(chart, describe)

    def _choose(self, area: str) -> None:
        self._context.choose_area(area)
        self.canvas.mark(area)
        self.chosen.emit(area)

    def _follow_area(self) -> None:
        self.canvas.mark(self._context.project.area)

    def _follow_zoom(self) -> None:
        self._whole.setVisible(self.canvas.zoom > 1)
