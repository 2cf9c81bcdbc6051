"""Fits the areas in a worker while the page is in view, and hands over each fit as it is done."""

from dataclasses import replace

from PySide6.QtCore import QTimer, Signal
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from malaria_planner.app.findings.area_fits import skipped_sentences
from malaria_planner.app.project.inputs import FitInputs
from malaria_planner.app.tasks.all_areas import AllAreas, AreaSummary, fit_all_areas
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _, ngettext
from malaria_planner.ui.context import Context
from malaria_planner.ui.widgets.basics import Label, quiet_button, row, tooltip

_LANE = "all areas"
_NEWS_MS = 500


class AreaFits(QWidget):
    """One line that says how far the fits are, with Stop."""

    changed = Signal()

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._jobs = context.jobs
        self.fitted: tuple[AreaSummary, ...] = ()
        self._inputs: FitInputs | None = None
        self._arrived: dict[str, AreaSummary] = {}  # the worker adds to it
        self._paused = False
        self.status = Label(role="note", wrap=False)
        self.status.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.stop_button = quiet_button(_("Stop"), self.stop, "stop-fits")
        self.start_button = quiet_button(_("Fit the other areas"), self.start, "start-fits")
        self.setLayout(row(self.stop_button, self.start_button, (self.status, 1)))
        self._news = QTimer(self, interval=_NEWS_MS)
        self._news.timeout.connect(self._collect)
        self._halt()

    def follow(self, inputs: FitInputs | None) -> None:
        """None where no fit is possible."""
        inputs = inputs and replace(inputs, area="")
        if inputs != self._inputs:
            self._halt()
            self._inputs, self._arrived, self.fitted = inputs, {}, ()
            self.start()
        elif self._paused:
            self.start()

    def start(self) -> None:
        self._paused = False
        if (inputs := self._inputs) is None:
            return
        arrived = self._arrived
        self._jobs.run(
            _LANE,
            self,
            lambda progress: fit_all_areas(inputs, progress, lambda fit: arrived.update({fit.area: fit})),
            self._done,
            self._failed,
        )
        self._news.start()
        self.start_button.hide()
        self.stop_button.show()
        self._collect()

    def stop(self) -> None:
        self._halt()
        self.start_button.show()

    def hideEvent(self, event: QHideEvent) -> None:
        """Another page's work comes first. The fits made so far are kept."""
        if self._news.isActive() and not event.spontaneous():
            self._halt()
            self._paused = True

    def _halt(self, status: str = "", reason: str = "") -> None:
        self._jobs.cancel(_LANE)
        self._news.stop()
        self.stop_button.hide()
        self.start_button.hide()
        self.status.setText(status)
        self.status.setToolTip(tooltip(reason))

    def _collect(self) -> None:
        arrived = tuple(self._arrived.copy().values())
        text = _("Areas fitted: {done} of {count}")
        self.status.setText(text.format(done=len(arrived), count=len(self._inputs.cases.areas if self._inputs else ())))
        if len(arrived) != len(self.fitted):
            self.fitted = arrived
            self.changed.emit()

    def _done(self, found: AllAreas) -> None:
        text = ngettext("{count} area could not be fitted.", "{count} areas could not be fitted.", len(found.skipped))
        self._halt(
            text.format(count=len(found.skipped)) if found.skipped else "", " ".join(skipped_sentences(found.skipped))
        )
        self.fitted = found.fitted
        self.changed.emit()

    def _failed(self, error: PlannerError) -> None:
        self._halt(_("The areas could not be fitted."), str(error))
