"""The left side of the Explore page: the baseline to start from, and everything that can be changed."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, Signal

from malaria_planner.app.project import Project
from malaria_planner.app.project.explore_settings import ExploreSettings
from malaria_planner.app.project.scenario_edits import with_parameter_scenario
from malaria_planner.app.reports.exploring import baseline_of
from malaria_planner.app.tasks.baseline import Baseline
from malaria_planner.base.language import _
from malaria_planner.models import catalogue
from malaria_planner.ui.context import Context
from malaria_planner.ui.explore.climate import ClimatePanel
from malaria_planner.ui.explore.parameters import ParameterForm
from malaria_planner.ui.explore.run_options import RunForm
from malaria_planner.ui.widgets.basics import Label, button, clear, column, holding, row, scrolling
from malaria_planner.ui.widgets.fold import Fold
from malaria_planner.ui.widgets.inputs import Choice
from malaria_planner.ui.widgets.view import View

_WIDTH = 330


class ExploreControls(View):
    released = Signal()

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._asked: object = None
        self.baseline: Baseline | None = None
        self.form: ParameterForm | None = None
        self.options: RunForm | None = None
        self.start_from = Choice(_("Baseline"))
        self.start_from.chosen.connect(self._start_from)
        self._about = Label(role="note")
        self.climate = ClimatePanel(context)
        self._form_place, self._options_place = column(), column()
        self.run_fold = Fold(_("Length and start of the run"), holding(self._options_place))
        self._changeable = holding(column(self._form_place, self.run_fold))
        self.reset = button(_("Reset"), self._reset, name="reset")
        self.keep = button(_("Keep as scenario"), self._keep, name="keep")
        choice = row(Label(_("Baseline"), wrap=False), (self.start_from, 1))
        top = holding(column(choice, self._about, self.climate, self._changeable, None, margin=12), "panel")
        area = scrolling(top)
        area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setLayout(column((area, 1), holding(row(self.reset, (self.keep, 1), margin=10), "panel"), spacing=0))
        self.setFixedWidth(_WIDTH)

    @property
    def dragging(self) -> bool:
        return self.form is not None and self.form.dragging

    def follow(self, project: Project) -> None:
        if project.baseline_inputs != self._asked:
            self._asked, self.baseline = project.baseline_inputs, None
            self._show_choice(project)
            # The form's values mean nothing until its baseline is known. The plots show any error.
            self._changeable.setEnabled(False)
            task = partial(baseline_of, project)
            self.context.jobs.run("explore baseline", self, task, self._arrived, lambda _error: self._changeable.hide())
        self._show_values(project)

    def _show_choice(self, project: Project) -> None:
        model = project.model
        own = {"": _("Fitted to {area}").format(area=project.area)} if project.cases.rows and model.fitting else {}
        self.start_from.set_options(own | {preset.name: preset.label for preset in model.presets})
        self.start_from.show_key(project.preset_in_use)
        if project.preset_in_use:
            self._about.setText(catalogue.find_preset(project.preset_in_use)[1].description)
        else:
            self._about.setText(_("Transmission and imports carry on as calibrated."))
        self.climate.setVisible(bool(model.monthly))

    def _show_values(self, project: Project) -> None:
        self.climate.show_settings(project.climate)
        self.reset.setEnabled(project.explore != ExploreSettings())
        self.keep.setEnabled(bool(self.baseline and project.explore.changes and project.model.time.a_year))
        if self.baseline and self.form and self.options:
            self.form.show_changes(project.explore.changes)
            self.options.show_settings(project.explore)

    def _arrived(self, found: Baseline) -> None:
        if self._asked != self.context.project.baseline_inputs:  # the project moved on while this page was hidden
            self._asked = None
            return
        self.baseline = found
        if self.form is None or self.form.model is not found.setup.model:
            clear(self._form_place)
            self.form = ParameterForm(self.context, found.setup.model)
            self.form.released.connect(self.released)
            self._form_place.addWidget(self.form)
        self.form.set_baseline(found)
        clear(self._options_place)
        self.options = RunForm(self.context, found)
        self._options_place.addWidget(self.options)
        self._changeable.setEnabled(True)
        self._changeable.show()
        self._show_values(self.context.project)

    def _start_from(self, preset: str) -> None:
        self.context.edit(replace(self.context.project, preset=preset, overrides={}), _("choice of baseline"))

    def _reset(self) -> None:
        self.context.edit(self.context.project.with_explore(**vars(ExploreSettings())), _("reset"))

    def _keep(self) -> None:
        if self.baseline is None:
            return
        project, values = self.context.project, self.baseline.setup.parameters
        kept = with_parameter_scenario(project, _("From Explore"), values, project.explore.changes)
        self.context.edit(kept, _("new scenario"))
        to_plan = {_("Open Plan"): partial(self.context.go_to, "plan")}
        self.context.notify(_("These changes are now a scenario on the Plan page."), actions=to_plan)
