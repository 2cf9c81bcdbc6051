"""The limits between the strata, which users can edit."""

from dataclasses import replace

from malaria_planner.app.project import Project
from malaria_planner.app.project.province_settings import MOST_BREAKS, USUAL_BREAKS
from malaria_planner.base.language import _
from malaria_planner.ui.context import Context
from malaria_planner.ui.widgets.basics import Label, column, quiet_button, row
from malaria_planner.ui.widgets.inputs import NumberField
from malaria_planner.ui.widgets.view import View

_LOWEST, _HIGHEST = 0.0001, 1000


class StrataLimits(View):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        names = (_("Limit {number}").format(number=number + 1) for number in range(MOST_BREAKS))
        self.fields = [NumberField(name, _LOWEST, _HIGHEST, optional=True) for name in names]
        for field in self.fields:
            field.setFixedWidth(64)
            field.entered.connect(self._typed)
        self.usual = quiet_button(_("Use the usual limits"), lambda: self._keep(USUAL_BREAKS), "usual-limits")
        source = _("One case per 1,000 is South Africa's line between control and elimination.")
        self.setLayout(
            column(
                Label(_("Limits between the strata, in cases per 1,000 people a year"), "heading"),
                row(*self.fields, self.usual, None),
                Label(source, "note"),
                spacing=4,
            )
        )

    def follow(self, project: Project) -> None:
        breaks = project.province.breaks
        for at, field in enumerate(self.fields):
            field.show_value(breaks[at] if at < len(breaks) else None)
        self.usual.setVisible(breaks != USUAL_BREAKS)

    def _typed(self) -> None:
        self._keep(tuple(sorted({field.value for field in self.fields if field.value})) or USUAL_BREAKS)

    def _keep(self, breaks: tuple[float, ...]) -> None:
        project = self.context.project
        self.context.edit(
            replace(project, province=replace(project.province, breaks=breaks)), _("limits of the strata")
        )
        self.follow(self.context.project)
