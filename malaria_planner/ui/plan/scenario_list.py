"""The list of scenarios, each ticked to be compared."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QIcon, QKeySequence, QPainter, QPixmap, QShortcut
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QMenu, QWidget

from malaria_planner.app.project.scenario_edits import (
    BUSINESS_AS_USUAL,
    ready_scenarios,
    with_added,
    with_changed,
    with_renamed,
    without_scenario,
)
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _, pgettext
from malaria_planner.io import palette
from malaria_planner.models.planning.scenario import Scenario
from malaria_planner.ui.charts.marks import line_pen
from malaria_planner.ui.plan.state import USUAL, PlanState
from malaria_planner.ui.widgets.basics import Label, column, no_mnemonic, quiet_button, row, tooltip

_MOST_ROWS_SHOWN = 8
_SWATCH = (26, 16)


class ScenarioList(QWidget):
    def __init__(self, state: PlanState) -> None:
        super().__init__()
        self._state = state
        self.list = QListWidget()
        self.list.setObjectName("scenarios")
        self.list.setAccessibleName(_("Scenarios"))
        self.list.setIconSize(QPixmap(*_SWATCH).size())
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.currentRowChanged.connect(lambda place: state.select(max(place, 0) - 1))
        self.list.itemChanged.connect(self._edited)
        QShortcut(QKeySequence.StandardKey.Delete, self.list, self.delete, context=Qt.ShortcutContext.WidgetShortcut)
        add, self.menu = quiet_button(pgettext("scenario", "New"), name="new-scenario"), QMenu(self)
        self.menu.aboutToShow.connect(self._offer)
        add.setMenu(self.menu)
        self._for_own = (
            quiet_button(pgettext("duplicate a scenario", "Copy"), self.copy, "copy-scenario"),
            quiet_button(_("Rename"), self._start_renaming, "rename-scenario"),
            quiet_button(_("Delete"), self.delete, "delete-scenario"),
        )
        self.problem = Label(role="error")
        heading = row(Label(_("Scenarios"), "heading", wrap=False), None, add, *self._for_own, spacing=0)
        self.setLayout(column(heading, self.list, self.problem, spacing=4))
        state.changed.connect(self._show)
        state.context.theme_changed.connect(self._restyle)

    def add(self, scenario: Scenario) -> None:
        self._state.context.edit(with_added(self._state.project, scenario), _("adding a scenario"))

    def copy(self) -> None:
        self.add(replace(self._state.selected, compared=True))

    def delete(self) -> None:
        state = self._state
        if state.index != USUAL:
            state.context.edit(without_scenario(state.project, state.index), _("deleting a scenario"))

    def _start_renaming(self) -> None:
        self.list.editItem(self.list.currentItem())

    def _offer(self) -> None:
        self.menu.clear()
        self.menu.addAction(_("Empty scenario"), partial(self.add, Scenario("")))
        self.menu.addSeparator()
        for ready in ready_scenarios(self._state.project):
            self.menu.addAction(no_mnemonic(ready.name), partial(self.add, replace(ready, compared=True)))

    def _edited(self, item: QListWidgetItem) -> None:
        state, index = self._state, self.list.row(item) - 1
        if index == USUAL:
            return
        if (compared := item.checkState() == Qt.CheckState.Checked) != state.scenarios[index].compared:
            ticked = with_changed(state.project, index, compared=compared)
            state.context.edit(ticked, _("choosing the scenarios to compare"))
            return
        problem = ""
        try:
            state.context.edit(with_renamed(state.project, index, item.text()), _("renaming a scenario"))
        except PlannerError as error:
            problem = str(error)
        self._show()
        self.problem.say(problem)

    def _show(self) -> None:
        state, shown = self._state, (BUSINESS_AS_USUAL, *self._state.scenarios)
        with QSignalBlocker(self.list):
            while self.list.count() > len(shown):
                self.list.takeItem(self.list.count() - 1)
            while self.list.count() < len(shown):
                self._append_item()
            for place, scenario in enumerate(shown):
                item = self.list.item(place)
                item.setText(scenario.name)
                item.setToolTip(tooltip(scenario.name))
                item.setCheckState(Qt.CheckState.Checked if scenario.compared else Qt.CheckState.Unchecked)
            self.list.setCurrentRow(state.index + 1)
        rows = min(len(shown), _MOST_ROWS_SHOWN)
        self.list.setFixedHeight(rows * self.list.sizeHintForRow(0) + 2 * self.list.frameWidth() + 2)
        self.problem.say("")
        for button in self._for_own:
            button.setEnabled(state.index != USUAL)

    def _append_item(self) -> None:
        place = self.list.count()
        item = QListWidgetItem(self._swatch(place), "")
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        item.setFlags(flags | Qt.ItemFlag.ItemIsEditable | Qt.ItemFlag.ItemIsUserCheckable if place else flags)
        self.list.addItem(item)

    def _restyle(self) -> None:
        with QSignalBlocker(self.list):
            for place in range(self.list.count()):
                self.list.item(place).setIcon(self._swatch(place))

    def _swatch(self, place: int) -> QIcon:
        (width, height), scale = _SWATCH, self.devicePixelRatioF()
        picture = QPixmap(round(width * scale), round(height * scale))
        picture.setDevicePixelRatio(scale)
        picture.fill(self.palette().base().color())
        with QPainter(picture) as painter:
            painter.setPen(line_pen(palette.alternative(place - 1) if place else palette.BASELINE))
            painter.drawLine(2, height // 2, width - 2, height // 2)
        icon = QIcon(picture)
        icon.addPixmap(picture, QIcon.Mode.Selected)
        return icon
