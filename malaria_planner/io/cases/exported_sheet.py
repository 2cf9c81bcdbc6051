"""The case table as a sheet of an exported workbook, which the importer reads back unchanged."""

from __future__ import annotations

from malaria_planner.base.language import _
from malaria_planner.io.cases.own_words import answers, case_headings
from malaria_planner.io.cases.table import MEASURES, CaseTable
from malaria_planner.io.document import Column, Format, Table


def data_sheet(table: CaseTable) -> Table:
    headings, yes = case_headings(_), answers(_).yes
    columns = (
        Column(headings["area"]),
        Column(headings["year"], Format.YEAR),
        *(Column(headings[measure], Format.COUNT) for measure in MEASURES),
        Column(headings["label"]),
        Column(headings["incomplete"]),
    )
    rows = tuple(
        (row.area, row.year, *map(row.value, MEASURES), row.label or None, yes if row.incomplete else None)
        for rows in table.by_area().values()
        for row in rows
    )
    return Table(_("Case data"), columns, rows)
