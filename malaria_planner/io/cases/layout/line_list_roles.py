"""Telling a line list, one row a case, from a table of counts, and the roles of its columns."""

from __future__ import annotations

import datetime as dt
import itertools

from malaria_planner.base.language import _
from malaria_planner.io.cases.cells.meaning import CLASSES, heading_of, meaning_of, tags_of
from malaria_planner.io.cases.cells.number_text import read_number
from malaria_planner.io.cases.cells.period_series import read_in_column
from malaria_planner.io.cases.grid.sheet import shown
from malaria_planner.io.cases.import_log import ImportLog
from malaria_planner.io.cases.layout.headings import SheetColumn
from malaria_planner.io.cases.layout.layout import Layout
from malaria_planner.io.cases.names import fold
from malaria_planner.io.cases.options import ImportQuestion

_FEWEST_PEOPLE = 10


def is_line_list(layout: Layout) -> bool:
    if layout.having("classification", "outcome"):
        return True
    numeric = [column for column in layout.columns if column.content == "numbers"]
    if any(column.period or (column.chosen and column.role == "value") for column in numeric):
        return False
    kinds = {column.kind for column in layout.columns}
    personal = bool(kinds & {"person", "outcome"})
    classified = any(
        c.content in ("measures", "flags") and (c.role != "ignore" or c.meaning.mixed) for c in layout.columns
    )
    dates = _dates(layout)
    by_day = _are_scattered(dates)
    counts = [c for c in layout.counts if c in numeric and (c.role != "population" or _holds_answers(c, layout))]
    if (personal and classified) or (by_day and _has_ages(layout) and any(not c.meaning.rest for c in counts)):
        counts = [column for column in counts if not column.meaning.rest]
    if classified and by_day and ("person" in kinds or any(c.kind == "group" for c in numeric)):
        # A row with a class and an age is a case. A column that can be 0 counts something else, such as contacts.
        counts = [c for c in counts if c.meaning.is_specific or 0 not in map(read_number, layout.known(c))]
    if counts and (personal or _has_ages(layout)) and all(_holds_answers(column, layout) for column in counts):
        return personal or by_day or len(layout.block.body) > _FEWEST_PEOPLE
    if counts and by_day and all(column.meaning.rest and _holds_yes_and_no(column, layout) for column in counts):
        return True
    if counts:
        return _are_ticks(counts, layout) and (personal or (by_day and len({date.day for date in dates}) > 1))
    if any(
        column.kind in ("", "value", "elsewhere") or column.role == "area"
        for column in numeric
        if not heading_of(column.words).pure
    ):
        return (by_day or personal) and classified
    if layout.counts and not any(column.content == "flags" for column in layout.counts):
        return personal and classified  # a table of counts that is still blank
    is_dated = any(column.kind or classified for column in layout.having("period"))
    return (classified and (is_dated or personal)) or (is_dated and (personal or by_day))


def _has_ages(layout: Layout) -> bool:
    """Whether a column holds single ages, in no order."""
    for column in layout.columns:
        if column.kind == "group" and column.content == "numbers":
            ages = [read_number(cell) or 0 for cell in layout.known(column)]
            falls = sum(later < earlier for earlier, later in itertools.pairwise(ages))
            if len(set(ages)) > min(5, len(ages) / 2) and falls > 0.1 * len(ages):
                return True
    return False


def _holds_answers(column: SheetColumn, layout: Layout) -> bool:
    """Surveillance systems write 1 for yes, 2 or 0 for no, and 9 for not known."""
    return not column.chosen and {read_number(cell) for cell in layout.known(column)} <= {0, 1, 2, 9, 99, None}


def _holds_yes_and_no(column: SheetColumn, layout: Layout) -> bool:
    cells = layout.known(column)
    return len(cells) > _FEWEST_PEOPLE and _holds_answers(column, layout) and 0 not in map(read_number, cells)


