"""The selected scenario's levers and cost."""

from functools import partial

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QMenu, QWidget

from malaria_planner.app.findings.plan_terms import starting_point
from malaria_planner.app.tasks.comparison import applied_levers
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.models.declaration import LARGEST
from malaria_planner.models.levers import Lever
from malaria_planner.models.planning.actions import parameter_lever
from malaria_planner.models.planning.scenario import Action
from malaria_planner.ui.plan.lever_card import LeverCard
from malaria_planner.ui.plan.state import USUAL, PlanState
from malaria_planner.ui.widgets.basics import Label, button, clear, column, holding, no_mnemonic, row, tooltip
from malaria_planner.ui.widgets.inputs import NumberField


class ScenarioEditor(QWidget):
    card_added = Signal(QWidget)

    def __init__(self, state: PlanState) -> None:
        super().__init__()
        self._state = state
        self.cards: list[LeverCard] = []
        self._built_for: object = None
        self._stack = column()
        self.advice = Label(role="note")
        add, self.menu = button(_("Add a lever"), lambda: None, name="add-lever"), QMenu(self)
        self.menu.setToolTipsVisible(True)
        self._parameters = QMenu(_("Any parameter"), self)
        self.menu.aboutToShow.connect(self._offer)
        add.setMenu(self.menu)
        self.cost = NumberField(_("Cost a year"), 0, LARGEST, optional=True)
        self.cost.setFixedWidth(110)
        self.cost.setPlaceholderText(_("optional"))
        self.cost.setToolTip(tooltip(_("In any currency. It gives the cost for each case averted.")))
        self.cost.entered.connect(lambda cost: state.edit_selected(_("the cost"), yearly_cost=cost))
        cost = row((Label(_("Extra cost a year")), 1), self.cost)
        self._for_own = holding(column(row(add, None), cost))
        self.setLayout(column(self.advice, self._stack, self._for_own))
        state.changed.connect(self._show)

    def add_lever(self, lever: Lever) -> None:
        """Its suggested settings are written out, so that the scenario stays as it is if they ever change."""
        action = Action(lever.key, {setting.name: setting.suggested for setting in lever.settings})
        self._state.edit_selected(_("adding a lever"), actions=(*self._state.selected.actions, action))
        # The panel has yet to grow around the new card.
        QTimer.singleShot(50, self, lambda: self.card_added.emit(self.cards[-1]) if self.cards else None)

    def _offer(self) -> None:
        setup = self._state.base.setup
        self.menu.clear()
        self._parameters.clear()
        for control in (True, False):
            for lever in (lever for lever in setup.model.levers if lever.control == control):
                entry = self.menu.addAction(no_mnemonic(lever.label), partial(self.add_lever, lever))
                entry.setToolTip(tooltip(lever.assumes))
            self.menu.addSeparator()
        for name in setup.model.parameter:
            lever = parameter_lever(setup.model, name, setup.parameters)
            self._parameters.addAction(no_mnemonic(lever.label), partial(self.add_lever, lever))
        self.menu.addMenu(self._parameters)

    def _show(self) -> None:
        state, scenario = self._state, self._state.selected
        self._for_own.setVisible(state.index != USUAL)
        self.cost.show_value(scenario.yearly_cost)
        try:
            levers = applied_levers(state.base, scenario.actions)
        except PlannerError as error:  # only a project file from elsewhere can hold such a lever
            levers = ()
            self.advice.say(_("{problem} Delete or untick this scenario.").format(problem=error), "error")
        else:
            self.advice.say(self._advice(), "note")
        if (wanted := (state.base, [applied.lever for applied in levers])) != self._built_for:
            self._built_for = wanted
            clear(self._stack)
            self.cards = [self._card(place, applied.lever) for place, applied in enumerate(levers)]
        for card, applied in zip(self.cards, levers, strict=True):
            card.show_applied(state.base, applied, state.project.plan.horizon)

    def _advice(self) -> str:
        state = self._state
        if state.index == USUAL:
            advice = _("Select a scenario to change its levers, or press New.")
            return f"{starting_point(state.base)}\n\n{advice}"
        if not state.selected.actions:
            return _("This scenario changes nothing yet. Add one lever, or several to combine them.")
        return "" if state.selected.compared else _("Tick this scenario to see it in the results.")

    def _card(self, place: int, lever: Lever) -> LeverCard:
        card = LeverCard(lever)
        card.edited.connect(partial(self._replace, place))
        card.removed.connect(partial(self._remove, place))
        self._stack.addWidget(card)
        return card

    def _replace(self, place: int, action: Action, what: str) -> None:
        actions = self._state.selected.actions
        changed = (*actions[:place], action, *actions[place + 1 :])
        self._state.edit_selected(_("changing a lever"), f"{place} {what}", actions=changed)

    def _remove(self, place: int) -> None:
        actions = self._state.selected.actions
        self._state.edit_selected(_("removing a lever"), actions=(*actions[:place], *actions[place + 1 :]))
