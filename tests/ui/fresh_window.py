"""Compares every control of a window with those of a window that has just opened the same project."""

from PySide6.QtCore import QCoreApplication, QEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractSlider,
    QCheckBox,
    QComboBox,
    QDialog,
    QLineEdit,
    QListWidget,
    QScrollBar,
    QSpinBox,
    QTabBar,
)

from malaria_planner.ui.shell.window import MainWindow

# For each kind of control: what it offers, what it is set to, and how to set it.
KINDS = {
    QTabBar: (
        lambda w: [w.tabText(at) for at in range(w.count()) if w.isTabVisible(at)],
        "currentIndex",
        "setCurrentIndex",
    ),
    QListWidget: (lambda w: [w.item(at).text() for at in range(w.count())], "currentRow", "setCurrentRow"),
    QComboBox: (lambda w: [w.itemText(at) for at in range(w.count())], "currentIndex", "setCurrentIndex"),
    QCheckBox: (lambda w: w.text(), "isChecked", None),
    QSpinBox: (lambda w: (w.minimum(), w.maximum()), "value", "setValue"),
    QAbstractSlider: (lambda w: (w.minimum(), w.maximum()), "value", "setValue"),
    QLineEdit: (lambda w: w.placeholderText(), "text", None),
}


def controls(parent):
    """Those in sight, from top to bottom."""
    found = [
        (kind, widget)
        for kind in KINDS
        for widget in parent.findChildren(kind)
        if widget.isVisible() and not isinstance(widget, QScrollBar) and not isinstance(widget.window(), QDialog)
    ]
    named = {}
    for kind, widget in sorted(found, key=lambda pair: pair[1].mapTo(parent, pair[1].rect().topLeft()).y()):
        name = f"{kind.__name__} {widget.accessibleName() or (widget.text() if kind is QCheckBox else '')}"
        named[name, sum(other == name for other, _place in named)] = kind, widget
    return named


def wait_for(window):
    QTest.qWait(30)
    while window.context.jobs.busy():
        QTest.qWait(30)


def stale_controls(window):
    """The page, tab and selection are not in the project, so the fresh window is first led to the same ones."""
    fresh = MainWindow()
    try:
        fresh.resize(window.size())
        fresh.context.session.start(window.context.project)
        fresh.show()
        fresh.sidebar.setCurrentRow(window.sidebar.currentRow())
        _lead(fresh, window)
        used, new = controls(window), controls(fresh)
        return [
            (key, _state(*used[key]), _state(*new[key]))
            for key in used.keys() & new.keys()
            # A refused entry stays in its field, marked, until the user deals with it.
            if not getattr(used[key][1], "problem", "") and _state(*used[key]) != _state(*new[key])
        ]
    finally:
        fresh.shut_down()
        fresh.deleteLater()
        QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def _state(kind, widget):
    offered, value, _setter = KINDS[kind]
    return offered(widget), getattr(kind, value)(widget), widget.isEnabled()


def _lead(fresh, window):
    """A control that turns out to edit the project is put back: it ought to have matched by itself."""
    project, tried, wanted = fresh.context.project, set(), controls(window)
    while True:
        wait_for(fresh)
        new = controls(fresh)
        differing = (
            key for key in new if key in wanted and key not in tried and _state(*new[key])[1] != _state(*wanted[key])[1]
        )
        if (key := min(differing, key=lambda key: list(KINDS).index(new[key][0]), default=None)) is None:
            return
        tried.add(key)
        kind, widget = new[key]
        if kind is QCheckBox:
            widget.click()
        elif setter := KINDS[kind][2]:
            getattr(widget, setter)(_state(*wanted[key])[1])
        if fresh.context.project != project:
            fresh.context.session.start(project)
