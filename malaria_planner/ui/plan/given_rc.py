"""Asks for an Rc where the area has no local cases to fit it to."""

from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QFrame

from malaria_planner.app.project import Project
from malaria_planner.app.project.plan_settings import MOST_GIVEN_RC, GivenRc
from malaria_planner.app.project.scenario_edits import with_plan
from malaria_planner.base import numbers
from malaria_planner.base.language import _
from malaria_planner.models.declaration import LARGEST
from malaria_planner.ui.context import Context
from malaria_planner.ui.widgets.basics import Label, column, row
from malaria_planner.ui.widgets.inputs import Choice, NumberField


class GivenRcBar(QFrame):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context = context
        self.setProperty("role", "panel")
        self.rc = NumberField(_("Rc"), 0, MOST_GIVEN_RC, optional=True)
        self.like = Choice(_("Or the Rc of this area"), width=14)
        self.imported = NumberField(_("Imported cases a year"), 0, LARGEST, optional=True)
        self.rc.entered.connect(lambda rc: self._edit(rc=rc, like=()))
        self.like.chosen.connect(lambda like: self._edit(rc=None, like=like))
        self.imported.entered.connect(lambda imported: self._edit(imported=imported))
        parts = [Label(_("No local cases? Plan against malaria's return."), "heading", wrap=False)]
        self.rc.setFixedWidth(56)
        self.imported.setFixedWidth(64)
        fields = [
            w for each in (self.rc, self.like, self.imported) for w in (Label(each.accessibleName(), wrap=False), each)
        ]
        self.setLayout(column(row(*parts, None, *fields), margin=8))
        self.hide()

    def show_project(self, project: Project, imported: float | None) -> None:
        """`imported` is the number in use, which shows while the field is blank."""
        given = self._given
        with_cases = dict.fromkeys(row.area for row in project.cases.rows if row.local and row.area != project.area)
        options = {(): _("no area"), given.like: ", ".join(given.like) or _("no area")}
        self.like.set_options(options | {(area,): area for area in with_cases})
        self.like.show_key(given.like)
        self.rc.show_value(given.rc)
        self.imported.show_value(given.imported)
        self.imported.setPlaceholderText("" if imported is None else numbers.significant(imported))

    @property
    def _given(self) -> GivenRc:
        project = self._context.project
        return project.plan.given_rc.get(project.area, GivenRc())

    def _edit(self, **changes: Any) -> None:
        project = self._context.project
        given = project.plan.given_rc | {project.area: replace(self._given, **changes)}
        kept = {area: own for area, own in given.items() if own != GivenRc()}
        self._context.edit(with_plan(project, given_rc=kept), _("the given Rc"))
