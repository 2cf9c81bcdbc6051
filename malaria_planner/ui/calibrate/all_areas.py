"""The tab that calibrates every area."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent

from malaria_planner.app.project import Project
from malaria_planner.app.reports.calibration import all_areas_blocks, all_areas_inputs
from malaria_planner.base.language import _
from malaria_planner.base.progress import Progress
from malaria_planner.io.document import Block, Cell, Text
from malaria_planner.ui.calibrate.requested import Requested
from malaria_planner.ui.context import Context
from malaria_planner.ui.widgets.basics import button, empty_state
from malaria_planner.ui.widgets.table import TableView


class AllAreasTab(Requested):
    """Opening it is the one click. It does not start again at each change, as many areas take a while."""

    area_opened = Signal(str)

    def __init__(self, context: Context) -> None:
        prompt = empty_state(
            _("Compare all areas"),
            _("See where imports drive malaria, where local transmission does, and where it is getting worse."),
            button(_("Calibrate all areas"), self.run, primary=True, name="calibrate-all"),
        )
        super().__init__(context, "all areas", _blocks, all_areas_inputs, _subject, prompt, chart_height=360)
        self.findings.presented.connect(self._listen_to_rows)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if not self.started:
            self.run()

    def _listen_to_rows(self) -> None:
        for view in self.findings.blocks.views:
            if isinstance(view, TableView):
                view.row_opened.connect(self._open_row, Qt.ConnectionType.UniqueConnection)

    def _open_row(self, cells: tuple[Cell, ...]) -> None:
        if cells[0] in self.context.project.cases.areas:
            self.area_opened.emit(cells[0])


def _subject(project: Project) -> object:
    return project.cases.areas, project.model_name


def _blocks(project: Project, progress: Progress) -> tuple[Block, ...]:
    return *all_areas_blocks(project, progress), Text(_("Double-click an area to see its own fit."), "note")
