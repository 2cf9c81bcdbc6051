"""What the user chooses about the report."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit, QPlainTextEdit

from malaria_planner.app.project import Project
from malaria_planner.app.reports.compose import usual_title
from malaria_planner.app.reports.sections import Part, covers_all_areas, parts_of
from malaria_planner.base.catalogues import languages
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _, language_names
from malaria_planner.io.reports.logo import read_logo
from malaria_planner.ui.context import Context
from malaria_planner.ui.widgets.basics import PAGE_MARGIN, Label, clear, column, holding, no_mnemonic, quiet_button, row
from malaria_planner.ui.widgets.inputs import Choice
from malaria_planner.ui.widgets.view import View

_LINES = {"title": _("Title"), "author": _("Author"), "organisation": _("Organisation")}
_THUMBNAIL = (64, 26)


class ReportForm(View):
    """Every keystroke goes into the project, so that saving or exporting never misses one."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.scope = Choice(_("The report covers"), {"area": _("This area"), "all areas": _("The whole province")})
        self.scope.chosen.connect(lambda scope: self._change(scope=scope))
        self._fields = QFormLayout()
        self._fields.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self._fields.addRow(_("Covers"), self.scope)
        self.language = Choice(
            _("The language of the report and the bulletin"), {"": _("As the window"), **language_names()}
        )
        self.language.chosen.connect(lambda language: self._change(language=language))
        self._fields.addRow(_("Language"), self.language)
        self.lines = {name: QLineEdit() for name in _LINES}
        for name, line in self.lines.items():
            line.setObjectName(name)
            line.textEdited.connect(partial(self._type, name))
            self._fields.addRow(_LINES[name], line)

        self._thumbnail = Label(wrap=False)
        self._logo = b""
        choose = quiet_button(_("Choose…"), self._choose_logo, "choose logo")
        choose.setAccessibleName(_("Choose a logo"))
        self.remove_logo = quiet_button(_("Remove"), lambda: self._change(logo=b""), "remove logo")
        self._fields.addRow(_("Logo"), row(self._thumbnail, choose, self.remove_logo, None, spacing=2))

        self.notes = QPlainTextEdit(placeholderText=_("These follow the first page."), tabChangesFocus=True)
        self.notes.setAccessibleName(_("Your notes"))
        self.notes.setFixedHeight(72)
        self.notes.textChanged.connect(lambda: self._type("notes", self.notes.toPlainText()))

        self.sections: dict[str, QCheckBox] = {}
        self._parts: tuple[Part, ...] = ()
        self._boxes = column(spacing=1)
        self.annex = QCheckBox(_("Add the annex, for analysts"))
        self.annex.clicked.connect(lambda: self._change(annex=self.annex.isChecked()))
        self._annex_boxes = column(spacing=1)
        self._annex_boxes.setContentsMargins(20, 0, 0, 0)
        self._in_annex = holding(self._annex_boxes)
        self._no_data = Label(role="note")
        headings = Label(_("Your notes"), "heading"), Label(_("Sections"), "heading")
        self.setLayout(
            column(
                self._no_data,
                self._fields,
                headings[0],
                self.notes,
                headings[1],
                self._boxes,
                self.annex,
                self._in_annex,
                None,
                margin=PAGE_MARGIN,
            )
        )

    def follow(self, project: Project) -> None:
        settings = project.report
        advice = _("This report is on a preset. For your own area, open its cases on the Data page.")
        self._no_data.say("" if project.cases.rows else advice)
        self._fields.setRowVisible(self.scope, len(project.cases.areas) > 1)
        self.scope.show_key("all areas" if covers_all_areas(project) else "area")
        self.language.show_key(settings.language if settings.language in languages() else "")
        self.lines["title"].setPlaceholderText(usual_title(project))
        for name, line in self.lines.items():
            if line.text() != getattr(settings, name):
                line.setText(getattr(settings, name))
                line.setCursorPosition(0)
        if self.notes.toPlainText() != settings.notes:
            with QSignalBlocker(self.notes):
                self.notes.setPlainText(settings.notes)
        self._show_logo(settings.logo)
        if parts_of(project) != self._parts:
            self._list_sections(parts_of(project))
        self.annex.setChecked(settings.annex)
        self._in_annex.setVisible(settings.annex)
        for key, box in self.sections.items():
            box.setChecked(key not in settings.left_out)

    def load_logo(self, path: Path) -> None:
        def refused(error: PlannerError) -> None:
            self.context.notify(str(error), problem=True)

        self.context.jobs.run(
            "logo", self, lambda _progress: read_logo(path), lambda png: self._change(logo=png), refused
        )

    def _choose_logo(self) -> None:
        pictures = _("Pictures") + " (*.png *.jpg *.jpeg *.gif *.bmp *.tif *.tiff *.webp)"
        if path := self.context.ask_open_path(_("Choose a logo"), pictures):
            self.load_logo(path)

    def _show_logo(self, logo: bytes) -> None:
        self._thumbnail.setVisible(bool(logo))
        self.remove_logo.setVisible(bool(logo))
        if logo and logo != self._logo:
            picture, ratio = QPixmap(), self.devicePixelRatioF()
            picture.loadFromData(logo)
            width, height = (round(side * ratio) for side in _THUMBNAIL)
            picture = picture.scaled(
                width, height, Qt.AspectRatioMode.KeepAspectRatio, Qt.TransformationMode.SmoothTransformation
            )
            picture.setDevicePixelRatio(ratio)
            self._thumbnail.setPixmap(picture)
        self._logo = logo

    def _list_sections(self, parts: tuple[Part, ...]) -> None:
        clear(self._boxes)
        clear(self._annex_boxes)
        self._parts, self.sections = parts, {}
        for part in parts:
            box = self.sections[part.key] = QCheckBox(no_mnemonic(part.title))
            box.clicked.connect(partial(self._include, part.key, box))
            (self._annex_boxes if part.in_annex else self._boxes).addWidget(box)

    def _include(self, key: str, box: QCheckBox, *_checked: object) -> None:
        others = tuple(other for other in self.context.project.report.left_out if other != key)
        self._change(left_out=others if box.isChecked() else (*others, key))

    def _type(self, name: str, text: str) -> None:
        self._change(f"report {name}", **{name: text})

    def _change(self, merge: str = "", **changes: Any) -> None:
        project = self.context.project
        self.context.edit(replace(project, report=replace(project.report, **changes)), _("report settings"), merge)
