"""The comparison. While a slider moves, the selected scenario's line follows at once, and the rest catches up."""

from functools import partial

from malaria_planner.app.findings.cost_tables import extra_cost_figure
from malaria_planner.app.findings.interventions import programme_note
from malaria_planner.app.findings.plan_terms import starting_point
from malaria_planner.app.findings.scenario_charts import charted_measures, comparison_chart, sketched_chart
from malaria_planner.app.findings.scenario_warnings import (
    programme_warnings,
    range_notes,
    rc_warnings,
    response_notes,
    scenario_cautions,
)
from malaria_planner.app.findings.scenarios import outcome_figures, outcome_sentence, outcome_tables
from malaria_planner.app.project import Project
from malaria_planner.app.reports.plans import Priced, comparison_inputs, priced_comparison_of
from malaria_planner.app.tasks.comparison import Compared, Comparison, sketch
from malaria_planner.base.language import _
from malaria_planner.base.numbers import Array
from malaria_planner.io.document import KeyFigures, Text
from malaria_planner.ui.charts.chart_view import ChartView
from malaria_planner.ui.plan.state import PlanState
from malaria_planner.ui.widgets.basics import PAGE_MARGIN, column, holding, scrolling
from malaria_planner.ui.widgets.blocks import BlocksView
from malaria_planner.ui.widgets.inputs import Choice
from malaria_planner.ui.widgets.results import Computed

_LANE, _SKETCH_LANE = "plan comparison", "plan sketch"
_PLOT_HEIGHT = 235


class CompareTab(Computed[Priced]):
    def __init__(self, state: PlanState) -> None:
        context = state.context
        above, chart, below = BlocksView(context), ChartView(context), BlocksView(context)
        measure = Choice(_("What the chart shows"), width=18)
        chart.plot.setFixedHeight(_PLOT_HEIGHT)
        chart.add_control(measure)
        content = scrolling(holding(column(above, chart, below, None, spacing=6, margin=PAGE_MARGIN)))
        super().__init__(context, _LANE, content, priced_comparison_of, self._present_new, comparison_inputs)
        self._state, self.above, self.chart, self.below, self.measure = state, above, chart, below, measure
        self._shown: Comparison | None = None
        self._wanted = ""  # the measure that the user chose
        measure.chosen.connect(self._choose)
        state.selection_changed.connect(self._lay_out)

    def follow(self, project: Project) -> None:
        if self.is_current(project):
            return
        if moved := self._moved_row():
            self.forget()
            self._dim(True)
            if not self.context.jobs.busy(_SKETCH_LANE):
                self._sketch(moved)
        else:
            self.context.jobs.cancel(_SKETCH_LANE)
            self.refresh()

    def _moved_row(self) -> Compared | None:
        """The selected scenario as it is shown, where nothing but its levers has changed since."""
        state, shown = self._state, self._shown
        if shown is None or shown.start != state.start or shown.horizon != state.project.plan.horizon:
            return None
        now = [scenario for scenario in state.scenarios if scenario.compared]
        if len(now) != len(shown.rows) - 1:
            return None
        moved = [
            (row, new) for row, new in zip(shown.rows[1:], now, strict=True) if row.scenario.actions != new.actions
        ]
        return moved[0][0] if [new for _row, new in moved] == [state.selected] else None

    def _sketch(self, row: Compared) -> None:
        """One at a time, never cancelled by the next move: or a steady drag would draw nothing."""
        shown, project, measure = self._shown, self.context.project, self.measure.key
        assert shown is not None

        def sketched(medians: Array) -> None:
            self.chart.show_block(sketched_chart(shown, measure, row.scenario.name, medians), hold=True)
            if project is not self.context.project and (moved := self._moved_row()):
                self._sketch(moved)
                return
            self.refresh()
            if not shown.baseline.setup.model.stiff:
                self.veil.lift()  # the dimmed figures say enough, for so short a wait

        task = partial(sketch, shown, self._state.selected.actions_in(shown.start.area), measure)
        self.context.jobs.run(_SKETCH_LANE, self, task, sketched, lambda _error: self.refresh())

    def _present_new(self, priced: Priced) -> None:
        self._shown = priced.comparison
        self.measure.set_options(measures := charted_measures(priced.comparison))
        self.measure.show_key(self._wanted if self._wanted in measures else next(iter(measures)))
        self._dim(False)
        self._lay_out()

    def _choose(self, measure: str) -> None:
        self._wanted = measure
        self._lay_out()

    def _lay_out(self) -> None:
        if self.result is None:
            return
        comparison, costings, prices = self.result
        base, chosen = comparison.baseline, comparison.row_named(self._state.selected.name)
        place = comparison.rows.index(chosen)
        cost = extra_cost_figure(costings[place], prices) if place else ()
        figures = (KeyFigures((*own, *cost)),) if (own := outcome_figures(comparison, chosen)) else ()
        assumed = (programme_note(comparison.start),) if comparison.is_priced else ()
        origin = (Text(starting_point(base), "note"),)
        # What was not fitted must not be taken for the area's own, so there it is said first.
        first, last = ((), origin) if base.calibration else (origin, ())
        sentence = Text(outcome_sentence(comparison, chosen), "finding")
        # One warning fits above the chart.
        warnings = [
            *programme_warnings(comparison, [chosen]),
            *rc_warnings(comparison, chosen),
            *scenario_cautions(comparison),
        ]
        self.above.show_blocks((*figures, sentence, *first, *warnings[:1]))
        self.chart.show_block(comparison_chart(comparison, self.measure.key, chosen.scenario.name))
        notes = (*response_notes(comparison), *range_notes(comparison), *assumed, *last)
        self.below.show_blocks((*warnings[1:], *outcome_tables(comparison), *notes))

    def _dim(self, stale: bool) -> None:
        for figures in (self.above, self.below):
            figures.setEnabled(not stale)
