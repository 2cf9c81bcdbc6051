"""Showing that work is under way, and that what is on screen is out of date meanwhile."""

from PySide6.QtCore import QEvent, QObject, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QFrame, QProgressBar, QWidget

from malaria_planner.base.language import _
from malaria_planner.ui import theme
from malaria_planner.ui.widgets.basics import Label, button, column, row

_QUICK_MS = 250  # work that ends sooner is not worth a flicker


class BusyBar(QFrame):
    """A message, a progress bar and Cancel. Hidden until `start`."""

    cancelled = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._message = Label(wrap=False)
        self._bar = QProgressBar(textVisible=False, maximum=1000)
        self._bar.setMinimumWidth(220)
        self.cancel_button = button(_("Cancel"), self.cancelled.emit, name="cancel")
        self.setLayout(row((column(self._message, self._bar, spacing=4), 1), self.cancel_button, spacing=12))
        self.hide()

    def start(self, message: str) -> None:
        self._message.setText(message)
        self._bar.setValue(0)
        self.show()

    def report(self, fraction: float, message: str = "") -> None:
        self._bar.setValue(round(1000 * min(max(fraction, 0), 1)))
        if message:
            self._message.setText(message)


class Veil(QWidget):
    """Dims a widget whose content is being worked out again, under a BusyBar."""

    def __init__(self, covered: QWidget) -> None:
        super().__init__(covered)
        self.bar = BusyBar()
        self.bar.setProperty("role", "card")
        self.bar.setContentsMargins(14, 10, 14, 10)
        self.setLayout(column(None, row(None, self.bar, None), None, None))
        self._delay = QTimer(self, singleShot=True, interval=_QUICK_MS)
        self._delay.timeout.connect(self._cover)
        covered.installEventFilter(self)
        self.hide()

    def lower_over(self, message: str, at_once: bool = False) -> None:
        self.bar.start(message)
        if at_once:
            self._cover()
        elif self.isHidden() and not self._delay.isActive():
            self._delay.start()

    def lift(self) -> None:
        self._delay.stop()
        self.hide()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize and isinstance(watched, QWidget):
            self.resize(watched.size())
        return False

    def paintEvent(self, event: QPaintEvent) -> None:
        colour = QColor(theme.current().page)
        colour.setAlphaF(0.75)
        with QPainter(self) as painter:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.fillRect(self.rect(), colour)

    def _cover(self) -> None:
        self.raise_()
        self.show()
