"""Reads .xlsx and .xlsm workbooks with openpyxl's streaming parser, which keeps one row at a time.

calamine is several times faster, but it allocates the whole rectangle around the filled cells, and reads errors and
formulas without results as empty. So it reads only large sheets that are seen to be dense and to hold neither.
"""

from __future__ import annotations

import datetime as dt
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import IO, Any

from defusedxml import ElementTree
from lxml import etree
from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils.cell import range_boundaries
from openpyxl.worksheet._reader import WorkSheetParser
from openpyxl.xml.constants import SHEET_MAIN_NS

from malaria_planner.base.progress import Progress
from malaria_planner.io.cases.grid import limits
from malaria_planner.io.cases.grid.builder import SheetBuilder
from malaria_planner.io.cases.grid.sheet import (
    EPOCH_1900,
    EPOCH_1904,
    NO_RESULT,
    Broken,
    Cell,
    Merge,
    Sheet,
    column_index,
    to_cell,
    to_row,
)
from malaria_planner.io.cases.grid.workbook_parts import linked_parts
from malaria_planner.io.cases.names import raised

LARGE_SHEET = 2 * limits.MEGABYTE  # of XML: about 60,000 cells
_MOST_EMPTY_SHARE = 0.75  # of the rectangle that calamine allocates
_CHUNK = 1 << 19
_STRICT_NS = b"http://purl.oclc.org/ooxml/spreadsheetml/main"
_ROW, _MERGE, _FORMULA, _VALUE, _INLINE = (f"{{{SHEET_MAIN_NS}}}{tag}" for tag in ("row", "mergeCell", "f", "v", "is"))
_ADDRESS = re.compile(rb'<c r="([A-Z]+)(\d+)"')
_NEEDS_PARSER = (b"<f>", b"<f ", b"<f/", b't="e"', b"t='e'", b"superscript", b":c ", b":c>", b"<c>")

# A date that is out of range becomes an error cell, which the importer reports in its own words.
warnings.filterwarnings("ignore", message="Cell .* is marked as a date", module="openpyxl")


class _UsualNamespace:
    """A part of a Strict Open XML workbook, under the namespace that openpyxl knows."""

    def __init__(self, stream: IO[bytes]) -> None:
        self.stream = stream

    def read(self, size: int) -> bytes:
        is_start = self.stream.tell() == 0
        chunk = self.stream.read(size)
        return chunk.replace(_STRICT_NS, SHEET_MAIN_NS.encode()) if is_start else chunk


def read_xlsx(file: str, content: bytes, archive: zipfile.ZipFile, progress: Progress) -> list[Sheet]:
    parts = linked_parts(archive, "workbook.xml")
    members = {part.kind: part.member for part in parts.values()}
    book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    is_1904 = any(each.get("date1904") in ("1", "true") for each in book.iterfind("{*}workbookPr"))
    builder = SheetBuilder(file, EPOCH_1904 if is_1904 else EPOCH_1900)
    texts: list[str] = []
    footnoted: dict[object, str] = {}  # each text with raised characters, by how calamine gives it
    if member := members.get("sharedStrings"):
        for item in _elements(archive, member, ("{*}si",), progress.part(0, 0.1)):
            texts.append(_text_of(item))
            if len(item) > 1 and (plain := "".join(item.itertext("{*}t"))) != texts[-1]:
                footnoted[plain] = texts[-1]
    parser = WorkSheetParser(
        io.BytesIO(),
        texts,
        data_only=True,
        epoch=dt.datetime.combine(builder.epoch, dt.time()),
        date_formats=_date_styles(archive.read(members["styles"])) if "styles" in members else set(),
    )
    links = {
        page: link for page in book.iterfind(".//{*}sheet") for key, link in page.items() if key.endswith("}id") if link
    }
    pages = {page: parts[link].member for page, link in links.items() if parts[link].kind == "worksheet"}
    sheets = []
    for index, (page, member) in enumerate(pages.items()):
        step = progress.part(0.1 + 0.9 * index / len(pages), 0.1 + 0.9 * (index + 1) / len(pages))
        if archive.getinfo(member).file_size > LARGE_SHEET and _is_dense_and_plain(file, archive, member, step):
            _read_at_once(builder, content, page.get("name"), footnoted, step.part(0.3, 1))
        else:
            _stream(builder, parser, _elements(archive, member, (_ROW, _MERGE), step.part(0.3, 1)))
        sheets.append(builder.finish(page.get("name"), hidden=page.get("state", "visible") != "visible"))
    return sheets


