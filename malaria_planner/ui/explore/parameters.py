"""The form of one model's parameters, generated from its declaration."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from malaria_planner.app.findings.parameters import provenance
from malaria_planner.app.tasks.baseline import Baseline
from malaria_planner.base.language import _
from malaria_planner.models.declaration import Dial, Model, Parameter, Values
from malaria_planner.models.units import TIMES
from malaria_planner.ui.context import Context
from malaria_planner.ui.widgets.basics import column, holding, tooltip
from malaria_planner.ui.widgets.fold import Fold
from malaria_planner.ui.widgets.value_row import ValueRow

_SLIDER_REACH = 3  # times the baseline's value


class ParameterForm(QWidget):
    released = Signal()

    def __init__(self, context: Context, model: Model) -> None:
        super().__init__()
        self._context, self.model = context, model
        self._baseline: Values = model.defaults
        self._shown: Values = {}
        self.rows = {parameter.name: self._parameter_row(parameter) for parameter in model.parameters}
        self.dials = {dial: self._dial_row(dial) for dial in model.dials}
        main = [row for row in self.rows.values() if row.slider]
        main[1:1] = self.dials.values()
        rest = holding(column(*(row for row in self.rows.values() if not row.slider), spacing=5))
        self.others = Fold(_("All other parameters"), rest)
        self.setLayout(column(*main, self.others, spacing=10))
        for row in main:
            row.released.connect(self.released)
        self._sliders = main

    @property
    def dragging(self) -> bool:
        return any(row.dragging for row in self._sliders)

    def set_baseline(self, baseline: Baseline) -> None:
        self._baseline, self._shown = baseline.setup.parameters, {}
        for name, row in self.rows.items():
            parameter = self.model.parameter[name]
            shown = parameter.shown_as.shown(self._baseline[name])
            if parameter.slider:
                low, high = parameter.slider
                # An amount has no natural top, so its slider follows the baseline.
                natural = parameter.shown_as.inverse or name in self.model.monthly
                top = shown if natural else float(f"{_SLIDER_REACH * shown:.1e}")
                row.set_span(min(low, shown), max(high, top))
            row.setToolTip(tooltip(f"{parameter.label} ({parameter.name})\n{provenance(parameter, baseline)}"))
        for dial, row in self.dials.items():
            row.setEnabled(any(self._baseline[name] for name in dial.parameters))

    def show_changes(self, changes: Values) -> None:
        values = {**self._baseline, **changes}
        for name, row in self.rows.items():
            if values[name] != self._shown.get(name):
                row.show_value(values[name], values[name] != self._baseline[name])
        for dial, row in self.dials.items():
            if any(values[name] != self._shown.get(name) for name in dial.parameters):
                before, after = (sum(each[name] for name in dial.parameters) for each in (self._baseline, values))
                row.show_value(round(after / before, 12) if before else 1.0, after != before)
        self._shown = values

    def _parameter_row(self, parameter: Parameter) -> ValueRow:
        label = f"{parameter.label} ({parameter.symbol})"
        row = ValueRow(label, parameter.shown_as, (parameter.low, parameter.high), parameter.slider)
        row.changed.connect(lambda value: self._change({parameter.name: value}, parameter.symbol))
        return row

    def _dial_row(self, dial: Dial) -> ValueRow:
        row = ValueRow(
            _("{label}, against today's").format(label=dial.label), TIMES, (0, 100), (0, dial.most), dial.note
        )
        row.changed.connect(partial(self._turn, dial))
        return row

    def _turn(self, dial: Dial, factor: float) -> None:
        self._change({name: self._baseline[name] * factor for name in dial.parameters}, dial.label)

    def _change(self, values: Values, what: str) -> None:
        project = self._context.project
        changes = {**project.explore.changes, **values}
        kept = {name: value for name, value in changes.items() if value != self._baseline.get(name)}
        self._context.edit(
            project.with_explore(changes=kept), _("change of “{what}”").format(what=what), f"explore {what}"
        )
