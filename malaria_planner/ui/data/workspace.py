"""The chosen area's data: the table to correct, its chart and indicators, and its checks."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QMenu, QPushButton, QSplitter, QTabWidget

from malaria_planner.app.findings.data_checks import calibration_needs
from malaria_planner.app.findings.reported_cases import indicators_table, measures_in, reported_cases_chart
from malaria_planner.app.findings.species_notes import species_tables
from malaria_planner.app.project import Project
from malaria_planner.app.project.data_edits import (
    check_editable,
    with_merged_areas,
    with_new_area,
    with_sum,
    with_table,
    without_area,
    without_data,
)
from malaria_planner.app.project.examples import EXAMPLES
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.io.cases import editing as table_editing
from malaria_planner.io.cases.cells.number_text import is_unknown
from malaria_planner.io.cases.checks import all_problems, similar_areas
from malaria_planner.io.cases.names import tidy
from malaria_planner.io.cases.table import MEASURES, CaseRow, CaseTable, Measure
from malaria_planner.ui.charts.chart_view import ChartView
from malaria_planner.ui.data.actions import DataActions
from malaria_planner.ui.data.area_dialog import AreaDialog
from malaria_planner.ui.data.case_grid import CaseGrid, Field, Typed
from malaria_planner.ui.data.problem_list import ProblemList, checks_title
from malaria_planner.ui.data.rules import Rules
from malaria_planner.ui.widgets.basics import PAGE_MARGIN, Label, button, column, holding, row, scrolling
from malaria_planner.ui.widgets.table import TableView
from malaria_planner.ui.widgets.view import View

_ALWAYS_SHOWN: tuple[Measure, ...] = ("local", "imported", "deaths", "population")


class Workspace(View):
    def __init__(self, page: DataActions) -> None:
        super().__init__(page.context)
        self.grid = CaseGrid(_("Case data"))
        self.grid.setObjectName("cases")
        self.grid.cases.editable = True
        self.grid.cases.typed.connect(self._type)
        self.grid.moved.connect(self._describe)
        self.source = Label(role="note")
        self.source.setMinimumHeight(38)
        self.source.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.rules = Rules(self.context)
        self.chart, self.indicators = ChartView(self.context), TableView(self.context)
        self.problems, self._checks = ProblemList(self.grid), Label(role="heading")
        tabs = QTabWidget()
        tabs.addTab(holding(column(self.chart, margin=6)), _("Chart"))
        tabs.addTab(scrolling(holding(column(self.indicators, None, margin=6))), _("Indicators"))
        self.species = TableView(self.context)
        self._species_tab = tabs.addTab(scrolling(holding(column(self.species, None, margin=6))), _("Species"))
        self.remarks = ProblemList(self.grid)
        self.remarks.setAccessibleName(_("How the files were read"))
        tabs.addTab(self.remarks, _("How the files were read"))
        self._tabs = tabs
        tabs.setMinimumHeight(280)
        self.problems.setMinimumHeight(50)
        sides = QSplitter(childrenCollapsible=False, handleWidth=PAGE_MARGIN)
        sides.addWidget(holding(column(self.rules, (self.grid, 1), self.source)))
        results = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        results.addWidget(tabs)
        results.addWidget(holding(column(self._checks, (self.problems, 1), spacing=2)))
        results.setSizes([400, 170])
        sides.addWidget(scrolling(results))
        sides.setSizes([660, 550])
        self.setLayout(column(self._toolbar(page), (sides, 1), spacing=10, margin=PAGE_MARGIN))
        self.context.theme_changed.connect(self._refresh)

    def _toolbar(self, page: DataActions) -> QHBoxLayout:
        years = _menu_button(_("Years"), {
            _("Add a year"): self.add_year,
            _("Remove the selected years"): self.remove_years,
            _("Mark the selected years as complete"): partial(self.mark_years, incomplete=False),
            _("Mark the selected years as incomplete"): partial(self.mark_years, incomplete=True),
        })  # fmt: skip
        areas = _menu_button(_("Areas"), {
            _("Rename, or merge spellings…"): self.ask_merge,
            _("Add areas up into a province…"): self.ask_sum,
            _("Add an empty area…"): self.ask_new_area,
            _("Remove this area"): lambda: self._edit(without_area, _("removal of the area")),
        })  # fmt: skip
        more = _menu_button(_("More"), {
            _("Save a blank template…"): page.choose_template_path,
            **{_("Open the example: {name}").format(name=e.name): partial(page.open_example, e) for e in EXAMPLES},
            _("Remove all data"): lambda: self._edit(without_data, _("removal of the data")),
        })  # fmt: skip
        self.all_columns = more.menu().addAction(_("Show all columns and years"))
        self.all_columns.setCheckable(True)
        self.all_columns.toggled.connect(self._refresh)
        more.menu().insertAction(more.menu().actions()[0], self.all_columns)
        self._next = button("", lambda: self.context.go_to(self._next_page), primary=True, name="next")
        return row(
            button(_("Add files…"), page.choose_files, name="add_files"),
            button(_("Paste"), page.paste, name="paste_more"),
            years,
            areas,
            more,
            None,
            self._next,
        )

    @property
    def _next_page(self) -> str:
        return "province" if len(self.context.project.cases.areas) > 1 else "calibrate"

    def follow(self, project: Project) -> None:
        rows = project.cases.rows_of(project.area)
        self._next.setText(_("Next: Province") if self._next_page == "province" else _("Next: Calibrate"))
        if not rows:
            return
        if not self.all_columns.isChecked():
            rows = _from_first_cases(rows)
        shown = MEASURES if self.all_columns.isChecked() else {*_ALWAYS_SHOWN, *measures_in(rows)}
        fields: list[Field] = ["year", *(measure for measure in MEASURES if measure in shown)]
        problems = [
            *calibration_needs(project.cases, project.area, project.data),
            *all_problems(project.cases, project.area),
        ]
        is_new = not self.grid.cases.rows or self.grid.cases.rows[0].area != project.area
        self.grid.show_rows(rows, fields, problems)
        if is_new:
            self.grid.scroll_to_cases()
        faults, remarks = ([each for each in problems if each.remark is wanted] for wanted in (False, True))
        self.problems.show_problems(faults, with_area=False)
        self.remarks.show_problems(remarks, with_area=False)
        self._tabs.setTabVisible(self._tabs.indexOf(self.remarks), bool(remarks))
        self._checks.setText(checks_title(faults))
        self.rules.follow(project)
        self.chart.show_block(reported_cases_chart(project.cases, project.area, project.data))
        self.indicators.show_block(indicators_table(project.cases, project.area, project.data))
        by_species = species_tables(project.cases, project.area)
        self._tabs.setTabVisible(self._species_tab, bool(by_species))
        for table in by_species:
            self.species.show_block(table)

    def add_year(self) -> None:
        self._edit_table(lambda table, area: table_editing.add_year(table, area, _last_year()), _("new year"))
        self.grid.setCurrentIndex(self.grid.cases.index(len(self.grid.cases.rows) - 1, 1))
        self.grid.setFocus()

    def remove_years(self) -> None:
        def remove() -> None:
            self._edit_table(lambda table, area: table_editing.remove_rows(table, area, years), _("removal of years"))

        if years := self._selected_years():
            project = self.context.project
            self._confirm_if(table_editing.has_periods(project.cases, project.area, years), remove)

    def mark_years(self, incomplete: bool) -> None:
        years = self._selected_years()
        self._edit_table(
            lambda table, area: table_editing.set_incomplete(table, area, years, incomplete), _("marking of years")
        )

    def ask_merge(self) -> AreaDialog:
        project = self.context.project
        advice = _("Tick every spelling of one area, and give the name to keep. Later files are merged the same way.")
        dialog = self._ask(_("Merge"), advice, with_merged_areas, project.cases.areas, project.area)
        dialog.tick(
            {project.area}.union(*(pair for pair in similar_areas(project.cases.areas) if project.area in pair))
        )
        return dialog

    def ask_sum(self) -> AreaDialog:
        advice = _(
            "Tick the areas to add up. The sum follows later changes to them. Cases that one of them imported "
            "from another stay imported in the sum."
        )
        return self._ask(_("Add up"), advice, with_sum, self.context.project.cases.areas, _("Province"))

    def ask_new_area(self) -> AreaDialog:
        advice = _("Name the new area, then type its figures into the table.")
        return self._ask(
            _("Add area"), advice, lambda project, _areas, name: with_new_area(project, name, _last_year())
        )

    def _ask(
        self,
        title: str,
        advice: str,
        change: Callable[[Project, list[str], str], Project],
        areas: tuple[str, ...] = (),
        name: str = "",
    ) -> AreaDialog:
        def apply(ticked: list[str], typed: str) -> None:
            self.context.edit(change(self.context.project, ticked, typed), _("change of areas"))

        dialog = AreaDialog(self, title, advice, apply, areas, name)
        dialog.open()
        return dialog

    def _selected_years(self) -> set[int]:
        years = {row.year for row in self.grid.selected_rows()}
        if not years:
            self.source.say(_("Select one or more years in the table first."), "error")
        return years

    def _type(self, cells: list[Typed]) -> None:
        def change(table: CaseTable, area: str) -> CaseTable:
            for each, field, text in cells:
                if field == "year":
                    table = table_editing.set_period(table, area, each.year, text)
                elif field != "area":
                    table = table_editing.set_value(table, area, each.year, field, table_editing.typed_count(text))
            return table

        clears_sum = any(
            each.sources[field].summed
            for each, field, text in cells
            if field != "area" and field != "year" and field in each.sources and is_unknown(tidy(text))
        )
        self._confirm_if(clears_sum, lambda: self._edit_table(change, _("change to the table")))

    def _confirm_if(self, loses_periods: bool, edit: Callable[[], None]) -> None:
        if loses_periods:
            text = _("These figures are sums of weeks or months. Removing them removes those weeks or months too.")
            self.context.notify(text, problem=True, actions={_("Remove them too"): edit})
        else:
            edit()

    def _edit_table(self, change: Callable[[CaseTable, str], CaseTable], label: str) -> None:
        def edited(project: Project) -> Project:
            check_editable(project)
            return with_table(project, change(project.cases, project.area))

        self._edit(edited, label)

    def _edit(self, change: Callable[[Project], Project], label: str) -> None:
        try:
            self.context.edit(change(self.context.project), label)
        except PlannerError as error:
            self.context.notify(str(error), problem=True)

    def _describe(self) -> None:
        hint = _(
            "Select a value to see where it came from, and type to correct it. "
            "A dash is unknown; italics are worked out from other columns."
        )
        self.source.say(self.grid.about_current or hint, "note")

    def _refresh(self) -> None:
        self.follow(self.context.project)


def _from_first_cases(rows: tuple[CaseRow, ...]) -> tuple[CaseRow, ...]:
    """Without the early years that give a population and nothing else."""
    first = next((at for at, row in enumerate(rows) if not row.with_value("population", None).is_blank), 0)
    return tuple(row for at, row in enumerate(rows) if at >= first or row.is_blank)


def _last_year() -> int:
    return dt.date.today().year - 1


def _menu_button(text: str, actions: dict[str, Callable[[], object]]) -> QPushButton:
    made = QPushButton(f"{text}  ")
    menu = QMenu(made)
    for wording, action in actions.items():
        menu.addAction(wording).triggered.connect(lambda _checked=False, action=action: action())
    made.setMenu(menu)
    return made
