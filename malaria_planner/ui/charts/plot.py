"""One live plot in pyqtgraph.

Painting, not solving, is what makes a slider lag. So items are kept and given new values, and during a drag the axes
are held still unless a curve leaves them.
"""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent, QPointF, QRect, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QColor, QFocusEvent, QKeyEvent, QMouseEvent, QPainter, QResizeEvent, QWheelEvent

from malaria_planner.base import numbers
from malaria_planner.base.language import labelled
from malaria_planner.io.charts.spans import unmagnified
from malaria_planner.io.document import Chart, Guide
from malaria_planner.ui import theme
from malaria_planner.ui.charts.axes import Range, TickAxis, comfortable, placed, written
from malaria_planner.ui.charts.marks import Mark
from malaria_planner.ui.widgets.basics import Label

_ROOM, _ROOM_TO_GROW = 0.06, 0.5
_UNSEEN_PIXELS = 0.1  # during a drag, a plot whose curves move less is not painted again


class _Frame(pg.ViewBox):  # type: ignore[misc]
    """Qt asks for its bounds several times at each repaint, and only a resize changes them."""

    _bounds: QRectF | None = None

    def boundingRect(self) -> QRectF:
        if self._bounds is None:
            self._bounds = super().boundingRect()
        return self._bounds

    def resizeEvent(self, event: Any) -> None:
        self.prepareGeometryChange()
        self._bounds = None
        super().resizeEvent(event)


