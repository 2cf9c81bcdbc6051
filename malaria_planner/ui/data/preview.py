"""Files before they are added: the original sheet beside the table as understood, and what cannot be told."""

from __future__ import annotations

import re
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QCheckBox, QFrame, QLineEdit, QSplitter, QTabWidget, QWidget

from malaria_planner.app.findings.import_summary import import_changes_table, import_summary, imported_programme_table
from malaria_planner.app.findings.reported_cases import measures_in
from malaria_planner.app.project import Project
from malaria_planner.app.project.data_edits import example_in
from malaria_planner.app.project.importing import ImportChoices, ImportDraft, OpenFiles, draft_import, imported
from malaria_planner.base.dates import month_name, weekday_name
from malaria_planner.base.language import _, pgettext
from malaria_planner.io.cases.figures.mismatches import totals_sentence
from malaria_planner.io.cases.grid.sheet import column_index
from malaria_planner.io.cases.names import tidy
from malaria_planner.io.cases.options import Role
from malaria_planner.io.cases.table import UNNAMED_AREA
from malaria_planner.ui.data.actions import IMPORT_LANE, DataActions
from malaria_planner.ui.data.case_grid import CaseGrid, Field
from malaria_planner.ui.data.problem_list import ProblemList, checks_title
from malaria_planner.ui.data.role_chooser import RoleChooser
from malaria_planner.ui.data.sheet_view import SheetView
from malaria_planner.ui.widgets.basics import PAGE_MARGIN, Label, button, clear, column, holding, row, scrolling
from malaria_planner.ui.widgets.inputs import Choice
from malaria_planner.ui.widgets.table import TableView

_WIDEST = 55  # letters of an answer
_QUESTIONS_SHOWN = 3  # at a time, besides those that have an answer


