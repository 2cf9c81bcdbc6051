"""The role of each column, judged by its heading and by its cells."""

from __future__ import annotations

import re
from collections import Counter

from malaria_planner.io.cases.cells.meaning import (
    NO,
    PERIOD_KINDS,
    YES,
    heading_of,
    is_sum,
    is_summary,
    meaning_of,
    names_area,
    names_origin,
    tags_of,
)
from malaria_planner.io.cases.cells.number_text import read_number
from malaria_planner.io.cases.cells.period_guesses import spans_years
from malaria_planner.io.cases.cells.period_series import read_in_column
from malaria_planner.io.cases.grid import limits
from malaria_planner.io.cases.grid.sheet import Cell, shown
from malaria_planner.io.cases.import_log import ImportLog
from malaria_planner.io.cases.layout.area_columns import find_area_column, find_areas_across
from malaria_planner.io.cases.layout.doubtful_headings import settle_doubtful
from malaria_planner.io.cases.layout.headings import SheetColumn, read_headings
from malaria_planner.io.cases.layout.layout import Layout
from malaria_planner.io.cases.layout.line_list_roles import has_column_of_counts, is_line_list, settle_line_list
from malaria_planner.io.cases.layout.origin_columns import find_origin_columns
from malaria_planner.io.cases.layout.pairs import note_pair, piece_of
from malaria_planner.io.cases.layout.table_blocks import Block, Kind, kind_of
from malaria_planner.io.cases.names import fold
from malaria_planner.io.cases.own_words import case_headings

_SAMPLE = 600

_EXPORTED_KINDS = {case_headings(str)[kind]: kind for kind in ("label", "incomplete")}


def find_layout(block: Block, log: ImportLog) -> Layout:
    rows = _sample_rows(block)
    filled = {index for row in (*block.heading, *rows) for index in block.filled(row)}
    samples = {index: [block.sheet.cell(row, index) for row in rows] for index in sorted(filled)}
    columns = read_headings(block, samples, log)
    limits.check_size(log.file, cells=len(block.body) * sum(bool(column.heading) for column in columns))
    layout = Layout(block, [column for column in columns if column.heading or any(samples[column.index])], samples)
    for column in layout.columns:
        note_pair(column, layout.known(column))
        column.content = _content(column, [piece_of(cell, column.piece) for cell in layout.known(column)], log)
        if column.kind in PERIOD_KINDS and column.content == "text" and names_area(column.words):
            column.kind = "area"
        if _numbers_the_rows(column, layout) and column.content == "numbers":
            column.kind = "code"
        elif _counts_under_case(column, layout):
            column.kind, column.meaning = "", column.meaning._replace(preferred=True)
        _give_first_role(column, is_filled=all(samples[column.index]))
        _apply_choice(column, log)
    _settle_periods(layout)
    layout.line_list = is_line_list(layout) and not has_column_of_counts(layout, log)
    if layout.line_list:
        settle_line_list(layout)
        find_origin_columns(layout)
    else:
        _relabel_text_columns(layout)
        find_origin_columns(layout)
        _take_unnamed_numbers(layout)
    find_area_column(layout)
    if not layout.line_list:
        _settle_counts(layout)
        settle_doubtful(layout, log)
    return layout


