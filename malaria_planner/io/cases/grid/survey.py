"""A quick pass over a workbook's raw parts, for what calamine does not tell.

It allocates a whole sheet before its size is known, reads errors and formulas without results as empty,
and runs a raised footnote digit into the number before it.
"""

from __future__ import annotations

import html
import re
import struct
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field

from malaria_planner.base.progress import Progress
from malaria_planner.io.cases.grid import limits
from malaria_planner.io.cases.grid.sheet import NO_RESULT, Broken, Merge, column_index
from malaria_planner.io.cases.names import raised

_CHUNK = 1 << 19
_FEWEST_BYTES_A_CELL = 15
_DIMENSION = re.compile(rb"""<dimension ref=["'][A-Z0-9]+:([A-Z]+)(\d+)""")
_PREFIX = re.compile(rb"(</?)\w+:")
_FILLED = re.compile(rb"""<c (?:[^>]*? )??r=["']([A-Z]+)(\d+)["'][^>]*(?<!/)>(?!</c>)""")
_ERROR = re.compile(rb"""<c ([^>]*\bt=["']e["'][^>]*)(?<!/)>(?:\s*<f[^>]*/>|\s*<f[^>]*>[^<]*</f>)?\s*(?:<v>([^<]*))?""")
_NO_RESULT = re.compile(rb"<c ([^>]*)>\s*(?:<f[^>]*/>|<f[^>]*>[^<]*</f>)\s*(<v\s*/>|<v></v>)?\s*</c>")
_REFERENCE = re.compile(rb"""\br=["']([A-Z]+)(\d+)""")
_MERGE = re.compile(rb"""<mergeCell ref=["']([A-Z]+)(\d+):([A-Z]+)(\d+)""")
_RUN = re.compile(rb"<r>(.*?)<t(?: [^>]*)?>([^<]*)</t>", re.DOTALL)

# Record types of the binary format, from Microsoft's [MS-XLSB].
_ROW, _SHEET, _MERGED = 0, 156, 176
_VALUES, _ERRORS = range(2, 12), (3, 11)
_ERROR_NAMES = {0x00: "#NULL!", 0x07: "#DIV/0!", 0x0F: "#VALUE!", 0x17: "#REF!", 0x1D: "#NAME?", 0x24: "#NUM!"}


@dataclass
class Survey:
    file: str
    cells_before: int
    rows: int = 0
    columns: int = 0
    broken: dict[tuple[int, int], Broken] = field(default_factory=dict)
    merges: list[Merge] = field(default_factory=list)

    def reach(self, rows: int, columns: int) -> None:
        if rows > self.rows or columns > self.columns:
            self.rows, self.columns = max(self.rows, rows), max(self.columns, columns)
            limits.check_extent(self.file, self.rows, self.columns, self.cells_before)


def _pieces(archive: zipfile.ZipFile, part: str, closing: bytes, progress: Progress) -> Iterator[bytes]:
    """The part in pieces that end with a whole element, and without namespace prefixes."""
    size = archive.getinfo(part).file_size
    waiting: list[bytes] = []
    with archive.open(part) as stream:
        chunk = stream.read(_CHUNK)
        prefixed = re.search(rb"<\w+:(?:worksheet|sst)\b", chunk)
        while chunk:
            progress.report(stream.tell() / size)
            head, end, tail = chunk.rpartition(closing)
            chunk = stream.read(_CHUNK)
            if end or not chunk:
                piece = b"".join([*waiting, head, end, b"" if chunk else tail])
                yield _PREFIX.sub(rb"\1", piece) if prefixed else piece
                waiting = []
            waiting.append(tail)


def _position(letters: bytes, digits: bytes) -> tuple[int, int]:
    return int(digits) - 1, column_index(letters.decode())


