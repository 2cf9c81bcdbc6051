"""The case table as a sheet of an exported workbook, which the importer reads back unchanged."""

from __future__ import annotations

from malaria_planner.base.language import _
from malaria_planner.io.cases.table import CaseTable, Measure
from malaria_planner.io.document import Column, Format, Table

# Not translated: the importer knows its own sheet by these, in whichever language it was exported.
HEADINGS: dict[Measure, str] = {
    "local": "Local",
    "indigenous": "Indigenous",
    "introduced": "Introduced",
    "imported": "Imported",
    "unclassified": "Unclassified",
    "other": "Induced or relapsing",
    "total": "Total",
    "deaths": "Deaths",
    "population": "Population at risk",
}
PERIOD_NAME = "Name of the period"
INCOMPLETE = "Incomplete year"


def data_sheet(table: CaseTable) -> Table:
    columns = (
        Column("Area"),
        Column("Year", Format.YEAR),
        *(Column(heading, Format.COUNT) for heading in HEADINGS.values()),
        Column(PERIOD_NAME),
        Column(INCOMPLETE),
    )
    rows = tuple(
        (row.area, row.year, *map(row.value, HEADINGS), row.label or None, "yes" if row.incomplete else None)
        for rows in table.by_area().values()
        for row in rows
    )
    return Table(_("Case data"), columns, rows)
