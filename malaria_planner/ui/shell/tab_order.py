"""Tab goes through controls as they are laid out. Qt's own order is that of creation, which here is on demand."""

from collections.abc import Iterator

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLayout, QScrollArea, QSplitter, QTabWidget, QWidget


def move_focus(root: QWidget, forward: bool) -> bool:
    """False where the focus is on something else, such as a cell's editor."""
    stops, focused = list(tab_stops(root)), root.window().focusWidget()
    if focused not in stops:
        return False
    reason = Qt.FocusReason.TabFocusReason if forward else Qt.FocusReason.BacktabFocusReason
    stops[(stops.index(focused) + (1 if forward else -1)) % len(stops)].setFocus(reason)
    return True


def tab_stops(widget: QWidget | None) -> Iterator[QWidget]:
    if widget is None or not widget.isVisible() or not widget.isEnabled():
        return
    if isinstance(widget, QScrollArea):
        # Arrow keys scroll it from any control inside, so it is a stop only where it has none.
        yield from list(tab_stops(widget.widget())) or [widget] * bool(widget.verticalScrollBar().maximum())
    elif isinstance(widget, QTabWidget):
        for part in (widget.tabBar(), widget.cornerWidget(), widget.currentWidget()):
            yield from tab_stops(part)
    elif isinstance(widget, QSplitter):
        for index in range(widget.count()):
            yield from tab_stops(widget.widget(index))
    elif widget.focusPolicy() & Qt.FocusPolicy.TabFocus:
        yield widget
    else:
        layout = widget.layout()
        placed = list(_widgets_in(layout)) if layout else []
        floating = [child for child in widget.children() if isinstance(child, QWidget) and child not in placed]
        for child in (*placed, *floating):
            if not child.isWindow():
                yield from tab_stops(child)


def _widgets_in(layout: QLayout) -> Iterator[QWidget]:
    for index in range(layout.count()):
        if (item := layout.itemAt(index)) is None:
            continue
        if (widget := item.widget()) is not None:
            yield widget
        elif (inner := item.layout()) is not None:
            yield from _widgets_in(inner)
