"""Findings as plain text for a terminal, and tables as text for a spreadsheet."""

import csv
import io
import textwrap
from collections.abc import Iterable

from malaria_planner.base.language import _
from malaria_planner.io.document import Block, Cell, Format, KeyFigure, KeyFigures, Table, Text
from malaria_planner.io.lettering import printable
from malaria_planner.io.reports.spreadsheet_cells import flattened

_LINE = 100
_WIDEST_COLUMN = 44
_NARROWEST_COLUMN = 10
_FORMULA_STARTS = ("=", "+", "-", "@")


def blocks_text(blocks: Iterable[Block]) -> str:
    """Key figures, sentences and tables. Pictures are left out."""
    parts = []
    for block in blocks:
        if isinstance(block, Text):
            parts.append(_paragraph(block))
        elif isinstance(block, KeyFigures):
            parts.append("\n".join(map(figure_line, block.figures)))
        elif isinstance(block, Table):
            parts.append(_table(block))
    return "\n\n".join(parts)


def figure_line(figure: KeyFigure) -> str:
    """A key figure on one line: "Local cases: 214 (up 8%)"."""
    line = _("{label}: {value} ({detail})") if figure.detail else _("{label}: {value}")
    return printable(line.format(label=figure.label, value=figure.value, detail=figure.detail)).replace("\n", ", ")


def table_csv(table: Table) -> bytes:
    """The byte-order mark tells Excel that the file is UTF-8."""
    return _delimited(table, ",", ".").encode("utf-8-sig")


def table_tsv(table: Table, decimal_point: str = ".") -> str:
    """For the clipboard. Excel reads pasted numbers with the computer's own decimal point."""
    return _delimited(table, "\t", decimal_point)


def _delimited(table: Table, delimiter: str, decimal_point: str) -> str:
    flat = flattened(table)
    output = io.StringIO()
    writer = csv.writer(output, delimiter=delimiter, lineterminator="\r\n" if delimiter == "," else "\n")
    writer.writerow(_field(column.heading, decimal_point) for column in flat.columns)
    writer.writerows([_field(cell, decimal_point) for cell in row] for row in flat.rows)
    return output.getvalue()


def _field(cell: Cell, decimal_point: str) -> str:
    if cell is None:
        return ""
    if isinstance(cell, str):
        text = printable(cell)
        return f"'{text}" if text.lstrip().startswith(_FORMULA_STARTS) else text
    return f"{cell:.15g}".replace(".", decimal_point)


def _paragraph(block: Text) -> str:
    text = printable(block.text)
    if block.tone == "heading":
        return f"{text}\n{'-' * min(len(text), _LINE)}"
    if block.tone == "warning":
        text = _("Warning: {text}").format(text=text)
    return "\n".join(textwrap.fill(line, _LINE, break_on_hyphens=False) for line in text.split("\n"))


def _table(table: Table) -> str:
    body = [[printable(c.write(cell)) for c, cell in zip(table.columns, row, strict=True)] for row in table.rows]
    headings = [printable(column.heading) for column in table.columns]
    widths = []
    for index, heading in enumerate(headings):
        cells = max((len(row[index]) for row in body), default=0)
        longest_word = max(map(len, heading.split()), default=1)
        widths.append(min(max(cells, longest_word, min(len(heading), _NARROWEST_COLUMN)), _WIDEST_COLUMN))

    def lines(row: list[str]) -> list[str]:
        cells = [textwrap.wrap(text, width) for text, width in zip(row, widths, strict=True)]
        return [
            "  ".join(
                (str.ljust if column.format is Format.TEXT else str.rjust)(cell[at] if at < len(cell) else "", width)
                for cell, width, column in zip(cells, widths, table.columns, strict=True)
            ).rstrip()
            for at in range(max(map(len, cells), default=0))
        ]

    rule = "  ".join("-" * width for width in widths)
    note = [_paragraph(Text(table.note))] if table.note else []
    return "\n".join([printable(table.title), *lines(headings), rule, *(t for row in body for t in lines(row)), *note])
