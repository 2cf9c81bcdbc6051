"""The Months page."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QStackedLayout

from malaria_planner.app.project import Project
from malaria_planner.app.reports.bulletin import bulletin_name, export_bulletin
from malaria_planner.app.reports.exporting import KINDS
from malaria_planner.app.reports.months import outlook_findings
from malaria_planner.app.tasks.period_counts import has_periods
from malaria_planner.base.language import _
from malaria_planner.io.charts.files import safe_file_name
from malaria_planner.ui.context import Context
from malaria_planner.ui.example_opening import open_made_up_province
from malaria_planner.ui.months.alerts_tab import AlertsTab
from malaria_planner.ui.months.scoped_tab import ScopedTab
from malaria_planner.ui.months.season_tab import SeasonTab
from malaria_planner.ui.widgets.basics import PAGE_MARGIN, button, empty_state, row
from malaria_planner.ui.widgets.export_bar import ExportBar
from malaria_planner.ui.widgets.view import Tabs, View

ALERTS, SEASON, OUTLOOK = range(3)


class MonthsPage(View):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.alerts = AlertsTab(context)
        self.tabs = Tabs(
            {
                _("Alerts"): lambda: self.alerts,
                _("Season"): partial(SeasonTab, context),
                _("Outlook"): lambda: ScopedTab(context, "outlook", outlook_findings),
            }
        )
        self.tabs.open(ALERTS)
        buttons = row(
            None,
            button(_("Add returns…"), self._choose_returns, name="add returns"),
            button(_("Save bulletin…"), partial(self._ask_bulletin, ".pdf"), primary=True, name="bulletin pdf"),
            button(_("In Word…"), partial(self._ask_bulletin, ".docx"), name="bulletin docx"),
        )
        self.bar = ExportBar(context, "bulletin", buttons)
        self.bar.setContentsMargins(0, 0, PAGE_MARGIN, 0)
        self.tabs.setCornerWidget(self.bar)
        self._no_periods = empty_state(
            _("This page needs weekly or monthly cases"),
            _(
                "Add your weekly or monthly returns, or a list of cases with their dates. One year is enough for "
                "alerts, and two years for the season and the outlook. No population is needed."
            ),
            button(_("Add returns…"), self._choose_returns, primary=True),
            button(_("Open the made-up province"), partial(open_made_up_province, context), name="months example"),
        )
        self._stack = QStackedLayout(self)
        for state in (self._no_periods, self.tabs):
            self._stack.addWidget(state)

    def follow(self, project: Project) -> None:
        self._stack.setCurrentWidget(self.tabs if has_periods(project.cases) else self._no_periods)

    def save_bulletin(self, path: Path) -> None:
        task = partial(export_bulletin, self.context.project, path)
        self.bar.run(task, partial(self.save_bulletin, path), partial(self._ask_bulletin, path.suffix.lower()))

    def _ask_bulletin(self, ending: str) -> None:
        shown = self.alerts.found.result
        name = safe_file_name(bulletin_name(shown.counts if shown else None))
        if path := self.context.ask_save_path(_("Save the bulletin"), name, {ending: KINDS[ending]}):
            self.save_bulletin(path)

    def _choose_returns(self) -> None:
        if paths := self.context.ask_open_paths(_("Add weekly or monthly returns"), _("All files (*)")):
            self.context.files_wanted.emit(paths)
