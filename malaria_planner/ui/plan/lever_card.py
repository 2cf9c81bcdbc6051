"""One lever of a scenario: its settings, its years, and what it does to the model."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QGridLayout

from malaria_planner.app.findings.interventions import effect_text
from malaria_planner.app.findings.maps import some_names
from malaria_planner.app.findings.plan_terms import effect_lines, with_caveats, year_name
from malaria_planner.base.language import _, ngettext, pgettext
from malaria_planner.models.levers import Lever, Setting
from malaria_planner.models.planning.actions import AppliedLever, moves_one_parameter
from malaria_planner.models.planning.scenario import Action
from malaria_planner.ui.plan.evidence import EvidenceRows, TodayRow
from malaria_planner.ui.plan.state import PlanState
from malaria_planner.ui.widgets.basics import Label, column, quiet_button, row
from malaria_planner.ui.widgets.inputs import Choice
from malaria_planner.ui.widgets.value_row import ValueRow

_LONGEST_PHASE_IN = 10


class LeverCard(QFrame):
    """`edited` gives the new action, and the name of what was changed."""

    edited = Signal(object, str)
    removed = Signal()

    def __init__(self, state: PlanState, applied: AppliedLever) -> None:
        super().__init__()
        self._state, lever, intervention = state, applied.lever, state.start.intervention(applied)
        self.today = TodayRow(state, intervention) if intervention else None
        self.evidence = EvidenceRows(state, intervention) if intervention else None
        self.setProperty("role", "card")
        self._action = Action(lever.key)
        self.rows = {setting.name: self._row(lever, setting) for setting in lever.settings}
        self.first, self.last, self.phase_in = (
            Choice(name, width=5)
            for name in (pgettext("first year", "From"), pgettext("last year", "Until"), _("Phase-in"))
        )
        self.first.chosen.connect(self._start_in)
        self.last.chosen.connect(lambda year: self._change("last year", last_year=year))
        self.phase_in.chosen.connect(lambda years: self._change("phase-in", phase_in=years))
        timing = QGridLayout()
        timing.setSpacing(3)
        for place, choice in enumerate((self.first, self.last, self.phase_in)):
            timing.addWidget(Label(choice.accessibleName(), "note", wrap=False), 0, place)
            timing.addWidget(choice, 1, place)
        self.effect, self._assumes = Label(role="note"), Label(role="note")
        self.remove = quiet_button(_("Remove"), self.removed.emit)
        self.remove.setAccessibleName(_("Remove the lever {lever}").format(lever=lever.label))
        heading = row((Label(lever.label, "heading"), 1), self.remove, spacing=0)
        self._where = Label(role="note")
        parts = (
            heading,
            self._where,
            *self.rows.values(),
            self.today,
            self.effect,
            timing,
            self._assumes,
            self.evidence,
        )
        self.setLayout(column(*(part for part in parts if part is not None), spacing=5, margin=8))

    def show_applied(self, applied: AppliedLever) -> None:
        base, horizon = self._state.base, self._state.project.plan.horizon
        self._action = action = applied.action
        for name, value_row in self.rows.items():
            value_row.show_value(float(applied.settings[name]))
        starts = {*range(1, horizon + 1), action.first_year}
        ends = {*range(action.first_year, horizon + 1), *([] if action.last_year is None else [action.last_year])}
        phases = sorted({*range(1, _LONGEST_PHASE_IN + 1), action.phase_in} - {0})
        self.first.set_options({year: year_name(base, year) for year in sorted(starts)})
        self.last.set_options({None: _("no end")} | {year: year_name(base, year) for year in sorted(ends)})
        self.phase_in.set_options(
            {0: _("at once")} | {n: ngettext("{count} year", "{count} years", n).format(count=n) for n in phases}
        )
        self.first.show_key(action.first_year)
        self.last.show_key(action.last_year)
        self.phase_in.show_key(action.phase_in)
        idle = not any(action.acts_in(year) for year in range(1, horizon + 1))
        if idle:
            self.effect.say(_("These years are outside the plan, so this lever changes nothing."), "warning")
        elif applied.lever.intervention:
            self.effect.say(effect_text(self._state.start, applied), "heading")
        else:
            lines = (line.removeprefix(f"{applied.lever.label}: ") for line in effect_lines(base, applied))
            self.effect.say("\n".join(lines), "note")
        self._where.say(_("Only in {areas}").format(areas=some_names(action.areas)) if action.areas else "")
        if self.today and self.evidence:
            self.today.show_today()
            self.evidence.show_values()
            self._assumes.setText(applied.lever.assumes)
            return
        self._assumes.setText(with_caveats(_("Assumes: {what}").format(what=applied.lever.assumes), base, [applied]))

    def _row(self, lever: Lever, setting: Setting) -> ValueRow:
        low, high = sorted(map(setting.shown_as.shown, setting.usual))
        made = ValueRow(setting.label, setting.shown_as, (setting.low, setting.high), (low, high))
        if moves_one_parameter(lever):  # which the heading has already named
            made.label.setText(_("New value") if setting.name == "value" else _("Against today's"))
        made.field.setFixedWidth(74 if lever.intervention else 56 if setting.step else 88)
        made.changed.connect(partial(self._set, setting))
        return made

    def _set(self, setting: Setting, value: float) -> None:
        if setting.step and self.rows[setting.name].dragging:
            value = float(f"{round(value / setting.step) * setting.step:.12g}")
        self._change(setting.name, settings=self._action.settings | {setting.name: value}, never_less=False)

    def _start_in(self, year: int) -> None:
        last = self._action.last_year
        self._change("first year", first_year=year, last_year=None if last is None else max(last, year))

    def _change(self, what: str, **changes: Any) -> None:
        self.edited.emit(replace(self._action, **changes), what)
