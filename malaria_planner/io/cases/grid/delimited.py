"""CSV and its relatives, in any common encoding and with any common separator."""

from __future__ import annotations

import codecs
import csv
import io
import itertools
import re
from collections import Counter

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.progress import Progress
from malaria_planner.io.cases.grid import limits
from malaria_planner.io.cases.grid.sheet import Cell, Sheet, to_row

_SAMPLE = 200_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_WESTERN_CODE_PAGES = ("cp1252", "mac_roman", "cp850")
# Accents where English, Portuguese and French put them, and the signs that stand beside numbers.
_PLAUSIBLE = re.compile(
    r"(?<=[A-Za-zçé])[àáâãçèéêëíîïñóôõöùúûü]|[àáâçéêíîóôú](?=[a-zã])|(?<![a-z])[ÁÂÃÇÉÈÊÍÎÓÔÕÚ](?=[A-Za-zÃÕ])"
    r"|(?<=[A-Z]{2})[ÁÃÉÊÓ]|(?<=\d)[\xa0’](?=\d)|(?<=[A-Za-z])’(?=[A-Za-z])"
    r"|(?<=[\d ,;\t])[–—](?=[\d\s,;])|(?<=[Nn])[º°]"
)
_UNREADABLE = "\ufffd"
_SEPARATORS = "\t;|,"


def decode(file: str, content: bytes) -> str:
    decoded = _decoded(content).rstrip("\x00\x1a")
    start = decoded[:4096]
    if len(re.findall(r"[\x00-\x08\x0e-\x1b]", start)) > len(start) / 50:
        raise limits.not_a_table(file)
    if "\x00" in decoded:
        raise limits.damaged(file)
    return decoded.lstrip("\ufeff")


def _decoded(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return content.decode(encoding, errors="replace")
    start = content[:4096]
    for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if start[offset::2].count(0) > len(start) / 3:
            return content.decode(encoding, errors="replace")
    try:
        return content.decode("utf-8")
    except UnicodeDecodeError:
        return content.decode(_code_page(content), errors="replace")


def _code_page(content: bytes) -> str:
    """Statistical detection is unsure of a few accents among numbers, so it only decides for other scripts."""
    lines = (line for line in content.splitlines() if not line.isascii())
    sample = b"\n".join(itertools.islice(lines, 2000))[:_SAMPLE]
    as_unicode = sample.decode("utf-8", errors="replace")
    if len(re.findall("[À-ÿ]", as_unicode)) >= as_unicode.count(_UNREADABLE):  # UTF-8 with a stray byte
        return "utf-8"
    if len(re.findall(rb"[\x80-\xff]{4}", sample)) > 1:
        from charset_normalizer import from_bytes

        if best := from_bytes(sample).best():
            return best.encoding
    return max(_WESTERN_CODE_PAGES, key=lambda page: len(_PLAUSIBLE.findall(sample.decode(page, errors="replace"))))


def read_text(file: str, text: str, progress: Progress) -> Sheet:
    declared = re.match(r'"?sep=(.)"?[,;\t]*\r?\n', text, re.IGNORECASE)
    separator = declared[1] if declared else _separator(text[:_SAMPLE])
    lines = _line_count(text)
    _check_size(file, text, separator, lines)
    rows: list[list[Cell]] = []
    widths = [0, 0]
    widest = 0
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    line = 0
    try:
        for fields in reader:
            if reader.line_num > line + 1 and any(_swallowed_rows(field, separator) for field in fields):
                raise _open_quote(file, line + 1)
            line = reader.line_num
            rows.append(to_row(fields))
            widths = [widths[1], len(fields)]
            if len(rows[-1]) > widest or len(rows) % 4096 == 1:
                widest = max(widest, len(rows[-1]))
                limits.check_extent(file, len(rows), widest)
                progress.report(line / lines)
    except csv.Error as error:
        raise _open_quote(file, line + 1) from error
    limits.check_extent(file, len(rows), widest)
    if declared:
        rows[0] = []
    warnings: tuple[str, ...] = ()
    if 1 < widths[1] < widths[0] and not text.endswith(("\n", "\r")):
        warning = _("{file} may be cut short (truncated): its last line stops early. Check that line's values.")
        warnings = (warning.format(file=file),)
    if _UNREADABLE in text:
        warning = _(
            "{file}, line {line}: a character could not be read. Check the names, or save the file as CSV UTF-8."
        )
        warnings += (warning.format(file=file, line=text.count("\n", 0, text.index(_UNREADABLE)) + 1),)
    return Sheet(file, "", rows, separated=True, warnings=warnings)


def _check_size(file: str, text: str, separator: str, lines: int) -> None:
    """Before any row is kept. Separators and line ends inside quotation marks do not count."""
    cells = text.count(separator) + lines
    if (lines > limits.MOST_ROWS or cells > limits.MOST_CELLS) and '"' in text:
        bare = re.sub(r'"[^"]*"', "", text)
        lines = _line_count(bare)
        cells = bare.count(separator) + lines
    limits.check_extent(file, lines, cells // lines)


def _line_count(text: str) -> int:
    return max(text.count("\n"), text.count("\r")) + (not text.endswith(("\n", "\r")))


def _swallowed_rows(field: str, separator: str) -> bool:
    """A quotation mark that is never closed takes the following rows into its cell."""
    number = re.compile(rf"{re.escape(separator)}\d")
    return any(number.search(line) and line.count(separator) > 1 for line in field.splitlines()[1:])


def _open_quote(file: str, line: int) -> PlannerError:
    text = _("{file}, line {line}: a quotation mark is never closed, or a cell is far too long. Mend that line.")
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
