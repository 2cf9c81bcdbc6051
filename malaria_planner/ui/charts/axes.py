"""Ranges and ticks of the live plots."""

import html
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF
from PySide6.QtGui import QFont, QFontMetrics
from PySide6.QtWidgets import QApplication, QGraphicsItem

from malaria_planner.base import numbers
from malaria_planner.base.language import _
from malaria_planner.base.numbers import Array
from malaria_planner.base.region import regional
from malaria_planner.base.typed_numbers import as_given
from malaria_planner.io.document import Axis
from malaria_planner.ui import theme

Range = tuple[float, float]


def placed(values: Any, axis: Axis) -> Array:
    """Where values are drawn. What a logarithmic axis cannot show becomes a gap."""
    array = np.asarray(values, dtype=float)
    return np.log10(np.where(array > 0, array, np.nan)) if axis.kind == "log" else array


def extent(positions: Array) -> tuple[float, ...]:
    """The least and the greatest, or nothing where none is known."""
    known = positions[np.isfinite(positions)]
    return (float(known.min()), float(known.max())) if known.size else ()


def comfortable(found: Sequence[float], axis: Axis, room: float) -> Range:
    """A range around what was found, with `room` as the share left free at each end."""
    low, high = min(found, default=0.0), max(found, default=1.0)
    if axis.top is not None:
        high = max(min(high, float(placed(axis.top, axis))), low)
    if axis.from_zero and axis.kind != "log":
        low = min(low, 0.0)
    if high - low <= 1e-7 * abs(high) or high - low < 1e-12:  # a flat line, or only rounding error
        half = 1.0 if axis.kind in ("years", "log") or abs(high) < 1e-12 else 0.05 * abs(high)
        low, high = (0.0 if low == 0 else low - half), high + half
    spare = room * (high - low)
    floor = -spare / 4 if low >= 0 and axis.kind != "log" and not axis.names else -math.inf
    return max(low - spare, floor), high + spare


def written(value: float, axis: Axis) -> str:
    """A value under the pointer."""
    if axis.names:
        return axis.name_at(value)
    if axis.kind == "years":
        return as_given(round(value, 1))
    if axis.kind == "percent":
        return numbers.percent(value)
    return numbers.whole(value) if 100 <= abs(value) < 1e11 else numbers.significant(value)


class TickAxis(pg.AxisItem):  # type: ignore[misc]
    """Few, round ticks with thousands separators. Its drawing is cached while its range is held."""

    def __init__(self, side: str, compact: bool) -> None:
        self._axis, self._compact = Axis(""), compact
        self._bounds: QRectF | None = None
        super().__init__(side)
        self._font = QFont(QApplication.font())
        self._font.setPixelSize(11 if compact else 13)
        self.setStyle(tickFont=self._font, tickLength=0, tickTextOffset=4, hideOverlappingLabels=False)
        self.enableAutoSIPrefix(False)
        self.setCacheMode(QGraphicsItem.CacheMode.DeviceCoordinateCache)

    def dress(self, axis: Axis) -> None:
        look, self._axis = theme.current(), axis
        self.setPen(look.edge if self.orientation == "bottom" else pg.mkPen(None))
        self.setTextPen(look.muted)
        self.setTickPen(look.edge)
        if not self._compact:
            self.setLabel(html.escape(axis.label), **{"color": look.muted, "font-size": "13px"})
        if self.orientation == "bottom":
            self.setHeight(18 if self._compact else 40)
        self.picture = None
        self.update()

    def fit_width(self, low: float, high: float, size: float) -> None:
        (step, values), *_rest = self.tickValues(low, high, size)
        widest = max(map(QFontMetrics(self._font).horizontalAdvance, self.tickStrings(values, 1, step)), default=0)
        self.setWidth(widest + (8 if self._compact else 30))

    def boundingRect(self) -> QRectF:
        """Asked for several times at each repaint, and changed only by a resize."""
        if self._bounds is None:
            self._bounds = super().boundingRect()
        return self._bounds

    def resizeEvent(self, event: Any = None) -> None:
        self.prepareGeometryChange()
        self._bounds = None
        super().resizeEvent(event)

    def tickValues(self, low: float, high: float, size: float) -> list[tuple[float, list[float]]]:
        if self._axis.names:
            return [(1.0, [float(tick) for tick in self._axis.named_ticks(size / (0.55 * self._font.pixelSize()))])]
        apart = (52 if self._compact else 75) if self.orientation == "bottom" else (26 if self._compact else 40)
        rough = (high - low) / max(size / apart, 2.2)
        if not 0 < rough < math.inf:
            return [(1.0, [])]
        power = 10.0 ** math.floor(math.log10(rough))
        steps = [power * factor for factor in (0.5, 1, 2, 5, 10)]
        step = next(step for step in steps if step >= rough * 0.8)
        if math.floor(high / step) <= math.ceil(low / step):  # one tick would give no sense of scale
            step = steps[steps.index(step) - 1]
        if self._axis.kind == "log" and step < 1:
            ladder = [d + math.log10(f) for d in range(math.floor(low), math.ceil(high) + 1) for f in (1, 2, 5)]
            between = [value for value in ladder if low <= value <= high]
            return [(step, between if len(between) > 1 else [low + (high - low) / 8, high - (high - low) / 8])]
        if (self._axis.kind == "years" or self._axis.whole) and high - low >= 1:
            step = max(step, 1.0)
        return [(step, [index * step for index in range(math.ceil(low / step), math.floor(high / step) + 1)])]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        if self._axis.names:
            return [self._axis.name_at(value) for value in values]
        if self._axis.kind == "log":
            return [numbers.significant(10**value, 2) for value in values]
        if self._axis.kind == "years":
            return [as_given(value) for value in values]
        if self._axis.kind == "percent":
            return [as_given(value * 100) + regional("%") for value in values]
        if spacing >= 1e5 and max(map(abs, values), default=0) >= 1e6:
            # Translators: millions, on the axis of a chart.
            millions = _("{number} M")
            return [millions.format(number=numbers.significant(value / 1e6, 6)) if value else "0" for value in values]
        return [numbers.significant(value, 10) for value in values]
