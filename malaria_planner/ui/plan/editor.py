"""The selected scenario's levers and cost."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QMenu, QWidget

from malaria_planner.app.findings.plan_terms import starting_point
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.models.declaration import LARGEST
from malaria_planner.models.levers import Lever
from malaria_planner.models.planning.actions import AppliedLever, intervention_levers, parameter_lever, usual_levers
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
        self._measured, self._parameters = QMenu(_("With measured effects"), self), QMenu(_("Any parameter"), self)
        self.menu.aboutToShow.connect(self._offer)
        add.setMenu(self.menu)
        self.cost = NumberField(_("Cost a year"), 0, LARGEST, optional=True)
        self.cost.setFixedWidth(110)
        self.cost.setPlaceholderText(_("optional"))
        self.cost.setToolTip(tooltip(_("What the prices leave out, such as work abroad.")))
        self.cost.entered.connect(lambda cost: state.edit_selected(_("the cost"), yearly_cost=cost))
        cost = row((Label(_("Other costs a year")), 1), self.cost)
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
        start = self._state.start
        model, usual = start.model, usual_levers(start.model, start.by_programme)
        self.menu.clear()
        for control in (True, False):
            self._list(self.menu, [lever for lever in usual if lever.control == control])
            self.menu.addSeparator()
        measured = [lever for lever in intervention_levers(model) if lever not in usual]
        parameters = [parameter_lever(model, name, start.baseline.setup.parameters) for name in model.parameter]
        for submenu, levers in ((self._measured, measured), (self._parameters, parameters)):
            submenu.clear()
            self._list(submenu, levers)
            if levers:
                self.menu.addMenu(submenu)

    def _list(self, menu: QMenu, levers: Sequence[Lever]) -> None:
        for lever in levers:
            menu.addAction(no_mnemonic(lever.label), partial(self.add_lever, lever)).setToolTip(tooltip(lever.assumes))

    def _show(self) -> None:
        """A lever that acts only in other areas has no card here."""
        state, scenario = self._state, self._state.selected
        self._for_own.setVisible(state.index != USUAL)
        self.cost.show_value(scenario.yearly_cost)
        here = scenario.actions_in(state.start.area)
        places = [place for place, action in enumerate(scenario.actions) if action in here]
        try:
            levers = dict(zip(places, state.start.levers(here), strict=True))
        except PlannerError as error:  # only a project file from elsewhere can hold such a lever
            levers = {}
            self.advice.say(_("{problem} Delete or untick this scenario.").format(problem=error), "error")
        else:
            self.advice.say(self._advice(), "note")
        if (wanted := (state.base, {place: applied.lever for place, applied in levers.items()})) != self._built_for:
            self._built_for = wanted
            clear(self._stack)
            self.cards = [self._card(place, applied) for place, applied in levers.items()]
        for card, applied in zip(self.cards, levers.values(), strict=True):
            card.show_applied(applied)

    def _advice(self) -> str:
        state = self._state
        if state.index == USUAL:
            advice = _("Select a scenario to change its levers, or press New.")
            return f"{starting_point(state.base)}\n\n{advice}"
        if not state.selected.actions:
            return _("This scenario changes nothing yet. Add one lever, or several to combine them.")
        if not state.selected.actions_in(state.start.area):
            return _("This scenario acts only in other areas.")
        return "" if state.selected.compared else _("Tick this scenario to see it in the results.")

    def _card(self, place: int, applied: AppliedLever) -> LeverCard:
        card = LeverCard(self._state, applied)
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