class ImportPreview(QWidget):
    def __init__(self, page: DataActions) -> None:
        super().__init__()
        self._page, self._context = page, page.context
        self._project = project = page.context.project
        self._files: OpenFiles = ()
        self._choices = ImportChoices(project.data.reading, replaces=example_in(project) is not None)
        self.found: ImportDraft | None = None
        self.summary, self.failure = Label(role="finding"), Label(role="error")
        self.totals = Label(role="note")
        self.answers: dict[str, Choice] = {}
        self._questions = column(spacing=4)
        self.import_button = button(pgettext("button", "Import"), self.accept, primary=True, name="import")
        self.grid = CaseGrid(_("The table as understood"))
        sides = QSplitter(childrenCollapsible=False, handleWidth=PAGE_MARGIN)
        sides.addWidget(self._original())
        sides.addWidget(self._understood())
        sides.setSizes([600, 600])
        sides.setMinimumHeight(250)
        top = row((self.summary, 1), button(_("Cancel"), page.cancel_import, name="cancel_import"), self.import_button)
        body = holding(column(self.failure, self._questions, self.totals, self._options(), (sides, 1)))
        self.setLayout(column(top, (scrolling(body), 1), margin=PAGE_MARGIN))
        self.failure.hide()
        self.totals.hide()
        self.grid.moved.connect(self._show_source)
        QShortcut(QKeySequence.StandardKey.Cancel, self, page.cancel_import)

    def _original(self) -> QFrame:
        self.sheet_choice, self.sheet_view = Choice(_("Sheet")), SheetView()
        self.only_sheet = QCheckBox(_("Only this sheet"))
        self.roles = RoleChooser(self.sheet_view)
        self.unused = Label(role="note")
        self.sheet_view.selectionModel().currentChanged.connect(self._show_unused)
        self.sheet_choice.chosen.connect(self._show_sheet)
        self.only_sheet.clicked.connect(self._choose_sheets)
        self.roles.chosen.connect(self._choose_role)
        heading = row(Label(_("Your file"), "heading", wrap=False), (self.sheet_choice, 1), self.only_sheet)
        return holding(column(heading, (self.sheet_view, 1), self.unused, self.roles))

    def _understood(self) -> QFrame:
        self.problems, self.changes = ProblemList(self.grid), TableView(self._context)
        self.source = Label(role="note")
        self.tabs = QTabWidget()
        self.tabs.addTab(self.grid, _("As understood"))
        self.tabs.addTab(self.problems, "")
        self.tabs.addTab(scrolling(holding(column(self.changes, None, margin=6))), _("What changes"))
        self.programme = TableView(self._context)
        self.tabs.addTab(scrolling(holding(column(self.programme, None, margin=6))), _("Programme"))
        self.source.setMinimumHeight(28)
        return holding(column((self.tabs, 1), self.source))

    def _options(self) -> QFrame:
        months = {month: month_name(month) for month in range(1, 13)}
        self.year_start = Choice(_("First month of the reporting year"), months, width=9)
        self.week_start = Choice(_("Week starts on"), {day: weekday_name(day) for day in range(7)}, width=9)
        self.mode = Choice(_("Existing data"), {False: _("Keep, and add to them"), True: _("Replace")}, width=16)
        self.area = QLineEdit(placeholderText=UNNAMED_AREA, maxLength=100)
        self.year_start.chosen.connect(lambda month: self._change_options(year_start=month))
        self.week_start.chosen.connect(lambda day: self._change_options(week_start=day))
        self.mode.chosen.connect(lambda replaces: self._change(replaces=replaces))
        self.area.editingFinished.connect(lambda: self._change(area=tidy(self.area.text())))
        self._lines: dict[QWidget, QFrame] = {}
        for text, control in (
            (_("Year starts in"), self.year_start),
            (_("Week starts on"), self.week_start),
            (_("Area"), self.area),
            (_("Data in the project"), self.mode),
        ):
            label = Label(text, wrap=False)
            label.setBuddy(control)
            self._lines[control] = holding(row(label, control))
        options = holding(row(*self._lines.values(), None, spacing=18))
        for line in self._lines.values():
            line.hide()
        return options

    def add_files(self, files: OpenFiles) -> None:
        """A file that is opened again, perhaps after it was fixed, takes the place of its earlier self."""
        names = {sheets[0].file for sheets in files}
        self._files = (*(sheets for sheets in self._files if sheets[0].file not in names), *files)
        self._read()

    def follow(self, project: Project) -> None:
        """Another project may be opened, or a step undone, while the preview is shown."""
        if project.cases is not self._project.cases:
            self._project, self.found = project, None
            self._choices = replace(self._choices, replaces=example_in(project) is not None)
            self._read()

    def accept(self) -> None:
        if self.found and self.found.is_ready and self.found.choices.options == self._choices.options:
            choices = replace(self._choices, area=tidy(self.area.text()))
            project = imported(self._context.project, replace(self.found, choices=choices))
            self._project = project
            self._context.edit(project, _("import"))
            self._page.cancel_import()

    def _change(self, **changes: Any) -> None:
        if (choices := replace(self._choices, **changes)) != self._choices:
            self._choices = choices
            self._read()

    def _change_options(self, **changes: Any) -> None:
        self._change(options=replace(self._choices.options, **changes))

    def _choose_role(self, key: str, role: Role) -> None:
        self._change_options(columns={**self._choices.options.columns, key: role})

    def _choose_sheets(self, only: bool) -> None:
        self._change_options(sheets=(self.sheet_choice.key.name,) if only else ())

    def _answer(self, key: str, answer: str) -> None:
        self._change_options(answers={**self._choices.options.answers, key: answer})

    def _read(self) -> None:
        if not self.found:
            self.summary.setText(_("Reading…"))
            self.import_button.setEnabled(False)
        self._page.veil.lower_over(_("Reading…"))
        task = partial(draft_import, self._context.project, self._files, self._choices)
        self._context.jobs.run(IMPORT_LANE, self, task, self._show, self._page.fail, self._page.veil.bar.report)

    def _show(self, found: ImportDraft) -> None:
        is_first, self.found = self.found is None, found
        self._page.veil.lift()
        self.summary.setText(import_summary(found))
        self.failure.say(re.sub(r" \(--[^)]*\)", "", found.failure))
        self.totals.say(totals_sentence([check for file in found.files for check in file.totals]))
        self.import_button.setEnabled(found.is_ready)
        self._show_questions(found)
        self._show_options(found)
        rows = [each for rows in found.incoming.by_area().values() for each in rows]
        fields: list[Field] = ["area", "year", *measures_in(rows)]
        self.grid.show_rows(rows, fields, found.problems)
        self.problems.show_problems(found.problems, with_area=True)
        self.tabs.setTabText(1, checks_title(found.problems))
        self.tabs.setTabVisible(1, not found.failure)
        self.changes.show_block(import_changes_table(found.changes or ()))
        self.tabs.setTabVisible(2, bool(found.changes))
        self.programme.show_block(imported_programme_table(found))
        self.tabs.setTabVisible(3, bool(found.programmes))
        if is_first and found.programmes and not rows:
            self.tabs.setCurrentIndex(3)
        self._list_sheets(found)
        if is_first and found.is_ready:
            self.grid.scroll_to_cases()
            self.import_button.setFocus()

    def _show_questions(self, found: ImportDraft) -> None:
        options = found.choices.options
        waiting = [question for question in found.questions if not question.answer_in(options)][:_QUESTIONS_SHOWN]
        clear(self._questions)
        self.answers = {}
        for question in found.questions:
            answer = question.answer_in(options)
            if answer or question in waiting:
                choice = Choice(
                    question.text, question.choices, width=min(max(map(len, question.choices.values())), _WIDEST)
                )
                choice.setPlaceholderText(_("Choose…"))
                choice.show_key(answer)
                choice.chosen.connect(partial(self._answer, question.key))
                self.answers[question.key] = choice
                self._questions.addLayout(row((Label(question.text, "note" if answer else "warning"), 1), choice))

    def _show_options(self, found: ImportDraft) -> None:
        self._lines[self.year_start].setVisible(found.has_parts_of_years or found.choices.options.year_start > 1)
        self._lines[self.area].setVisible(found.lacks_area)
        self._lines[self.mode].setVisible(bool(self._context.project.cases.rows))
        self.year_start.show_key(found.choices.options.year_start)
        self._lines[self.week_start].setVisible(found.week_start is not None)
        self.week_start.show_key(found.week_start or 0)
        self.mode.show_key(found.choices.replaces)

    def _list_sheets(self, found: ImportDraft) -> None:
        sheets = [sheet for file in found.files for sheet in file.sheets if any(sheet.rows)]
        read = [
            layout.block.sheet for file in found.files for layout in file.layouts if layout.counts or layout.line_list
        ]
        shown = self.sheet_choice.key if self.sheet_choice.key in sheets else (read or sheets)[0]
        self.sheet_choice.set_options({sheet: sheet.place for sheet in sheets})
        self.sheet_choice.show_key(shown)
        self._show_sheet()

    def _show_sheet(self) -> None:
        sheet = self.sheet_choice.key
        file = next(file for file in self.found.files if sheet in file.sheets) if self.found else None
        if file:
            self.sheet_view.show_sheet(sheet, [layout for layout in file.layouts if layout.block.sheet is sheet])
            self.only_sheet.setVisible(len(file.sheets) > 1)
            self.only_sheet.setChecked(sheet.name in self._choices.options.sheets)
            self.roles.follow(self._choices.options)
            self._show_unused()

    def _show_unused(self) -> None:
        self.unused.setText(self.sheet_view.about_current or _("Shaded cells were not used. Select one to see why."))

    def _show_source(self) -> None:
        self.source.setText(self.grid.about_current or _("Select a value to find it in your file."))
        index = self.grid.currentIndex()
        if not index.isValid() or not self.found:
            return
        field = self.grid.cases.fields[index.column()]
        source = None if field == "area" or field == "year" else self.grid.cases.rows[index.row()].sources.get(field)
        if source and (cell := re.match(r"([A-Z]+)(\d+)", source.cell)):
            sheets = (sheet for file in self.found.files for sheet in file.sheets)
            if sheet := next((each for each in sheets if (each.file, each.name) == (source.file, source.sheet)), None):
                self.sheet_choice.show_key(sheet)
                self._show_sheet()
                self.sheet_view.go_to(int(cell[2]) - 1, column_index(cell[1]))
