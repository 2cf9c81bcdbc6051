"""What the Data page shows before there are data: the ways to get some."""

from __future__ import annotations

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFrame, QGridLayout, QWidget

from malaria_planner.app.project.examples import EXAMPLES
from malaria_planner.app.runtime.preferences import load_preferences
from malaria_planner.base.language import _
from malaria_planner.ui.data.actions import DataActions
from malaria_planner.ui.widgets.basics import (
    Label,
    button,
    column,
    holding,
    no_mnemonic,
    quiet_button,
    row,
    scrolling,
    tooltip,
)

_RECENT_SHOWN = 4


class Welcome(QWidget):
    def __init__(self, page: DataActions) -> None:
        super().__init__()
        self._page = page
        about = _("See where your malaria is, how much is imported, and where the money should go.")
        content = holding(
            column(
                Label(_("Start with your case data"), "title"),
                Label(about),
                self._own_data(),
                Label(_("Or try an example"), "heading"),
                self._examples(),
                *self._recent_projects(),
                None,
                spacing=12,
            )
        )
        content.setMaximumWidth(860)
        self.setLayout(column(scrolling(holding(row(None, (content, 100), None, margin=24)))))

    def _own_data(self) -> QFrame:
        page = self._page
        how = _(
            "Open your files as they are, or drop them on this window: Excel or CSV returns, DHIS2 exports or line "
            "lists, in English, Portuguese, French or Spanish. You see what was understood before anything is added."
        )
        needs = _("Any case counts will do to start. Plans need local cases, imported cases and the population.")
        buttons = row(
            button(_("Open data files…"), page.choose_files, primary=True, name="open_files"),
            button(_("Paste from Excel"), page.paste, name="paste"),
            button(_("Save a blank template…"), page.choose_template_path, name="template"),
            None,
        )
        return holding(column(Label(how), buttons, Label(needs, "note"), spacing=12, margin=18), "card")

    def _examples(self) -> QGridLayout:
        grid = QGridLayout()
        grid.setSpacing(12)
        for at, example in enumerate(EXAMPLES):
            opener = button(example.name, partial(self._page.open_example, example), name=f"example_{example.key}")
            opener.setAccessibleDescription(example.description)
            card = column(row(opener, None), Label(example.description, "note"), None, spacing=6, margin=12)
            grid.addWidget(holding(card, "card"), *divmod(at, 2))
            grid.setColumnStretch(at % 2, 1)
        return grid

    def _recent_projects(self) -> list[QWidget]:
        links = []
        for path in map(Path, load_preferences().recent[:_RECENT_SHOWN]):
            links.append(quiet_button(no_mnemonic(path.stem[:30]), partial(self._open_project, path)))
            links[-1].setToolTip(tooltip(str(path)))
        return [Label(_("Recent projects"), "heading"), holding(row(*links, None))] if links else []

    def _open_project(self, path: Path) -> None:
        self._page.context.files_wanted.emit([path])