def has_column_of_counts(layout: Layout, log: ImportLog) -> bool:
    """Asks before counting rows, where a column of numbers may say how many cases each row stands for."""
    is_personal = any(
        c.kind in ("person", "outcome") or (c.kind == "group" and c.content == "numbers") for c in layout.columns
    )
    are_coded = sum(c.content == "numbers" and _holds_yes_and_no(c, layout) for c in layout.columns) > 1
    columns = {}
    for column in layout.columns:
        if column.content != "numbers" or column.chosen or column.meaning.not_count or column.meaning.is_specific:
            continue
        numbers = {number for cell in layout.known(column) if (number := read_number(cell)) is not None}
        is_named = column.role in ("total", "value") and not column.meaning.rest and not column.meaning.parts
        is_named = is_named and not (is_personal and 0 in numbers)  # it counts something else, such as contacts
        is_open = column.kind in ("", "value") and not is_personal and not _numbers_cases(column, layout)
        is_open = is_open and not (are_coded and _holds_yes_and_no(column, layout))
        is_open = is_open and not (column.kind == "value" and "link" in tags_of(column.words))  # "Number of contacts"
        if (is_named or is_open) and numbers != {1} and all(n >= 0 and n.is_integer() for n in numbers):
            columns[column.answer] = column
    if not columns or any(column.chosen for column in layout.having("classification", "outcome")):
        return False
    counted = {name: _("“{heading}” gives the number of cases").format(heading=c.name) for name, c in columns.items()}
    text = _("{place}: is each row one case, or does a column say how many cases the row has?")
    choices = {"cases": _("Each row is one case"), **{f"column-{name}": wording for name, wording in counted.items()}}
    answer = log.ask(ImportQuestion(f"rows:{log.scope()}", text.format(place=layout.block.sheet.place), choices))
    if chosen := columns.get(answer.removeprefix("column-")) if answer != "cases" else None:
        chosen.choose("value" if layout.having("indicator") else "total")
    return bool(chosen)


def _numbers_cases(column: SheetColumn, layout: Layout) -> bool:
    numbers = [read_number(cell) or 0 for cell in layout.known(column)]
    return len(numbers) > 4 and all(earlier < later for earlier, later in itertools.pairwise(numbers))


def _dates(layout: Layout) -> set[dt.date]:
    return {
        period.date
        for column in layout.having("period")
        for cell in layout.known(column)
        if (period := read_in_column(cell, column.kind)) and period.unit == "day" and period.year
    }


def _are_scattered(dates: set[dt.date]) -> bool:
    """Counts are dated by the first or last of a month, or by one day of the week."""
    inside_months = [date for date in dates if 1 < date.day < 28]
    is_month_first = all(date.month == 1 and date.day <= 12 for date in dates)
    return bool(inside_months) and not is_month_first and (len(dates) < 4 or len({d.weekday() for d in dates}) > 1)


def _are_ticks(counts: list[SheetColumn], layout: Layout) -> bool:
    """Only 0 and 1, with at most one class to a row."""
    numbers = {column.index: [read_number(cell) or 0 for cell in layout.samples[column.index]] for column in counts}
    classes = [numbers[column.index] for column in counts if column.role in ("local", "imported", "unclassified")]
    totals = [numbers[column.index] for column in counts if column.role in ("total", "value")]
    return (
        all(set(each) <= {0, 1} for each in numbers.values())
        and all(sum(row) <= 1 for row in zip(*classes, strict=True))
        and all(map(all, totals))
    )


def settle_line_list(layout: Layout) -> None:
    for column in layout.columns:
        if column.chosen or column.role in ("area", "period"):
            continue
        named = {meaning_of(shown(cell)).measure for cell in set(layout.known(column))}
        is_flag = column.content in ("flags", "numbers") and not column.meaning.not_count and column.kind != "elsewhere"
        is_coded = column.content == "numbers" and 2 in map(read_number, layout.known(column))
        # GP_INDIGEN and "Indigenous group" tell of the patient's people, and not of where the case was infected.
        is_flag = is_flag and not (column.meaning.rest and (is_coded or column.meaning.measure == "indigenous"))
        is_class = column.meaning.mixed or (column.kind == "class" and heading_of(column.words).pure)
        if column.kind == "outcome" or (column.role == "indicator" and "deaths" in named and not named & set(CLASSES)):
            column.role = "outcome"
        elif is_flag and is_coded and column.meaning.measure in CLASSES:
            column.role = "classification"  # so that its codes are asked about
        elif is_flag and column.meaning.measure and column.meaning.measure in (*CLASSES, "deaths"):
            column.role = column.meaning.measure
        elif (column.role == "indicator" and named & set(CLASSES) - {"unclassified"}) or (column.content and is_class):
            column.role = "classification"
        else:
            column.role = "ignore"
    candidates = layout.having("classification")
    by_words = [column for column in candidates if column.content == "measures" or column.chosen]
    best = max(
        by_words or candidates, key=lambda c: (c.chosen, "final" in fold(c.words), c.kind == "class"), default=None
    )
    for column in candidates:
        if column is not best or (not by_words and layout.having(*CLASSES)):
            column.role = "ignore"
