"""Controls that a wheel turn scrolls past, and a field for numbers of any size.

Their own signals fire only for what the user does, so showing the project never edits it.
"""

import math
from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import QPoint, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import (
    QComboBox,
    QLineEdit,
    QSlider,
    QSpinBox,
    QStyle,
    QStyleOptionComboBox,
    QStylePainter,
    QToolTip,
)

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.typed_numbers import for_typing, read_typed
from malaria_planner.ui.theme import set_role
from malaria_planner.ui.widgets.basics import tooltip


class Choice(QComboBox):
    """A list of keys, each with its wording."""

    chosen = Signal(object)

    def __init__(self, name: str, options: Mapping[Any, str] | None = None, width: int = 12) -> None:
        """`name` is for screen readers, and `width` is the least number of characters shown."""
        super().__init__()
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(width)
        self._options: dict[Any, str] = {}
        self.set_options(options or {})
        self.currentIndexChanged.connect(lambda: self.chosen.emit(self.key))

    @property
    def key(self) -> Any:
        return list(self._options)[self.currentIndex()] if self.currentIndex() >= 0 else None

    def set_options(self, options: Mapping[Any, str]) -> None:
        if list(options.items()) != list(self._options.items()):
            with QSignalBlocker(self):
                self._options = dict(options)
                self.clear()
                self.addItems(list(options.values()))

    def show_key(self, key: Any) -> None:
        with QSignalBlocker(self):
            self.choose(key)

    def choose(self, key: Any) -> None:
        """As the user would."""
        self.setCurrentIndex(list(self._options).index(key) if key in self._options else -1)

    @property
    def shown_text(self) -> str:
        """Wording that does not fit ends in an ellipsis. The open list has it in full."""
        option = QStyleOptionComboBox()
        self.initStyleOption(option)
        field = self.style().subControlRect(
            QStyle.ComplexControl.CC_ComboBox, option, QStyle.SubControl.SC_ComboBoxEditField, self
        )
        return self.fontMetrics().elidedText(self.currentText(), Qt.TextElideMode.ElideRight, field.width())

    def paintEvent(self, event: QPaintEvent) -> None:
        if (text := self.shown_text) == self.currentText():
            super().paintEvent(event)
            return
        option = QStyleOptionComboBox()
        self.initStyleOption(option)
        option.currentText = text
        painter = QStylePainter(self)
        with painter:
            painter.drawComplexControl(QStyle.ComplexControl.CC_ComboBox, option)
            painter.drawControl(QStyle.ControlElement.CE_ComboBoxLabel, option)

    def showPopup(self) -> None:
        self.view().setMinimumWidth(min(self.view().sizeHintForColumn(0) + 36, 640))
        super().showPopup()

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class WholeNumber(QSpinBox):
    """For years and small counts."""

    entered = Signal(int)

    def __init__(self, name: str, low: int, high: int) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setKeyboardTracking(False)
        self.setRange(low, high)
        self.valueChanged.connect(self.entered)

    def show_value(self, value: int, low: int | None = None, high: int | None = None) -> None:
        with QSignalBlocker(self):
            self.setRange(self.minimum() if low is None else low, self.maximum() if high is None else high)
            self.setValue(value)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class Slider(QSlider):
    def __init__(self, name: str, steps: int) -> None:
        super().__init__(Qt.Orientation.Horizontal)
        self.setAccessibleName(name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setRange(0, steps)
        self.setSingleStep(max(steps // 100, 1))
        self.setPageStep(max(steps // 10, 1))

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class NumberField(QLineEdit):
    """Takes scientific notation and decimal commas. An `optional` one may be blank, and then gives None.

    What it cannot take stays in the field, marked, with the reason beside it; Escape brings the old value back.
    """

    entered = Signal(object)

    def __init__(self, name: str, low: float = 0.0, high: float = math.inf, optional: bool = False) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.setFixedWidth(88)
        self.low, self.high, self._optional = low, high, optional
        self.value: float | None = None
        self.problem = ""
        self._written = ""
        self.editingFinished.connect(self._commit)

    def show_value(self, value: float | None) -> None:
        is_as_written = self.text() == self._written and not self.problem
        if value != self.value or not (is_as_written or self.hasFocus()):
            self._write(value)

    def enter(self, text: str) -> None:
        """As the user would."""
        self.setText(text)
        self._commit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.text() != self._written:
            self._write(self.value)
        else:
            super().keyPressEvent(event)

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self._explain()

    def _write(self, value: float | None) -> None:
        self.value = value
        self._written = "" if value is None or not math.isfinite(value) else for_typing(value)
        if self.text() != self._written:
            self.setText(self._written)
        self._mark("")

    def _commit(self) -> None:
        if self.text() == self._written:  # the text is rounded, so reading it back would change the value
            self._mark("")
            return
        try:
            value = self._read()
        except PlannerError as error:
            self._mark(str(error))
            self._explain()
            return
        self._write(value)
        self.entered.emit(value)

    def _read(self) -> float | None:
        if not self.text().strip():
            if self._optional:
                return None
            raise PlannerError(_("{name} cannot be blank. Type a number.").format(name=self.accessibleName()))
        value = read_typed(self.text(), self._written)
        if not self.low <= value <= self.high:
            too_low = value < self.low
            message = _("{name} must be at least {limit}.") if too_low else _("{name} must be at most {limit}.")
            limit = for_typing(self.low if too_low else self.high)
            raise PlannerError(message.format(name=self.accessibleName(), limit=limit))
        return value

    def _mark(self, problem: str) -> None:
        if problem != self.problem:
            self.problem = problem
            set_role(self, "invalid" if problem else "")
            self.setAccessibleDescription(problem)
            self.setToolTip(tooltip(problem))

    def _explain(self) -> None:
        if self.problem and self.isVisible():
            QToolTip.showText(self.mapToGlobal(QPoint(0, self.height() // 2)), tooltip(self.problem), self)
