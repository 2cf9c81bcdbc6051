"""The blank workbook for programmes that would rather type their figures in."""

from __future__ import annotations

import io
from pathlib import Path

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.io.atomic import write_file
from malaria_planner.io.cases.own_words import case_headings, sheet_names
from malaria_planner.io.programme.template_sheet import write_programme_sheet

_ROWS = 2000
_COLUMNS = {
    "area": _("The district, province or country. Spell it the same way in every row."),
    "year": _("A calendar year such as 2024, or a season or financial year such as 2024/25."),
    "local": _("Cases infected inside the area. Leave it blank if you fill in Indigenous and Introduced."),
    "imported": _("Cases infected outside the area."),
    "deaths": _("Deaths from malaria, among local and imported cases together."),
    "population": _("People who live where malaria can spread. Type the whole number, not thousands."),
    "unclassified": _("Optional. Cases whose origin was not found out."),
    "total": _("Optional. All confirmed cases. The other columns are checked against it."),
    "indigenous": _("Optional. Local cases with no direct link to an imported case."),
    "introduced": _("Optional. Local cases infected directly from an imported case."),
    "other": _("Optional. Relapses, and cases from transfusion or birth. They are not local transmission."),
}
_NEEDED = 6  # the first columns
_INSTRUCTIONS = (
    _("Fill in the Cases sheet, with one row for each area and year. Five years or more give the best results."),
    _("To plan, also fill in the Programme sheet with what you do today. Each of its columns has a hint."),
    _("Leave a cell blank if you do not know the figure. Type 0 only if there were none."),
    _("Save the workbook, then open it on the Data page of Malaria Planner."),
    _("You need not use this workbook: Malaria Planner also reads most returns, DHIS2 exports and line lists."),
)


def write_template(path: Path) -> None:
    if path.suffix.lower() != ".xlsx":
        raise PlannerError(
            _("The template is an Excel workbook. End its name with .xlsx, not “{name}”.").format(name=path.name)
        )
    import xlsxwriter

    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        cases, programme, guide = map(book.add_worksheet, sheet_names(_))
        heading = {"bold": True, "text_wrap": True, "valign": "vcenter", "bottom": 1}
        needed = book.add_format({**heading, "bg_color": "#0072b2", "font_color": "white"})
        optional = book.add_format({**heading, "bg_color": "#dfe6ec"})
        # As text, or Excel makes September 2008 of the season 2008-09.
        text, count = book.add_format({"num_format": "@"}), book.add_format({"num_format": "#,##0"})
        wrapped = book.add_format({"text_wrap": True, "valign": "top"})
        bold = book.add_format({"bold": True, "valign": "top"})
        guide.write_string(0, 0, _("How to fill in this workbook"), book.add_format({"bold": True, "font_size": 14}))
        for row, line in enumerate(_INSTRUCTIONS, 2):
            guide.write_string(row, 0, line)
        for column, (key, explanation) in enumerate(_COLUMNS.items()):
            name = case_headings(_)[key]
            cases.set_column(column, column, 24 if column == 0 else 15, text if column < 2 else count)
            cases.write_string(0, column, name, needed if column < _NEEDED else optional)
            rule = {"validate": "any"} if column < 2 else {"validate": "decimal", "criteria": ">=", "value": 0}
            hints = {"input_message": explanation, "error_message": _("Type 0 or more, or leave the cell blank.")}
            cases.data_validation(1, column, _ROWS, column, {**rule, **hints})
            guide.write_string(len(_INSTRUCTIONS) + 3 + column, 0, name, bold)
            guide.write_string(len(_INSTRUCTIONS) + 3 + column, 1, explanation, wrapped)
        cases.set_row(0, 32)
        cases.freeze_panes(1, 2)
        cases.ignore_errors({"number_stored_as_text": f"B2:B{_ROWS + 1}"})
        write_programme_sheet(book, programme, optional)
        guide.set_column(0, 0, 26)
        guide.set_column(1, 1, 90)
        guide.hide_gridlines(2)
    write_file(path, content.getvalue())
