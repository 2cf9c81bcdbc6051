"""The selected scenario in the whole province, and where it applies."""

from functools import partial

from malaria_planner.app.findings.maps import some_names
from malaria_planner.app.project import Project
from malaria_planner.app.reports.province_plans import province_comparison, province_plan_blocks
from malaria_planner.app.tasks.province_scenarios import applied_to
from malaria_planner.base.language import _
from malaria_planner.base.progress import Progress
from malaria_planner.io.document import Block
from malaria_planner.models.planning.scenario import Scenario
from malaria_planner.ui.plan.state import PlanState
from malaria_planner.ui.plan.where_dialog import WhereDialog
from malaria_planner.ui.widgets.basics import PAGE_MARGIN, Label, button, column, holding, row
from malaria_planner.ui.widgets.results import LiveBlocks


def _blocks(selected: list[Scenario], project: Project, progress: Progress) -> tuple[Block, ...]:
    return province_plan_blocks(project, province_comparison(project, selected[:], progress))


class ProvinceTab(LiveBlocks):
    def __init__(self, state: PlanState) -> None:
        selected = [state.selected]  # shared with the worker, which must hold no widget

        def inputs(project: Project) -> object:
            return project.province_inputs, project.programme, project.plan.horizon, selected[0]

        super().__init__(state.context, "plan province", partial(_blocks, selected), inputs, 280)
        self._state, self._selected, self._where = state, selected, Label()
        self.choose = button(_("Choose areas or strata…"), self._choose, name="where")
        bar = row((self._where, 1), self.choose)
        bar.setContentsMargins(PAGE_MARGIN, 8, PAGE_MARGIN, 0)
        self.put_above(holding(column(bar)))
        state.changed.connect(self._follow_scenario)

    def follow(self, project: Project) -> None:
        scenario = self._selected[0] = self._state.selected
        places = {action.areas for action in scenario.actions}
        if len(places) > 1:
            self._where.setText(_("Each lever of this scenario has its own areas."))
        elif any(places):
            self._where.setText(_("This scenario applies to {areas}.").format(areas=some_names(min(places))))
        else:
            self._where.setText(_("This scenario applies to all areas.") if places else "")
        self.choose.setEnabled(len(places) == 1)  # one choice for all would pile a budget's levers on each other
        super().follow(project)

    def _follow_scenario(self) -> None:
        if self.isVisible():
            self.follow(self.context.project)
        else:
            self._followed = None

    def _choose(self) -> None:
        state = self._state
        chosen = [area for action in state.selected.actions for area in action.areas]

        def apply(areas: tuple[str, ...]) -> None:
            state.edit_selected(_("where the scenario applies"), actions=applied_to(state.selected, areas).actions)

        WhereDialog(self, self.context.project, chosen, apply).open()
