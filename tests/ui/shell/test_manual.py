import re

import pytest
from PySide6.QtCore import QUrl

from malaria_planner.ui.shell.manual import anchor_of, manual_folder
from malaria_planner.ui.shell.pages import PAGES

DOCS = manual_folder()


def test_f1_opens_the_manual_at_the_current_page(window):
    (f1,) = [action for action in window.findChildren(type(window.menus.undo)) if action.shortcut().toString() == "F1"]
    for page in PAGES:
        window.sidebar.setCurrentRow(PAGES.index(page))
        f1.trigger()
        title = (DOCS / page.manual).read_text(encoding="utf-8").splitlines()[0].removeprefix("# ")
        assert window.manual.text.toPlainText().startswith(title)


def test_links_lead_within_the_manual_and_nowhere_else(window):
    window.show_help("tutorial.md")
    window.manual.text.anchorClicked.emit(QUrl("glossary.md"))
    window.manual.text.anchorClicked.emit(QUrl("https://example.invalid/data.md"))
    assert window.manual.page == "glossary.md"


def test_searching_narrows_the_contents(window):
    window.show_help()
    contents = window.manual.contents
    window.manual.search.setText("previous.mplan")
    shown = [contents.item(row).text() for row in range(contents.count()) if not contents.item(row).isHidden()]
    assert shown == ["Projects and the window"]


def test_the_contents_list_every_page():
    listed = set(re.findall(r"\]\((.+?)\)", (DOCS / "index.md").read_text(encoding="utf-8")))
    assert listed == {page.name for page in DOCS.glob("*.md") if len(page.suffixes) == 1} - {"index.md"}


@pytest.mark.parametrize("page", [*sorted(DOCS.glob("*.md")), DOCS.parent / "README.md"], ids=lambda page: page.name)
def test_every_link_and_picture_leads_somewhere(page):
    broken = []
    for name, heading in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text(encoding="utf-8")):
        target = page.parent / name if name else page
        titles = re.findall(r"^#+ (.+)", target.read_text(encoding="utf-8"), re.M) if heading else []
        if not target.exists() or (heading and heading not in map(anchor_of, titles)):
            broken.append((name, heading))
    assert not broken
