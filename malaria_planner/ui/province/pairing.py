"""The boundary file in use, and which shape is which area. Shapes are paired by hand here."""

from collections.abc import Callable
from dataclasses import replace

from malaria_planner.app.findings.map_file import match_sentence, pairs_table, shape_labels, unmatched_shapes_sentence
from malaria_planner.app.project import Project
from malaria_planner.app.tasks.atlas import Atlas, atlas_of
from malaria_planner.base.language import _
from malaria_planner.io.boundaries.matching import near_matches
from malaria_planner.io.boundaries.shapes import Boundaries
from malaria_planner.io.document import Cell
from malaria_planner.ui.context import Context
from malaria_planner.ui.widgets.basics import Label, button, column, holding, no_mnemonic, quiet_button, row
from malaria_planner.ui.widgets.inputs import Choice
from malaria_planner.ui.widgets.table import TableView
from malaria_planner.ui.widgets.view import View

_NO_SHAPE = -1


class Pairing(View):
    """It works on the area that is chosen on every page."""

    def __init__(self, context: Context, choose_file: Callable[[], None]) -> None:
        super().__init__(context)
        self._atlas: Atlas | None = None
        self._offered = _NO_SHAPE
        self.summary, self.spare = Label(), Label(role="note")
        self.remove = quiet_button(
            _("Remove the map"), lambda: self._keep(Boundaries(), _("removal of the map")), "remove-map"
        )
        self.table = TableView(context, fills=True)
        self.table.row_chosen.connect(self._choose_area)
        self._area = Label(wrap=False)
        self.shape = Choice(_("Its shape"), width=16)
        self.shape.chosen.connect(self._pair)
        self.accept = button("", lambda: self._pair(self._offered), primary=True, name="accept-shape")
        self._editor = holding(row(self._area, (self.shape, 1), self.accept))
        self._pairs = holding(column((self.table, 1), self._editor, self.spare))
        files = row(button(_("Open a boundary file…"), choose_file, name="open-map"), self.remove, None)
        layout = column(self.summary, files, (self._pairs, 100), None)
        layout.setContentsMargins(0, 8, 0, 0)
        self.setLayout(layout)

    def follow(self, project: Project) -> None:
        atlas = atlas_of(project.boundaries, project.cases)
        found = atlas.found
        self.remove.setVisible(bool(found))
        self._pairs.setVisible(bool(found))
        if not found:
            advice = _(
                "For a map, drop your boundary file on this window: GeoJSON, TopoJSON, a shapefile (loose or zipped), "
                "KML or KMZ. Your GIS office or DHIS2 can give you one. A file of the whole country will do."
            )
            self.summary.setText(advice)
            return
        if atlas is not self._atlas:
            self._atlas = atlas
            self.summary.setText(match_sentence(atlas))
            self.spare.say(unmatched_shapes_sentence(atlas))
            self.table.show_block(pairs_table(atlas, found))
        area, labels = project.area, shape_labels(found)
        self.table.mark(area)
        self._editor.setVisible(area in found.shapes or area in atlas.unmatched_areas)
        self._area.setText(_("Shape for {area}").format(area=area))
        near = [] if area in found.shapes else near_matches(found, area)
        free = set(found.unmatched)
        order = sorted(range(len(labels)), key=lambda index: (index not in free, labels[index].casefold()))
        self.shape.set_options({_NO_SHAPE: _("No shape")} | {index: labels[index] for index in (*near, *order)})
        self.shape.show_key(found.shapes.get(area, _NO_SHAPE))
        self._offered = near[0] if near else _NO_SHAPE
        self.accept.setVisible(bool(near))
        self.accept.setText(no_mnemonic(_("Use “{shape}”").format(shape=labels[near[0]])) if near else "")

    def _choose_area(self, cells: tuple[Cell, ...]) -> None:
        self.context.choose_area(str(cells[0]))

    def _pair(self, index: int | None) -> None:
        project = self.context.project
        if index is not None and self._atlas and self._atlas.found:
            shape = None if index == _NO_SHAPE else self._atlas.found.layer.shapes[index]
            self._keep(project.boundaries.paired(project.area, shape), _("pairing of a shape"))

    def _keep(self, boundaries: Boundaries, label: str) -> None:
        self.context.edit(replace(self.context.project, boundaries=boundaries), label)