def _elements(archive: zipfile.ZipFile, member: str, tags: tuple[str, ...], progress: Progress) -> Iterator[Any]:
    """Each element with one of these tags, which is forgotten once it has been seen."""
    size = archive.getinfo(member).file_size
    with archive.open(member) as stream:
        source: Any = _UsualNamespace(stream)
        for count, (_event, element) in enumerate(etree.iterparse(source, tag=tags, resolve_entities=False)):
            if count % 256 == 0:
                progress.report(stream.tell() / size)
            yield element
            element.clear()
            while element.getprevious() is not None:
                del element.getparent()[0]


def _text_of(item: Any) -> str:
    """A text as it looks, so that a raised footnote digit does not run into the number before it."""
    pieces = []
    for child in item.iterchildren("{*}t", "{*}r"):
        is_raised = len(child) > 1 and child.find("{*}rPr/{*}vertAlign[@val='superscript']") is not None
        text = (child.findtext("{*}t") if len(child) else child.text) or ""
        pieces.append(raised(text) if is_raised else text)
    text = "".join(pieces)
    return re.sub(r"_x([0-9A-Fa-f]{4})_", lambda code: chr(int(code[1], 16)), text) if "_x" in text else text


def _date_styles(styles: bytes) -> set[int]:
    """Read here because openpyxl's own reader of styles refuses a workbook over one odd font or fill."""
    root = ElementTree.fromstring(styles)
    own = {int(each.get("numFmtId")): each.get("formatCode") for each in root.iterfind("{*}numFmts/{*}numFmt")}
    codes = BUILTIN_FORMATS | own
    formats = (codes.get(int(style.get("numFmtId", 0)), "") for style in root.iterfind("{*}cellXfs/{*}xf"))
    return {index for index, code in enumerate(formats) if is_date_format(code)}


def _stream(builder: SheetBuilder, parser: Any, elements: Iterator[Any]) -> None:
    parser.row_counter = 0
    for element in elements:
        if element.tag == _MERGE:
            left, top, right, bottom = ((edge or 1) - 1 for edge in range_boundaries(element.get("ref")))
            builder.merges.append(Merge(top, left, bottom, right))
            continue
        for raw, found in zip(element, parser.parse_row(element)[1], strict=True):
            if len(raw):
                builder.put(found["row"] - 1, found["column"] - 1, _cell(raw, found))
        parser.row_dimensions.clear()


def _cell(raw: Any, found: dict[str, Any]) -> Cell:
    if found["data_type"] == "e":
        return Broken(found["value"] or "#N/A")
    if raw[-1].tag == _INLINE:
        return to_cell(_text_of(raw[-1]))
    if found["value"] is None and raw.find(_FORMULA) is not None:
        is_empty_text = raw.get("t") == "str" and raw.find(_VALUE) is not None
        return None if is_empty_text else NO_RESULT
    return to_cell(found["value"])


def _is_dense_and_plain(file: str, archive: zipfile.ZipFile, member: str, progress: Progress) -> bool:
    """Whether calamine can read the sheet rightly, in memory that is in proportion to its filled cells."""
    size = archive.getinfo(member).file_size
    rows = columns = filled = 0
    waiting = b""
    with archive.open(member) as stream:
        while chunk := stream.read(_CHUNK):
            progress.report(0.3 * stream.tell() / size)
            piece, _end, waiting = (waiting + chunk).rpartition(b"</row>")
            addresses = _ADDRESS.findall(piece)
            is_unusual = len(waiting) > _CHUNK or len(addresses) != piece.count(b"<c ")
            if is_unusual or any(sign in piece for sign in _NEEDS_PARSER):
                return False
            filled += piece.count(b"</c>")
            if addresses:
                letters, digits = zip(*addresses, strict=True)
                rows = max(rows, *map(int, set(digits)))
                columns = max(columns, *(column_index(each.decode()) + 1 for each in set(letters)))
            limits.check_size(file, cells=filled)
    is_whole = waiting.rstrip().endswith(b"</worksheet>")
    return is_whole and filled >= (1 - _MOST_EMPTY_SHARE) * rows * columns and 0 < rows * columns <= limits.MOST_CELLS


def _read_at_once(
    builder: SheetBuilder, content: bytes, name: str, footnoted: dict[object, str], progress: Progress
) -> None:
    from python_calamine import CalamineWorkbook

    with CalamineWorkbook.from_filelike(io.BytesIO(content)) as book:
        page = book.get_sheet_by_name(name)
        builder.merges += [Merge(*first, *last) for first, last in page.merged_cell_ranges or ()]
        rows: list[Any] = page.to_python(skip_empty_area=False)
    for number, raws in enumerate(rows):
        builder.put_row(number, to_row([footnoted.get(raw, raw) for raw in raws] if footnoted else raws))
        rows[number] = None
        if number % 4096 == 0:
            progress.report(0.5 + 0.5 * number / len(rows))
