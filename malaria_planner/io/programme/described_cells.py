"""Finds the cells of a sheet that describe a programme, with the area and year of each.

The labels may head columns, or run down a column with years, areas or one value beside them.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from malaria_planner.io.cases.cells.meaning import is_note, is_summary, meaning_of, names_area
from malaria_planner.io.cases.cells.number_text import is_unknown, read_number
from malaria_planner.io.cases.cells.periods import Period, read_period, split_period
from malaria_planner.io.cases.grid.sheet import Cell, Sheet, shown
from malaria_planner.io.cases.names import area_names, fold
from malaria_planner.io.cases.own_words import answers
from malaria_planner.io.programme.programme_labels import UNUSABLE, Label, label_of

_ALL_AREAS = fold(answers(str).all_areas)

_HEADING_ROWS = 15  # in which a table's headings are looked for
_LABEL_ROWS = 3000  # in which labels down a column are looked for
_LABEL_COLUMNS = 8
_YEAR_WORDS = {"year", "season", "period", "periodname", "ano", "annee", "periodo", "periode", "date"}
_VALUE_WORDS = {"value", "valor", "valeur", "total", "number", "answer"}


@dataclass(frozen=True)
class Entry:
    """An empty `area` stands for all areas. `population` is given in the same row, if at all."""

    area: str
    year: int | None
    label: Label
    heading: str
    cell: Cell
    place: str
    population: float | None = None


def entries_of(sheet: Sheet) -> list[Entry]:
    """Cells that are blank or unknown are left out."""
    return [entry for entry in _down_a_column(sheet) or _under_headings(sheet) if not is_unknown(entry.cell)]


def holds_only_a_programme(sheet: Sheet) -> bool:
    """True where the sheet has a programme's headings, and none of cases, deaths or population."""
    if _heading_row(sheet) is None and not _down_a_column(sheet):
        return False
    texts = {cell for cells in sheet.rows[:_LABEL_ROWS] for cell in cells if isinstance(cell, str)}
    meanings = (meaning_of(text) for text in texts if not (label_of(text) or is_note(text) or _is_all(text)))
    return all(meaning.measure is None or meaning.not_count for meaning in meanings)


def has_rows_of_cases(sheet: Sheet) -> bool:
    """True where a row has a class of case and a figure, so that reading only the programme would lose them."""

    def names_a_class(cell: Cell) -> bool:
        if not isinstance(cell, str) or label_of(cell) or is_note(cell):
            return False
        return (meaning := meaning_of(cell)).measure in ("local", "indigenous", "imported") and not meaning.not_count

    return any(any(map(names_a_class, cells)) and any(map(_is_figure, cells)) for cells in sheet.rows[:_LABEL_ROWS])


def _is_all(text: str) -> bool:
    return fold(text) in (_ALL_AREAS, "all", "total")


def _label(cell: Cell) -> Label | None:
    return label_of(cell) if isinstance(cell, str) else None


def _is_usable(cell: Cell) -> bool:
    return (label := _label(cell)) is not None and label.item != UNUSABLE


def _heading_row(sheet: Sheet) -> int | None:
    """The row with the most labels. A title stands alone in its row, and comes before the headings."""
    rows = sheet.rows[:_HEADING_ROWS]
    counts = [(sum(map(_is_usable, cells)), row) for row, cells in enumerate(rows) if sum(map(bool, cells)) > 1]
    most, row = max(counts, default=(0, 0))
    return row if most else None


def _under_headings(sheet: Sheet) -> Iterator[Entry]:
    if (top := _heading_row(sheet)) is None:
        return
    headings = [shown(cell) for cell in sheet.rows[top]]
    labels = {column: label for column, heading in enumerate(headings) if (label := label_of(heading))}
    others = [column for column in range(len(headings)) if column not in labels]
    people = [column for column in others if meaning_of(headings[column]).measure == "population"]
    for row, area, year in _rows(sheet, top, others):
        population = read_number(sheet.cell(row, people[-1])) if people else None
        for column, label in labels.items():
            own_year = year or _year(split_period(headings[column])[0])
            place = sheet.source(row, column).place
            yield Entry(
                area, own_year, label, sheet.as_written(headings[column]), sheet.cell(row, column), place, population
            )


