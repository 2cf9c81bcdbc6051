"""Checks of the Months page, on the made-up province."""

import zipfile

from malaria_planner.app.reports.bulletin import BULLETIN_ENDINGS
from malaria_planner.base.language import _
from malaria_planner.io.document import Chart
from malaria_planner.io.reports.pdf_pages import page_images
from malaria_planner.ui.self_test.driver import Check, Driver, expect, expect_in, require


def checks() -> list[Check]:
    return [Check(_("Find alerts, the season and the outlook, and write a bulletin"), _months)]


def _months(driver: Driver) -> None:
    driver.open_example("province")
    page = driver.open_page("months")
    # The example has two new alerts, one that continues, and one missing return.
    figures = page.alerts.opening.blocks[0].figures
    expect(_("the count of alerts"), [figure.value for figure in figures[:3]], ["2", "1", "1"])
    for index in range(1, page.tabs.count()):
        tab = page.tabs.open(index)
        driver.settle()
        has_chart = any(isinstance(block, Chart) for block in tab.findings.blocks.blocks)
        require(has_chart, _("a picture is missing from {tab}").format(tab=page.tabs.tabText(index)))
    page.tabs.open(0)
    for ending in BULLETIN_ENDINGS:
        page.save_bulletin(driver.folder / f"bulletin{ending}")
        driver.settle()
    pages = page_images((driver.folder / "bulletin.pdf").read_bytes(), 100)
    expect(_("the number of pages"), len(pages), 2)
    worst = page.alerts.lists.blocks[0].rows[0][0]
    with zipfile.ZipFile(driver.folder / "bulletin.docx") as archive:
        for text in (pages[0].text, archive.read("word/document.xml").decode()):
            expect_in(_("the bulletin"), " ".join(text.split()), worst)
