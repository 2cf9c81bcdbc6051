"""The budget's settings on the left. On the right the plan: first as a quick estimate, then confirmed by full runs."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QStackedLayout, QTabWidget

from malaria_planner.app.project import Project
from malaria_planner.app.reports.budgets import (
    area_blocks,
    buying_blocks,
    export_work_plan,
    sureness_blocks,
    waits_for_programme,
    with_budget_scenario,
)
from malaria_planner.app.tasks.budget import Budget, budget, quick_budget
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.progress import Progress
from malaria_planner.ui.budget.controls import BudgetControls
from malaria_planner.ui.budget.overview import BudgetOverview
from malaria_planner.ui.budget.programme_prompt import ProgrammePrompt
from malaria_planner.ui.context import Context
from malaria_planner.ui.widgets.basics import PAGE_MARGIN, Label, button, column, empty_state, holding, row, scrolling
from malaria_planner.ui.widgets.blocks import BlocksView
from malaria_planner.ui.widgets.results import Computed
from malaria_planner.ui.widgets.side_panel import SidePanel
from malaria_planner.ui.widgets.view import View

_PANEL_WIDTH = 276
_CONFIRMING = "budget full runs"


def _quick(project: Project, progress: Progress) -> Budget:
    return quick_budget(project.budget_inputs, progress)


def _inputs(project: Project) -> object:
    return project.budget_inputs, project.boundaries


class BudgetResults(Computed[Budget]):
    def __init__(self, context: Context) -> None:
        tabs, overview = QTabWidget(), BudgetOverview(context)
        tabs.addTab(scrolling(overview), _("The plan"))
        details = []
        for title, blocks in (
            (_("By area"), area_blocks),
            (_("What to buy"), buying_blocks),
            (_("How sure"), sureness_blocks),
        ):
            details.append((BlocksView(context, margin=PAGE_MARGIN), blocks))
            tabs.addTab(scrolling(details[-1][0]), title)
        super().__init__(context, "budget", tabs, _quick, self._present_quick, _inputs)
        self.tabs, self.overview, self._details = tabs, overview, details
        self.confirmed: Budget | None = None
        tabs.currentChanged.connect(self._lay_out)

    @property
    def shown(self) -> Budget | None:
        return self.confirmed or self.result

    def refresh(self) -> None:
        self.context.jobs.cancel(_CONFIRMING)
        self.confirmed = None
        super().refresh()
        self.presented.emit()

    def _present_quick(self, _quick: Budget) -> None:
        self._lay_out()
        task = partial(budget, self.context.project.budget_inputs) if self.is_current(self.context.project) else None
        if task:
            self.context.jobs.run(_CONFIRMING, self, task, self._present_confirmed, self._not_confirmed)

    def _present_confirmed(self, confirmed: Budget) -> None:
        self.confirmed = confirmed
        self._lay_out()
        self.presented.emit()

    def _not_confirmed(self, error: PlannerError) -> None:
        self.context.notify(str(error), problem=True)

    def _lay_out(self) -> None:
        if self.shown and (index := self.tabs.currentIndex()):
            view, blocks = self._details[index - 1]
            view.show_blocks(blocks(self.shown))
        elif self.shown:
            self.overview.show_budget(self.shown)


class BudgetPage(View):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.controls, self.results = BudgetControls(context), BudgetResults(context)
        self.export = button(_("Export the work plan…"), self.export_work_plan, primary=True, name="export-work-plan")
        self.keep = button(_("Keep as a scenario"), self._keep, name="keep-scenario")
        self._status = Label(role="note")
        side = column(self.controls, None, self._status, self.export, self.keep, margin=12)
        panel = SidePanel(holding(side, "panel"), _PANEL_WIDTH)
        advice = _("A budget shares a yearly amount among your areas. It needs their cases and their population.")
        nothing = empty_state(
            _("No case data yet"), advice, button(_("Open data or an example"), lambda: context.go_to("data"), True)
        )
        self.prompt = ProgrammePrompt(context)
        self._states = QStackedLayout(self)
        for state in (nothing, self.prompt, holding(row(panel, (self.results, 1), spacing=0))):
            self._states.addWidget(state)
        self.results.presented.connect(self._follow_results)
        self._follow_results()

    def follow(self, project: Project) -> None:
        self._states.setCurrentIndex(0 if not project.cases.rows else 1 if waits_for_programme(project) else 2)

    def export_work_plan(self, path: Path | None = None) -> None:
        path = path or self.context.ask_save_path(
            _("Export the work plan"), _("Work plan"), {".xlsx": _("Excel workbook")}
        )
        if path:
            self.context.save_file(path, partial(export_work_plan, self.context.project, path), self.export_work_plan)

    def _follow_results(self) -> None:
        shown, confirmed = self.results.shown, self.results.confirmed
        for action in (self.export, self.keep):
            action.setEnabled(confirmed is not None and not confirmed.shortfall)
        self._status.say(_("Checking the plan with full runs…") if shown and not confirmed else "")
        self.controls.show_cost_today(shown.today.cost if shown else None)

    def _keep(self) -> None:
        if self.results.confirmed:
            self.context.edit(with_budget_scenario(self.context.project, self.results.confirmed), _("the new scenario"))
            to_plan = {_("Open the Plan page"): lambda: self.context.go_to("plan", "last scenario")}
            self.context.notify(_("The plan is now a scenario, which you can edit and compare."), actions=to_plan)
