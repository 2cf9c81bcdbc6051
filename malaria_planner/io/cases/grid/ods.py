"""OpenDocument spreadsheets, read as a stream: one short element can stand for a million repeated rows."""

from __future__ import annotations

import datetime as dt
import zipfile
from typing import Any

from lxml import etree

from malaria_planner.base.progress import Progress
from malaria_planner.io.cases.grid import limits
from malaria_planner.io.cases.grid.builder import SheetBuilder
from malaria_planner.io.cases.grid.sheet import NO_RESULT, Broken, Cell, Merge, Sheet, to_cell

_TABLE, _OFFICE, _TEXT = (f"{{urn:oasis:names:tc:opendocument:xmlns:{n}:1.0}}" for n in ("table", "office", "text"))
_LIBREOFFICE_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"


def read_ods(file: str, archive: zipfile.ZipFile, progress: Progress) -> list[Sheet]:
    names = archive.namelist()
    if "META-INF/manifest.xml" in names and b"encryption-data" in archive.read("META-INF/manifest.xml"):
        raise limits.protected(file)
    if "mimetype" in names and b"spreadsheet" not in archive.read("mimetype"):
        raise limits.not_a_table(file, "document")
    sheets: list[Sheet] = []
    builder = SheetBuilder(file)
    row = 0
    size = archive.getinfo("content.xml").file_size
    with archive.open("content.xml") as stream:
        tags = (f"{_TABLE}table", f"{_TABLE}table-row")
        for _event, element in etree.iterparse(stream, tag=tags, resolve_entities=False):
            progress.report(stream.tell() / size)
            if element.tag == tags[0]:
                sheets.append(builder.finish(element.get(f"{_TABLE}name", "")))
                row = 0
            else:
                repeats = int(element.get(f"{_TABLE}number-rows-repeated", 1))
                builder.put_row(row, _row(file, element, row, builder.merges), repeats)
                row += repeats
            element.clear()
    return sheets


def _row(file: str, element: Any, row: int, merges: list[Merge]) -> list[Cell]:
    cells: list[Cell] = []
    column = 0
    for cell in element.iterchildren(f"{_TABLE}table-cell", f"{_TABLE}covered-table-cell"):
        repeats = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
        if (value := _value(cell)) is not None:
            limits.check_size(file, cells=column + repeats)
            cells += [None] * (column - len(cells)) + [value] * repeats
            down, across = (int(cell.get(f"{_TABLE}number-{way}-spanned", 1)) for way in ("rows", "columns"))
            if down * across > 1:
                merges.append(Merge(row, column, row + down - 1, column + across - 1))
        column += repeats
    return cells


def _value(cell: Any) -> Cell:
    for space in cell.iter(f"{_TEXT}s", f"{_TEXT}line-break", f"{_TEXT}tab"):
        space.text = " "
    text = to_cell(" ".join("".join(line.itertext()) for line in cell.iterchildren(f"{_TEXT}p")))
    kind = cell.get(f"{_OFFICE}value-type")
    if isinstance(text, Broken) or cell.get(_LIBREOFFICE_TYPE) == "error":
        return text if isinstance(text, Broken) else Broken(str(text))
    if kind in ("float", "currency"):
        return float(cell.get(f"{_OFFICE}value"))
    if kind == "date":
        return dt.date.fromisoformat(cell.get(f"{_OFFICE}date-value")[:10])
    if kind == "boolean":
        return to_cell(cell.get(f"{_OFFICE}boolean-value") == "true")
    if text is None and cell.get(f"{_TABLE}formula") and not len(cell):
        return NO_RESULT
    return text or to_cell(cell.get(f"{_OFFICE}string-value"))
