"""The Data page."""

from malaria_planner.app.project import Project
from malaria_planner.ui.widgets.view import View


class DataPage(View):
    def follow(self, project: Project) -> None:
        pass
