"""Says why nothing could be read from a file, naming the columns that are empty or missing."""

from __future__ import annotations

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.io.cases.audit import empty_columns
from malaria_planner.io.cases.cells.meaning import PERIOD_KINDS
from malaria_planner.io.cases.file_tables import FileTables, quoted_list
from malaria_planner.io.cases.grid.sheet import NO_RESULT
from malaria_planner.io.cases.import_log import ImportLog
from malaria_planner.io.cases.layout.layout import Layout
from malaria_planner.io.cases.table import CASE_MEASURES, MEASURES
from malaria_planner.io.climate import is_climate_table


class ClimateFile(PlannerError):
    """The file holds climate data where cases were expected."""


def nothing_found(layouts: list[Layout], reader: FileTables, log: ImportLog) -> PlannerError:
    headings = [column.heading for layout in layouts for column in layout.columns if column.heading]
    if any(is_climate_table(layout.columns) and not layout.having(*CASE_MEASURES) for layout in layouts):
        text = _("{file} holds climate data, not malaria cases. Use it with the climate model, on the Explore page.")
        return ClimateFile(text.format(file=log.file))
    if unreadable := [problem.text for problem in log.problems if problem.measure]:
        return PlannerError(_("No count could be read. {first}").format(first=unreadable[0]))
    empty = [column for layout in layouts for column in empty_columns(layout)]
    if any(NO_RESULT in cells for layout in layouts for cells in layout.samples.values()):
        text = _("{file} has formulas with no stored results in place of counts. Open it in Excel and save it again.")
    elif undated := [column.name for column in empty if column.kind in PERIOD_KINDS and column.role not in MEASURES]:
        text = _("{file} gives no year for its counts: its column {headings} is empty. Fill it in and open it again.")
        return PlannerError(text.format(file=log.file, headings=quoted_list(undated)))
    elif any(lack == "period" for _layout, _context, lack in reader.lacking):
        text = _(
            "{file} gives no year for its counts. It has {headings}. Add a Year column, or put the year in the title. "
            "If a column holds it, say which (--column year=HEADING)."
        )
        return PlannerError(text.format(file=log.file, headings=quoted_list(headings)))
    elif blank := [column.name for column in empty if column.role in MEASURES]:
        text = _("{file} has headings but no counts under them: {headings}. Fill them in and open it again.")
        return PlannerError(text.format(file=log.file, headings=quoted_list(blank)))
    elif (layouts and not any(layout.block.body for layout in layouts)) or (
        any(layout.counts for layout in layouts)
        and not reader.unused
        and not any(c.content == "numbers" for layout in layouts for c in layout.columns)
    ):
        text = _("{file} has headings but no counts under them. Fill in the table, save it and open it again.")
    elif headings:
        text = _(
            "{file} has no column or row that is clearly reported malaria cases, deaths or population. "
            "It has {headings}. Say which is which (--column local=HEADING), or use the template."
        )
    else:
        text = _("{file} has no table with headings such as Year, Local and Imported. The template shows a layout.")
    return PlannerError(text.format(file=log.file, headings=quoted_list(reader.unused or dict.fromkeys(headings))))
