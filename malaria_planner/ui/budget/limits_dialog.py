"""Fixes an area's coverage, or sets a floor under it."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QGridLayout, QWidget

from malaria_planner.app.findings.maps import some_names
from malaria_planner.app.project.budget_settings import EVERY_AREA, AreaLimits
from malaria_planner.app.tasks.budget_options import buyable
from malaria_planner.app.tasks.levels import own_areas
from malaria_planner.base.language import _, pgettext
from malaria_planner.base.numbers import UNKNOWN, percent
from malaria_planner.ui.context import Context
from malaria_planner.ui.widgets.basics import PAGE_MARGIN, Label, button, column, row
from malaria_planner.ui.widgets.inputs import Choice, NumberField

_RULES = {
    "floor today": _("Never less than today"),
    "floor": pgettext("a coverage", "At least"),
    "fixed today": _("Keep as today"),
    "fixed": pgettext("a coverage", "Exactly"),
}


class LimitsDialog(QDialog):
    """Nothing is edited until OK, as each change makes the budget weigh all packages again."""

    def __init__(self, context: Context, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Fixed choices and floors"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        project = context.project
        self._context, self._settings = context, project.budget
        self._interventions = buyable(project.model, project.programme)
        areas = own_areas(project.cases)
        self.area = Choice(_("Area"), {EVERY_AREA: _("All areas")} | {name: name for name in areas}, width=24)
        self.rules: dict[str, Choice] = {}
        self.shares: dict[str, NumberField] = {}
        self._today: dict[str, Label] = {}
        grid = QGridLayout()
        for line, (name, each) in enumerate(self._interventions.items()):
            self.rules[name], self.shares[name] = (
                Choice(each.label, width=20),
                NumberField(each.coverage_label, high=100),
            )
            self._today[name] = Label(role="note", wrap=False)
            cells = (Label(each.label, wrap=False), self.rules[name], self.shares[name], Label("%"), self._today[name])
            for place, cell in enumerate(cells):
                grid.addWidget(cell, line, place)
            self.rules[name].chosen.connect(partial(self._change, name))
            self.shares[name].entered.connect(partial(self._change, name))
        self._limited = Label(role="note")
        keep = button(_("Keep today's package"), self._keep_today, name="keep-today")
        free = button(_("No limits"), lambda: self._set(AreaLimits()), name="no-limits")
        ends = button(_("OK"), self.accept, primary=True, name="ok"), button(_("Cancel"), self.reject, name="cancel")
        for each_button in (keep, free, *ends):
            each_button.setAutoDefault(False)
        advice = Label(_("The budget pays for these first. An area's own limit replaces the one for all areas."))
        self.setLayout(
            column(
                advice,
                row(self.area, keep, free, None),
                grid,
                self._limited,
                None,
                row(None, *ends),
                margin=PAGE_MARGIN,
            )
        )
        self.area.show_key(project.area if project.area in self._settings.areas else EVERY_AREA)
        self.area.chosen.connect(self._show)
        self._show()

    def accept(self) -> None:
        if not any(field.problem and field.isEnabled() for field in self.shares.values()):
            edited = self._context.project.with_budget(general=self._settings.general, areas=self._settings.areas)
            self._context.edit(edited, _("the fixed choices and floors"))
            super().accept()

    def _show(self) -> None:
        area, programme = self.area.key, self._context.project.programme
        own, today = self._settings.own_limits(area), programme.of(area)
        for name, each in self._interventions.items():
            is_general = area != EVERY_AREA and name in self._settings.general.fixed | self._settings.general.floors
            self.rules[name].set_options({"": _("As for all areas") if is_general else _("Free to change")} | _RULES)
            kind = "fixed" if name in own.fixed else "floor" if name in own.floors else ""
            share = (own.fixed | own.floors).get(name)
            self.rules[name].show_key(f"{kind} today" if kind and share is None else kind)
            self.shares[name].setEnabled(share is not None)
            self.shares[name].setPlaceholderText("" if share is not None else UNKNOWN)
            self.shares[name].show_value(None if share is None else 100 * share)
            differs = area == EVERY_AREA and bool(programme.areas)
            self._today[name].setText("" if differs else _("today {share}").format(share=percent(today.central(each))))
        limited = some_names(self._settings.areas)
        self._limited.setText(limited and _("Areas with limits of their own: {areas}.").format(areas=limited))

    def _change(self, name: str, _value: object) -> None:
        own, rule, typed = self._settings.own_limits(self.area.key), self.rules[name].key, self.shares[name].value
        fixed, floors = ({key: share for key, share in each.items() if key != name} for each in (own.fixed, own.floors))
        if rule:
            today = self._context.project.programme.of(self.area.key).central(self._interventions[name])
            share = None if rule.endswith("today") else today if typed is None else typed / 100
            (fixed if rule.startswith("fixed") else floors)[name] = share
        self._set(replace(own, fixed=fixed, floors=floors))

    def _keep_today(self) -> None:
        self._set(AreaLimits(fixed=dict.fromkeys(self._interventions)))

    def _set(self, limits: AreaLimits) -> None:
        self._settings = self._settings.with_limits(self.area.key, limits)
        self._show()