def of_xml_sheet(survey: Survey, archive: zipfile.ZipFile, part: str, progress: Progress) -> None:
    rows_seen = 0
    ended = False
    # A sheet's declared size is often wrong, so it is believed only where there are bytes enough to fill it.
    is_huge = archive.getinfo(part).file_size > _FEWEST_BYTES_A_CELL * limits.MOST_CELLS
    for piece in _pieces(archive, part, b"row>", progress):
        if is_huge and (declared := _DIMENSION.search(piece, 0, 4096)):
            row, column = _position(*declared.groups())
            limits.check_extent(survey.file, row + 1, column + 1, survey.cells_before)
        rows_seen += piece.count(b"</row>")
        ended = piece.rstrip().endswith((b"sheet>", b"/>")) or (ended and not piece.strip())
        filled = _FILLED.findall(piece)
        if filled:
            letters, digits = zip(*filled, strict=True)
            survey.reach(max(map(int, set(digits))), max(column_index(each.decode()) for each in set(letters)) + 1)
        elif b"</c>" in piece:  # cells need not carry their address
            survey.reach(rows_seen, max(row.count(b"<c") for row in piece.split(b"<row")[1:] or [b""]))
        if b"<f" in piece:
            for attributes, empty_value in _NO_RESULT.findall(piece):
                is_empty_text = empty_value and b"str" in attributes
                if (found := _REFERENCE.search(attributes)) and not is_empty_text:
                    survey.broken[_position(*found.groups())] = NO_RESULT
        if b't="e"' in piece or b"t='e'" in piece:
            for attributes, error in _ERROR.findall(piece):
                if found := _REFERENCE.search(attributes):
                    survey.broken[_position(*found.groups())] = Broken(error.decode() or "#N/A")
        survey.merges += [Merge(*_position(*ends[:2]), *_position(*ends[2:])) for ends in _MERGE.findall(piece)]
    if not ended:
        raise limits.damaged(survey.file)


def footnoted_texts(archive: zipfile.ZipFile, progress: Progress) -> dict[object, str]:
    """Texts with raised characters: as calamine gives each, and as it looks."""
    texts: dict[object, str] = {}
    for part in (name for name in archive.namelist() if name.lower() == "xl/sharedstrings.xml"):
        for piece in _pieces(archive, part, b"si>", progress.part(0.4, 0.4)):
            for item in piece.split(b"</si>") if b"superscript" in piece else ():
                if b"superscript" in item:
                    runs = [(b"superscript" in style, html.unescape(run.decode())) for style, run in _RUN.findall(item)]
                    plain = "".join(run for _up, run in runs)
                    texts[plain] = "".join(raised(run) if up else run for up, run in runs)
    return texts


def _records(content: bytes) -> Iterator[tuple[int, int]]:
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


def of_binary_sheet(survey: Survey, archive: zipfile.ZipFile, part: str, progress: Progress) -> None:
    content = archive.read(part)
    row = 0
    for kind, at in _records(content):
        if kind == _ROW:
            (row,) = struct.unpack_from("<I", content, at)
            progress.report(at / len(content))
        elif kind in _VALUES:
            (column,) = struct.unpack_from("<I", content, at)
            survey.reach(row + 1, column + 1)
            if kind in _ERRORS:
                survey.broken[row, column] = Broken(_ERROR_NAMES.get(content[at + 8], "#N/A"))
        elif kind == _MERGED:
            top, bottom, left, right = struct.unpack_from("<4I", content, at)
            survey.merges.append(Merge(top, left, bottom, right))


def binary_sheet_links(workbook: bytes) -> dict[str, str]:
    def text_at(at: int) -> tuple[str, int]:
        (length,) = struct.unpack_from("<i", workbook, at)
        end = at + 4 + 2 * max(length, 0)
        return workbook[at + 4 : end].decode("utf-16-le"), end

    links = {}
    for kind, at in _records(workbook):
        if kind == _SHEET:
            link, end = text_at(at + 8)
            links[text_at(end)[0]] = link
    return links
