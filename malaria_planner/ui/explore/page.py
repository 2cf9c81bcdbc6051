"""The Explore page."""

from malaria_planner.app.project import Project
from malaria_planner.base.language import _
from malaria_planner.ui.analysis.tabs import analysis_tabs, tab_applies
from malaria_planner.ui.context import Context
from malaria_planner.ui.explore.controls import ExploreControls
from malaria_planner.ui.explore.live import LivePlots
from malaria_planner.ui.widgets.basics import row
from malaria_planner.ui.widgets.view import Tabs, View


class ExplorePage(View):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.controls = controls = ExploreControls(context)
        self.live = live = LivePlots(context, lambda: controls.dragging)
        controls.released.connect(live.redraw)
        self.tabs = Tabs({_("Live plots"): lambda: live, **analysis_tabs(context)})
        # The last tab, the gallery, has models and values of its own.
        self.tabs.currentChanged.connect(lambda index: controls.setVisible(index < self.tabs.count() - 1))
        self.setLayout(row(controls, (self.tabs, 1), spacing=0))
        self._model_name = ""

    def follow(self, project: Project) -> None:
        if project.model_name != self._model_name:
            self._model_name = project.model_name
            for index in range(1, self.tabs.count()):
                applies = tab_applies(self.tabs.tabText(index), project.model)
                if not applies and index == self.tabs.currentIndex():
                    self.tabs.setCurrentIndex(0)
                self.tabs.setTabVisible(index, applies)
