"""Numbers as people type them."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from malaria_planner.io.cases.grid.sheet import Cell
from malaria_planner.io.cases.names import FOOTNOTE_MARKS, fold

_UNKNOWN_WORDS = {
    "", "na", "n a", "nd", "n d", "nr", "n r", "s d", "sd", "s i", "nc", "n c", "nan", "null", "none", "x", "unknown",
    "unk", "missing", "no data", "not available", "not applicable", "not reported", "no report", "not known", "tbd",
    "tbc", "pending", "blank", "sem dados", "sem informacao", "desconhecido", "nao disponivel", "inconnu", "manquant",
    "non disponible", "pas de donnees", "sin datos", "sin dato", "no disponible", "sin informacion", "desconocido",
}  # fmt: skip
_ZERO_WORDS = {"nil", "zero", "neant", "nenhum", "aucun", "cero", "ninguno"}
_MARKS = re.escape(f"{FOOTNOTE_MARKS}+£¤¥&@°!‖•")
_OPEN_AGE = re.compile(r"\d\d? ?(?:[a-z] ?)?\+.*")  # 15+ heads a column more often than it is a count with a footnote
_NUMBER = re.compile(
    rf"[*~]*([-+]?) ?(\d[\d.,'’‘`´ _]*?|[.,]\d+)((?:[eE][-+]?\d{{1,3}})?)"
    rf"(?: ?[{_MARKS}],?| ?\([^()]*\)| ?\[[^\[\]]*\]| ?[a-ep]| cas(?:es?|os?)?)*"
)
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:_\d{3})+|[1-9]\d?(?:_\d\d)+_\d{3}")
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_RANGE = re.compile(r"[(\[][\d ,.]+(-|–| to )[\d ,.]+[)\]]")  # only an estimate has one
_DASHES = str.maketrans("−–", "--")


def is_unknown(cell: Cell) -> bool:
    """Blank, or one of the usual signs for "no figure"."""
    return cell is None or (isinstance(cell, str) and fold(cell) in _UNKNOWN_WORDS)


def is_missing_name(cell: Cell) -> bool:
    """As `is_unknown`, but X can be a name."""
    return is_unknown(cell) and cell != "X"


def is_dash(cell: Cell) -> bool:
    return cell in ("-", "–", "—", "−")


def read_count(cell: Cell, decimal_mark: str = "") -> float | None:
    """As `read_number`, for a cell that is known to hold a count."""
    return read_number(re.sub(r"(?<=\d) ?\+(?!\d)", "", cell) if isinstance(cell, str) else cell, decimal_mark)


def is_percentage(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.endswith("%") and read_number(cell[:-1].strip()) is not None


def read_number(cell: Cell, decimal_mark: str = "") -> float | None:
    """None where it is not a number. 1.234 and 1,234 are thousands, unless that sign is the `decimal_mark`."""
    if isinstance(cell, float):
        return cell if math.isfinite(cell) else None
    if not isinstance(cell, str):
        return None
    if cell.isdecimal() and len(cell) < 20:
        return float(cell)
    return _read_text(cell, decimal_mark)


@lru_cache(maxsize=65_536)
def _read_text(text: str, decimal_mark: str) -> float | None:
    found = _NUMBER.fullmatch(text.translate(_DASHES)) if len(text) < 60 else None
    if not found or _RANGE.search(text) or _OPEN_AGE.fullmatch(text):
        return 0.0 if len(text) < 8 and fold(text) in _ZERO_WORDS else None
    sign, digits, exponent = found.groups()
    digits = unicodedata.normalize("NFKC", digits.strip().replace("´", "'"))
    either = _EITHER_WAY.fullmatch(digits)
    mark = either[1] if either and (exponent or either[1] == decimal_mark) else _certain_mark(digits)
    whole, _mark, fraction = digits.rpartition(mark) if mark else (digits, "", "")
    whole = re.sub(r"\D", "_", whole)
    if ("_" in whole and not _GROUPED.fullmatch(whole)) or (fraction and not fraction.isdecimal()):
        return None
    value = float(f"{sign}{whole or 0}.{fraction or 0}{exponent}")
    return value + 0.0 if math.isfinite(value) else None


def _certain_mark(digits: str) -> str:
    last = max(digits.rfind("."), digits.rfind(","))
    if last < 0 or digits.count(digits[last]) > 1 or _EITHER_WAY.fullmatch(digits):
        return ""
    return digits[last]


def decimal_mark_of(cells: Iterable[Cell]) -> str:
    """The decimal sign that these cells are seen to use, if any."""
    marks = set()
    for cell in cells:
        if isinstance(cell, str) and not cell.isdecimal() and read_number(cell) is not None:
            found = _NUMBER.fullmatch(cell.translate(_DASHES))
            marks.add(_certain_mark(found[2]) if found else "")
    marks.discard("")
    return marks.pop() if len(marks) == 1 else ""


def reads_either_way(cell: Cell) -> str:
    """The sign in a text such as 1.234, which may mark thousands or decimals."""
    found = _EITHER_WAY.fullmatch(cell) if isinstance(cell, str) else None
    return found[1] if found else ""
