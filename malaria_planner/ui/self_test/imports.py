"""Checks that the same made-up cases arrive whole from every kind of file."""

from functools import partial
from pathlib import Path

from malaria_planner.app.project.examples import EXAMPLES
from malaria_planner.base.language import _
from malaria_planner.ui.self_test.driver import Check, Driver, expect, require

AREA = "Região Norte (made up)"
HEADINGS = ("Area", "Year", "Local cases", "Imported cases", "Deaths", "Population at risk")
ROWS = (
    (AREA, 2017, 104, 296, 4, 250_000),
    (AREA, 2018, 91, 310, 3, 250_000),
    (AREA, 2019, 112, 305, 5, 250_000),
    (AREA, 2020, 95, 281, 0, 250_000),
    (AREA, 2021, 101, 307, 4, 250_000),
    (AREA, 2022, 97, 301, 2, 250_000),
)
SAMPLES = Path(__file__).with_name("samples")  # tests/ui/self_test/make_samples.py writes ROWS there


def checks() -> list[Check]:
    name = _("Import {kind}")
    workbooks = ("xlsx", "xls", "xlsb", "ods", "xml", "html")
    return [
        *(Check(name.format(kind=f".{kind}"), partial(_import, SAMPLES / f"cases.{kind}")) for kind in workbooks),
        Check(name.format(kind=".csv"), partial(_import_text, "cases.csv", ";", "cp1252")),
        Check(name.format(kind=".tsv"), partial(_import_text, "cases.tsv", "\t", "utf-16")),
        Check(_("Import pasted cells"), _paste),
        Check(_("Import monthly rows"), _import_months),
        Check(_("Import a list of cases"), _import_line_list),
        Check(_("Open the examples"), _open_examples),
    ]


def import_file(driver: Driver, path: Path) -> None:
    driver.window.open_paths([path])
    driver.settle()
    driver.press("import")


def expect_the_sample(driver: Driver) -> None:
    rows = driver.project.cases.rows
    found = tuple((row.area, row.year, row.local, row.imported, row.deaths, row.population) for row in rows)
    expect(_("the table"), found, ROWS)


def _import(path: Path, driver: Driver) -> None:
    import_file(driver, path)
    expect_the_sample(driver)


def _as_text(separator: str) -> str:
    return "".join(separator.join(map(str, row)) + "\n" for row in (HEADINGS, *ROWS))


def _import_text(name: str, separator: str, encoding: str, driver: Driver) -> None:
    (driver.folder / name).write_text(_as_text(separator), encoding=encoding)
    _import(driver.folder / name, driver)


def _paste(driver: Driver) -> None:
    driver.open_page("data").paste_text(_as_text("\t"))
    driver.settle()
    driver.press("import")
    expect_the_sample(driver)


def _expect_sums(driver: Driver, lines: list[str], local: int, imported: int) -> None:
    path = driver.folder / "rows.csv"
    path.write_text("\n".join(lines), encoding="utf-8")
    import_file(driver, path)
    found = [(row.year, row.local, row.imported) for row in driver.project.cases.rows]
    expect(_("the table"), found, [(2021, local, imported)])


def _import_months(driver: Driver) -> None:
    lines = [f"North,2021-{month:02},{month},2" for month in range(1, 13)]
    _expect_sums(driver, ["District,Month,Local cases,Imported cases", *lines], local=78, imported=24)


def _import_line_list(driver: Driver) -> None:
    lines = [f"{month},2021-{month:02}-15,North,{'Imported' if month % 3 else 'Local'}" for month in range(1, 13)]
    _expect_sums(driver, ["Case ID,Date of diagnosis,District,Classification", *lines], local=4, imported=8)


def _open_examples(driver: Driver) -> None:
    for example in EXAMPLES:
        driver.start_afresh()
        driver.open_example(example.key)
        require(driver.project.cases.rows, _("{example} has no data").format(example=example.name))
