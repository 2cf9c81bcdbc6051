"""Fitting a table to a page, the same way in PDF and Word. Lengths are in points."""

from collections.abc import Callable
from dataclasses import dataclass

from malaria_planner.base.numbers import Band
from malaria_planner.io.document import Cell, Column, Format, Table
from malaria_planner.io.lettering import printable
from malaria_planner.io.sparkline import Sparkline

PADDING = 4.0  # on each side of a cell
SPARKLINE_WIDTH = 36  # points
_INDENT = 16.0
_MOST_SPARE = 75.0  # for each column: a table with few is not stretched across the page
_LONGEST_WORD = 110.0  # longer ones are broken
_COMFORTABLE_TEXT = 85.0


@dataclass(frozen=True)
class FittedColumn:
    index: int
    width: float
    on_right: bool
    stacked: bool  # ranges stand under their medians
    indent: float  # keeps text clear of the numbers to its left


@dataclass(frozen=True)
class _Needs:
    least: float
    unwrapped: float  # for every cell to keep to one line
    most: float  # for the heading to do so too


def cell_parts(column: Column, cell: Cell) -> tuple[str, str]:
    """The cell's text, and apart from it the range in brackets."""
    text = printable(column.write(cell))
    if not isinstance(cell, Band):
        return text, ""
    median, _space, span = text.partition(" ")
    return median, span


def fit_table(table: Table, width: float, measure: Callable[[str, bool], float]) -> list[list[FittedColumn]]:
    """One list of columns, or several for a table too wide for the page, each repeating the first column.

    `measure` gives the width of a text, in bold or not.
    """
    needs = [_needs(table, index, measure) for index in range(len(table.columns))]
    groups: list[list[int]] = [[0]]
    for index in range(1, len(needs)):
        if len(groups[-1]) > 1 and sum(needs[i].least for i in (*groups[-1], index)) > width:
            groups.append([0])
        groups[-1].append(index)
    if len(groups) > 1:
        share = -(-(len(needs) - 1) // len(groups))
        even = [[0, *range(start, min(start + share, len(needs)))] for start in range(1, len(needs), share)]
        if all(sum(needs[i].least for i in group) <= width for group in even):
            groups = even
    return [_fitted(table, group, [needs[index] for index in group], width) for group in groups]


def _fitted(table: Table, group: list[int], needs: list[_Needs], width: float) -> list[FittedColumn]:
    widths = _shared_out(needs, width)
    banded = [any(isinstance(row[index], Band) for row in table.rows) for index in group]
    stacked = any(has and given < need.unwrapped - 0.01 for has, given, need in zip(banded, widths, needs, strict=True))
    if stacked:
        # If one column stacks its ranges they all do, and the room that frees goes to the others.
        needs = [_Needs(n.least, n.least, n.least) if has else n for has, n in zip(banded, needs, strict=True)]
        widths = _shared_out(needs, width)
    return [
        FittedColumn(index, given, _on_right(table, index), stacked, _indent(table, index))
        for index, given in zip(group, widths, strict=True)
    ]


def _indent(table: Table, index: int) -> float:
    return _INDENT if index > 0 and _on_right(table, index - 1) and not _on_right(table, index) else 0


def _on_right(table: Table, index: int) -> bool:
    match table.columns[index].format:
        case Format.TEXT:
            return False
        case Format.YEAR:
            return index > 0
    return True


def _needs(table: Table, index: int, measure: Callable[[str, bool], float]) -> _Needs:
    column = table.columns[index]
    heading = printable(column.heading)
    if any(isinstance(row[index], Sparkline) for row in table.rows):
        room = (
            max(SPARKLINE_WIDTH, *(measure(word, True) for word in heading.split()))
            + 2 * PADDING
            + 1.5
            + _indent(table, index)
        )
        return _Needs(room, room, room)
    words = [measure(word, True) for word in heading.split()]
    unbreakable, lines = [measure(heading, True) / 3], [0.0]
    for row in table.rows:
        text, span = cell_parts(column, row[index])
        lines.append(measure(f"{text} {span}".strip(), False))
        if isinstance(row[index], str):
            words += [measure(word, False) for word in text.split()]
            words.append(min(lines[-1] / 2, _COMFORTABLE_TEXT))
        else:
            unbreakable += [measure(text, False), measure(span, False)]
    least = max(min(max(words, default=0), _LONGEST_WORD), min(unbreakable[0], _COMFORTABLE_TEXT), *unbreakable[1:], 8)
    unwrapped = max(least, *lines)
    room = 2 * PADDING + 1.5 + _indent(table, index)
    return _Needs(least + room, unwrapped + room, max(unwrapped, measure(heading, True)) + room)


def _shared_out(needs: list[_Needs], width: float) -> list[float]:
    widths = [need.least for need in needs]
    for wanted in ([need.unwrapped for need in needs], [need.most for need in needs]):
        spare = max(width - sum(widths), 0)
        # Small wants are met in full, so that only the longest texts wrap. Those share the rest by their length.
        wants = [max(want - given, 0) for want, given in zip(wanted, widths, strict=True)]
        order = sorted(range(len(needs)), key=wants.__getitem__)
        for done, index in enumerate(order):
            weights = sum(wants[other] ** 0.6 for other in order[done:])
            given = min(wants[index], spare * wants[index] ** 0.6 / weights) if weights else 0
            widths[index] += given
            spare -= given
    spare = width - sum(widths)
    return [given + min(spare / len(widths), _MOST_SPARE) for given in widths]
