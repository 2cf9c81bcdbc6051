"""The season, and the rainfall to draw beside it."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from malaria_planner.app.project import Project
from malaria_planner.app.project.months_edits import with_months, with_rainfall
from malaria_planner.app.reports.months import season_findings
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.ui.climate_reading import read_climate_file
from malaria_planner.ui.context import Context
from malaria_planner.ui.months.scoped_tab import ScopedTab
from malaria_planner.ui.widgets.basics import quiet_button

if TYPE_CHECKING:
    from malaria_planner.io.climate import ClimateSeries


class SeasonTab(ScopedTab):
    def __init__(self, context: Context) -> None:
        super().__init__(context, "season", season_findings)
        self.remove = quiet_button(_("Remove rainfall"), self._remove_rainfall, name="remove rainfall")
        self.add_controls(quiet_button(_("Add rainfall…"), self._choose_rainfall, name="add rainfall"), self.remove)

    def follow(self, project: Project) -> None:
        super().follow(project)
        self.remove.setVisible(bool(project.months.rainfall))

    def add_rainfall(self, path: Path) -> None:
        read_climate_file(self.context, self, path, self._take_rainfall)

    def _choose_rainfall(self) -> None:
        if path := self.context.ask_open_path(_("Add monthly rainfall"), _("All files (*)")):
            self.add_rainfall(path)

    def _take_rainfall(self, places: tuple[ClimateSeries, ...]) -> None:
        try:
            self.context.edit(with_rainfall(self.context.project, places), _("adding of rainfall"))
        except PlannerError as error:
            self.context.notify(str(error), problem=True)

    def _remove_rainfall(self) -> None:
        self.context.edit(with_months(self.context.project, rainfall={}), _("removal of rainfall"))
