"""A map's shapes as pixels, drawn once for each size and zoom.

Each pixel holds the number of its area. New colours are then one look-up a pixel, however many vertices there are,
and the area under the pointer is one more.
"""

from collections.abc import Sequence

import numpy as np
import pyqtgraph as pg
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPainterPath, QPen, QTransform

from malaria_planner.io import palette
from malaria_planner.io.boundaries.shapes import Outline
from malaria_planner.ui.theme import Theme

_PAGE, _AROUND, _FIRST_AREA = range(3)
_HATCH_BITS = {"": 0, "/": 1, ".": 2, "+": 4}
_PATTERNS = 8
DOT = 4.5  # the radius of a point, and of an area too small to see


def painter_path(outline: Outline) -> QPainterPath:
    path = QPainterPath()
    for ring in outline.points():
        path.addPolygon(pg.functions.arrayToQPolygonF(ring[:, 0], ring[:, 1]))
        path.closeSubpath()
    return path


def hatch_bits(height: int, width: int, scale: float) -> NDArray[np.int32]:
    """For each pixel, which hatches would ink it."""
    y, x = (np.arange(length, dtype=np.int32) // max(round(scale), 1) for length in (height, width))
    y = y[:, None]
    dots = (y % 6 < 2) & ((x + 3 * (y // 6)) % 6 < 2)
    bits: NDArray[np.int32] = (((x + y) % 6 == 0) + 2 * dots + 4 * ((x % 6 == 0) | (y % 6 == 0))).astype(np.int32)
    return bits


def shade_pixels(shade: palette.Shade) -> list[int]:
    """Its colour at a pixel, for each value of `hatch_bits`."""
    fill, ink = QColor(shade.colour).rgb(), QColor(shade.hatch_colour).rgb()
    return [ink if bits & _HATCH_BITS[shade.hatch] else fill for bits in range(_PATTERNS)]


def image_of(pixels: NDArray[np.uint32], scale: float) -> QImage:
    image = QImage(pixels.data, pixels.shape[1], pixels.shape[0], QImage.Format.Format_RGB32).copy()
    image.setDevicePixelRatio(scale)
    return image


class ShapePaths:
    """The outlines as Qt draws them."""

    def __init__(self, outlines: Sequence[Outline], surroundings: Sequence[Outline]) -> None:
        self.areas = [(painter_path(outline), QPointF(outline.x, outline.y)) for outline in outlines]
        self.around = [painter_path(outline) for outline in surroundings]

    def placed(self, index: int, view: QTransform) -> QPainterPath:
        path, point = self.areas[index]
        box = view.mapRect(path.boundingRect())
        if max(box.width(), box.height()) > DOT:
            return view.map(path)
        dot = QPainterPath()
        dot.addEllipse(view.map(point), DOT, DOT)
        return dot


class Raster:
    def __init__(self, paths: ShapePaths, view: QTransform, size: QSize, scale: float, look: Theme) -> None:
        self._scale, self._look = scale, look
        frame = QRectF(0, 0, size.width(), size.height())
        areas = [
            (index, paths.placed(index, view))
            for index, (path, point) in enumerate(paths.areas)
            if frame.intersects(view.mapRect(path.boundingRect())) or frame.contains(view.map(point))
        ]
        areas.sort(key=lambda area: -area[1].boundingRect().width() * area[1].boundingRect().height())
        around = [view.map(path) for path in paths.around if frame.intersects(view.mapRect(path.boundingRect()))]
        numbers = self._blank(size, QImage.Format.Format_RGB32)
        self.borders = self._blank(size, QImage.Format.Format_ARGB32_Premultiplied)
        with QPainter(numbers) as filling, QPainter(self.borders) as tracing:
            tracing.setRenderHint(QPainter.RenderHint.Antialiasing)
            tracing.setPen(QPen(QColor(look.rule), 0))
            for path in around:
                filling.fillPath(path, QColor(_AROUND))
                tracing.drawPath(path)
            tracing.setPen(QPen(QColor(palette.MAP_BORDER), 0))
            for index, path in areas:
                filling.fillPath(path, QColor(_FIRST_AREA + index))
                tracing.drawPath(path)
        pixels = np.frombuffer(numbers.constBits(), np.int32).reshape(numbers.height(), numbers.width())
        self._keys = ((pixels & 0xFFFFFF) * _PATTERNS + hatch_bits(*pixels.shape, scale)).astype(np.intp)

    def coloured(self, shades: Sequence[palette.Shade]) -> QImage:
        """`shades` has one for each area."""
        every = [palette.Shade(self._look.page), palette.Shade(self._look.panel), *shades]
        rows = {shade: shade_pixels(shade) for shade in set(every)}
        table = np.array([rows[shade] for shade in every], dtype=np.uint32).ravel()
        image = image_of(table.take(self._keys), self._scale)
        with QPainter(image) as painter:
            painter.drawImage(0, 0, self.borders)
        return image

    def area_at(self, point: QPointF) -> int | None:
        x, y = int(point.x() * self._scale), int(point.y() * self._scale)
        if not (0 <= y < self._keys.shape[0] and 0 <= x < self._keys.shape[1]):
            return None
        index = int(self._keys[y, x]) // _PATTERNS - _FIRST_AREA
        return index if index >= 0 else None

    def _blank(self, size: QSize, format: QImage.Format) -> QImage:
        image = QImage((size * self._scale).expandedTo(QSize(1, 1)), format)
        image.setDevicePixelRatio(self._scale)
        image.fill(Qt.GlobalColor.black if format == QImage.Format.Format_RGB32 else Qt.GlobalColor.transparent)
        return image
