"""Chooses the areas in which a scenario or a lever acts, one by one or by stratum."""

from collections.abc import Callable, Collection
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QDialog, QListWidget, QListWidgetItem, QWidget

from malaria_planner.app.findings.province_terms import stratum_name
from malaria_planner.app.project import Project
from malaria_planner.app.reports.province_overview import province_at
from malaria_planner.app.reports.province_plans import areas_by_stratum
from malaria_planner.app.tasks.levels import own_areas
from malaria_planner.base.language import _
from malaria_planner.ui.widgets.basics import PAGE_MARGIN, Label, button, column, row

_TICKED, _UNTICKED = Qt.CheckState.Checked, Qt.CheckState.Unchecked


class WhereDialog(QDialog):
    """`chosen` and what `apply` gets are empty for all areas."""

    def __init__(
        self, parent: QWidget, project: Project, chosen: Collection[str], apply: Callable[[tuple[str, ...]], object]
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Where it applies"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._apply, names = apply, sorted(own_areas(project.cases), key=str.casefold)
        self.areas = QListWidget()
        self.areas.setAccessibleName(_("Areas"))
        self._items = {name: QListWidgetItem(name, self.areas) for name in names}
        self.groups: list[tuple[QCheckBox, list[str]]] = [(QCheckBox(_("All areas")), names)]
        for stratum, members in areas_by_stratum(project).items():
            text = _("{stratum} ({count})").format(
                stratum=stratum_name(province_at(project, 0), stratum), count=len(members)
            )
            self.groups.append((QCheckBox(text), members))
        for box, members in self.groups:
            box.clicked.connect(partial(self._tick_group, box, members))
        self.ok = button(_("OK"), self.accept, primary=True, name="ok")
        everything, *strata = (box for box, _members in self.groups)
        left = column(everything, Label(_("Local cases per 1,000"), "heading"), *strata, None)
        ends = row(None, self.ok, button(_("Cancel"), self.reject, name="cancel"))
        self.setLayout(column(row(left, (self.areas, 1), spacing=16), ends, margin=PAGE_MARGIN))
        self.resize(520, 420)
        self.tick(names, False)
        self.tick([name for name in chosen if name in self._items] or names, True)
        self.areas.itemChanged.connect(self._show_groups)

    @property
    def ticked(self) -> tuple[str, ...]:
        return tuple(name for name, item in self._items.items() if item.checkState() == _TICKED)

    def tick(self, names: Collection[str], ticked: bool) -> None:
        for name in names:
            self._items[name].setCheckState(_TICKED if ticked else _UNTICKED)
        self._show_groups()

    def accept(self) -> None:
        self._apply(() if len(self.ticked) == len(self._items) else self.ticked)
        super().accept()

    def _tick_group(self, box: QCheckBox, members: list[str]) -> None:
        self.tick(members, box.isChecked())

    def _show_groups(self) -> None:
        ticked = set(self.ticked)
        for box, members in self.groups:
            box.setChecked(ticked >= set(members))
        self.ok.setEnabled(bool(ticked))
