"""The Calibrate page: one button, then the findings, their record on past years, and other assumptions."""

from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QStackedLayout

from malaria_planner.app.project import Project
from malaria_planner.app.reports.calibration import (
    backtest_blocks,
    calibration_blocks,
    fit_inputs_of,
    robustness_blocks,
)
from malaria_planner.app.tasks.calibration import is_fitted
from malaria_planner.base.language import _
from malaria_planner.base.progress import Progress
from malaria_planner.io.document import Block, Text
from malaria_planner.models import catalogue
from malaria_planner.ui.calibrate.controls import FitControls
from malaria_planner.ui.calibrate.requested import Requested
from malaria_planner.ui.context import Context
from malaria_planner.ui.widgets.basics import PAGE_MARGIN, button, column, empty_state, holding, row, scrolling
from malaria_planner.ui.widgets.results import LiveBlocks
from malaria_planner.ui.widgets.view import Tabs, View

RESULT, PAST_YEARS, ASSUMPTIONS = range(3)
_PANEL_WIDTH = 310


class CalibratePage(View):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.controls = FitControls(context)
        self.controls.edited.connect(self._keep_up)
        self.calibrate_button = button(_("Calibrate"), self.calibrate, primary=True, name="calibrate")
        self.calibrate_button.setMinimumHeight(34)
        self.result = Requested(
            context,
            "calibrate",
            calibration_blocks,
            fit_inputs_of,
            lambda project: (project.area, project.model_name),
            empty_state(
                _("Ready to calibrate"),
                _(
                    "Press Calibrate to fit the model to this area's cases. You will see how much malaria comes from "
                    "imports, whether it would fade out without them, and which way transmission is going."
                ),
            ),
        )
        self.tabs = Tabs(
            {
                _("Result"): lambda: self.result,
                _("Past years"): lambda: LiveBlocks(context, "backtest", _past_years, fit_inputs_of),
                _("Other assumptions"): lambda: LiveBlocks(context, "robustness", _assumptions, fit_inputs_of),
            }
        )
        self.tabs.open(RESULT)
        panel = scrolling(holding(column(self.calibrate_button, self.controls, None, margin=PAGE_MARGIN), "panel"))
        panel.setFixedWidth(_PANEL_WIDTH)
        panel.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._stack = QStackedLayout(self)
        self._work = holding(row(panel, (self.tabs, 1), spacing=0))
        self._no_data = empty_state(
            _("Nothing to calibrate yet"),
            _("Open your case returns, or an example, on the Data page. Then come back and press Calibrate."),
            button(_("Go to Data"), lambda: context.go_to("data"), primary=True),
        )
        self._no_fit = empty_state(
            _("This model cannot be calibrated"),
            _("It works in shares, not people, so it cannot be fitted to cases. Choose another model above."),
            button(_("Use the imported-malaria model"), self._use_main_model, primary=True),
        )
        for state in (self._no_data, self._no_fit, self._work):
            self._stack.addWidget(state)

    def follow(self, project: Project) -> None:
        ready = self._work if project.model.fitting else self._no_fit
        self._stack.setCurrentWidget(ready if project.cases.rows else self._no_data)
        self._show_known_fit()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._show_known_fit()

    def calibrate(self) -> None:
        """From here on the other pages start from the fit, even if a published example was chosen before."""
        self.context.edit(replace(self.context.project, preset=""), _("calibration"))
        self.tabs.open(RESULT)
        self.result.run()

    def _show_known_fit(self) -> None:
        """A fit that another page rests on needs no click here."""
        if self.isVisible() and not self.result.up_to_date and is_fitted(self.context.project.fit_inputs):
            self.result.run()

    def _keep_up(self) -> None:
        """A choice made beside the findings needs no second click."""
        if self.result.started:
            self.result.run()

    def _use_main_model(self) -> None:
        self.context.edit(self.context.project.with_model(catalogue.main_model().name), _("choice of model"))


def _past_years(project: Project, progress: Progress) -> tuple[Block, ...]:
    return Text(_("How well would this have predicted past years?"), "heading"), *backtest_blocks(project, progress)


def _assumptions(project: Project, progress: Progress) -> tuple[Block, ...]:
    heading = Text(_("What if cases are missed, or the assumptions are wrong?"), "heading")
    return heading, *robustness_blocks(project, progress)