def _down_a_column(sheet: Sheet) -> list[Entry]:
    found = _label_column(sheet)
    if found is None:
        return []
    column, first = found
    top = next((row for row in reversed(range(first)) if _heads_values(sheet, row, column)), -1)
    headings = [shown(sheet.cell(top, at)) if top >= 0 else "" for at in range(sheet.width)]
    beside = [at for at in range(sheet.width) if at != column]
    dated = {at: year for at in beside if (year := _year(read_period(sheet.cell(top, at)) if top >= 0 else None))}
    keys = [at for at in beside if at not in dated and (at < column or _is_key(headings[at]))]
    values = [at for at in beside if at not in keys]
    values = list(dated) or [at for at in values if fold(headings[at]) in _VALUE_WORDS] or values
    by_area = not dated and len(values) > 1 and all(headings[at] for at in values)
    return [
        Entry(
            headings[at] if by_area else area,
            dated.get(at, year),
            label,
            shown(sheet.cell(row, column)),
            sheet.cell(row, at),
            sheet.source(row, at).place,
        )
        for row, area, year in _rows(sheet, top, keys)
        if (label := _label(sheet.cell(row, column)))
        for at in (values if dated or by_area else values[:1])
    ]


def _label_column(sheet: Sheet) -> tuple[int, int] | None:
    """The column, and the first row, of labels that have a number to their right."""
    for row, cells in enumerate(sheet.rows[:_LABEL_ROWS]):
        for column, cell in enumerate(cells[:_LABEL_COLUMNS]):
            if _is_usable(cell) and any(map(_is_figure, cells[column + 1 :])):
                return column, row
    return None


def _is_figure(cell: Cell) -> bool:
    return read_number(cell.removesuffix("%").strip() if isinstance(cell, str) else cell) is not None


def _heads_values(sheet: Sheet, row: int, column: int) -> bool:
    cells = [cell for cell in sheet.rows[row][column + 1 :] if cell is not None]
    return (
        bool(cells) and not _label(sheet.cell(row, column)) and all(read_period(c) or not _is_figure(c) for c in cells)
    )


def _is_key(heading: str) -> bool:
    return names_area(heading) or bool(_YEAR_WORDS & {*fold(heading).split()})


def _rows(sheet: Sheet, top: int, columns: Sequence[int]) -> Iterator[tuple[int, str, int | None]]:
    """Each row under the headings, with its area and year. An area holds until the next is named."""
    body = range(top + 1, len(sheet.rows))
    headings = {column: shown(sheet.cell(top, column)) if top >= 0 else "" for column in columns}
    dates = [column for column in columns if _YEAR_WORDS & {*fold(headings[column]).split()}]
    texts = {
        column: names
        for column in columns
        if column not in dates
        and (names := {c for row in body if isinstance(c := sheet.cell(row, column), str) and not _is_figure(c)})
    }
    headed = [column for column in texts if names_area(headings[column])]
    # Of a province and a district, the district has more names.
    named = max(headed, key=lambda column: (len(texts[column]), column)) if headed else next(iter(texts), None)
    spelt, area = {} if named is None else area_names(texts[named]), ""
    for row in body:
        if named is not None and isinstance(cell := sheet.cell(row, named), str):
            area = spelt.get(cell, cell)
        is_general = fold(area) in (_ALL_AREAS, "all")
        if is_general or not (area and is_summary(area)):
            years = (_year(read_period(sheet.spread(row, column))) for column in dates)
            yield row, "" if is_general else area, next(filter(None, years), None)


def _year(period: Period | None) -> int | None:
    return period.year if period else None
