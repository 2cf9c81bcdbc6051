"""The choices that decide what is an alert."""

from functools import partial
from typing import Any

from PySide6.QtWidgets import QCheckBox, QMenu, QWidget

from malaria_planner.app.findings.alert_list import THRESHOLD_TITLES
from malaria_planner.app.findings.period_names import period_name, year_name
from malaria_planner.app.project.months_edits import with_months
from malaria_planner.app.project.months_settings import LARGEST_FIXED_COUNT
from malaria_planner.app.tasks.period_counts import PeriodCounts, can_be_weekly
from malaria_planner.base.language import _
from malaria_planner.ui.context import Context
from malaria_planner.ui.widgets.basics import Label, quiet_button, row, tooltip
from malaria_planner.ui.widgets.inputs import Choice, WholeNumber


class ThresholdControls(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self._counts: PeriodCounts | None = None
        self.threshold = Choice(_("Threshold"), THRESHOLD_TITLES, width=25)
        self.threshold.chosen.connect(lambda name: self._edit(_("choice of threshold"), threshold=name))
        self.fixed_count = WholeNumber(_("Alert above this many cases"), 0, LARGEST_FIXED_COUNT)
        self.fixed_count.setToolTip(tooltip(self.fixed_count.accessibleName()))
        self.fixed_count.entered.connect(lambda count: self._edit(_("choice of threshold"), fixed_count=count))
        self.unit = Choice(_("Weeks or months"), {"week": _("By week"), "month": _("By month")}, width=8)
        self.unit.chosen.connect(lambda unit: self._edit(_("choice of weeks or months"), unit=unit))
        self.years, self._years = quiet_button("", name="epidemic years"), QMenu(self)
        self.years.setToolTip(
            tooltip(_("An epidemic year raises the thresholds of later years. Tick it to leave it out."))
        )
        self.years.setMenu(self._years)
        self.still_coming = QCheckBox()
        self.still_coming.setObjectName("still coming")
        self.still_coming.clicked.connect(self._mark_latest)
        name = Label(_("&Threshold"), wrap=False)
        name.setBuddy(self.threshold)
        self.setLayout(row(name, self.threshold, self.fixed_count, self.unit, self.years, None, self.still_coming))
        self.show_counts(None)

    def show_settings(self) -> None:
        project = self._context.project
        settings = project.months
        self.threshold.show_key(settings.threshold)
        self.fixed_count.show_value(settings.fixed_count)
        self.fixed_count.setVisible(settings.threshold == "fixed")
        self.unit.setVisible(can_be_weekly(project.cases))
        count = len(settings.epidemic_years)
        self.years.setText(
            _("Years left out: {number}").format(number=count) if count else _("Leave out epidemic years")
        )
        self.years.setVisible(settings.threshold != "fixed")

    def show_counts(self, counts: PeriodCounts | None) -> None:
        """The choices that depend on which periods there are."""
        self._counts = counts
        self.still_coming.setVisible(counts is not None)
        self.years.setEnabled(counts is not None)
        if counts is None:
            return
        grid, left_out = counts.grid, self._context.project.months.epidemic_years
        self.unit.show_key(grid.unit)
        text = _("Returns are still coming in ({period})")
        self.still_coming.setText(text.format(period=period_name(grid, counts.latest)))
        self.still_coming.setChecked(counts.still_coming)
        self._years.clear()
        years = range(grid.year(0, counts.year_start), grid.year(counts.latest, counts.year_start) + 1)
        for year in sorted({*years[-12:], *left_out}, reverse=True):
            action = self._years.addAction(year_name(year, counts.year_start), partial(self._switch_year, year))
            action.setCheckable(True)
            action.setChecked(year in left_out)

    def _switch_year(self, year: int) -> None:
        years = set(self._context.project.months.epidemic_years) ^ {year}
        self._edit(_("choice of epidemic years"), epidemic_years=tuple(sorted(years)))

    def _mark_latest(self, is_open: bool) -> None:
        last_day = self._counts.grid.end(self._counts.latest) if self._counts and is_open else None
        self._edit(_("marking of the latest period"), still_coming=last_day)

    def _edit(self, label: str, **changes: Any) -> None:
        self._context.edit(with_months(self._context.project, **changes), label)