def _sample_rows(block: Block) -> list[int]:
    """The first rows, and a spread of the rest. Captions and footnotes are left out."""
    body = block.body[: _SAMPLE // 2] + block.body[_SAMPLE // 2 :: max(2 * len(block.body) // _SAMPLE, 1) | 1]
    return [row for row in body if len(block.filled(row)) > 1] or body


def _content(column: SheetColumn, cells: list[Cell], log: ImportLog) -> str:
    known = [cell for cell in cells if kind_of(cell) is not Kind.BLANK]
    if not known:
        if column.meaning.says_something or column.period:
            return "flags" if {"x", "X"} & set(cells) and column.meaning.is_specific else ""
        return "text" if "X" in cells else ""
    kinds = Counter(map(kind_of, known))
    if _holds_periods(column, [cell for cell in known if not is_summary(shown(cell))], kinds):
        return "periods"
    if kinds[Kind.NUMBER] + kinds[Kind.YEAR] >= 0.5 * len(known):
        return "numbers"
    labels = Counter(map(shown, known))
    if sum(count for text, count in labels.items() if fold(text) in YES | NO) >= 0.6 * len(known):
        return "flags"
    chosen = {text for text in labels if log.options.role_of(text)}
    measures = chosen | {text for text in labels if meaning_of(text).measure and not is_summary(text)}
    measures |= {text for text in labels if is_summary(text) and "cases" in tags_of(text)}
    telling = sum(count for text, count in labels.items() if text in chosen or meaning_of(text).says_something)
    is_named = column.kind in ("indicator", "class")
    if column.kind in ("area", "facility") and not column.meaning.says_something:
        telling = sum(labels[text] for text in measures if not meaning_of(text).rest)
    return "measures" if measures and (is_named or telling >= 0.4 * len(known)) else "text"


def _holds_periods(column: SheetColumn, cells: list[Cell], kinds: Counter[Kind]) -> bool:
    has_numbers = kinds[Kind.NUMBER] + kinds[Kind.YEAR] > 0
    names_count = (
        column.period or column.meaning.not_count or (column.meaning.measure and not heading_of(column.words).pure)
    )
    if column.kind in PERIOD_KINDS and not (names_count and has_numbers):
        return 2 * sum(bool(read_in_column(cell, column.kind)) for cell in cells) >= max(len(cells), 1)
    if column.period or 2 * (kinds[Kind.PERIOD] + kinds[Kind.YEAR]) < max(len(cells), 1):
        return False
    if column.kind == "area" and kinds[Kind.TEXT] and heading_of(column.words).pure and not kinds[Kind.YEAR]:
        return False
    is_named = column.meaning.says_something or column.kind not in ("", "area", "indicator", "elsewhere")
    return kinds[Kind.PERIOD] > kinds[Kind.YEAR] or not (is_named or kinds[Kind.NUMBER])


def _numbers_the_rows(column: SheetColumn, layout: Layout) -> bool:
    """A first column headed "Number" that runs 1, 2, 3."""
    numbers = [read_number(cell) for cell in layout.known(column)[:20]]
    is_first = column is layout.columns[0] and not column.period and not column.meaning.is_specific
    return (
        is_first and len(numbers) > 1 and numbers == list(range(1, len(numbers) + 1)) and column.kind in ("", "value")
    )


def _counts_under_case(column: SheetColumn, layout: Layout) -> bool:
    """Numbers headed "Case" are counts, unless each is different and the rows describe people."""
    if fold(column.words) not in ("case", "caso") or column.content != "numbers":
        return False
    numbers = [read_number(cell) or 0 for cell in layout.known(column)]
    are_people = any(other.kind in ("person", "outcome", "class", "group", "date") for other in layout.columns)
    is_numbering = len(set(numbers)) > 0.8 * len(numbers) and (are_people or column is layout.columns[0])
    return not is_numbering


def _give_first_role(column: SheetColumn, is_filled: bool) -> None:
    meaning, kind, content = column.meaning, column.kind, column.content
    is_identifier = (
        kind in ("person", "code")
        and not meaning.is_specific
        and not re.search(r"\b(cases|casos)\b", fold(column.words))
    )
    if column.words in _EXPORTED_KINDS:
        column.kind, column.role = _EXPORTED_KINDS[column.words], "period"
    elif column.is_stray:
        column.role = "ignore"
    elif content == "periods":
        column.role = "ignore" if kind in ("elsewhere", "note") else "period"
    elif content == "measures" and kind not in ("note", "outcome", "result", "group"):
        column.role = "indicator"
    elif meaning.not_count or (kind == "note" and not meaning.measure):
        column.role = "ignore"
    elif meaning.measure and (content != "text" or not kind) and not (is_identifier and not meaning.preferred):
        column.role = meaning.measure
    elif column.period or (content == "numbers" and not meaning.rest and (kind == "value" or meaning.parts)):
        column.role = "value"
    elif kind in ("area", "facility") and (content or is_filled):
        column.role = "area"
    elif kind == "group" and content:
        column.role = "breakdown"
    elif kind in ("indicator", "class") and content == "text":
        column.role = "indicator"


def _apply_choice(column: SheetColumn, log: ImportLog) -> None:
    """A heading such as "Cases" means other things in other files, so a choice for it is kept for this file alone."""
    is_telling = bool(column.meaning.rest or column.meaning.is_specific or column.meaning.not_count)
    column.key = column.words if is_telling else f"{log.scope()}: {column.name}"
    role = next((role for name in column.names if (role := log.options.role_of(name))), None)
    if role:
        column.choose(role)


def _settle_periods(layout: Layout) -> None:
    """Numbers that only look like years are counts where something else gives the period."""
    dated = layout.having("period")
    wholes = [column for column in dated if column.kind not in ("month", "week", "quarter")]
    if any(column.chosen for column in wholes):
        for column in wholes:
            column.role = "period" if column.chosen else "ignore"
        return
    is_dated = any(column.period for column in layout.columns) or any(c.kind in PERIOD_KINDS for c in wholes)
    for column in wholes:
        if column.kind not in (*PERIOD_KINDS, "label", "incomplete"):
            if is_dated and all(kind_of(cell) is not Kind.PERIOD for cell in layout.known(column)):
                column.role, column.content = "ignore", "numbers"
            is_dated = True


def _relabel_text_columns(layout: Layout) -> None:
    """Columns whose cells say more than their heading: yes and no under "Imported", units beside the indicator."""
    for column in layout.having("local", "indigenous", "imported"):
        others = [other for other in layout.counts if other.content == "numbers"]
        if column.content == "flags" and others and not column.chosen:
            column.role = "indicator"
        elif column.content == "text" and fold(column.words) == "local" and column is layout.columns[0]:  # Portuguese
            column.role = column.role if column.chosen else "area"
    for column in (c for c in layout.having("ignore", "breakdown") if not c.chosen):
        meanings = [meaning_of(shown(cell)) for cell in set(layout.known(column))]
        is_unit = column.content == "text" and any(m.not_count for m in meanings) and not any(m.rest for m in meanings)
        has_classes = column.kind == "group" and {"local", "indigenous", "imported"} & {m.measure for m in meanings}
        if has_classes or (is_unit and column.kind != "note" and layout.having("indicator")):
            column.role = "indicator"
        elif column.content == "text" and names_origin(column.words) and not column.meaning.not_count:
            column.role = "breakdown"
    codes = [c for c in layout.having("indicator") if heading_of(c.words).is_code and not c.chosen]
    if any(c.kind == "indicator" and c.content == "measures" and c not in codes for c in layout.having("indicator")):
        for column in codes:  # the name says it better
            column.role = "ignore"


def _settle_counts(layout: Layout) -> None:
    if not layout.having("area"):
        find_areas_across(layout)
    dated = [column for column in layout.counts if column.period]
    if len(dated) == 1 and dated[0].role == "population" and len(layout.counts) > 1:
        dated.pop().period = None  # "Population (2011 census)" beside the cases of other years
    for column in layout.counts if dated else ():
        is_beside_years = not layout.having("period") or is_summary(column.words) or column.role == "value"
        if not column.period and not column.chosen and column.role != "population" and is_beside_years:
            column.role = "ignore"
            column.is_total = any(map(is_sum, column.levels)) or spans_years(column.heading)
    alike = [c for c in layout.having("value") if c.kind == "value" and not (c.period or c.area or c.meaning.parts)]
    for column in alike:
        if column is not max(alike, key=lambda c: (c.chosen, "numeric" in fold(c.words), -c.index)):
            column.role = "ignore"
    for measure in {column.role for column in layout.counts if column.chosen} - {"value"}:
        for column in layout.having(measure):
            column.role = measure if column.chosen else "ignore"


def _take_unnamed_numbers(layout: Layout) -> None:
    """Numbers under "Mopani" or "North District" are counts, where no other column names a measure."""
    numeric = [
        c for c in layout.columns if c.content == "numbers" and not (c.chosen or c.meaning.not_count or c.is_stray)
    ]
    places = [
        c for c in numeric if c.kind in ("area", "facility") and c.role == "area" and not heading_of(c.words).pure
    ]
    if all(is_summary(column.words) or not column.content for column in layout.counts):
        for column in numeric:
            if column in places or (
                column.role == "ignore" and (not column.kind or (column.kind == "value" and column.meaning.rest))
            ):
                column.role = "value"
