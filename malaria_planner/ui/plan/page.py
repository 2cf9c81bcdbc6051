"""Scenarios on the left; on the right their outcomes and costs, what a target takes, and today's programme."""

from malaria_planner.app.project import Project
from malaria_planner.app.project.scenario_edits import with_plan
from malaria_planner.app.reports.plans import (
    may_give_rc,
    plan_baseline_inputs,
    plan_baseline_of,
    start_inputs,
    stopping_topic,
)
from malaria_planner.app.tasks.baseline import Baseline
from malaria_planner.app.tasks.plan_start import GivenBaseline
from malaria_planner.base.language import _
from malaria_planner.models.ensemble import MOST_YEARS
from malaria_planner.models.interventions.standard import interventions_of
from malaria_planner.ui.context import Context
from malaria_planner.ui.plan.chance_tab import ChanceTab
from malaria_planner.ui.plan.compare_tab import CompareTab
from malaria_planner.ui.plan.costs_tab import CostsTab
from malaria_planner.ui.plan.editor import ScenarioEditor
from malaria_planner.ui.plan.given_rc import GivenRcBar
from malaria_planner.ui.plan.programme_tab import ProgrammeTab
from malaria_planner.ui.plan.province_tab import ProvinceTab
from malaria_planner.ui.plan.scenario_list import ScenarioList
from malaria_planner.ui.plan.state import PlanState
from malaria_planner.ui.plan.target_tab import TargetTab
from malaria_planner.ui.widgets.basics import Label, column, holding, row
from malaria_planner.ui.widgets.inputs import WholeNumber
from malaria_planner.ui.widgets.results import Computed, LiveBlocks
from malaria_planner.ui.widgets.side_panel import SidePanel
from malaria_planner.ui.widgets.view import Tabs

COMPARE, CHANCE, TARGET, STOPPING, COSTS, PROGRAMME, PROVINCE = range(7)  # the tabs

_PANEL_WIDTH = 330


class PlanPage(Computed[Baseline]):
    def __init__(self, context: Context) -> None:
        state = PlanState(context)
        scenarios, editor = ScenarioList(state), ScenarioEditor(state)
        horizon = WholeNumber(_("Years to look ahead"), 1, MOST_YEARS)
        ahead = row((Label(horizon.accessibleName()), 1), horizon)
        panel = SidePanel(holding(column(scenarios, ahead, editor, None, margin=12), "panel"), _PANEL_WIDTH)
        tabs = Tabs(
            {
                _("Compare"): lambda: CompareTab(state),
                _("Chance of elimination"): lambda: ChanceTab(state),
                _("What would it take?"): lambda: TargetTab(state),
                _("If control stops"): lambda: LiveBlocks(context, "plan stopping", stopping_topic, start_inputs, 280),
                _("Costs"): lambda: CostsTab(state),
                _("Today's programme"): lambda: ProgrammeTab(state),
                _("All areas"): lambda: ProvinceTab(state),
            }
        )
        body = holding(row(panel, (tabs, 1), spacing=0))
        super().__init__(
            context, "plan", holding(column(body)), plan_baseline_of, self._start_from, plan_baseline_inputs
        )
        state.setParent(self)
        self.state, self.scenarios, self.editor, self.tabs, self._body = state, scenarios, editor, tabs, body
        self.horizon, self.given_rc = horizon, GivenRcBar(context)
        self.put_above(self.given_rc)
        horizon.entered.connect(self._look_ahead)
        editor.card_added.connect(panel.ensureWidgetVisible)
        context.topic_wanted.connect(self._turn_to)
        body.hide()

    def follow(self, project: Project) -> None:
        super().follow(project)
        self.horizon.show_value(project.plan.horizon)
        self.given_rc.setVisible(offered := may_give_rc(project))
        if offered:
            self.given_rc.show_project(
                project, self.result.imported if isinstance(self.result, GivenBaseline) else None
            )
        for index in range(STOPPING, PROVINCE):
            self.tabs.setTabVisible(index, bool(interventions_of(project.model)))
        self.tabs.setTabVisible(PROVINCE, len(project.cases.areas) > 1 and not project.preset_in_use)
        if self.result is not None:
            self.state.follow(self.result)
        self._body.setVisible(self.result is not None)

    def _turn_to(self, topic: str) -> None:
        if topic == "programme":
            self.tabs.setCurrentIndex(PROGRAMME)
        elif topic == "last scenario":
            self.state.select_last()
            self.tabs.setCurrentIndex(PROVINCE if self.tabs.isTabVisible(PROVINCE) else COMPARE)

    def _start_from(self, base: Baseline) -> None:
        """A hidden page waits until it is shown, as the project may move on meanwhile."""
        self._followed = None
        self._catch_up()

    def _look_ahead(self, years: int) -> None:
        self.context.edit(with_plan(self.context.project, horizon=years), _("the years ahead"), "plan horizon")
