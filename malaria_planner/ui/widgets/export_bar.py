"""Buttons that write a document. A progress bar takes their place while it is written."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QUrl
from PySide6.QtGui import QDesktopServices
from PySide6.QtWidgets import QLayout, QStackedLayout, QWidget

from malaria_planner.app.reports.exporting import Exported
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _, pgettext
from malaria_planner.base.progress import Progress
from malaria_planner.io.atomic import WriteError
from malaria_planner.ui.context import Context, always
from malaria_planner.ui.widgets.basics import holding
from malaria_planner.ui.widgets.busy import BusyBar


class ExportBar(QWidget):
    def __init__(self, context: Context, lane: str, buttons: QLayout) -> None:
        super().__init__()
        self._context, self._lane, self._buttons = context, lane, holding(buttons)
        self.busy = BusyBar()
        self.busy.cancelled.connect(self._cancel)
        self._stack = QStackedLayout(self)
        for widget in (self._buttons, self.busy):
            self._stack.addWidget(widget)

    def run(
        self, task: Callable[[Progress], Exported], again: Callable[[], object], elsewhere: Callable[[], object]
    ) -> None:
        """`again` and `elsewhere` are offered if the file cannot be written."""

        def failed(error: PlannerError) -> None:
            self._rest()
            ways = {_("Try again"): again, _("Save elsewhere…"): elsewhere} if isinstance(error, WriteError) else {}
            self._context.notify(str(error), problem=True, actions=ways, holds=always if ways else None)

        self.busy.start(_("Working…"))
        self._stack.setCurrentWidget(self.busy)
        self._context.jobs.run(self._lane, self, task, self._saved, failed, self.busy.report)

    def _saved(self, written: Exported) -> None:
        self._rest()
        text = " ".join((_("Saved {file}.").format(file=written.path), *written.warnings))
        self._context.notify(
            text,
            actions={pgettext("button", "Open"): partial(QDesktopServices.openUrl, QUrl.fromLocalFile(written.path))},
        )

    def _cancel(self) -> None:
        self._context.jobs.cancel(self._lane)
        self._rest()
        self._context.notify(_("The export was cancelled."))

    def _rest(self) -> None:
        self._stack.setCurrentWidget(self._buttons)
