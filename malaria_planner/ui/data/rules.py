"""What the data leave open for the user to settle. Each rule shows only where the area needs it."""

from __future__ import annotations

from PySide6.QtWidgets import QFrame, QWidget

from malaria_planner.app.project import Project
from malaria_planner.app.project.data_edits import with_rules, with_table, with_year_start
from malaria_planner.app.project.data_rules import RULE_NAMES
from malaria_planner.base.dates import month_name
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _, ngettext
from malaria_planner.io.cases.editing import has_periods, set_value
from malaria_planner.io.cases.year_start import outdated_figures
from malaria_planner.ui.context import Context
from malaria_planner.ui.widgets.basics import Label, column, holding, row
from malaria_planner.ui.widgets.inputs import Choice, NumberField


class Rules(QFrame):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self.setProperty("role", "panel")
        self.unclassified = Choice(_("Unclassified cases"), RULE_NAMES, width=26)
        self.population = NumberField(_("Population at risk"), low=1, high=1e10, optional=True)
        self.share = NumberField(_("Imported share"), high=100, optional=True)
        months = {month: month_name(month) for month in range(1, 13)}
        self.year_start = Choice(_("First month of the year"), months, width=12)
        self._lines = (
            _line(_("Weeks and months are summed into years that start in"), self.year_start),
            _line(_("Unclassified cases are"), self.unclassified),
            _line(_("The data give no population, and calibration needs one. People at risk:"), self.population),
            _line(_("Some years give only total cases. The share of them that was imported (%):"), self.share),
        )
        self.setLayout(column(*self._lines, margin=8))
        self.unclassified.chosen.connect(self._choose_rule)
        self.year_start.chosen.connect(self._choose_year_start)
        self.population.entered.connect(self._enter_population)
        self.share.entered.connect(self._enter_share)

    def follow(self, project: Project) -> None:
        rows, settings = project.cases.rows_of(project.area), project.data
        needed = (
            any(
                has_periods(project.cases, part, [row.year for row in rows])
                for part in project.cases.parts_of(project.area)
            ),
            any(row.unclassified for row in rows),
            not any(row.population for row in rows) and project.area not in settings.sums,
            any(row.total is not None and row.local is None and row.imported is None for row in rows),
        )
        for line, is_needed in zip(self._lines, needed, strict=True):
            line.setVisible(is_needed)
        self.setVisible(any(needed))
        self.unclassified.show_key(settings.unclassified)
        self.year_start.show_key(project.cases.first_month(project.area))
        self.population.show_value(settings.population)
        self.share.show_value(None if settings.imported_share is None else 100 * settings.imported_share)

    def _choose_year_start(self, month: int, confirmed: bool = False) -> None:
        project = self._context.project
        if (outdated := len(outdated_figures(project.cases))) and not confirmed:
            text = ngettext(
                "{count} figure for a whole year stands in place of its months. The new sum will replace it.",
                "{count} figures for whole years stand in place of their months. The new sums will replace them.",
                outdated,
            )
            change = {_("Change the first month"): lambda: self._choose_year_start(month, confirmed=True)}
            self._context.notify(text.format(count=outdated), problem=True, actions=change)
        else:
            try:
                self._context.edit(with_year_start(project, month), _("first month of the year"))
            except PlannerError as error:
                self._context.notify(str(error), problem=True)
        self.follow(self._context.project)

    def _choose_rule(self, rule: str) -> None:
        self._context.edit(with_rules(self._context.project, unclassified=rule), _("rule for unclassified cases"))

    def _enter_share(self, percent: float | None) -> None:
        share = None if percent is None else percent / 100
        self._context.edit(with_rules(self._context.project, imported_share=share), _("imported share"))

    def _enter_population(self, people: float | None) -> None:
        """It goes into this area's rows, since it would be wrong for the other areas."""
        project = self._context.project
        table = project.cases
        for each in table.rows_of(project.area):
            table = set_value(table, each.area, each.year, "population", people)
        self._context.edit(with_table(project, table), _("population"))


def _line(text: str, control: QWidget) -> QFrame:
    label = Label(text)
    label.setBuddy(control)
    return holding(row((label, 1), control))
