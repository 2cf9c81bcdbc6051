"""Checks that what the window writes can be read back, and says the right thing."""

import zipfile
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtGui import QFontMetrics, QImage

from malaria_planner.app.findings.live_run import series_table
from malaria_planner.base.language import _
from malaria_planner.base.numbers import decimal
from malaria_planner.io.reports.pdf_pages import page_images
from malaria_planner.ui.charts.export import save_picture
from malaria_planner.ui.self_test.driver import Check, Driver, expect, expect_in, require
from malaria_planner.ui.self_test.imports import AREA, SAMPLES, expect_the_sample, import_file
from malaria_planner.ui.shell.manual import manual_folder
from malaria_planner.ui.shell.pages import PAGES
from malaria_planner.ui.widgets.table import save_table

_LOCAL_CASES_FOR_EACH_CASE = 0.25  # the sample has 600 local cases among 2,400
_SLOW_SECTIONS = ("record", "elimination", "target")


def checks() -> list[Check]:
    return [
        Check(_("Save and reopen a project"), _reopen_project),
        Check(_("Preview the report"), _preview),
        Check(_("Export a PDF report"), _pdf),
        Check(_("Export a Word report"), _word),
        Check(_("Export an Excel report, and import it again"), _excel),
        *(
            Check(_("Export a chart as {ending}").format(ending=ending), partial(_chart, ending))
            for ending in (".png", ".svg", ".pdf")
        ),
        Check(_("Export all charts"), _all_charts),
        Check(_("Export a table as .csv"), _table),
        Check(_("Export the blank template"), _template),
        Check(_("Open the help"), _help),
        Check(_("Show Greek letters and powers of ten"), _signs),
    ]


def _reopen_project(driver: Driver) -> None:
    driver.open_example("province")
    saved, path = driver.project, driver.folder / "Região.mplan"
    driver.window.files.save_to(path)
    driver.settle()
    driver.start_afresh()
    driver.window.open_paths([path])
    driver.settle()
    require(driver.project == saved, _("the project came back changed"))


def _prepare_report(driver: Driver) -> None:
    import_file(driver, SAMPLES / "cases.xlsx")
    settings = driver.project.report
    quicker = replace(settings, left_out=(*settings.left_out, *_SLOW_SECTIONS))
    driver.window.context.edit(replace(driver.project, report=quicker), "")


def _preview(driver: Driver) -> None:
    _prepare_report(driver)
    first = driver.open_page("report").preview.pages.pages[0]
    _expect_the_finding(first.text)
    require(not QImage.fromData(first.png).isNull(), _("the page is not drawn"))


def _report(driver: Driver, name: str) -> Path:
    _prepare_report(driver)
    driver.window.page("report").export_to(driver.folder / name)
    driver.settle()
    return driver.folder / name


def _expect_the_finding(text: str) -> None:
    for wanted in (AREA, decimal(_LOCAL_CASES_FOR_EACH_CASE)):
        expect_in(_("the report"), " ".join(text.split()), wanted)


def _pdf_text(path: Path) -> str:
    return " ".join(page.text for page in page_images(path.read_bytes(), 50))


def _member(path: Path, name: str) -> str:
    with zipfile.ZipFile(path) as archive:
        return archive.read(name).decode()


def _pdf(driver: Driver) -> None:
    _expect_the_finding(_pdf_text(_report(driver, "report.pdf")))


def _word(driver: Driver) -> None:
    text = _member(_report(driver, "report.docx"), "word/document.xml")
    _expect_the_finding(text)
    expect_in(_("the report"), text, "<w:drawing")


def _excel(driver: Driver) -> None:
    path = _report(driver, "report.xlsx")
    _expect_the_finding(_member(path, "xl/sharedStrings.xml"))
    driver.start_afresh()
    import_file(driver, path)
    expect_the_sample(driver)


def _chart(ending: str, driver: Driver) -> None:
    chart, path = driver.open_page("explore").live.large.plot.chart, driver.folder / f"chart{ending}"
    save_picture(driver.window.context, chart, "slide", path)
    driver.settle()
    if ending == ".png":
        expect(_("the picture's dots an inch"), round(QImage(str(path)).dotsPerMeterX() * 0.0254), 300)
    else:
        expect_in(_("the chart"), _pdf_text(path) if ending == ".pdf" else path.read_text("utf-8"), chart.title)


def _all_charts(driver: Driver) -> None:
    _prepare_report(driver)
    folder = driver.folder / "charts"
    folder.mkdir()
    driver.window.page("report").save_charts(folder, "svg", "page")
    driver.settle()
    drawings = [path.read_text("utf-8") for path in folder.rglob("*.svg")]
    require(len(drawings) > 1 and all("<path" in drawing for drawing in drawings), _("charts are missing"))


def _table(driver: Driver) -> None:
    exploration, path = driver.open_page("explore").live.result.exploration, driver.folder / "numbers.csv"
    save_table(driver.window.context, series_table(exploration), path)
    driver.settle()
    expect_in(_("the table"), path.read_text("utf-8-sig"), "257.46")


def _template(driver: Driver) -> None:
    path = driver.folder / "template.xlsx"
    driver.open_page("data").save_template(path)
    driver.settle()
    expect_in(_("the template"), _member(path, "xl/sharedStrings.xml"), _("Imported"))


def _help(driver: Driver) -> None:
    for page in PAGES:
        driver.window.show_help(page.manual)
        title = (manual_folder() / page.manual).read_text("utf-8").partition("\n")[0].lstrip("# ")
        expect_in(page.manual, driver.window.manual.text.toPlainText(), title)
    require(driver.window.manual.contents.count() >= len(PAGES), _("the help has no contents"))
    for picture in manual_folder().glob("images/**/*.*"):
        require(not QImage(str(picture)).isNull(), _("{file} cannot be shown").format(file=picture.name))
    driver.window.manual.close()


def _signs(driver: Driver) -> None:
    metrics = QFontMetrics(driver.window.font())
    expect(_("the list of missing signs"), [sign for sign in "δσ×⁻⁷₀→▲é" if not metrics.inFontUcs4(ord(sign))], [])
