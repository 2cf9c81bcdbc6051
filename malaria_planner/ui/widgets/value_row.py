"""A named number: its label, an optional slider, a field and the unit."""

import math

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QWidget

from malaria_planner.models.units import PLAIN, Display
from malaria_planner.ui.theme import set_role
from malaria_planner.ui.widgets.basics import Label, column, row, tooltip
from malaria_planner.ui.widgets.inputs import NumberField, Slider

_STEPS = 400


class ValueRow(QWidget):
    """Values and limits are in stored units. The slider's span is in shown units."""

    changed = Signal(float)
    released = Signal()

    def __init__(
        self,
        label: str,
        shown_as: Display = PLAIN,
        limits: tuple[float, float] = (0.0, math.inf),
        span: tuple[float, float] | None = None,
        hint: str = "",
    ) -> None:
        super().__init__()
        self._display, self._limits = shown_as, limits
        self._span = span or (0.0, 1.0)
        self.label = Label(label)
        least, most = sorted(shown_as.shown(limit) for limit in limits)
        self.field = NumberField(label, least, most)
        self.field.entered.connect(self._take)
        self.slider = Slider(label, _STEPS) if span else None
        unit = Label(shown_as.unit, "note", wrap=True)
        unit.setFixedWidth(44)
        self.setToolTip(tooltip(hint))
        if self.slider is None:
            self.setLayout(row((self.label, 1), self.field, unit, spacing=5))
        else:
            self.setLayout(column(self.label, row((self.slider, 1), self.field, unit, spacing=5), spacing=1))
            self.slider.valueChanged.connect(self._slid)
            self.slider.sliderReleased.connect(self.released)

    @property
    def dragging(self) -> bool:
        return self.slider is not None and self.slider.isSliderDown()

    def set_span(self, low: float, high: float) -> None:
        self._span = max(low, self.field.low), min(high, self.field.high)

    def show_value(self, stored: float, differs: bool = False) -> None:
        """`differs` marks a value that is not the baseline's."""
        shown = self._display.shown(stored)
        self.field.show_value(shown)
        set_role(self.label, "changed" if differs else "")
        if self.slider and not self.dragging and not math.isclose(shown, self._at(self.slider.value())):
            low, high = self._span
            with QSignalBlocker(self.slider):
                self.slider.setValue(round(min(max((shown - low) / ((high - low) or 1), 0), 1) * _STEPS))

    def _at(self, position: int) -> float:
        """Rounded as far as the slider's own step allows, so that the field shows a tidy number."""
        low, high = self._span
        step = (high - low) / _STEPS
        if position in (0, _STEPS) or step <= 0:
            return high if position else low
        return round(low + position * step, -math.floor(math.log10(step * 2)))

    def _slid(self, position: int) -> None:
        self.field.show_value(self._at(position))
        self._take(self._at(position))

    def _take(self, shown: float) -> None:
        low, high = self._limits
        self.changed.emit(min(max(self._display.stored(shown), low), high))  # converting may round past a limit
