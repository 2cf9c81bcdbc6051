"""How long a run is, where it starts, and how migrants leave."""

from functools import partial
from typing import Any

from PySide6.QtWidgets import QCheckBox, QWidget

from malaria_planner.app.findings.live_run import baseline_time_display
from malaria_planner.app.project.explore_settings import ExploreSettings
from malaria_planner.app.tasks.baseline import Baseline
from malaria_planner.base.language import _
from malaria_planner.models.declaration import LARGEST
from malaria_planner.ui.context import Context
from malaria_planner.ui.widgets.basics import Label, column, holding, row, tooltip
from malaria_planner.ui.widgets.inputs import Choice
from malaria_planner.ui.widgets.value_row import ValueRow


class RunForm(QWidget):
    def __init__(self, context: Context, baseline: Baseline) -> None:
        super().__init__()
        self._context, self._baseline = context, baseline
        self._shown: object = None
        model = baseline.setup.model
        self.length = ValueRow(_("Length of the run"), baseline_time_display(baseline), (1e-3, model.time.longest_run))
        self.length.changed.connect(lambda until: self._edit(_("length of the run"), until=until))
        starts = {"baseline": _("As the baseline"), "equilibrium": _("At the equilibrium"), "typed": _("Typed in")}
        self.start = Choice(_("Start state"), starts)
        self.start.chosen.connect(lambda start: self._edit(_("start state"), start=start))
        self.values = {c.name: ValueRow(f"{c.label} ({c.name})", limits=(0, LARGEST)) for c in model.compartments}
        for name, value in self.values.items():
            value.changed.connect(partial(self._type_start, name))
        note = Label(_("Nobody in a typed start state counts as a migrant."), "note")
        self._typed = holding(column(*self.values.values(), note, spacing=5))
        self.constant_outflow = QCheckBox(_("Constant outflow of migrants, as published"))
        about = _("Otherwise migrants leave as they recover, which is the same at the steady state and never negative.")
        self.constant_outflow.setToolTip(tooltip(about))
        self.constant_outflow.clicked.connect(lambda on: self._edit(_("outflow of migrants"), constant_outflow=on))
        start = row((Label(_("Start state")), 1), (self.start, 1))
        self.setLayout(column(self.length, start, self._typed, self.constant_outflow, spacing=6))
        note.setVisible(bool(model.trackers))
        self.constant_outflow.setVisible(model.has_outflow)

    def show_settings(self, settings: ExploreSettings) -> None:
        shown = (settings.until, settings.start, settings.typed_start, settings.constant_outflow)
        if shown == self._shown:
            return
        self._shown = shown
        self.length.show_value(settings.until or self._baseline.until)
        self.start.show_key(settings.start)
        self._typed.setVisible(settings.start == "typed")
        for name, value in self.values.items():
            value.show_value(settings.typed_start.get(name, self._baseline.setup.start.get(name, 0.0)))
        self.constant_outflow.setChecked(settings.constant_outflow)

    def _type_start(self, name: str, value: float) -> None:
        self._edit(_("start state"), typed_start=self._context.project.explore.typed_start | {name: value})

    def _edit(self, label: str, **changes: Any) -> None:
        self._context.edit(self._context.project.with_explore(**changes), label)
