"""Lays out findings: sentences, tables and pictures, one under another."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from malaria_planner.io.document import AreaMap, Block, Chart, KeyFigures, Panels, Table, Text
from malaria_planner.ui.charts.chart_view import ChartView, PanelsView
from malaria_planner.ui.charts.map_view import MapView
from malaria_planner.ui.charts.picture_view import PictureView
from malaria_planner.ui.context import Context
from malaria_planner.ui.widgets.basics import Label, column
from malaria_planner.ui.widgets.key_figures import KeyFiguresView
from malaria_planner.ui.widgets.table import TableView


class TextView(Label):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)

    def show_block(self, text: Text) -> None:
        self.say(text.text, text.tone)


BlockView = TextView | KeyFiguresView | TableView | ChartView | PanelsView | MapView | PictureView
_VIEWS: dict[type, type[BlockView]] = {
    Text: TextView,
    KeyFigures: KeyFiguresView,
    Table: TableView,
    Chart: ChartView,
    Panels: PanelsView,
    AreaMap: MapView,
}


class BlocksView(QWidget):
    """Widgets are reused from one set of blocks to the next, so that it can follow a slider."""

    def __init__(self, context: Context, chart_height: int = 300, margin: int = 0) -> None:
        super().__init__()
        self._context, self._chart_height = context, chart_height
        self._layout = column(None, spacing=10, margin=margin)
        self.setLayout(self._layout)
        self.blocks: tuple[Block, ...] = ()
        self.views: list[BlockView] = []

    def show_blocks(self, blocks: Sequence[Block]) -> None:
        self.blocks, spare = tuple(blocks), self.views
        self.views = []
        for index, block in enumerate(self.blocks):
            kind = _VIEWS.get(type(block), PictureView)
            view = next((view for view in spare if type(view) is kind), None)
            if view is None:
                view = kind(self._context)
                if isinstance(view, ChartView):
                    view.plot.setFixedHeight(self._chart_height - 50)
                elif isinstance(view, MapView):
                    view.canvas.setFixedHeight(self._chart_height + 50)
            else:
                spare.remove(view)
            if self._layout.indexOf(view) != index:
                self._layout.removeWidget(view)
                self._layout.insertWidget(index, view)
            view.show_block(block)  # type: ignore[arg-type]  # the view was chosen by the block's type
            self.views.append(view)
        for view in spare:
            self._layout.removeWidget(view)
            view.hide()
            view.deleteLater()

    @property
    def sentences(self) -> list[str]:
        return [block.text for block in self.blocks if isinstance(block, Text)]
