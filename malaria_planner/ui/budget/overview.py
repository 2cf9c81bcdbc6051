"""The budget's first tab: key figures, the map beside the curve, and a slider that moves both at once."""

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QWidget

from malaria_planner.app.findings.budget_cautions import rise_note, risk_warning
from malaria_planner.app.findings.budget_charts import budget_curve, package_map, step_text
from malaria_planner.app.findings.budget_tables import rules_table
from malaria_planner.app.reports.budgets import amount_blocks, atlas_for, opening_blocks
from malaria_planner.app.tasks.budget import Budget
from malaria_planner.app.tasks.budget_curve import CurveStep
from malaria_planner.base.language import _
from malaria_planner.ui.charts.chart_view import ChartView
from malaria_planner.ui.context import Context
from malaria_planner.ui.widgets.basics import PAGE_MARGIN, Label, column, row
from malaria_planner.ui.widgets.blocks import BlocksView
from malaria_planner.ui.widgets.inputs import Slider

_PLOT_HEIGHT, _MAP_HEIGHT = 215, 260


class BudgetOverview(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self._budget: Budget | None = None
        self.above, self.map, self.below = BlocksView(context), BlocksView(context, _MAP_HEIGHT), BlocksView(context)
        self.curve, self.slider, self.reading = ChartView(context), Slider(_("Amount a year"), 1), Label()
        self.curve.plot.setFixedHeight(_PLOT_HEIGHT)
        sides = row((self.map, 1), (column(self.curve, self.slider, self.reading, None, spacing=4), 1), spacing=16)
        self.setLayout(column(self.above, sides, self.below, None, margin=PAGE_MARGIN))
        self.slider.valueChanged.connect(self._slide)
        self.slider.sliderReleased.connect(self._settle)

    def show_budget(self, budget: Budget) -> None:
        if self.slider.isSliderDown() and self._budget and self._budget.steps is budget.steps:
            self._budget = budget
            return
        self._budget = budget
        with QSignalBlocker(self.slider):
            self.slider.setRange(0, len(budget.steps) - 1)
            self.slider.setPageStep(4)
            self.slider.setValue(
                min(range(len(budget.steps)), key=lambda at: abs(budget.steps[at].amount - budget.amount))
            )
        self.above.show_blocks((*opening_blocks(budget), *rise_note(budget), *risk_warning(budget)))
        self.below.show_blocks((rules_table(budget),))
        self._show_at(budget, None)

    def _show_at(self, budget: Budget, step: CurveStep | None) -> None:
        self.map.show_blocks((package_map(budget, atlas_for(self._context.project), step),))
        self.curve.show_block(budget_curve(budget, step), hold=step is not None)
        self.reading.setText(step_text(budget, step) if step else amount_blocks(budget)[0].text)
        for figures in (self.above, self.below):
            figures.setEnabled(step is None)

    def _slide(self, position: int) -> None:
        if self._budget:
            self._show_at(self._budget, self._budget.steps[position])
            if not self.slider.isSliderDown():
                self._settle()

    def _settle(self) -> None:
        if (budget := self._budget) is None or self.above.isEnabled():  # pressed, but not moved
            return
        amount = budget.steps[self.slider.value()].amount
        project = self._context.project.with_budget(amount=None if amount == budget.today.cost else amount)
        if project.budget == self._context.project.budget:
            self.show_budget(budget)
        self._context.edit(project, _("the amount"), "budget slider")
