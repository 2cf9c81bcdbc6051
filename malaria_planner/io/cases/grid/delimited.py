"""CSV and its relatives, with any common separator."""

from __future__ import annotations

import csv
import io
import itertools
import re
from collections import Counter

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.progress import Progress
from malaria_planner.io.cases.grid import limits
from malaria_planner.io.cases.grid.code_pages import UNREADABLE
from malaria_planner.io.cases.grid.sheet import Cell, Sheet, to_row

_SAMPLE = 200_000
_SEPARATORS = "\t;|,"


def read_text(file: str, text: str, progress: Progress) -> Sheet:
    declared = re.match(r'"?sep=(.)"?[,;\t]*\r?\n', text, re.IGNORECASE)
    separator = declared[1] if declared else _separator(text[:_SAMPLE])
    lines = _line_count(text)
    _check_size(file, text, separator, lines)
    rows: list[list[Cell]] = []
    widths = [0, 0]
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    line = 0
    try:
        for fields in reader:
            if reader.line_num > line + 1 and any(_swallowed_rows(field, separator) for field in fields):
                raise _open_quote(file, line + 1)
            line = reader.line_num
            rows.append(to_row(fields))
            widths = [widths[1], len(fields)]
            if len(rows) % 4096 == 1:
                progress.report(line / lines)
    except csv.Error as error:
        raise _open_quote(file, line + 1) from error
    limits.check_size(file, len(rows))
    if declared:
        rows[0] = []
    warnings: tuple[str, ...] = ()
    if 1 < widths[1] < widths[0] and not text.endswith(("\n", "\r")):
        warning = _("{file} may be cut short (truncated): its last line stops early. Check that line's values.")
        warnings = (warning.format(file=file),)
    if UNREADABLE in text:
        warning = _(
            "{file}, line {line}: a character could not be read. Check the names, or save the file as CSV UTF-8."
        )
        warnings += (warning.format(file=file, line=text.count("\n", 0, text.index(UNREADABLE)) + 1),)
    return Sheet(file, "", rows, separated=True, warnings=warnings)


def _check_size(file: str, text: str, separator: str, lines: int) -> None:
    """Before any row is kept. Separators and line ends inside quotation marks do not count."""
    cells = text.count(separator) + lines
    if (lines > limits.MOST_ROWS or cells > limits.MOST_CELLS) and '"' in text:
        bare = re.sub(r'"[^"]*"', "", text)
        lines = _line_count(bare)
        cells = bare.count(separator) + lines
    limits.check_size(file, lines, cells)


def _line_count(text: str) -> int:
    return max(text.count("\n"), text.count("\r")) + (not text.endswith(("\n", "\r")))


def _swallowed_rows(field: str, separator: str) -> bool:
    """A quotation mark that is never closed takes the following rows into its cell."""
    number = re.compile(rf"{re.escape(separator)}\d")
    return any(number.search(line) and line.count(separator) > 1 for line in field.splitlines()[1:])


def _open_quote(file: str, line: int) -> PlannerError:
    text = _("{file}, line {line}: a quotation mark is never closed, or a cell is far too long. Fix that line.")
    return PlannerError(text.format(file=file, line=line))


def _separator(sample: str) -> str:
    """The one that splits most lines, and most evenly."""

    def evenness(separator: str) -> int:
        reader = csv.reader(io.StringIO(sample, newline=""), delimiter=separator, skipinitialspace=True)
        try:
            widths = Counter(len(row) for row in itertools.islice(reader, 300) if len(row) > 1)
        except csv.Error:
            return 0
        return widths.total() + max(widths.values(), default=0)

    return max(_SEPARATORS, key=evenness)