class Plot(pg.PlotWidget):  # type: ignore[misc]
    """The pointer, or the arrow keys, read off values. `pointed` gives the x under them, or None."""

    pointed = Signal(object)
    clicked = Signal()

    def __init__(self, compact: bool = False) -> None:
        axes = {side: TickAxis(side, compact) for side in ("left", "bottom")}
        self.chart: Chart | None = None
        self.y_range: Range = (0.0, 1.0)
        self._grid: list[float] = []
        self._inside_axes = QRect()
        super().__init__(viewBox=_Frame(enableMenu=False), axisItems=axes, enableMenu=False)
        self._compact, self._left, self._bottom = compact, axes["left"], axes["bottom"]
        self._view = self.getPlotItem().getViewBox()
        self.setBackground(theme.current().page)  # or it is black until its first chart
        self.setAntialiasing(True)
        # Left to itself, each plot would be sent to the screen in a pass of its own.
        self.setViewportUpdateMode(self.ViewportUpdateMode.NoViewportUpdate)
        self._view.setMouseEnabled(False, False)
        self._view.disableAutoRange()
        self.getPlotItem().hideButtons()
        for holder in (self.getPlotItem(), self._view):  # they only hold other items, so Qt need not paint them
            holder.setFlag(holder.GraphicsItemFlag.ItemHasNoContents)
        self.getPlotItem().layout.setContentsMargins(0, 7, 14, 0)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setMinimumSize(110, 64 if compact else 130)
        self._structure: object = None
        self._marks: list[Mark] = []
        self._x_range: Range = (0.0, 1.0)
        self._across: list[float] = []  # what the range of x was made to hold
        self._guided: dict[str, list[float]] = {}
        self._cursor: Any = None
        self._at: float | None = None
        self.readout = Label(role="readout", wrap=False)
        self.readout.setParent(self)
        self.readout.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.readout.hide()
        self._view.sigResized.connect(self._follow_frame)

    def show_chart(self, chart: Chart, hold: bool = False) -> None:
        self.chart = chart
        kinds = [(series.style, series.mark, len(series.x) == 1) for series in chart.series]
        structure = (chart.x, chart.y.label, chart.y.kind, chart.guides, kinds, theme.current())
        if structure != self._structure:
            self._structure = structure
            self._build(chart)
        elif hold and self._at is None and self._looks_the_same(chart):
            return
        stacked: dict[float, float] = {}
        for mark, series in zip(self._marks, chart.series, strict=True):
            mark.draw(series, chart.x, chart.y, stacked)
        self._frame(chart, hold)
        self._place_labels()
        self._repaint_inside_axes()
        if self._at is not None:
            self.point_at(self._at)

    def point_at(self, x: float | None, y: float | None = None) -> None:
        """Shows the values nearest to this place, in the plot's own coordinates."""
        lines = self._values_at(x, y) if x is not None else []
        if not lines:
            self._at = None
        if self._cursor is not None:
            self._cursor.setVisible(bool(lines))
        self._repaint_inside_axes()
        self.readout.say("\n".join(lines))
        if lines:
            self._cursor.setPos(self._at)
            self.readout.adjustSize()
            pixel = self.mapFromScene(self._view.mapViewToScene(QPointF(self._at or 0.0, 0))).x()
            left = pixel + 10 if pixel + 10 + self.readout.width() < self.width() else pixel - 10 - self.readout.width()
            self.readout.move(max(left, 0), 4)

    def _looks_the_same(self, chart: Chart) -> bool:
        unseen = _UNSEEN_PIXELS * (self.y_range[1] - self.y_range[0]) / max(self._inside_axes.height(), 1)
        pairs = zip(self._marks, chart.series, strict=True)
        return chart.y.kind != "log" and all(mark.is_within(unseen, series) for mark, series in pairs)

    def _build(self, chart: Chart) -> None:
        look = theme.current()
        self._view.clear()
        self.setBackground(look.page)
        self._left.dress(chart.y)
        self._bottom.dress(chart.x)
        self._marks = [Mark(self._view, series, self._compact) for series in chart.series]
        self._guided = {"x": [], "y": []}
        for guide in chart.guides:
            self._view.addItem(self._guide(guide, chart), ignoreBounds=True)
        self._cursor = pg.InfiniteLine(pen=pg.mkPen(look.edge))
        self._cursor.hide()
        self._view.addItem(self._cursor, ignoreBounds=True)
        self._grid = []

    def _guide(self, guide: Guide, chart: Chart) -> Any:
        look, across = theme.current(), guide.axis == "y"
        line = pg.InfiniteLine(
            float(np.nan_to_num(placed(guide.value, chart.y if across else chart.x))),
            angle=0 if across else 90,
            pen=pg.mkPen(look.muted, style=Qt.PenStyle.DashLine),
        )
        self._guided[guide.axis].append(line.value())
        if guide.label:
            # The label keeps to the side of its line that faces the middle, so that no edge cuts it off.
            place = {"position": 0.995, "anchors": [(1, 0), (1, 1)] if across else [(0, 0), (1, 0)]}
            line.label = pg.InfLineLabel(
                line, guide.label.replace("{", "{{").replace("}", "}}"), color=look.muted, **place
            )
        return line

    def _frame(self, chart: Chart, hold: bool) -> None:
        across = [x for mark in self._marks for x in mark.x_reach] + self._guided["x"]
        found = [y for mark in self._marks for y in mark.y_reach] + self._guided["y"]
        if hold and self._grid and across == self._across and all(self.y_range[0] < y < self.y_range[1] for y in found):
            return
        self._across = across
        named, marks = any(s.labels for s in chart.series), {s.mark for s in chart.series}
        x_range = comfortable(
            across, chart.x, 0.09 if named else 0.0 if marks == {"line"} or "bars" in marks else 0.025
        )
        found = list(unmagnified(min(found), max(found), chart.y)) if found and not chart.y.from_zero else found
        low, high = comfortable(found, chart.y, 0.0)
        if hold and self._grid and self.y_range[0] <= low and high <= self.y_range[1]:
            y_range = self.y_range
        else:
            y_range = comfortable(found, chart.y, _ROOM_TO_GROW if hold else 2 * _ROOM if named else _ROOM)
        if (x_range, y_range) != (self._x_range, self.y_range) or not self._grid:
            self._x_range, self.y_range = x_range, y_range
            self._view.setRange(xRange=x_range, yRange=y_range, padding=0)
            self._fit_ticks()

    def _fit_ticks(self) -> None:
        self._left.fit_width(*self.y_range, self._view.height())
        self._follow_frame()

    def _follow_frame(self) -> None:
        self._grid = self._left.tickValues(*self.y_range, self._view.height())[0][1]
        self._inside_axes = self._view.sceneBoundingRect().toAlignedRect()
        self._place_labels()
        self.resetCachedContent()  # the grid lines are part of the background, which Qt keeps between repaints
        self.viewport().update()

    def _repaint_inside_axes(self) -> None:
        self.viewport().update(self._inside_axes)

    def _place_labels(self) -> None:
        for mark in self._marks:
            mark.keep_labels_inside(self._x_range, self.y_range)

    def _values_at(self, x: float, y: float | None) -> list[str]:
        chart = self.chart
        drawn = [
            (m, s) for m, s in zip(self._marks, chart.series if chart else (), strict=True) if np.isfinite(m.x).any()
        ]
        if chart is None or not drawn:
            return []
        named = any(series.labels for _mark, series in drawn)
        width, height = np.ptp(self._x_range), np.ptp(self.y_range)
        nearest = []
        for mark, series in drawn:
            rise = (mark.top - y) / height if named and y is not None else 0.0
            distance = np.nan_to_num(np.hypot((mark.x - x) / width, rise), nan=np.inf)
            nearest.append((float(distance.min()), int(distance.argmin()), mark, series))
        _least, index, mark, series = min(nearest, key=lambda found: found[0])
        self._at = float(mark.x[index])
        lines = [] if self._compact else [labelled(chart.x.label, written(series.x[index], chart.x))]
        if named and series.labels:
            return [series.labels[index], *lines, labelled(chart.y.label, written(series.y[index], chart.y))]
        for _distance, index, mark, series in nearest:
            if abs(mark.x[index] - self._at) <= width / 150 and np.isfinite(series.y[index]):
                text = written(series.y[index], chart.y)
                if series.low and np.isfinite(series.low[index]):
                    band = numbers.Band(series.y[index], series.low[index], series.high[index])
                    text = numbers.with_span(band, lambda value: written(value, chart.y))
                if series.name or len(drawn) == 1:
                    lines.append(text if self._compact else labelled(series.name or chart.y.label, text))
        return lines

    def sizeHint(self) -> QSize:
        size: QSize = self.minimumSize()
        return size

    def drawBackground(self, painter: QPainter, area: QRectF) -> None:
        """Grid lines are painted here, because as part of an axis they would make it redraw with the curves."""
        super().drawBackground(painter, area)
        frame = self.getPlotItem().getViewBox().sceneBoundingRect()
        low, high = self.y_range
        rule = QColor(theme.current().rule)
        for value in self._grid:
            y = round(frame.bottom() - (value - low) / (high - low) * frame.height())
            painter.fillRect(round(frame.left()), y, round(frame.width()), 1, rule)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self.chart is not None:
            self.getPlotItem().layout.activate()
            self._fit_ticks()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        place = self._view.mapSceneToView(self.mapToScene(event.position().toPoint()))
        self._point(place.x(), place.y())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.clicked.emit()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        event.accept()

    def leaveEvent(self, event: QEvent) -> None:
        self._point(None)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def focusInEvent(self, event: QFocusEvent) -> None:
        self._point(self._x_range[1])

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._point(None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        places = np.unique(np.concatenate([mark.x[np.isfinite(mark.x)] for mark in self._marks] or [np.empty(0)]))
        if event.key() in (Qt.Key.Key_Left, Qt.Key.Key_Right) and places.size:
            stride = max(places.size // 30, 1) * (1 if event.key() == Qt.Key.Key_Right else -1)
            self._point(float(places[np.clip(np.searchsorted(places, self._at or 0.0) + stride, 0, places.size - 1)]))
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space):
            self.clicked.emit()
        else:
            event.ignore()

    def _point(self, x: float | None, y: float | None = None) -> None:
        self.point_at(x, y)
        self.pointed.emit(self._at)
