"""What would it take? The target, each lever's answer, and the map of two levers."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QGridLayout, QMenu

from malaria_planner.app.findings.plan_terms import year_name
from malaria_planner.app.findings.target_answers import (
    USUAL_LIMITS,
    answer_blocks,
    answer_figures,
    kept_answers,
    target_kinds,
    trade_off_map,
)
from malaria_planner.app.project import Project
from malaria_planner.app.project.scenario_edits import BUSINESS_AS_USUAL, with_added, with_plan
from malaria_planner.app.reports.plans import search_inputs, search_of, target_question
from malaria_planner.app.tasks.targets import Search, mapped_levers, trade_off
from malaria_planner.base import numbers
from malaria_planner.base.language import _, pgettext
from malaria_planner.base.progress import Progress
from malaria_planner.io.document import HeatMap
from malaria_planner.models.declaration import LARGEST
from malaria_planner.models.ensemble import MOST_YEARS
from malaria_planner.models.planning.chance import CLEAR_YEARS
from malaria_planner.models.planning.scenario import Scenario, TargetKind
from malaria_planner.ui.charts.picture_view import PictureView
from malaria_planner.ui.plan.state import PlanState
from malaria_planner.ui.widgets.basics import PAGE_MARGIN, Label, button, column, holding, no_mnemonic, row, scrolling
from malaria_planner.ui.widgets.blocks import BlocksView
from malaria_planner.ui.widgets.inputs import Choice, NumberField
from malaria_planner.ui.widgets.results import Computed
from malaria_planner.ui.widgets.view import View

_CHANCES = (0.5, 0.6, 0.7, 0.8, 0.9, 0.95)


def _map(project: Project, progress: Progress) -> HeatMap:
    found = search_of(project, progress.part(0, 0))
    return trade_off_map(trade_off(found.question, mapped_levers(found, project.plan.mapped), progress))


class TargetTab(View):
    def __init__(self, state: PlanState) -> None:
        super().__init__(context := state.context)
        self._state = state
        self.blocks, self.picture = BlocksView(context), PictureView(context)
        self.keep, self.menu = button(_("Keep an answer as a scenario"), lambda: None, name="keep"), QMenu(self)
        self.keep.setMenu(self.menu)
        self.across, self.up = Choice(_("The lever across the map")), Choice(_("The lever up the map"))
        self.across.chosen.connect(lambda key: self._map_pair(key, self.up.key))
        self.up.chosen.connect(lambda key: self._map_pair(self.across.key, key))
        self._pair = ("", "")
        self.map = Computed(
            context,
            "plan map",
            self.picture,
            _map,
            self.picture.show_block,
            lambda project: (search_inputs(project), project.plan.mapped),
        )
        pair = row(
            Label(pgettext("horizontal axis", "Across"), wrap=False),
            (self.across, 1),
            Label(pgettext("vertical axis", "Upwards"), wrap=False),
            (self.up, 1),
        )
        self._pairing = holding(column(pair, self.map))
        self._pairing.hide()
        results = column(self.blocks, row(self.keep, None), self._pairing, None, spacing=10, margin=PAGE_MARGIN)
        self.search = Computed(
            context, "plan search", scrolling(holding(results)), search_of, self._present, search_inputs
        )
        self.setLayout(column(self._form(), (self.search, 1), spacing=0))
        state.changed.connect(self._show_target)
        self._show_target()

    def _form(self) -> QGridLayout:
        self.kind, self.limit = Choice(_("Target"), width=14), NumberField(_("Limit"), 1e-6, LARGEST)
        self.year, self.chance = Choice(pgettext("by which year", "By"), width=6), Choice(_("How sure"), width=4)
        self.start = Choice(_("Starting from"), width=8)
        self.limit.setFixedWidth(64)
        self.kind.chosen.connect(self._aim_at)
        self.limit.entered.connect(lambda limit: self._aim(limit=limit))
        self.year.chosen.connect(lambda year: self._aim(year=year))
        self.chance.chosen.connect(lambda chance: self._aim(chance=chance))
        self.start.chosen.connect(lambda name: self._edit(on_top_of=name))
        form = QGridLayout()
        form.setContentsMargins(PAGE_MARGIN, 8, PAGE_MARGIN, 6)
        form.setVerticalSpacing(2)
        form.setHorizontalSpacing(8)
        for place, choice in enumerate((self.kind, self.year, self.chance, self.start)):
            form.addWidget(Label(choice.accessibleName(), "note", wrap=False), 0, place)
            form.addLayout(row((choice, 1), self.limit) if choice is self.kind else row(choice), 1, place)
        form.setColumnStretch(0, 3)
        form.setColumnStretch(3, 2)
        return form

    def follow(self, project: Project) -> None:
        if self.search.result is None or not self.search.is_current(project):
            self._pairing.hide()  # the map waits for the search, so that one bar shows the progress
        else:
            self._show_pair(self.search.result)

    def _show_target(self) -> None:
        """The years are named from the baseline, which arrives later than a newly opened project."""
        state, project = self._state, self.context.project
        asked = target_question(project, state.start)
        target = asked.target
        self.kind.set_options(target_kinds(project.model))
        self.kind.show_key(target.kind)
        self.limit.setVisible(target.kind != "elimination")
        self.limit.show_value(target.limit)
        years = {*range(CLEAR_YEARS if target.kind == "elimination" else 1, MOST_YEARS + 1), asked.year}
        self.year.set_options({year: year_name(state.base, year) for year in sorted(years)})
        self.year.show_key(asked.year)
        self.chance.set_options({chance: numbers.percent(chance) for chance in sorted({*_CHANCES, target.chance})})
        self.chance.show_key(target.chance)
        self.start.set_options({s.name: s.name for s in (BUSINESS_AS_USUAL, *state.scenarios)})
        self.start.show_key(asked.scenario.name)

    def _present(self, found: Search) -> None:
        self.blocks.show_blocks((*answer_figures(found), *answer_blocks(found)))
        self.menu.clear()
        for scenario in kept_answers(found):
            self.menu.addAction(no_mnemonic(scenario.name), partial(self._keep, found, scenario))
        self.keep.setVisible(not self.menu.isEmpty())
        self._show_pair(found)
        self._pairing.show()

    def _show_pair(self, found: Search) -> None:
        levers = {key: lever.label for key, lever in found.question.levers.items()}
        if len(levers) > 1:
            self._pair = mapped_levers(found, self.context.project.plan.mapped)
        for choice, key in zip((self.across, self.up), self._pair, strict=True):
            choice.set_options(levers)
            choice.show_key(key)

    def _keep(self, found: Search, scenario: Scenario) -> None:
        project = with_added(self._state.project, scenario)
        horizon = max(project.plan.horizon, found.question.year)
        self.context.edit(with_plan(project, horizon=horizon), _("adding a scenario"))

    def _map_pair(self, across: str, up: str) -> None:
        """Choosing the other axis's lever swaps the two."""
        self._edit(mapped=(across, up) if across != up else self._pair[::-1])

    def _aim_at(self, kind: TargetKind) -> None:
        year = self._state.project.plan.target.year
        too_soon = kind == "elimination" and year is not None and year < CLEAR_YEARS
        self._aim(kind=kind, limit=USUAL_LIMITS[kind], year=CLEAR_YEARS if too_soon else year)

    def _aim(self, **changes: Any) -> None:
        self._edit(target=replace(self._state.project.plan.target, **changes))

    def _edit(self, **changes: Any) -> None:
        self.context.edit(with_plan(self._state.project, **changes), _("the target"))
