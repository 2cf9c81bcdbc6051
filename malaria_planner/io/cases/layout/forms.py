"""Returns kept as forms: lines such as "District | Mopani", "Year | 2020" and "Local cases | 310"."""

from __future__ import annotations

from malaria_planner.io.cases.cells.meaning import PERIOD_KINDS, heading_of, meaning_of
from malaria_planner.io.cases.cells.number_text import read_number
from malaria_planner.io.cases.cells.periods import Period, read_period
from malaria_planner.io.cases.grid.sheet import Cell, Sheet, shown
from malaria_planner.io.cases.layout.table_blocks import Block


def find_forms(sheet: Sheet) -> list[Block]:
    """Nothing, unless the sheet holds forms alone. The line that gives a form's period serves as its heading."""
    lines: dict[int, list[Cell]] = {}
    for number, row in enumerate(sheet.rows):
        cells: list[Cell] = [cell for cell in row if cell is not None]
        if len(cells) > 2:
            return []
        if cells:
            lines[number] = cells
    forms: list[Block] = []
    for number, cells in lines.items():
        is_figure = _is_figure(cells)
        if not forms or (forms[-1].body and _is_detail(cells)):
            forms.append(Block(sheet, range(sheet.width), [], []))
        (forms[-1].body if is_figure or forms[-1].body else forms[-1].above).append(number)
    for form in forms:
        dated = {number: period for number in form.above if (period := _period_of(lines[number]))}
        if not dated or not form.body:
            return []
        heading = max(dated, key=lambda number: dated[number].unit != "year")
        if form.filled(heading).keys() != form.filled(form.body[0]).keys():
            return []
        form.heading.append(heading)
        form.above.remove(heading)
    return forms


def _period_of(cells: list[Cell]) -> Period | None:
    heading = heading_of(shown(cells[0]))
    is_named = len(cells) == 2 and heading.pure and heading.kind in PERIOD_KINDS and heading.kind != "date"
    return read_period(cells[1]) if is_named else None


def _is_detail(cells: list[Cell]) -> bool:
    heading = heading_of(shown(cells[0]))
    return bool(_period_of(cells)) or (len(cells) == 2 and heading.pure and heading.kind == "area")


def _is_figure(cells: list[Cell]) -> bool:
    measure = meaning_of(shown(cells[0])).measure
    is_count = measure not in (None, "population") and not _is_detail(cells)
    return is_count and len(cells) == 2 and read_number(cells[1]) is not None
