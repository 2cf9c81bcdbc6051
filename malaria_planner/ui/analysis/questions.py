"""The tabs in which the user asks something: the arrivals that explain cases, and a sweep."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QLayout

from malaria_planner.app.findings.live_run import baseline_time_display
from malaria_planner.app.findings.quantities import parameter_name
from malaria_planner.app.project import Project
from malaria_planner.app.project.analysis_edits import imports_question, sweep_choice, with_imports_question, with_sweep
from malaria_planner.app.project.analysis_settings import ImportsQuestion, SweepChoice
from malaria_planner.app.reports.exploring import arrivals_topic, explore_inputs, sweep_topic, trial_of
from malaria_planner.app.tasks.exploration import Trial
from malaria_planner.app.tasks.parameter_sweep import completed_sweep
from malaria_planner.base.language import _, pgettext
from malaria_planner.base.progress import Progress
from malaria_planner.io.document import Block, Text
from malaria_planner.models.declaration import LARGEST
from malaria_planner.models.units import Display
from malaria_planner.ui.context import Context
from malaria_planner.ui.widgets.basics import PAGE_MARGIN, Label, clear, column, holding, quiet_button, row
from malaria_planner.ui.widgets.inputs import Choice
from malaria_planner.ui.widgets.results import LiveBlocks
from malaria_planner.ui.widgets.value_row import ValueRow
from malaria_planner.ui.widgets.view import View

_QUESTION_WIDTH = 310


class _AskingTab(View):
    """A form above its answer. The form's usual values come from the run, which is set up in a worker."""

    def __init__(
        self,
        context: Context,
        lane: str,
        answer: Callable[[Project, Progress], Sequence[Block]],
        asked: Callable[[Project], object],
    ) -> None:
        super().__init__(context)
        self._form_lane = f"{lane} form"
        self._form = column()
        self._form.setContentsMargins(PAGE_MARGIN, 8, PAGE_MARGIN, 0)
        self._frame = holding(self._form)
        self.answer = LiveBlocks(context, lane, answer, lambda project: (explore_inputs(project), asked(project)))
        self.setLayout(column(self._frame, (self.answer, 1), spacing=0))
        self._frame.hide()

    def follow(self, project: Project) -> None:
        # Where there is no run, the answer says why.
        self.context.jobs.run(
            self._form_lane, self, partial(trial_of, project), self._ready, lambda _error: self._frame.hide()
        )

    def _ready(self, run: Trial) -> None:
        if run.setup.model is self.context.project.model:
            self._fill(self.context.project, run)
            self._frame.show()

    def _fill(self, project: Project, run: Trial) -> None:
        raise NotImplementedError


def _replace_row(place: QLayout, made: ValueRow) -> ValueRow:
    """A row has one unit for life, so another unit needs a new row."""
    clear(place)
    place.addWidget(made)
    made.label.setWordWrap(False)
    return made


def _arrivals_or_advice(project: Project, progress: Progress) -> Sequence[Block]:
    advice = _(
        "Could imports alone explain a rise in local cases? Type the local cases a year that you want to explain, "
        "and press Enter. You get the number of infected arrivals that would cause them, with all else unchanged."
    )
    return arrivals_topic(project, progress) or (Text(advice),)


class ArrivalsTab(_AskingTab):
    def __init__(self, context: Context) -> None:
        super().__init__(context, "arrivals", _arrivals_or_advice, imports_question)
        self.local = ValueRow(_("Local cases to explain"), Display(_("a year")), (0, LARGEST))
        self.local.setFixedWidth(_QUESTION_WIDTH)
        self.local.changed.connect(lambda local: self._ask(local=local))
        self.length: ValueRow | None = None
        self._length_place, self._unit = row(), object()
        self.clear = quiet_button(
            pgettext("empty a field", "Clear"), partial(self._ask, local=None, until=None), "clear question"
        )
        self._form.addLayout(row(self.local, self.clear, None))
        self._form.addLayout(row(self._length_place, None))

    def _fill(self, project: Project, run: Trial) -> None:
        asked, unit = imports_question(project), (baseline_time_display(run.baseline), run.setup.model.time)
        if self.length is None or unit != self._unit:
            self._unit = unit
            self.length = _replace_row(
                self._length_place, ValueRow(_("On average over"), unit[0], (1e-3, unit[1].longest_run))
            )
            self.length.setFixedWidth(_QUESTION_WIDTH)
            self.length.changed.connect(lambda until: self._ask(until=until))
            self.setTabOrder(self.local.field, self.length.field)
        self.local.show_value(math.nan if asked.local is None else asked.local)
        self.length.show_value(asked.until or run.until)
        self.clear.setEnabled(asked != ImportsQuestion())

    def _ask(self, **changes: float | None) -> None:
        project = self.context.project
        asked = replace(imports_question(project), **changes)
        self.context.edit(with_imports_question(project, asked), _("question about arrivals"))


class SweepTab(_AskingTab):
    def __init__(self, context: Context) -> None:
        super().__init__(context, "sweep", sweep_topic, sweep_choice)
        self.parameter = Choice(_("Parameter to sweep"), width=22)
        self.parameter.chosen.connect(lambda name: self._choose(SweepChoice(name)))
        self.ends: list[ValueRow] = []
        self._places, self._swept, self._shown = (row(), row()), object(), SweepChoice()
        self.usual = quiet_button(_("Usual range"), lambda: self._choose(SweepChoice(self._shown.parameter)), "usual")
        self._form.addLayout(row(Label(_("Parameter"), wrap=False), (self.parameter, 1)))
        self._form.addLayout(row(*self._places, self.usual, None))

    def _fill(self, project: Project, run: Trial) -> None:
        model, choice = run.setup.model, sweep_choice(project)
        if choice.parameter not in model.parameter:
            choice = SweepChoice()
        parameter, first, last = completed_sweep(run.setup, choice)
        self._shown = SweepChoice(parameter.name, first, last)
        self.parameter.set_options({name: parameter_name(one) for name, one in model.parameter.items()})
        self.parameter.show_key(parameter.name)
        if parameter != self._swept:
            self._swept, limits = parameter, (parameter.low, parameter.high)
            self.ends = [
                _replace_row(place, ValueRow(label, parameter.shown_as, limits))
                for place, label in zip(
                    self._places, (pgettext("range of values", "From"), pgettext("range of values", "To")), strict=True
                )
            ]
            self.ends[0].changed.connect(lambda value: self._choose(replace(self._shown, first=value)))
            self.ends[1].changed.connect(lambda value: self._choose(replace(self._shown, last=value)))
            self.setTabOrder(self.parameter, self.ends[0].field)
            self.setTabOrder(self.ends[0].field, self.ends[1].field)
        for end, value in zip(self.ends, (first, last), strict=True):
            end.show_value(value)
        self.usual.setEnabled(choice.first is not None)

    def _choose(self, choice: SweepChoice) -> None:
        self._shown = choice
        self.context.edit(with_sweep(self.context.project, choice), _("sweep"))
