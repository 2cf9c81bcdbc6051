"""Messages that appear above the page, in place of pop-ups."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QFrame

from malaria_planner.base.language import _
from malaria_planner.ui.context import Notice
from malaria_planner.ui.theme import set_role
from malaria_planner.ui.widgets.basics import PAGE_MARGIN, Label, button, clear, quiet_button, row

_PASSING_MS = 8000


class NoticeBar(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.notice: Notice | None = None
        self._text, self._actions = Label(), row()
        self._text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        layout = row((self._text, 1), self._actions, quiet_button(_("Dismiss"), self.dismiss))
        layout.setContentsMargins(PAGE_MARGIN, 6, PAGE_MARGIN, 6)
        self.setLayout(layout)
        self._expiry = QTimer(self, singleShot=True, interval=_PASSING_MS)
        self._expiry.timeout.connect(self.dismiss)
        self._just_shown = QTimer(self, singleShot=True, interval=0)
        self.hide()

    def show_notice(self, notice: Notice) -> None:
        self.dismiss()
        self.notice = notice
        set_role(self, "problem" if notice.problem else "notice")
        self._text.setText(notice.text)
        for text, act in notice.actions.items():
            self._actions.addWidget(button(text, partial(self._act, act)))
        if not notice.problem and not notice.actions:
            self._expiry.start()
        self._just_shown.start()
        self.show()

    def drop_outdated(self) -> None:
        if self.notice and not (self.notice.holds and self.notice.holds()):
            self.dismiss()

    def leave_page(self) -> None:
        """The click that leaves a page may also enter a value that is refused, and the reason must be seen."""
        if not self._just_shown.isActive():
            self.drop_outdated()

    def dismiss(self) -> None:
        self.notice = None
        self._expiry.stop()
        clear(self._actions)
        self.hide()

    def _act(self, act: Callable[[], object]) -> None:
        self.dismiss()
        act()
