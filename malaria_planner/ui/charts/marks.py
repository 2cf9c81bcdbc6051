"""The lines, bands, points and bars that draw one series."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen, QPolygonF
from PySide6.QtWidgets import QGraphicsItem, QGraphicsPathItem

from malaria_planner.base.numbers import Array
from malaria_planner.io.document import Axis, Series
from malaria_planner.io.lettering import shortened
from malaria_planner.io.palette import Style
from malaria_planner.ui import theme
from malaria_planner.ui.charts.axes import Range, extent, placed

BAND_OPACITY = 0.16
SYMBOLS = {"o": "o", "s": "s", "^": "t1", "D": "d"}
_NO_BAND = np.empty(0)
_MOST_LABELS = 20
_LONGEST_LABEL = 28  # characters; pointing gives the whole name


def line_pen(style: Style, width: float = 2.0) -> QPen:
    pen = QPen(theme.current().colour(style), width)
    pen.setCosmetic(True)
    pen.setCapStyle(Qt.PenCapStyle.FlatCap)
    if style.dash:
        pen.setDashPattern(list(style.dash))
    return pen


def band_colour(style: Style) -> QColor:
    colour = theme.current().colour(style)
    colour.setAlphaF(BAND_OPACITY)
    return colour


def bar_width(x: Array) -> float:
    return 0.7 * float(np.diff(np.unique(x)).min()) if len(set(x)) > 1 else 0.5


class _Curve(pg.GraphicsObject):  # type: ignore[misc]
    """Lighter than pyqtgraph's own. It claims the whole view, because measuring a curve costs more than drawing it."""

    def __init__(self, view: pg.ViewBox, pen: QPen) -> None:
        self._area, self._pen, self._path = view.viewRect(), pen, QPainterPath()
        super().__init__()
        view.sigRangeChanged.connect(self._follow)

    def pass_through(self, x: Array, y: Array, has_gaps: bool) -> None:
        if has_gaps or not len(x):
            self._path = pg.arrayToQPath(x, y, "finite")
        else:
            polygon = pg.functions.create_qpolygonf(len(x))
            corners = pg.functions.ndarray_from_qpolygonf(polygon)
            corners[:, 0], corners[:, 1] = x, y
            self._path.clear()
            self._path.addPolygon(polygon)
        if self.cacheMode() != QGraphicsItem.CacheMode.NoCache:  # otherwise the plot's own repaint is enough
            self.update()

    def paint(self, painter: QPainter, *_unused: object) -> None:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.strokePath(self._path, self._pen)

    def boundingRect(self) -> QRectF:
        area: QRectF = self._area
        return area

    def _follow(self, view: pg.ViewBox) -> None:
        self.prepareGeometryChange()
        self._area = view.viewRect()


