"""The papers' experiments: the chosen one's values on the left, and its results on the right."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise

from PySide6.QtWidgets import QFrame, QMenu, QWidget

from malaria_planner.app.findings.quantities import parameter_name
from malaria_planner.app.project import Project
from malaria_planner.app.project.analysis_settings import CurveSet
from malaria_planner.app.reports.exploring import gallery_topic
from malaria_planner.app.tasks.gallery.curve_edits import (
    curve_columns,
    most_curves,
    run_extent,
    settable_columns,
    value_of,
    with_column,
    with_copy_of_curve,
    with_value,
    without_curve,
)
from malaria_planner.app.tasks.gallery.experiment import Experiment
from malaria_planner.app.tasks.gallery.paper_list import PAPERS, curves_of, open_experiment, paper_of, with_curves
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _, pgettext
from malaria_planner.base.progress import Progress
from malaria_planner.io.document import Block
from malaria_planner.models.declaration import Parameter
from malaria_planner.ui.context import Context
from malaria_planner.ui.widgets.basics import Label, button, clear, column, holding, quiet_button, row, scrolling
from malaria_planner.ui.widgets.inputs import Choice
from malaria_planner.ui.widgets.results import LiveBlocks
from malaria_planner.ui.widgets.value_row import ValueRow
from malaria_planner.ui.widgets.view import View

_PANEL_WIDTH = 350


def _opened(project: Project) -> tuple[Experiment, CurveSet]:
    experiment = open_experiment(project.analysis, project.model)
    return experiment, curves_of(project.analysis, experiment)


def _blocks(project: Project, progress: Progress) -> Sequence[Block]:
    return gallery_topic(*_opened(project), progress)


def _value_row(label: str, parameter: Parameter) -> ValueRow:
    return ValueRow(label, parameter.shown_as, (parameter.low, parameter.high), hint=parameter.source)


class GalleryTab(View):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.paper = Choice(
            pgettext("scientific article", "Paper"), {paper.experiments[0].key: paper.title for paper in PAPERS}
        )
        self.experiment = Choice(_("Experiment"))
        self.more, self.others = quiet_button(_("Change another value…")), QMenu(self)
        self.more.setMenu(self.others)
        self.paper.chosen.connect(self._open)
        self.experiment.chosen.connect(self._open)
        self.others.triggered.connect(lambda action: self._add_column(action.data()))
        self.add = button(_("Add a curve"), self._add_curve, name="add curve")
        self.reset = button(_("Back to the paper's"), self._reset, name="reset comparison")
        self.length: ValueRow | None = None
        self.curves: list[dict[str, ValueRow]] = []
        self._shape: object = None
        self._values = column(spacing=6)
        self.problem = Label(role="error")
        self.problem.hide()
        choosers = (Label(_("Paper and experiment"), "heading"), self.paper, self.experiment)
        actions = (row(self.add, self.reset), row(self.more, None))
        form = scrolling(holding(column(*choosers, *actions, self._values, None, spacing=6, margin=12), "panel"))
        panel = holding(column((form, 1), self.problem, spacing=0), "panel")
        panel.setFixedWidth(_PANEL_WIDTH)
        self.results = LiveBlocks(context, "gallery", _blocks, _opened, chart_height=330)
        self.setLayout(row(panel, (self.results, 1), spacing=0))

    def follow(self, project: Project) -> None:
        experiment, comparison = _opened(project)
        paper, columns = paper_of(experiment), curve_columns(experiment, comparison)
        self.paper.show_key(paper.experiments[0].key)
        self.experiment.set_options({one.key: one.title for one in paper.experiments})
        self.experiment.show_key(experiment.key)
        self.add.setEnabled(0 < len(comparison.curves) < most_curves(experiment))
        self.reset.setEnabled(comparison != experiment.comparison)
        self.problem.say("")
        if (shape := (experiment.key, len(comparison.curves), columns)) != self._shape:
            self._shape = shape
            self._build(experiment, len(comparison.curves), columns)
        if self.length:
            self.length.show_value(comparison.until, comparison.until != experiment.comparison.until)
        for curve, rows in zip(comparison.curves, self.curves, strict=True):
            for name, value_row in rows.items():
                value_row.show_value(value_of(experiment, curve, name))

    def _build(self, experiment: Experiment, count: int, columns: Sequence[Parameter]) -> None:
        self.others.clear()
        for name, one in settable_columns(experiment).items():
            action = self.others.addAction(parameter_name(one))
            action.setData(name)
            action.setEnabled(one not in columns)
        clear(self._values)
        self.length = None
        if extent := run_extent(experiment):
            self.length = _value_row(extent.label, extent)
            self.length.changed.connect(lambda until: self._change(lambda _one, old: replace(old, until=until)))
            self._values.addWidget(self.length)
        self.curves = [{one.name: _value_row(parameter_name(one), one) for one in columns} for _curve in range(count)]
        order: list[QWidget] = [self.more, *([self.length.field] if self.length else [])]
        for index, rows in enumerate(self.curves):
            remove = quiet_button(_("Remove"), partial(self._remove_curve, index), f"remove curve {index + 1}")
            remove.setEnabled(count > 1)
            self._values.addWidget(self._card(index, rows, remove))
            order += [remove, *(value_row.field for value_row in rows.values())]
        for before, after in pairwise(order):
            self.setTabOrder(before, after)

    def _card(self, index: int, rows: dict[str, ValueRow], remove: QWidget) -> QFrame:
        for name, value_row in rows.items():
            value_row.changed.connect(partial(self._set_value, index, name))
        heading = row((Label(_("Curve {number}").format(number=index + 1), "heading"), 1), remove)
        return holding(column(heading, *rows.values(), spacing=3, margin=6), "card")

    def _open(self, key: str) -> None:
        project = self.context.project
        opened = replace(project, analysis=replace(project.analysis, experiment=key))
        self.context.edit(opened, _("choice of experiment"), merge="experiment")

    def _set_value(self, index: int, name: str, value: float) -> None:
        self._change(partial(with_value, row=index, name=name, value=value))

    def _add_column(self, name: str) -> None:
        self._change(partial(with_column, name=name))

    def _add_curve(self) -> None:
        self._change(partial(with_copy_of_curve, row=-1))
        if new := next(iter(self.curves[-1].values()), None):
            new.field.setFocus()
            new.field.selectAll()

    def _remove_curve(self, index: int) -> None:
        self._change(lambda _experiment, old: without_curve(old, index))

    def _reset(self) -> None:
        self._change(lambda experiment, _old: experiment.comparison)

    def _change(self, change: Callable[[Experiment, CurveSet], CurveSet]) -> None:
        """What the model cannot take is put back, with the reason."""
        project = self.context.project
        experiment, comparison = _opened(project)
        try:
            changed = change(experiment, comparison)
        except PlannerError as error:
            self.follow(project)
            self.problem.say(str(error))
            return
        analysis = with_curves(replace(project.analysis, experiment=experiment.key), experiment, changed)
        self.context.edit(replace(project, analysis=analysis), _("change to the comparison"))
