"""Labels that show text as text, buttons, and short ways to lay them out."""

import html
from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QBoxLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QScrollArea,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from malaria_planner.ui.theme import set_role

Box = TypeVar("Box", bound=QBoxLayout)
Part = QWidget | QLayout | None | tuple[QWidget | QLayout, int]

PAGE_MARGIN = 14


class Label(QLabel):
    """Roles: title, heading, finding, note, warning, error."""

    def __init__(self, text: str = "", role: str = "", wrap: bool = True) -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setWordWrap(wrap)
        self.setProperty("role", role)
        self.setText(text)

    def say(self, text: str, role: str | None = None) -> None:
        """With nothing to say, it takes no room."""
        if role is not None:
            set_role(self, role)
        self.setText(text)
        self.setVisible(bool(text))


def tooltip(text: str) -> str:
    """Qt guesses whether a tooltip is markup. This one is, with the text escaped; that also makes it wrap."""
    return f"<p>{html.escape(text)}</p>".replace("\n", "<br>") if text else ""


def no_mnemonic(text: str) -> str:
    """For users' text in buttons, tabs and menus, where & would underline the next letter."""
    return text.replace("&", "&&")


def button(text: str, on_click: Callable[[], object], primary: bool = False, name: str = "") -> QPushButton:
    made = QPushButton(text)
    made.setObjectName(name)
    made.setProperty("role", "primary" if primary else "")
    made.setAutoDefault(True)  # so that Enter presses the button that has the focus
    made.clicked.connect(lambda: on_click())
    return made


def quiet_button(text: str, on_click: Callable[[], object] | None = None, name: str = "") -> QToolButton:
    """Looks like a link. Give it a menu in place of `on_click` if you like."""
    made = QToolButton()
    made.setText(text)
    made.setObjectName(name)
    made.setProperty("role", "quiet")
    made.setCursor(Qt.CursorShape.PointingHandCursor)
    made.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
    if on_click:
        made.clicked.connect(lambda: on_click())
    return made


def row(*parts: Part, spacing: int = 8, margin: int = 0) -> QHBoxLayout:
    """None is stretchy space, and `(part, 1)` is a part that stretches."""
    return _filled(QHBoxLayout(), parts, spacing, margin)


def column(*parts: Part, spacing: int = 8, margin: int = 0) -> QVBoxLayout:
    return _filled(QVBoxLayout(), parts, spacing, margin)


def holding(layout: QLayout, role: str = "") -> QFrame:
    """Roles: panel, card."""
    frame = QFrame()
    frame.setProperty("role", role)
    frame.setLayout(layout)
    return frame


def scrolling(content: QWidget) -> QScrollArea:
    area = QScrollArea()
    area.setWidgetResizable(True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    area.setWidget(content)
    return area


def clear(layout: QLayout) -> None:
    while (item := layout.takeAt(0)) is not None:
        if (widget := item.widget()) is not None:
            widget.hide()
            widget.deleteLater()
        elif (inner := item.layout()) is not None:
            clear(inner)
            inner.deleteLater()


def empty_state(title: str, advice: str, *actions: QWidget) -> QFrame:
    """What a page shows in place of nothing."""
    heading, text = Label(title, "title"), Label(advice)
    for label in (heading, text):
        label.setAlignment(Qt.AlignmentFlag.AlignCenter)
    return holding(column(None, heading, text, row(None, *actions, None), None, None, spacing=12, margin=40))


def _filled(layout: Box, parts: tuple[Part, ...], spacing: int, margin: int) -> Box:
    layout.setSpacing(spacing)
    layout.setContentsMargins(margin, margin, margin, margin)
    for part in parts:
        item, stretch = part if isinstance(part, tuple) else (part, 0)
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QLayout):
            layout.addLayout(item, stretch)
        else:
            layout.addWidget(item, stretch)
    return layout
