"""Holds a label whose text changes many times a second."""

from PySide6.QtCore import QEvent, QSize
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QLabel, QWidget


class SteadyLabel(QWidget):
    """A label's new text makes Qt lay out its whole page again. Inside this, only a new size does."""

    def __init__(self, label: QLabel) -> None:
        super().__init__()
        self._label = label
        self._needed = (0, 0)
        label.setParent(self)
        self.setSizePolicy(label.sizePolicy())

    def hasHeightForWidth(self) -> bool:
        return self._label.wordWrap()

    def heightForWidth(self, width: int) -> int:
        return self._label.heightForWidth(width)

    def sizeHint(self) -> QSize:
        return self._label.sizeHint()

    def minimumSizeHint(self) -> QSize:
        return self._label.minimumSizeHint()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._label.resize(event.size())
        self._needed = self._needed_size()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.LayoutRequest and (needed := self._needed_size()) != self._needed:
            self._needed = needed
            self.updateGeometry()
        return super().event(event)

    def _needed_size(self) -> tuple[int, int]:
        """A label that wraps makes do with the width that it has."""
        hint = None if self._label.wordWrap() else self.sizeHint()
        return (hint.width(), hint.height()) if hint else (0, self.heightForWidth(self.width()))
