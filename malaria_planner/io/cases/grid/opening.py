"""Opening a file by what its bytes are, since systems save web pages and text under the name of a workbook."""

from __future__ import annotations

import io
import re
import zipfile
from dataclasses import replace
from functools import partial
from pathlib import Path

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.progress import SILENT, Cancelled, Progress
from malaria_planner.io.cases.grid import code_pages, delimited, limits
from malaria_planner.io.cases.grid.sheet import Decoding, Sheet
from malaria_planner.io.system_errors import system_reason

ENDINGS = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods", ".csv", ".tsv", ".txt", ".htm", ".html", ".xml")
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_MARKUP = re.compile(r"\s*<(?:[?!]|(?:html|table|head|body|meta|div|style|workbook|h\d|p)\b)", re.IGNORECASE)
_OTHER_KINDS: dict[bytes, limits.OtherKind] = {
    b"%PDF": "pdf",
    b"\x89PNG": "picture",
    b"\xff\xd8\xff": "picture",
    b"GIF8": "picture",
    b"{\\rtf": "document",
    b"\x1f\x8b": "archive",
    b"Rar!": "archive",
    b"7z\xbc\xaf": "archive",
}


def open_sheets(path: Path, progress: Progress = SILENT) -> tuple[Sheet, ...]:
    return sheets_of(path.name, _content(path), progress)


def pasted_sheets(cells: str, progress: Progress = SILENT) -> tuple[Sheet, ...]:
    name = _("Pasted cells")
    limits.check_bytes(name, len(cells))
    if not cells.strip():
        raise PlannerError(_("There is nothing to paste. Copy the table in Excel first, with its headings."))
    return (delimited.read_text(name, cells, progress),)


def sheets_of(file: str, content: bytes, progress: Progress = SILENT) -> tuple[Sheet, ...]:
    try:
        sheets = _read(file, content, progress)
    except (PlannerError, Cancelled, KeyboardInterrupt, SystemExit):
        raise
    except MemoryError as error:
        message = _("There is not enough memory to open {file}. Close other programs, or split the file.")
        raise PlannerError(message.format(file=file)) from error
    # The parsers fail on damaged bytes in ways without number, and a panic in Rust is not even an Exception.
    except BaseException as error:
        raise limits.damaged(file) from error
    if not any(any(sheet.rows) for sheet in sheets):
        raise limits.empty(file)
    return tuple(sheets)


def _content(path: Path) -> bytes:
    try:
        if path.is_dir():
            raise PlannerError(_("{file} is a folder. Choose the files inside it.").format(file=path))
        limits.check_bytes(path.name, path.stat().st_size)
        with path.open("rb") as file:
            content = file.read(limits.MOST_BYTES + 1 if not path.is_file() else -1)
    except FileNotFoundError as error:
        raise PlannerError(_("{file} does not exist. Check its name and folder.").format(file=path)) from error
    except OSError as error:
        message = _("{file} cannot be opened: {reason}. Close it in other programs, or copy it to your own folder.")
        raise PlannerError(message.format(file=path.name, reason=system_reason(error))) from error
    limits.check_bytes(path.name, len(content))
    if path.name.startswith("~$"):
        message = _("{file} is only Excel's note that a workbook is open. Choose the file without ~$ in its name.")
        raise PlannerError(message.format(file=path.name))
    return content


def _read(file: str, content: bytes, progress: Progress) -> list[Sheet]:
    if content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _read_archive(file, content, progress)
    if content.startswith(_OLD_OFFICE):
        from malaria_planner.io.cases.grid.xls import read_xls

        return read_xls(file, content, progress)
    for start, kind in _OTHER_KINDS.items():
        if content.startswith(start):
            raise limits.not_a_table(file, kind)
    pages = code_pages.possible_encodings(content)
    sheets = _read_decoded(file, content, pages[0], progress)
    if len(pages) == 1:
        return sheets
    decodings = tuple(
        Decoding(page, code_pages.example(content, page), partial(_read_decoded, file, content, page, SILENT))
        for page in pages
    )
    return [replace(sheet, decodings=decodings) for sheet in sheets]


def _read_decoded(file: str, content: bytes, encoding: str, progress: Progress) -> list[Sheet]:
    decoded = code_pages.decode(file, content, encoding)
    if _MARKUP.match(decoded):
        from malaria_planner.io.cases.grid.markup import read_markup

        return read_markup(file, decoded, progress)
    if re.match(r'\s*(?:\{\s*"|\[\s*[{\[])', decoded):
        raise limits.not_a_table(file, "json")
    return [delimited.read_text(file, decoded, progress)]


def _read_archive(file: str, content: bytes, progress: Progress) -> list[Sheet]:
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        limits.check_unpacked(file, sum(member.file_size for member in archive.infolist()))
        if any(member.flag_bits & 1 for member in archive.infolist()):
            raise limits.protected(file)
        names = set(archive.namelist())
        if "content.xml" in names:
            from malaria_planner.io.cases.grid.ods import read_ods

            return read_ods(file, archive, progress)
        if "xl/workbook.xml" in names:
            from malaria_planner.io.cases.grid.xlsx import read_xlsx

            return read_xlsx(file, content, archive, progress)
        if "xl/workbook.bin" in names:
            from malaria_planner.io.cases.grid.xlsb import read_xlsb

            return read_xlsb(file, archive, progress)
    if any(name.startswith("xl/") for name in names):
        raise limits.damaged(file)
    raise limits.not_a_table(file, "word" if "word/document.xml" in names else "archive")
