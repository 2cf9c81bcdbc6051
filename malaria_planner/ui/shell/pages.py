"""The pages, in the order of the work. Each is imported when it is first shown."""

import importlib
from dataclasses import dataclass

from PySide6.QtWidgets import QWidget

from malaria_planner.base.language import _
from malaria_planner.ui.context import Context


@dataclass(frozen=True)
class Page:
    name: str  # also its folder in `ui`, whose page.py holds the class
    title: str
    class_name: str
    manual: str
    group: str = ""
    has_model: bool = True  # the choice of model matters on it

    def build(self, context: Context) -> QWidget:
        module = importlib.import_module(f"malaria_planner.ui.{self.name}.page")
        page: QWidget = getattr(module, self.class_name)(context)
        return page


PAGES = (
    Page("data", _("Data"), "DataPage", "data.md"),
    Page("province", _("Province"), "ProvincePage", "province.md", _("Situation")),
    Page("months", _("Months"), "MonthsPage", "months.md", _("Situation"), has_model=False),
    Page("calibrate", _("Calibrate"), "CalibratePage", "results.md", _("Model")),
    Page("explore", _("Explore"), "ExplorePage", "exploring.md", _("Model")),
    Page("plan", _("Plan"), "PlanPage", "planning.md", _("Decide")),
    Page("budget", _("Budget"), "BudgetPage", "budget.md", _("Decide")),
    Page("report", _("Report"), "ReportPage", "reports.md"),
)
