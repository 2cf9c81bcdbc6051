"""Checks of the origins and the budget, against sums that can be done by hand."""

from malaria_planner.base.language import _
from malaria_planner.ui.province.overview import ORIGINS
from malaria_planner.ui.self_test.driver import Check, Driver, expect, expect_near
from malaria_planner.ui.self_test.imports import import_file

_FILES = {
    "returns.csv": ("Year,District,Local,Imported,Population", "A,1000,250,200000", "B,100,400,300000"),
    "origins.csv": ("Year,District,Place of infection,Imported cases", "A,Farland,250", "B,A,300"),
}


def checks() -> list[Check]:
    return [Check(_("Find the origins, share a budget and export its work plan"), _budget)]


def _budget(driver: Driver) -> None:
    import openpyxl

    for name, (headings, *areas) in _FILES.items():
        lines = [headings, *(f"{year},{area}" for year in (2020, 2021, 2022) for area in areas)]
        (driver.folder / name).write_text("\n".join(lines), encoding="utf-8")
        import_file(driver, driver.folder / name)
    overview = driver.open_page("province").overview
    overview.tabs.setCurrentIndex(ORIGINS)
    driver.settle()
    expect("origins", overview.origins.blocks.blocks[1].values, (300, 250))
    overview.tabs.setCurrentIndex(0)

    driver.window.context.edit(driver.project.with_budget(allowed=("spraying",)), "")
    page = driver.open_page("budget")
    page.prompt.fields["spraying"].enter("20")
    driver.press("use-coverage")
    found = page.results.confirmed
    # A fifth of 500,000 people are sprayed at 5.73, and 1,750 cases are treated at 10.16.
    expect_near("cost", found.today.cost, 590_780, within=0.01)
    # Moved to A, which has most cases and fewer people, that money sprays 40% there.
    expect("spraying", [area.package["spraying"] for area in found.areas], [0.4, 0.0])
    page.export_work_plan(path := driver.folder / "work plan.xlsx")
    driver.settle()
    rows = openpyxl.load_workbook(path).worksheets[1].iter_rows(values_only=True)
    expect_near("cost", sum(row[-1] for row in rows if isinstance(row[-1], int | float)), found.outcome.cost)
