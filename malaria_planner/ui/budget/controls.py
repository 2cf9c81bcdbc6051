"""The Budget page's panel: the amount, the aim, what may change, and the ways to the finer settings."""

from dataclasses import replace

from PySide6.QtWidgets import QCheckBox

from malaria_planner.app.findings.budget_terms import AIM_NAMES
from malaria_planner.app.project import Project
from malaria_planner.app.project.budget_settings import MOST_BUDGET_YEARS
from malaria_planner.app.tasks.budget_options import buyable
from malaria_planner.base.language import _
from malaria_planner.base.numbers import whole
from malaria_planner.models.budget.packages import Aim
from malaria_planner.models.interventions.intervention import Intervention
from malaria_planner.models.interventions.standard import interventions_of
from malaria_planner.models.planning.chance import CLEAR_YEARS
from malaria_planner.ui.budget.abroad_dialog import AbroadDialog
from malaria_planner.ui.budget.limits_dialog import LimitsDialog
from malaria_planner.ui.context import Context
from malaria_planner.ui.widgets.basics import Label, clear, column, quiet_button, row, tooltip
from malaria_planner.ui.widgets.inputs import Choice, NumberField, WholeNumber
from malaria_planner.ui.widgets.view import View

_MOST_MONEY = 1e15


class BudgetControls(View):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.amount = NumberField(_("Amount a year"), high=_MOST_MONEY, optional=True)
        self.amount.setFixedWidth(118)
        self.as_today = quiet_button(_("Use today's cost"), lambda: self._enter_amount(None), "as-today")
        self.amount.setPlaceholderText(_("Today's cost"))
        self._is_today = Label(role="note")
        self.aim = Choice(_("Aim"), AIM_NAMES)
        self.years = WholeNumber(_("Years of the plan"), 1, MOST_BUDGET_YEARS)
        self.target = NumberField(_("Target"), high=_MOST_MONEY, optional=True)
        self.target.setPlaceholderText(_("optional"))
        self.ticks: dict[str, QCheckBox] = {}
        self._amount_label, self._target_label, self._ticks = Label(role="heading"), Label(), column(spacing=3)
        self.limits = quiet_button("", lambda: LimitsDialog(context, self).open(), "limits")
        self.abroad = quiet_button("", lambda: AbroadDialog(context, self).open(), "abroad")
        programme = quiet_button(
            _("Today's programme and prices…"), lambda: context.go_to("plan", "programme"), "programme"
        )
        self.setLayout(
            column(
                self._amount_label,
                row(self.amount, self.as_today, (self._is_today, 1)),
                Label(_("Aim"), "heading"),
                self.aim,
                row((Label(self.years.accessibleName()), 1), self.years),
                row((self._target_label, 1), self.target),
                Label(_("What may change"), "heading"),
                self._ticks,
                column(*(row(link, None) for link in (self.limits, self.abroad, programme)), spacing=0),
                spacing=6,
            )
        )
        self.amount.entered.connect(self._enter_amount)
        self.aim.chosen.connect(self._choose_aim)
        self.years.entered.connect(lambda years: self._edit(_("the years of the plan"), years=years))
        self.target.entered.connect(lambda target: self._edit(_("the budget's target"), target=target))

    def follow(self, project: Project) -> None:
        settings, by_free = project.budget, project.budget.aim == "free"
        self._amount_label.setText(_("Amount a year ({currency})").format(currency=project.programme.prices.currency))
        self.amount.show_value(settings.amount)
        self.as_today.setVisible(settings.amount is not None)
        self._is_today.setVisible(settings.amount is None)
        self.aim.show_key(settings.aim)
        self.years.show_value(settings.years, low=CLEAR_YEARS if by_free else 1)
        self._target_label.setText(_("Target: free areas") if by_free else _("Target: local cases a year"))
        self.target.show_value(settings.target)
        limited = sum(len(own.fixed) + len(own.floors) for own in (settings.general, *settings.areas.values()))
        for link, plain, counted, count in (
            (self.limits, _("Fixed choices and floors…"), _("Fixed choices and floors ({count})…"), limited),
            (self.abroad, _("Work abroad…"), _("Work abroad ({count})…"), len(settings.abroad)),
        ):
            link.setText(counted.format(count=count) if count else plain)
        self._show_ticks(project)

    def show_cost_today(self, cost: float | None) -> None:
        """What a blank amount stands for."""
        self._is_today.setText("" if cost is None else whole(round(cost)))

    def _show_ticks(self, project: Project) -> None:
        priced = {name: each for name, each in interventions_of(project.model).items() if each.price}
        on_sale = buyable(project.model, project.programme)
        shown = {name: each for name, each in priced.items() if name in on_sale or not each.elsewhere}
        if list(shown) != list(self.ticks):
            clear(self._ticks)
            self.ticks = {name: QCheckBox(each.label) for name, each in shown.items()}
            for tick in self.ticks.values():
                tick.clicked.connect(self._allow)
                self._ticks.addWidget(tick)
        for name, tick in self.ticks.items():
            tick.setEnabled(name in on_sale)
            tick.setChecked(name in on_sale and (project.budget.allowed is None or name in project.budget.allowed))
            tick.setToolTip(tooltip(_about(shown[name], name in on_sale)))

    def _allow(self) -> None:
        usable = {name: tick.isChecked() for name, tick in self.ticks.items() if tick.isEnabled()}
        allowed = None if all(usable.values()) else tuple(name for name, ticked in usable.items() if ticked)
        self._edit(_("what may change"), allowed=allowed)

    def _enter_amount(self, amount: float | None) -> None:
        self._edit(_("the amount"), amount=amount)

    def _choose_aim(self, aim: Aim) -> None:
        project = self.context.project
        self.context.edit(replace(project, budget=project.budget.with_aim(aim)), _("the budget's aim"))

    def _edit(self, label: str, **changes: object) -> None:
        self.context.edit(self.context.project.with_budget(**changes), label, f"budget {label}")


def _about(intervention: Intervention, on_sale: bool) -> str:
    if on_sale:
        return _("{what}\nWithout a tick it stays as today, and is paid for.").format(what=intervention.does)
    if intervention.needs_few_breeding_sites:
        return _("In today's programme, mark the areas that have few breeding sites.")
    return _("In today's programme, give the number of travellers, so that this can be priced.")
