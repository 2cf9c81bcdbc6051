"""Excel 97-2003 workbooks. xlrd reads them here because, unlike calamine, it keeps their error cells."""

from __future__ import annotations

import io
from typing import Any

import xlrd

from malaria_planner.base.language import _
from malaria_planner.base.progress import Progress
from malaria_planner.io.cases.grid import limits
from malaria_planner.io.cases.grid.sheet import EPOCH_1900, EPOCH_1904, Broken, Merge, Sheet, to_row

_LAST_COLUMN = 256
_LAST_ROW = 65_536


def read_xls(file: str, content: bytes, progress: Progress) -> list[Sheet]:
    if "EncryptedPackage".encode("utf-16-le") in content:
        raise limits.protected(file)
    try:
        book = xlrd.open_workbook(
            file_contents=content, logfile=io.StringIO(), formatting_info=True, on_demand=True, ragged_rows=True
        )
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise limits.protected(file) from error
        if "WordDocument".encode("utf-16-le") in content:
            raise limits.not_a_table(file, "word") from error
        raise
    sheets = []
    cells = 0
    for index in range(book.nsheets):
        progress.report(index / book.nsheets)
        page = book.sheet_by_index(index)
        rows = []
        for number in range(page.nrows):
            progress.check()
            rows.append(to_row(_value(cell, book.datemode) for cell in page.row(number)))
        width = max(map(len, rows), default=0)
        cells += sum(map(len, rows))
        limits.check_size(file, cells=cells)
        merges = tuple(Merge(top, left, bottom - 1, right - 1) for top, bottom, left, right in page.merged_cells)
        warnings: tuple[str, ...] = ()
        if width >= _LAST_COLUMN or (len(rows) >= _LAST_ROW and rows[-1]):
            text = _(
                "{file} fills all that an .xls sheet can hold (256 columns or 65,536 rows), so the export was "
                "probably cut short. Export it again as CSV or .xlsx."
            )
            warnings = (text.format(file=file),)
        epoch = EPOCH_1904 if book.datemode else EPOCH_1900
        sheets.append(Sheet(file, page.name, rows, merges, page.visibility != 0, warnings=warnings, epoch=epoch))
        book.unload_sheet(index)
    return sheets


def _value(cell: Any, date_mode: int) -> object:
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return Broken(xlrd.error_text_from_code.get(cell.value, "#N/A"))
    if cell.ctype == xlrd.XL_CELL_DATE and 1 <= cell.value < 2_000_000:
        return xlrd.xldate_as_datetime(cell.value, date_mode)
    return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value