class Mark:
    """Its items are made once, and given new values at each redraw."""

    def __init__(self, view: pg.ViewBox, series: Series, compact: bool) -> None:
        self._view = view
        self._drawn: Series | None = None
        colour = theme.current().colour(series.style)
        self._labels: list[Any] = []
        self._band = QGraphicsPathItem()
        self._band.setPen(line_pen(series.style, 1) if series.mark == "points" else QPen(Qt.PenStyle.NoPen))
        self._band.setBrush(band_colour(series.style))
        self._band.setZValue(-1)
        self._line: Any = None
        self._points: Any = None
        self._bars: Any = None
        if "line" in series.mark:
            self._line = _Curve(view, line_pen(series.style, 1.6 if compact else 2))
            if series.style.dash:  # slow to stroke, and as a rule it stays while others move
                self._line.setCacheMode(QGraphicsItem.CacheMode.DeviceCoordinateCache)
        if "points" in series.mark or len(series.x) == 1:
            self._points = pg.ScatterPlotItem(
                symbol=SYMBOLS[series.style.marker], size=9, brush=colour, pen=pg.mkPen(theme.current().page)
            )
        if series.mark == "bars":
            self._points = None
            self._bars = pg.BarGraphItem(x=[0], height=[0], width=1, brush=colour, pen=pg.mkPen(None))
        for item in (self._band, self._line, self._points, self._bars):
            if item is not None:
                view.addItem(item, ignoreBounds=True)
        self.x = self.top = np.empty(0)
        self.x_reach: tuple[float, ...] = ()
        self.y_reach: tuple[float, ...] = ()

    def draw(self, series: Series, x_axis: Axis, y_axis: Axis, stacked: dict[float, float]) -> None:
        """`stacked` is the height of the bars so far at each x, and is added to."""
        if series == self._drawn and self._bars is None:
            return
        same_x, self._drawn = self._drawn is not None and series.x == self._drawn.x, series
        self.x, self.top = x, y = self.x if same_x else placed(series.x, x_axis), placed(series.y, y_axis)
        low, high = (placed(series.low, y_axis), placed(series.high, y_axis)) if series.low else (_NO_BAND, _NO_BAND)
        if self._bars is not None:
            base, height = np.array([stacked.get(each, 0.0) for each in series.x]), np.nan_to_num(y)
            self.top = base + height
            stacked.update(zip(series.x, self.top, strict=True))
            self._bars.setVisible(bool(x.size))
            if x.size:
                self._bars.setOpts(x=x, y0=base, height=height, width=bar_width(x))
        known = np.isfinite(x + y)
        if self._line is not None:
            self._line.pass_through(x, y, has_gaps=np.count_nonzero(known) < len(known))
        if self._points is not None:
            self._points.setData(x[known], y[known])
        if low.size or not self._band.path().isEmpty():
            # On a logarithmic axis a band that starts at zero runs off the bottom.
            bottom = np.where(np.isfinite(high) & np.isnan(low), np.nanmin([*low, *y, np.inf]) - 2, low)
            whiskers = series.mark == "points" or x.size == 1
            self._band.setPath(_band(x[: low.size], bottom, high, whiskers))
        if not same_x or self._bars is not None:
            self.x_reach = extent(x)
        self.y_reach = extent(np.concatenate([self.top, low, high]) if low.size else self.top)
        if self._bars is not None and self.x_reach:
            self.x_reach = self.x_reach[0] - 0.8 * bar_width(x), self.x_reach[1] + 0.8 * bar_width(x)
            self.y_reach += (0.0,)
        self._name_points(series, known)

    def is_within(self, distance: float, series: Series) -> bool:
        """Whether what is drawn is a plain line that is nowhere further than this from the series."""
        drawn = self._drawn
        if drawn is None or series.mark != "line" or series.low or drawn.low or series.labels or series.x != drawn.x:
            return False
        # From the end, where a run differs most.
        ends = zip(reversed(series.y), reversed(drawn.y), strict=True)
        return series.y == drawn.y or all(abs(new - old) <= distance for new, old in ends)

    def keep_labels_inside(self, x_range: Range, y_range: Range) -> None:
        """A label is centred above its point, but slides along, or drops below, rather than cross an edge."""
        for label in self._labels:
            size = label.boundingRect()
            before = (label.pos().x() - x_range[0]) / (x_range[1] - x_range[0]) * self._view.width()
            above = (y_range[1] - label.pos().y()) / (y_range[1] - y_range[0]) * self._view.height()
            along = min(max(0.5, 1 - (self._view.width() - before) / size.width()), before / size.width())
            label.setAnchor((along, 1.05 if above >= 1.05 * size.height() else -0.05))

    def _name_points(self, series: Series, known: Any) -> None:
        for label in self._labels:
            self._view.removeItem(label)
        self._labels = []
        if len(series.labels) <= _MOST_LABELS:
            for text, x, y, shown in zip(series.labels, self.x, self.top, known, strict=False):
                if text and shown:
                    label = pg.TextItem(shortened(text, _LONGEST_LABEL, len), color=theme.current().ink)
                    label.setPos(x, y)
                    self._view.addItem(label, ignoreBounds=True)
                    self._labels.append(label)


def _band(x: Array, low: Array, high: Array, whiskers: bool) -> QPainterPath:
    path = QPainterPath()
    known = np.flatnonzero(np.isfinite(x) & np.isfinite(low) & np.isfinite(high))
    for run in np.split(known, np.flatnonzero(whiskers | (np.diff(known) > 1)) + 1):
        outline = [*((x[i], low[i]) for i in run), *((x[i], high[i]) for i in run[::-1])]
        path.addPolygon(QPolygonF([QPointF(*point) for point in outline]))
    return path
