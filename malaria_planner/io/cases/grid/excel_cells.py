"""Excel workbooks since 2007. calamine reads the values, once a survey has shown that it safely can."""

from __future__ import annotations

import io
import posixpath
import zipfile
from typing import Any

from defusedxml import ElementTree
from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from malaria_planner.base.progress import Progress
from malaria_planner.io.cases.grid import survey
from malaria_planner.io.cases.grid.sheet import Sheet, put, to_row


def read_workbook(file: str, content: bytes, archive: zipfile.ZipFile, progress: Progress) -> list[Sheet]:
    binary = "xl/workbook.bin" in archive.namelist()
    parts = _sheet_parts(archive, binary)
    surveys: dict[str, survey.Survey] = {}
    for index, (name, part) in enumerate(parts.items()):
        surveys[name] = survey.Survey(file, sum(done.rows * done.columns for done in surveys.values()))
        step = progress.part(0.4 * index / len(parts), 0.4 * (index + 1) / len(parts))
        (survey.of_binary_sheet if binary else survey.of_xml_sheet)(surveys[name], archive, part, step)
    footnoted = survey.footnoted_texts(archive, progress)
    sheets = []
    with CalamineWorkbook.from_filelike(io.BytesIO(content)) as book:
        pages = [page for page in book.sheets_metadata if page.typ == SheetTypeEnum.WorkSheet]
        for index, page in enumerate(pages):
            step = progress.part(0.4 + 0.6 * index / len(pages), 0.4 + 0.6 * (index + 1) / len(pages))
            step.report(0)
            rows: list[Any] = book.get_sheet_by_name(page.name).to_python(skip_empty_area=False)
            for number, raws in enumerate(rows):
                rows[number] = to_row([footnoted.get(raw, raw) for raw in raws] if footnoted else raws)
                if number % 4096 == 0:
                    step.report(0.5 + 0.5 * number / len(rows))
            found = surveys[page.name]
            for (row, column), cell in found.broken.items():
                put(rows, row, column, cell)
            hidden = page.visible != SheetVisibleEnum.Visible
            sheets.append(Sheet(file, page.name, rows, tuple(found.merges), hidden))
    return sheets


def _sheet_parts(archive: zipfile.ZipFile, binary: bool) -> dict[str, str]:
    """Each sheet's name, and the member of the archive that holds it."""
    workbook = "workbook.bin" if binary else "workbook.xml"
    targets = {
        link.get("Id"): posixpath.normpath(posixpath.join("/xl", link.get("Target"))).lstrip("/").lower()
        for link in ElementTree.fromstring(archive.read(f"xl/_rels/{workbook}.rels"))
    }
    if binary:
        links = survey.binary_sheet_links(archive.read("xl/workbook.bin"))
    else:
        links = {
            sheet.get("name"): next(value for key, value in sheet.items() if key.endswith("}id"))
            for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet")
        }
    members = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
    return {name: members[targets[link]] for name, link in links.items() if link}
