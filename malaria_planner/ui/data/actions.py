"""What the parts of the Data page may ask of it."""

from typing import Protocol

from malaria_planner.app.project.examples import Example
from malaria_planner.base.errors import PlannerError
from malaria_planner.ui.context import Context
from malaria_planner.ui.widgets.busy import Veil

IMPORT_LANE = "import"


class DataActions(Protocol):
    context: Context
    veil: Veil

    def choose_files(self) -> None: ...
    def paste(self) -> None: ...
    def open_example(self, example: Example) -> None: ...
    def choose_template_path(self) -> None: ...
    def cancel_import(self) -> None: ...
    def fail(self, error: PlannerError) -> None: ...
