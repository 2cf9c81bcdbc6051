"""The role of each column, judged by its heading and by its cells."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from malaria_planner.io.cases.cells.meaning import (
    CLASSES,
    NO,
    PERIOD_KINDS,
    YES,
    Meaning,
    heading_of,
    is_summary,
    meaning_of,
)
from malaria_planner.io.cases.cells.numbers import read_number
from malaria_planner.io.cases.cells.period_series import read_in_column
from malaria_planner.io.cases.grid.sheet import Cell, shown
from malaria_planner.io.cases.layout.blocks import Block, Kind, kind_of
from malaria_planner.io.cases.layout.headings import Column, find_areas_across, read_headings
from malaria_planner.io.cases.names import fold
from malaria_planner.io.cases.notebook import Notebook
from malaria_planner.io.cases.sheet import INCOMPLETE, PERIOD_NAME
from malaria_planner.io.cases.table import MEASURES

_SAMPLE = 600


@dataclass
class Layout:
    block: Block
    columns: list[Column]
    samples: dict[int, list[Cell]] = field(repr=False)
    line_list: bool = False
    parent: Column | None = None  # the wider area, which tells two districts of one name apart
    level: Column | None = None  # says whether a row is a country, a region or the world

    def having(self, *roles: str) -> list[Column]:
        return [column for column in self.columns if column.role in roles]

    @property
    def counts(self) -> list[Column]:
        return self.having("value", *MEASURES)

    @property
    def is_our_own(self) -> bool:
        """The data sheet of an exported workbook."""
        return {"label", "incomplete"} <= {column.kind for column in self.columns}

    def choosable(self) -> Iterator[tuple[Column, str]]:
        """Every text by which the user can give a role: headings, and the labels of rows."""
        for column in self.columns:
            yield from ((column, name) for name in column.names)
            if column.role in ("indicator", "classification"):
                yield from ((column, shown(cell)) for cell in set(self.known(column)))

    def known(self, column: Column) -> list[Cell]:
        return [cell for cell in self.samples[column.index] if cell is not None]

    def variety(self, column: Column) -> int:
        return len(set(self.known(column)))


def find_layout(block: Block, notes: Notebook) -> Layout:
    columns = read_headings(block, notes)
    rows = _sample_rows(block)
    samples = {column.index: [block.sheet.cell(row, column.index) for row in rows] for column in columns}
    layout = Layout(block, [column for column in columns if column.heading or any(samples[column.index])], samples)
    for column in layout.columns:
        column.content = _content(column, layout.known(column), notes)
        _give_first_role(column)
        _apply_choice(column, notes)
    _settle_periods(layout)
    layout.line_list = _is_line_list(layout)
    if layout.line_list:
        _settle_line_list(layout)
    _settle_areas(layout)
    if not layout.line_list:
        _settle_counts(layout)
    return layout


def _sample_rows(block: Block) -> list[int]:
    """The first rows, and a spread of the rest. Captions and footnotes are left out."""
    body = block.body[: _SAMPLE // 2] + block.body[_SAMPLE // 2 :: max(2 * len(block.body) // _SAMPLE, 1) | 1]
    return [row for row in body if len(block.filled(row)) > 1] or body


def _content(column: Column, cells: list[Cell], notes: Notebook) -> str:
    kinds = Counter(map(kind_of, cells))
    known = [cell for cell in cells if kind_of(cell) is not Kind.BLANK]
    labels = Counter(shown(cell) for cell in known)
    if not known:
        return ""
    numbers = kinds[Kind.NUMBER] + kinds[Kind.YEAR]
    is_counted = column.period or column.meaning.is_specific or column.meaning.not_count
    if column.kind in PERIOD_KINDS and not (is_counted and numbers):
        dated = sum(bool(read_in_column(cell, column.kind)) or is_summary(shown(cell)) for cell in known)
        if dated >= 0.5 * len(known) and (not column.meaning.measure or heading_of(column.words).pure or not numbers):
            return "periods"
    if kinds[Kind.PERIOD] + kinds[Kind.YEAR] >= 0.6 * len(known) and not column.period:
        is_named = column.meaning.says_something or column.kind not in ("", "area", "indicator", "elsewhere")
        if kinds[Kind.PERIOD] > kinds[Kind.YEAR] or not (is_named or kinds[Kind.NUMBER]):
            return "periods"
    if numbers >= 0.5 * len(known):
        return "numbers"
    if sum(count for text, count in labels.items() if fold(text) in YES | NO) >= 0.6 * len(known):
        return "flags"
    meanings = [(meaning_of(text), count, notes.options.role_of(text)) for text, count in labels.items()]
    measured = sum(count for meaning, count, role in meanings if meaning.measure or meaning.not_count or role)
    names_measure = any(
        (m.measure and (m.is_specific or not m.preferred or m.rest == "")) or r for m, _n, r in meanings
    )
    only_totals = all(is_summary(text) or not meaning_of(text).measure for text in labels)
    if names_measure and not only_totals and (measured >= 0.4 * len(known) or column.kind in ("indicator", "class")):
        return "measures"
    return "text"


def _give_first_role(column: Column) -> None:
    meaning, kind, content = column.meaning, column.kind, column.content
    if column.heading in (PERIOD_NAME, INCOMPLETE):
        column.kind, column.role = "label" if column.heading == PERIOD_NAME else "incomplete", "period"
    elif content == "periods":
        column.role = "ignore" if kind in ("elsewhere", "note") else "period"
    elif content == "measures" and kind not in ("note", "outcome", "result", "group"):
        column.role = "indicator"
    elif meaning.not_count or (kind == "note" and not meaning.measure):
        column.role = "ignore"
    elif (
        meaning.measure
        and (content in ("numbers", "") or not kind)
        and kind not in ("person", "code")[: 2 * (not meaning.is_specific)]
    ):
        column.role = meaning.measure
    elif column.period or (content == "numbers" and (kind == "value" or (meaning.parts and not kind))):
        column.role = "value"
    elif kind in ("area", "facility") and content:
        column.role = "area"
    elif kind == "group" and content:
        column.role = "breakdown"
    elif kind in ("indicator", "class") and content == "text":
        column.role = "indicator"


def _apply_choice(column: Column, notes: Notebook) -> None:
    """A heading such as "Cases" means other things in other files, so a choice for it is kept for this file alone."""
    is_telling = bool(column.meaning.rest or column.meaning.is_specific or column.meaning.not_count)
    column.key = column.words if is_telling else f"{notes.scope()}: {column.name}"
    role = next((role for name in column.names if (role := notes.options.role_of(name))), None)
    if role:
        column.role, column.chosen = role, True
        if role in MEASURES:
            column.meaning = Meaning(role, preferred=True, scale=column.meaning.scale)
        elif role == "value":
            column.meaning = Meaning()


def _settle_periods(layout: Layout) -> None:
    """Numbers that only look like years are counts where something else gives the period."""
    dated = layout.having("period")
    if chosen := [column for column in dated if column.chosen]:
        dated = [column for column in dated if not column.chosen and column.kind not in ("month", "week", "quarter")]
        for column in dated if any(c.kind not in ("month", "week", "quarter") for c in chosen) else ():
            column.role = "ignore"
        return
    is_dated = any(column.period for column in layout.columns) or any(c.kind in PERIOD_KINDS for c in dated)
    for column in dated:
        if column.kind not in (*PERIOD_KINDS, "label", "incomplete"):
            if is_dated and all(kind_of(cell) is not Kind.PERIOD for cell in layout.known(column)):
                column.role, column.content = "ignore", "numbers"
            is_dated = True


def _is_line_list(layout: Layout) -> bool:
    if layout.having("classification", "outcome"):
        return True
    dated = layout.having("period")
    if any(column.period for column in layout.columns if column.content == "numbers"):
        return False
    counts = [c for c in layout.counts if c.content == "numbers" and c.role != "population"]
    values = {read_number(cell) for column in counts for cell in layout.known(column)} - {None}
    personal = any(column.kind in ("person", "outcome") for column in layout.columns)
    days = [
        period.date
        for column in dated
        for cell in layout.known(column)
        if (period := read_in_column(cell, column.kind)) and period.unit == "day" and period.year
    ]
    by_day = len({date.day for date in days if date.day < 28}) > 1
    if counts:
        one_each = all(
            sum(read_number(layout.samples[column.index][at]) or 0 for column in counts if column.role in CLASSES) <= 1
            for at in range(len(layout.samples[counts[0].index]))
        )
        is_weekly = len({date.weekday() for date in days}) == 1
        return values <= {0, 1} and one_each and (personal or (by_day and not is_weekly))
    if any(column.content == "numbers" and column.role == "population" for column in layout.columns) and not personal:
        return False
    classified = any(column.content in ("measures", "flags") and column.role != "ignore" for column in layout.columns)
    has_unnamed_numbers = any(
        column.content == "numbers" and (not column.kind or column.kind == "elsewhere") for column in layout.columns
    )
    described = personal or any(column.kind in ("group", "code", "class") for column in layout.columns)
    if has_unnamed_numbers:
        return by_day and (classified or personal)
    return bool(dated and (classified or personal or (by_day and described))) or (classified and personal)


def _settle_line_list(layout: Layout) -> None:
    for column in layout.columns:
        labels = (
            {meaning_of(shown(cell)).measure for cell in layout.known(column)} if column.content != "periods" else set()
        )
        is_flag = column.content in ("flags", "numbers") and not column.meaning.not_count and column.kind != "elsewhere"
        if column.chosen:
            continue
        if column.kind == "outcome" or (
            column.content == "measures" and "deaths" in labels and not labels & set(CLASSES)
        ):
            column.role = "outcome"
        elif is_flag and column.meaning.measure in (*CLASSES, "deaths"):
            column.role = column.meaning.measure or "ignore"
        elif (column.role == "indicator" and labels & set(CLASSES) - {"unclassified"}) or (
            column.content and (column.meaning.mixed or (column.kind == "class" and heading_of(column.words).pure))
        ):
            column.role = "classification"
        elif column.role not in ("area", "period"):
            column.role = "ignore"
    by_words = [column for column in layout.having("classification") if column.content == "measures" or column.chosen]
    candidates = by_words or layout.having("classification")
    best = max(candidates, key=lambda c: (c.chosen, "final" in fold(c.words), c.kind == "class"), default=None)
    for column in layout.having("classification"):
        if column is not best or (not by_words and layout.having(*CLASSES)):
            column.role = "ignore"


def _settle_areas(layout: Layout) -> None:
    """Of several kinds of area, the smallest is kept. Facilities within it are added up."""
    candidates = []
    for column in layout.having("area"):
        names_levels = all(heading_of(shown(cell)).pure for cell in layout.known(column)) and column.content == "text"
        if names_levels and not column.chosen and len(layout.having("area")) > 1:
            column.role, layout.level = "ignore", column
        else:
            candidates.append(column)
    if not candidates and not layout.line_list:
        first_count = min((column.index for column in layout.counts), default=layout.block.columns.stop)
        unnamed = [
            column
            for column in layout.having("ignore")
            if column.content == "text" and not column.chosen and column.kind in ("", "code")
            if column.index < first_count or layout.variety(column) < 0.6 * len(layout.known(column))
        ]
        candidates = [c for c in unnamed if c.index < first_count] or unnamed[:1]
    if not candidates:
        return

    def rank(column: Column) -> tuple[bool, bool, int, bool, bool]:
        is_name = column.content != "numbers" and not heading_of(column.words).is_code
        is_residence = any(word in fold(column.words) for word in ("resid", "home"))
        is_place = column.kind != "facility" and not is_residence
        return column.chosen, is_place, layout.variety(column), is_name, column.content != "numbers"

    best = max(candidates, key=rank)
    if not rank(best)[3] and not best.chosen:
        names = [c for c in candidates if rank(c)[3] and rank(c)[1] >= rank(best)[1]]
        best = next((c for c in names if layout.variety(c) >= 0.8 * layout.variety(best)), best)
    for column in candidates:
        is_within = column.kind == "facility" or layout.variety(column) > layout.variety(best)
        column.role = "area" if column is best else "breakdown" if is_within and not layout.line_list else "ignore"
    wider = [c for c in candidates if c.role == "ignore" and c.content == "text" and c.index < best.index]
    layout.parent = None if layout.line_list else max(wider, key=layout.variety, default=None)


def _settle_counts(layout: Layout) -> None:
    unnamed = [
        column
        for column in layout.having("ignore")
        if column.content == "numbers" and not column.chosen and not column.meaning.not_count
        if not column.kind or (column.kind in ("area", "facility") and not heading_of(column.words).pure)
    ]
    if not layout.counts or all(is_summary(column.words) or not column.content for column in layout.counts):
        for column in unnamed:
            column.role = "value"
    across = [c for c in layout.having("area") if c.content == "numbers" and not heading_of(c.words).pure]
    if len(across) == len(layout.having("area")) > 0 and not any(column.chosen for column in across):
        for column in layout.columns:
            if column.kind in ("area", "facility") and column.content == "numbers" and not column.chosen:
                column.role = "value"
    if not layout.having("area"):
        find_areas_across(
            [column for column in layout.counts if not column.chosen or column.role == "value"],
            layout.block.beside_others,
        )
    if any(column.period for column in layout.counts):
        for column in layout.counts:
            is_beside_years = not layout.having("period") or is_summary(column.words) or column.role == "value"
            if not column.period and not column.chosen and column.role != "population" and is_beside_years:
                column.role = "ignore"
    alike = [
        c for c in layout.having("value") if c.kind == "value" and not c.period and not c.area and not c.meaning.parts
    ]
    for column in alike:
        if column is not max(alike, key=lambda c: (c.chosen, "numeric" in fold(c.words), -c.index)):
            column.role = "ignore"
    for measure in {column.role for column in layout.counts if column.chosen} - {"value"}:
        for column in layout.having(measure):
            column.role = measure if column.chosen else "ignore"
