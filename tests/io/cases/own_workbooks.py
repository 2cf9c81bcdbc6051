"""Writes the template and an export in this process's language, then prints what every workbook in the folder holds."""

import json
import sys
from pathlib import Path

import openpyxl

from malaria_planner.base import catalogues

catalogues.FOLDER = Path(sys.argv[1])  # before anything is translated


def write_both(folder: Path) -> None:
    from malaria_planner.base.language import _, current_language
    from malaria_planner.io.cases.exported_sheet import data_sheet
    from malaria_planner.io.cases.own_words import answers
    from malaria_planner.io.cases.table import MEASURES, CaseRow, CaseTable
    from malaria_planner.io.cases.template import write_template

    write_template(path := folder / f"template-{current_language()}.xlsx")
    book, words = openpyxl.load_workbook(path), answers(_)
    cases, programme, _instructions = book.worksheets
    cases.append(["Hill", 2022, 12, 30, 2, 50_000, 3, 46, 7, 5, 1])
    programme["B2"], programme["F2"], programme["H2"] = 0.2, "funestus", words.no
    programme.append(["Hill", 0.4, 0.3, 0.9, words.methods[-1], None, 0.5, words.yes, 3000])
    book.save(path)

    counts = dict(zip(MEASURES, (12, 7, 5, 30, 3, 1, 46, 2, 50_000), strict=True))
    rows = (
        CaseRow("Hill", 2021, label="2021/22", **counts),
        CaseRow("Hill", 2022, label="2022/23", incomplete=True, **counts),
    )
    table, book = data_sheet(CaseTable(rows)), openpyxl.Workbook()
    for row in ([column.heading for column in table.columns], *table.rows):
        book.active.append(row)
    book.save(folder / f"export-{current_language()}.xlsx")


def contents(path: Path) -> dict:
    from malaria_planner.app.api.sources import open_source
    from malaria_planner.io.cases.table import MEASURES

    project = open_source(path, {}).project
    assert not [problem for problem in project.cases.problems if not problem.remark], project.cases.problems
    given = {"": project.programme.general, **project.programme.areas}
    return {
        "rows": [
            [row.area, row.year, *map(row.value, MEASURES), row.label, row.incomplete] for row in project.cases.rows
        ],
        "programme": {
            area: [each.coverage, each.vector, each.indoor_biting, each.few_breeding_sites, each.travellers]
            for area, each in given.items()
            if each.coverage
        },
    }


if __name__ == "__main__":
    write_both(folder := Path(sys.argv[2]))
    print(json.dumps({path.stem: contents(path) for path in folder.glob("*.xlsx")}))
