"""Reads binary workbooks (.xlsb) with calamine.

calamine allocates the whole rectangle around the filled cells, and reads errors as empty. So each sheet's records are
gone through first, to note its errors and to close up its empty rows and columns.
"""

from __future__ import annotations

import io
import struct
import zipfile
from collections.abc import Iterator
from typing import NamedTuple

from python_calamine import CalamineWorkbook, SheetVisibleEnum

from malaria_planner.base.progress import Progress
from malaria_planner.io.cases.grid import limits
from malaria_planner.io.cases.grid.builder import SheetBuilder
from malaria_planner.io.cases.grid.sheet import EPOCH_1900, EPOCH_1904, Broken, Merge, Sheet, to_row
from malaria_planner.io.cases.grid.workbook_parts import linked_parts

# Record types, from Microsoft's [MS-XLSB].
_ROW, _DIMENSIONS, _BOOK_PROPERTIES, _SHEET, _MERGED = 0, 148, 153, 156, 176
_VALUES, _ERRORS = range(2, 12), (3, 11)
_ERROR_NAMES = {0x00: "#NULL!", 0x07: "#DIV/0!", 0x0F: "#VALUE!", 0x17: "#REF!", 0x1D: "#NAME?", 0x24: "#NUM!"}


class _ClosedUp(NamedTuple):
    """What a sheet's rows and columns were numbered before, and what calamine will not tell."""

    rows: list[int]
    columns: list[int]
    errors: dict[tuple[int, int], Broken]
    merges: list[Merge]


def read_xlsb(file: str, archive: zipfile.ZipFile, progress: Progress) -> list[Sheet]:
    workbook, parts = archive.read("xl/workbook.bin"), linked_parts(archive, "workbook.bin")
    names = {parts[link].member: name for name, link in _sheet_links(workbook) if parts[link].kind == "worksheet"}
    closed: dict[str, _ClosedUp] = {}
    copy = io.BytesIO()
    with zipfile.ZipFile(copy, "w") as packed:
        for member in dict.fromkeys(archive.namelist()):
            content = bytearray(archive.read(member))
            if member in names:
                step = progress.part(0.5 * len(closed) / len(names), 0.5 * (len(closed) + 1) / len(names))
                found = closed[names[member]] = _close_up(content, step)
                limits.check_size(file, cells=len(found.rows) * len(found.columns))
            packed.writestr(member, content)
    copy.seek(0)
    is_1904 = any(kind == _BOOK_PROPERTIES and workbook[at] & 1 for kind, at in _records(workbook))
    builder = SheetBuilder(file, EPOCH_1904 if is_1904 else EPOCH_1900)
    sheets = []
    with CalamineWorkbook.from_filelike(copy) as book:
        for page in (page for page in book.sheets_metadata if page.name in closed):
            found = closed[page.name]
            values = book.get_sheet_by_name(page.name).to_python(skip_empty_area=False)
            for row, raws in zip(found.rows, values, strict=False):
                progress.check()
                for column, cell in zip(found.columns, to_row(raws), strict=False):
                    builder.put(row, column, cell)
            for (row, column), error in found.errors.items():
                builder.put(row, column, error)
            builder.merges += found.merges
            sheets.append(builder.finish(page.name, hidden=page.visible != SheetVisibleEnum.Visible))
    return sheets


def _close_up(content: bytearray, progress: Progress) -> _ClosedUp:
    """Numbers the filled rows and columns 0, 1, 2 and so on, in place."""
    found = _ClosedUp([], [], {}, [])
    columns: dict[int, int] = {}
    row = 0
    is_new = False
    for kind, at in _records(content):
        if kind == _ROW:
            (row,), is_new = struct.unpack_from("<I", content, at), True
            struct.pack_into("<I", content, at, len(found.rows))
            progress.report(at / len(content))
        elif kind in _VALUES:
            if is_new:
                found.rows.append(row)
                is_new = False
            (column,) = struct.unpack_from("<I", content, at)
            struct.pack_into("<I", content, at, columns.setdefault(column, len(columns)))
            if kind in _ERRORS:
                found.errors[row, column] = Broken(_ERROR_NAMES.get(content[at + 8], "#N/A"))
        elif kind == _DIMENSIONS:
            struct.pack_into("<4I", content, at, 0, 0, 0, 0)
        elif kind == _MERGED:
            top, bottom, left, right = struct.unpack_from("<4I", content, at)
            found.merges.append(Merge(top, left, bottom, right))
    found.columns.extend(columns)
    return found


def _records(content: bytes | bytearray) -> Iterator[tuple[int, int]]:
    """The type of each record, and where its body starts. Both type and size are written seven bits a byte."""
    at = 0
    while at < len(content):
        header = []
        for _field in range(2):
            number = shift = 0
            while True:
                byte = content[at]
                at += 1
                number |= (byte & 0x7F) << shift
                shift += 7
                if byte < 0x80 or shift > 21:
                    break
            header.append(number)
        yield header[0], at
        at += header[1]


def _sheet_links(workbook: bytes) -> Iterator[tuple[str, str]]:
    """Each sheet's name, and the id of the link to its part."""

    def text_at(at: int) -> tuple[str, int]:
        (length,) = struct.unpack_from("<i", workbook, at)
        end = at + 4 + 2 * max(length, 0)
        return workbook[at + 4 : end].decode("utf-16-le"), end

    for kind, at in _records(workbook):
        if kind == _SHEET:
            link, end = text_at(at + 8)
            if link:
                yield text_at(end)[0], link
