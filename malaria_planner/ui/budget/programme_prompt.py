"""Asks for today's spraying and nets, without which a budget has nothing to start from."""

from dataclasses import replace

from PySide6.QtWidgets import QGridLayout

from malaria_planner.app.project import Project
from malaria_planner.app.project.programme_settings import ALL_AREAS
from malaria_planner.base.language import _
from malaria_planner.models.interventions.programme import Programme
from malaria_planner.models.interventions.standard import NETS, SPRAYING
from malaria_planner.ui.context import Context
from malaria_planner.ui.widgets.basics import Label, button, column, empty_state, holding, quiet_button, row
from malaria_planner.ui.widgets.inputs import NumberField
from malaria_planner.ui.widgets.view import View


class ProgrammePrompt(View):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.fields: dict[str, NumberField] = {}
        grid = QGridLayout()
        for line, each in enumerate((SPRAYING, NETS)):
            self.fields[each.name] = field = NumberField(each.coverage_label, high=100, optional=True)
            for place, cell in enumerate((Label(each.coverage_label, wrap=False), field, Label("%", wrap=False))):
                grid.addWidget(cell, line, place)
        self.problem = Label(role="warning")
        self.problem.hide()
        by_area = quiet_button(_("Enter it area by area…"), lambda: context.go_to("plan", "programme"), "by-area")
        guess = quiet_button(_("Go on with a guess"), self._guess, "guess")
        form = column(
            row(None, grid, None),
            self.problem,
            row(None, button(_("Work out the budget"), self._use, primary=True, name="use-coverage"), None),
            row(None, by_area, guess, None),
            spacing=12,
        )
        advice = _(
            "The budget starts from what you do now, and from what that costs. "
            "These figures count for every area that has none of its own."
        )
        self.setLayout(column(empty_state(_("What does the programme do today?"), advice, holding(form))))

    def follow(self, project: Project) -> None:
        self.problem.hide()
        for name, field in self.fields.items():
            share = project.programme.general.coverage.get(name)
            field.show_value(None if share is None else 100 * share)

    def _use(self) -> None:
        coverage = {name: field.value / 100 for name, field in self.fields.items() if field.value is not None}
        if problem := next((field.problem for field in self.fields.values() if field.problem), ""):
            self.problem.say(problem)
        elif SPRAYING.name not in coverage:
            self.problem.say(_("Give the share of people in sprayed homes, even if it is 0."))
        else:
            project = self.context.project
            programme = project.programme.with_added({ALL_AREAS: Programme(coverage)})
            self.context.edit(replace(project, programme=programme), _("today's programme"))

    def _guess(self) -> None:
        self.context.edit(self.context.project.with_budget(on_a_guess=True), _("today's programme"))
