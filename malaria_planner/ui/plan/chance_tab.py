"""The chance of elimination under each scenario."""

from malaria_planner.app.findings.elimination import (
    SHORT_EVENTS,
    chance_chart,
    chance_figures,
    chance_limits,
    chance_sentence,
    chance_table,
    no_chances,
    yearly_chance_table,
)
from malaria_planner.app.findings.plan_terms import with_caveats
from malaria_planner.app.project import Project
from malaria_planner.app.reports.plans import comparison_inputs, comparison_of
from malaria_planner.app.tasks.comparison import Chances, Comparison, chances
from malaria_planner.base.language import _
from malaria_planner.base.progress import Progress
from malaria_planner.io.document import Text
from malaria_planner.ui.charts.chart_view import ChartView
from malaria_planner.ui.plan.state import PlanState
from malaria_planner.ui.widgets.basics import PAGE_MARGIN, column, holding, scrolling
from malaria_planner.ui.widgets.blocks import BlocksView
from malaria_planner.ui.widgets.inputs import Choice
from malaria_planner.ui.widgets.results import Computed

_PLOT_HEIGHT = 225


def _work_out(project: Project, progress: Progress) -> tuple[Comparison, tuple[Chances, ...]]:
    comparison = comparison_of(project, progress.part(0, 0.3))
    return comparison, chances(comparison, progress.part(0.3, 1))


class ChanceTab(Computed[tuple[Comparison, tuple[Chances, ...]]]):
    def __init__(self, state: PlanState) -> None:
        context = state.context
        above, chart, below = BlocksView(context), ChartView(context), BlocksView(context)
        event = Choice(_("What the chart shows"), SHORT_EVENTS, width=14)
        chart.plot.setFixedHeight(_PLOT_HEIGHT)
        chart.add_control(event)
        content = scrolling(holding(column(above, chart, below, None, spacing=6, margin=PAGE_MARGIN)))
        super().__init__(context, "plan chances", content, _work_out, lambda _found: self._lay_out(), comparison_inputs)
        self._state, self.above, self.chart, self.below, self.charted = state, above, chart, below, event
        event.chosen.connect(self._lay_out)
        state.selection_changed.connect(self._lay_out)

    def _lay_out(self) -> None:
        if self.result is None:
            return
        comparison, found = self.result
        reason = no_chances(comparison, found)
        self.chart.setVisible(not reason)
        self.below.setVisible(not reason)
        if reason:
            self.above.show_blocks([Text(reason)])
            return
        chosen = comparison.row_named(self._state.selected.name)
        own = found[comparison.rows.index(chosen)]
        sentence = chance_sentence(comparison, chosen, own)
        finding = Text(with_caveats(sentence, comparison.baseline, chosen.outlook.levers), "finding")
        self.above.show_blocks((*chance_figures(comparison, own, found[0]), finding))
        self.chart.show_block(chance_chart(comparison, found, self.charted.key))
        tables = chance_table(comparison, found), yearly_chance_table(comparison, chosen, own)
        self.below.show_blocks((tables[0], *chance_limits(comparison, found), tables[1]))
