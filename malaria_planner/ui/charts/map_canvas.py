"""The live map: it shows figures under the pointer, takes clicks, and zooms."""

import math
from collections.abc import Callable

from PySide6.QtCore import QEvent, QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QFocusEvent,
    QFontMetricsF,
    QImage,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPainterPath,
    QPaintEvent,
    QPen,
    QPolygonF,
    QTransform,
    QWheelEvent,
)
from PySide6.QtWidgets import QWidget

from malaria_planner.io import lettering
from malaria_planner.io.boundaries.shapes import Outline, extent
from malaria_planner.io.document import AreaMap
from malaria_planner.ui import theme
from malaria_planner.ui.charts.map_raster import DOT, Raster, ShapePaths
from malaria_planner.ui.widgets.basics import Label

ZOOM_STEP = 1.5
_MOST_ZOOM = 40.0
_MARGIN = 8
_DRAG = 4  # pixels that the pointer may move during a click
_NAMES_AT_FULL_VIEW = 8
_HALO = [QPointF(x, y) for x in (-1, 0, 1) for y in (-1, 0, 1) if x or y]


class MapCanvas(QWidget):
    """Arrow keys move from area to area, Enter chooses, and + and - zoom. After a click, the wheel zooms too."""

    chosen = Signal(str)
    zoomed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.chart: AreaMap | None = None
        self._describe: Callable[[str], str] | None = None
        self.zoom = 1.0
        self.marked = ""
        self._shapes: object = None
        self._paths = ShapePaths((), ())
        self._frame, self._middle = QRectF(0, 0, 1, 1), QPointF()
        self._raster: tuple[object, Raster] | None = None
        self._image: QImage | None = None
        self._names: dict[tuple[str, str, str, float], QImage] = {}
        self._pointed: int | None = None
        self._pressed: tuple[QPointF, QPointF] | None = None
        self._dragged = False
        self.readout = Label(role="readout", wrap=False)
        self.readout.setParent(self)
        self.readout.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.readout.hide()
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMinimumSize(160, 160)

    def show_map(self, chart: AreaMap, describe: Callable[[str], str] | None = None) -> None:
        """The zoom stays for as long as the shapes do. `describe` gives an area's figures, in place of its own text."""
        self.chart, self._image, self._describe = chart, None, describe
        outlines = tuple(area.outline for area in chart.areas)
        if (outlines, chart.surroundings) != self._shapes:
            self._shapes, self._raster, self._pointed = (outlines, chart.surroundings), None, None
            self._paths = ShapePaths(outlines, chart.surroundings)
            left, bottom, right, top = extent(outlines)
            self._frame = QRectF(left, bottom, right - left, top - bottom)
            self._names.clear()
            self.zoom_by(0)
        self._point_at(self._pointed)
        self.update()

    def mark(self, area: str) -> None:
        self.marked = area
        self.update()

    def zoom_by(self, factor: float, about: QPointF | None = None) -> None:
        """The place at `about` stays put. Without one, the view closes in on the marked area."""
        marked = self._index_of(self.marked)
        if about is None and marked is not None and self.zoom == 1:
            self._middle = self._paths.areas[marked][1]
        place = self._middle if about is None else self.view.inverted()[0].map(about)
        before, self.zoom = self.zoom, min(max(self.zoom * factor, 1), _MOST_ZOOM)
        self._look_at(place + (self._middle - place) * (before / self.zoom))
        self.zoomed.emit()

    @property
    def view(self) -> QTransform:
        """From the map's plane to pixels."""
        width, height = max(self.width() - 2 * _MARGIN, 1), max(self.height() - 2 * _MARGIN, 1)
        unit = self.zoom * min(width / self._frame.width(), height / self._frame.height())
        view = QTransform().translate(self.width() / 2, self.height() / 2).scale(unit, -unit)
        return view.translate(-self._middle.x(), -self._middle.y())

    def pixel_of(self, outline: Outline) -> QPointF:
        return self.view.map(QPointF(outline.x, outline.y))

    def sizeHint(self) -> QSize:
        return QSize(360, 300)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            if self.chart is None:
                painter.fillRect(self.rect(), QColor(theme.current().page))
                return
            raster = self._current_raster()
            if self._image is None:
                self._image = raster.coloured([self.chart.shade(area) for area in self.chart.areas])
            painter.drawImage(0, 0, self._image)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            for index, width in ((self._pointed, 1.5), (self._index_of(self.marked), 2.5)):
                if index is not None:
                    path = self._paths.placed(index, self.view)
                    painter.strokePath(path, _pen(theme.LIGHT.accent, width))
            for source, target, weight in self.chart.arrows:
                _draw_arrow(painter, self.pixel_of(source), self.pixel_of(target), 1 + 5 * weight)
            self._draw_names(painter, self.chart)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._pressed, self._dragged = (event.position(), self._middle), False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed and self.zoom > 1:
            moved, unit = event.position() - self._pressed[0], self.view.m11()
            self._dragged |= moved.manhattanLength() > _DRAG
            if self._dragged:
                self._look_at(self._pressed[1] + QPointF(-moved.x(), moved.y()) / unit)
                return
        self._point_at(self._current_raster().area_at(event.position()), event.position())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        clicked, self._pressed = self._pressed and not self._dragged, None
        if clicked and self.chart and (index := self._current_raster().area_at(event.position())) is not None:
            self.chosen.emit(self.chart.areas[index].name)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.zoom_by(ZOOM_STEP**2, event.position())

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self.hasFocus() or event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom_by(ZOOM_STEP ** (event.angleDelta().y() / 120), event.position())
        else:
            event.ignore()  # the page scrolls

    def leaveEvent(self, event: QEvent) -> None:
        self._point_at(None)

    def focusInEvent(self, event: QFocusEvent) -> None:
        if event.reason() in (Qt.FocusReason.TabFocusReason, Qt.FocusReason.BacktabFocusReason) and self._paths.areas:
            self._point_at(self._index_of(self.marked) or 0)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._point_at(None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key
        steps: dict[int, int] = {key.Key_Right: 1, key.Key_Down: 1, key.Key_Left: -1, key.Key_Up: -1}
        zooms = {"+": ZOOM_STEP, "=": ZOOM_STEP, "-": 1 / ZOOM_STEP, "0": 0}
        if event.key() in steps and self._paths.areas:
            index = ((self._pointed or 0) + steps[event.key()]) % len(self._paths.areas)
            self._look_at(self._paths.areas[index][1])
            self._point_at(index)
        elif event.text() in zooms:
            self.zoom_by(zooms[event.text()])
        elif event.key() in (key.Key_Return, key.Key_Enter, key.Key_Space) and self.chart and self._pointed is not None:
            self.chosen.emit(self.chart.areas[self._pointed].name)
        else:
            event.ignore()

    def _look_at(self, middle: QPointF) -> None:
        """No further than keeps the map in view."""
        centre, slack = self._frame.center(), (1 - 1 / self.zoom) / 2
        across, up = self._frame.width() * slack, self._frame.height() * slack
        self._middle = QPointF(
            min(max(middle.x(), centre.x() - across), centre.x() + across),
            min(max(middle.y(), centre.y() - up), centre.y() + up),
        )
        self.update()

    def _current_raster(self) -> Raster:
        key = (self.view, self.size(), self.devicePixelRatioF(), theme.current())
        if self._raster is None or self._raster[0] != key:
            self._raster, self._image = (key, Raster(self._paths, *key)), None
        return self._raster[1]

    def _index_of(self, name: str) -> int | None:
        return next((at for at, area in enumerate(self.chart.areas if self.chart else ()) if area.name == name), None)

    def _point_at(self, index: int | None, near: QPointF | None = None) -> None:
        moved, self._pointed = index != self._pointed, index
        if moved:
            self.update()
        if index is None or self.chart is None:
            self.readout.hide()
            return
        area = self.chart.areas[index]
        text = self._describe(area.name) if self._describe else area.text
        self.readout.say(f"{area.name}\n{text}".strip())
        self.readout.adjustSize()
        self.setAccessibleDescription(self.readout.text())
        if near is not None or moved:
            at, size = (near or self.pixel_of(area.outline)).toPoint(), self.readout.size()
            x = at.x() + 14 if at.x() + 14 + size.width() < self.width() else at.x() - 14 - size.width()
            y = at.y() + 14 if at.y() + 14 + size.height() < self.height() else at.y() - 14 - size.height()
            self.readout.move(max(x, 0), max(y, 0))

    def _draw_names(self, painter: QPainter, chart: AreaMap) -> None:
        """More find room as the map is zoomed."""
        areas = {area.name: area for area in chart.areas}
        names = dict.fromkeys((self.marked, *chart.named, *(areas if self.zoom > 1 else ())))
        frame, taken = QRectF(self.rect()), list[QRectF]()
        for name in (name for name in names if name in areas):
            if len(taken) >= _NAMES_AT_FULL_VIEW * self.zoom:
                break
            if frame.contains(at := self.pixel_of(outline := areas[name].outline)):
                image = self._name_image(name, *chart.shade(areas[name]).lettering)
                box = QRectF(QPointF(), image.deviceIndependentSize())
                box.moveCenter(at - QPointF(0, chart.named_above(name, outline) * (DOT + box.height() / 2)))
                box.moveLeft(max(min(box.left(), frame.right() - box.width()), 0))
                if not any(box.intersects(other) for other in taken):
                    taken.append(box)
                    painter.drawImage(box.topLeft().toPoint(), image)

    def _name_image(self, name: str, ink: str, edge: str) -> QImage:
        scale = self.devicePixelRatioF()
        if (key := (name, ink, edge, scale)) not in self._names:
            font = self.font()
            font.setPixelSize(12)
            metrics = QFontMetricsF(font)
            text = lettering.name_lines(name, 100, metrics.horizontalAdvance)
            box = QRectF(QPointF(2, 1), metrics.size(0, text))
            image = QImage(
                (box.adjusted(0, 0, 4, 2).size() * scale).toSize(), QImage.Format.Format_ARGB32_Premultiplied
            )
            image.setDevicePixelRatio(scale)
            image.fill(Qt.GlobalColor.transparent)
            with QPainter(image) as painter:
                painter.setFont(font)
                for colour, shifts in ((edge, _HALO * 2), (ink, [QPointF()] * 2)):
                    painter.setPen(QColor(colour))
                    for shift in shifts:
                        painter.drawText(box.translated(shift), Qt.AlignmentFlag.AlignCenter, text)
            self._names[key] = image
        return self._names[key]


def _pen(colour: str, width: float) -> QPen:
    return QPen(QColor(colour), width, Qt.PenStyle.SolidLine, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.BevelJoin)


def _draw_arrow(painter: QPainter, start: QPointF, end: QPointF, width: float) -> None:
    """It bends, so that flows both ways between two areas do not hide each other."""
    along = end - start
    bend = (start + end) / 2 + QPointF(-along.y(), along.x()) * 0.2
    last, head = end - bend, 5 + 1.5 * width
    step = last * (head / max(math.hypot(last.x(), last.y()), 1e-9))
    side = QPointF(-step.y(), step.x()) / 2
    shaft = QPainterPath(start)
    shaft.quadTo(bend, end - step * 0.9)
    painter.strokePath(shaft, _pen("white", width + 1.5))
    painter.setPen(_pen("white", 0.8))
    painter.setBrush(QColor(lettering.ACCENT))
    painter.drawPolygon(QPolygonF([end, end - step + side, end - step - side]))
    painter.strokePath(shaft, _pen(lettering.ACCENT, width))
