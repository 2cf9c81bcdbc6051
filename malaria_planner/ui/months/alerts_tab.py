"""The areas above their threshold, beside the map and the chosen area's year."""

from collections.abc import Sequence
from dataclasses import replace

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout

from malaria_planner.app.project import Project
from malaria_planner.app.reports.months import AlertFindings, alert_findings, channel_blocks
from malaria_planner.base.language import _
from malaria_planner.io.document import Block, Cell
from malaria_planner.ui.context import Context
from malaria_planner.ui.months.threshold_controls import ThresholdControls
from malaria_planner.ui.widgets.basics import PAGE_MARGIN, column, holding, row, scrolling
from malaria_planner.ui.widgets.blocks import BlocksView
from malaria_planner.ui.widgets.fold import Fold
from malaria_planner.ui.widgets.results import Computed
from malaria_planner.ui.widgets.table import TableView
from malaria_planner.ui.widgets.view import View

_ROOM_FOR_TWO, _ROOM_FOR_THREE = 900, 1150  # pixels
_ROWS_SHOWN = 10  # of both lists together, so that a long one pushes nothing out of sight


class AlertsTab(View):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.controls = ThresholdControls(context)
        self.controls.setContentsMargins(PAGE_MARGIN, 8, PAGE_MARGIN, 0)
        self.opening, self.lists, self.map = (BlocksView(context) for _each in range(3))
        self.year = BlocksView(context, chart_height=290)
        self.all_areas = TableView(context)
        self._fold = Fold(_("All areas"), self.all_areas)
        self._linked: list[TableView] = []
        self.channel: Computed[Sequence[Block]] = Computed(
            context, "channel", self.year, channel_blocks, self.year.show_blocks, _channel_inputs
        )
        self._pictures = row((self.map, 4), (self.channel, 5), spacing=16)
        self._sides = row((column(self.lists, self._fold, None), 5), (self._pictures, 5), spacing=20)
        content = scrolling(holding(column(self.opening, self._sides, None, spacing=10, margin=PAGE_MARGIN)))
        self.found = Computed(context, "alerts", content, alert_findings, self._present, _alert_inputs)
        self.setLayout(column(self.controls, (self.found, 1), spacing=0))

    def follow(self, project: Project) -> None:
        self.controls.show_settings()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._arrange()

    def _arrange(self) -> None:
        """The list, the map and the chart stand side by side where there is room, so that a click shows its effect."""
        is_wide = self.width() >= _ROOM_FOR_THREE
        self._pictures.setDirection(QBoxLayout.Direction.LeftToRight if is_wide else QBoxLayout.Direction.BottomToTop)
        self._sides.setStretch(1, 8 if is_wide and self.map.blocks else 5)
        way = QBoxLayout.Direction
        beside = way.LeftToRight if self.width() >= _ROOM_FOR_TWO else way.TopToBottom
        self._sides.setDirection(way.BottomToTop if self._fold.isHidden() else beside)

    def _present(self, found: AlertFindings) -> None:
        self.controls.show_counts(found.counts)
        self.opening.show_blocks(found.opening)
        self.lists.show_blocks(found.lists)
        self.map.show_blocks(found.map)
        self.map.setVisible(bool(found.map))
        self.all_areas.show_block(found.all_areas)
        self._fold.setVisible(len(found.all_areas.rows) > 1)
        tables = [self.all_areas, *(view for view in self.lists.views if isinstance(view, TableView))]
        for table in tables[1:]:
            table.grid.most_rows = _ROWS_SHOWN // len(tables[1:])
            table.grid.fit()
        for table in (table for table in tables if table not in self._linked):
            table.row_opened.connect(self._choose_area)
            table.grid.clicked.connect(table.grid.activated)
        self._linked = tables
        self._arrange()

    def _choose_area(self, cells: Sequence[Cell]) -> None:
        self.context.choose_area(str(cells[0]))


def _rule_inputs(project: Project) -> object:
    return project.period_inputs, replace(project.months, scope="area", rainfall={})


def _alert_inputs(project: Project) -> object:
    return _rule_inputs(project), project.boundaries


def _channel_inputs(project: Project) -> object:
    return _rule_inputs(project), project.area
