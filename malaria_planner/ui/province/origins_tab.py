"""Where the chosen year's imported cases were caught. Its map of the flows stands in place of the page's map."""

from malaria_planner.app.project import Project
from malaria_planner.app.reports.import_origins import OriginsTopic, origins_topic
from malaria_planner.io.document import AreaMap
from malaria_planner.ui.context import Context
from malaria_planner.ui.widgets.basics import scrolling
from malaria_planner.ui.widgets.blocks import BlocksView
from malaria_planner.ui.widgets.results import Computed


def _inputs(project: Project) -> object:
    return project.province_inputs, project.province.year, project.boundaries


class OriginsTab(Computed[OriginsTopic]):
    def __init__(self, context: Context) -> None:
        blocks = BlocksView(context, 290, margin=6)
        super().__init__(context, "origins", scrolling(blocks), origins_topic, self._show, _inputs)
        self.blocks = blocks
        self.flows: AreaMap | None = None

    def _show(self, topic: OriginsTopic) -> None:
        self.flows = topic.flows
        self.blocks.show_blocks(topic.blocks)
