"""A sheet of cells, whatever kind of file it came from."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import NamedTuple, TypeAlias

from malaria_planner.io.cases.names import tidy
from malaria_planner.io.cases.table import Source

_LARGEST_MERGE = 5_000
_LONGEST_TEXT = 1_000
_SCIENTIFIC = re.compile(r"(\d)[.,](\d+)[eE]\+?0?(\d)")
EPOCH_1900, EPOCH_1904 = dt.date(1899, 12, 30), dt.date(1904, 1, 1)


@dataclass(frozen=True)
class Broken:
    """An error such as #N/A, or a formula that was saved without its result."""

    shown: str


NO_RESULT = Broken("=…")
Cell: TypeAlias = str | float | dt.date | Broken | None


class Merge(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int


class Decoding(NamedTuple):
    """One of the code pages that a text file may be in."""

    code_page: str
    example: str
    read: Callable[[], list[Sheet]]


@dataclass(frozen=True, eq=False)
class Sheet:
    """The cells of one sheet. Rows and columns count from 0, and a row ends with its last filled cell."""

    file: str
    name: str
    rows: list[list[Cell]]
    merges: tuple[Merge, ...] = ()
    hidden: bool = False
    separated: bool = False  # from text, where a stray separator shifts the rest of its row
    warnings: tuple[str, ...] = ()
    epoch: dt.date = EPOCH_1900  # the day from which the workbook counts its dates
    decodings: tuple[Decoding, ...] = ()  # where the code page is in doubt; the first was used
    own_name: str = ""  # in English, where it is a sheet of the template
    written: Mapping[str, str] = field(default_factory=dict)  # by the English that was put in its place

    def as_written(self, text: str) -> str:
        return self.written.get(text, text)

    def cell(self, row: int, column: int) -> Cell:
        cells = self.rows[row] if row < len(self.rows) else ()
        return cells[column] if column < len(cells) else None

    def spread(self, row: int, column: int) -> Cell:
        """As on screen, where a merged range shows its first cell throughout."""
        return self.cell(*self.merged.get((row, column), (row, column))) if self.merges else self.cell(row, column)

    @cached_property
    def merged(self) -> dict[tuple[int, int], tuple[int, int]]:
        """The first cell of the range that each merged cell is in."""
        return {
            (row, column): (top, left)
            for top, left, bottom, right in self.merges
            if (bottom - top + 1) * (right - left + 1) <= _LARGEST_MERGE
            for row in range(top, min(bottom + 1, len(self.rows)))
            for column in range(left, min(right + 1, self.width))
        }

    @cached_property
    def width(self) -> int:
        return max(map(len, self.rows), default=0)

    def source(self, row: int, column: int) -> Source:
        return Source(self.file, self.name, address(row, column))

    @property
    def place(self) -> str:
        return Source(self.file, self.name).place


@lru_cache(maxsize=1024)
def column_letters(column: int) -> str:
    quotient, letter = divmod(column, 26)
    return (column_letters(quotient - 1) if quotient else "") + chr(ord("A") + letter)


def column_index(letters: str) -> int:
    index = 0
    for letter in letters:
        index = index * 26 + ord(letter) - ord("A") + 1
    return index - 1


def address(row: int, column: int) -> str:
    return f"{column_letters(column)}{row + 1}"


def shown(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell
    if isinstance(cell, float):
        return f"{cell:.12g}"
    if isinstance(cell, Broken):
        return cell.shown
    return "" if cell is None else cell.isoformat()


_ERRORS = {
    "#N/A", "#DIV/0!", "#REF!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!",
    "#N/D", "#VALOR!", "#NOME?", "#VALEUR!", "#NOM?",
}  # fmt: skip


@lru_cache(maxsize=65_536)
def _text_cell(raw: str) -> Cell:
    """Cached, so that a text repeated down a million rows is stored once."""
    text = tidy(raw[:_LONGEST_TEXT])
    if len(text) > 2 and text.startswith('="') and text.endswith('"'):
        text = text[2:-1]
    if text in _ERRORS or (len(text) > 2 and not text.strip("#")):
        return Broken(text)
    if (found := _SCIENTIFIC.fullmatch(text)) and len(found[2]) >= int(found[3]):  # 2.022E+03 has all its digits
        return float(text.replace(",", "."))
    return text.removeprefix("'") or None


def to_cell(raw: object) -> Cell:
    if isinstance(raw, str):
        return _text_cell(raw)
    if isinstance(raw, bool):
        return str(raw).upper()
    if isinstance(raw, int | float):
        return float(raw)
    if isinstance(raw, dt.datetime):
        return raw.date()
    return raw if raw is None or isinstance(raw, dt.date | Broken) else str(raw)


def to_row(raws: Iterable[object]) -> list[Cell]:
    """Empty cells at the end are dropped, so an empty row is an empty list."""
    row = [_text_cell(raw) if type(raw) is str else raw if type(raw) is float else to_cell(raw) for raw in raws]
    while row and row[-1] is None:
        row.pop()
    return row
