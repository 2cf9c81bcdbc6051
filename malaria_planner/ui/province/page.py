"""The Province page: where malaria is. It needs no fit."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QStackedLayout

from malaria_planner.app.findings.map_file import match_sentence
from malaria_planner.app.project import Project
from malaria_planner.app.project.data_edits import example_in, with_example
from malaria_planner.app.project.examples import EXAMPLES
from malaria_planner.app.reports.province_overview import mapped_province, province_inputs
from malaria_planner.app.tasks.atlas import atlas_of, places_of
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.progress import Progress
from malaria_planner.io.boundaries.kinds import ENDINGS
from malaria_planner.io.boundaries.shapes import Boundaries
from malaria_planner.ui.context import Context
from malaria_planner.ui.province.overview import MAP_FILE, ProvinceOverview
from malaria_planner.ui.widgets.basics import button, empty_state
from malaria_planner.ui.widgets.busy import Veil
from malaria_planner.ui.widgets.results import Computed
from malaria_planner.ui.widgets.view import View

_MAP_LANE = "map file"


def _read_map(path: Path, project: Project, progress: Progress) -> Boundaries:
    from malaria_planner.io.boundaries.reading import read_boundaries

    return read_boundaries(path, places_of(project.cases), project.boundaries.pairs, progress)


class ProvincePage(View):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.overview = ProvinceOverview(context, self.choose_map)
        self.results = Computed(
            context, "province", self.overview, mapped_province, self.overview.present, province_inputs
        )
        self._too_few = empty_state(
            _("This page compares the areas of a province"),
            _(
                "Open a file with the cases of two or more districts on the Data page. You will see the totals, "
                "where the cases are, and each district's stratum. Add a boundary file, and you will see a map."
            ),
            button(_("Go to Data"), lambda: context.go_to("data"), primary=True),
            button(_("Open the made-up province"), self._open_example, name="example"),
        )
        self._stack = QStackedLayout(self)
        for state in (self._too_few, self.results):
            self._stack.addWidget(state)
        self.veil = Veil(self)
        self.veil.bar.cancelled.connect(self._cancel_reading)

    def follow(self, project: Project) -> None:
        enough = len(project.cases.areas) > (0 if project.boundaries.layers else 1)
        self._stack.setCurrentWidget(self.results if enough else self._too_few)

    def choose_map(self) -> None:
        kinds = _("Boundary files ({endings})").format(endings=" ".join(f"*{ending}" for ending in ENDINGS))
        if path := self.context.ask_open_path(_("Open a boundary file"), ";;".join((kinds, _("All files (*)")))):
            self.load_map(path)

    def load_map(self, path: Path) -> None:
        """A file that is refused leaves the project as it was."""
        self.veil.lower_over(_("Reading the map"))
        read = partial(_read_map, path, self.context.project)
        self.context.jobs.run(_MAP_LANE, self, read, self._keep_map, self._refuse_map, self.veil.bar.report)

    def _keep_map(self, boundaries: Boundaries) -> None:
        self.veil.lift()
        project = self.context.project
        self.context.edit(replace(project, boundaries=boundaries), _("choice of map"))
        atlas = atlas_of(boundaries, project.cases)
        if atlas.unmatched_areas:
            self.overview.tabs.setCurrentIndex(MAP_FILE)
        if atlas.unmatched_areas and not atlas.outlines:  # most likely the wrong file
            self.context.notify(match_sentence(atlas), problem=True, actions={_("Undo"): self.context.session.undo})
        else:
            self.context.notify(match_sentence(atlas))

    def _refuse_map(self, error: PlannerError) -> None:
        self.veil.lift()
        self.context.notify(str(error), problem=True)

    def _cancel_reading(self) -> None:
        self.context.jobs.cancel(_MAP_LANE)
        self.veil.lift()

    def _open_example(self) -> None:
        project, example = self.context.project, next(each for each in EXAMPLES if each.key == "province")
        self.context.edit(with_example(project, example), _("opening of the example"))
        if project.cases.rows and not example_in(project):
            text = _("The example has taken the place of your data.")
            self.context.notify(text, actions={_("Undo"): self.context.session.undo})
