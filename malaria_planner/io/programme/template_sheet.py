"""The template's sheet for today's programme."""

from typing import Any

from malaria_planner.base.language import _
from malaria_planner.io.cases.own_words import answers, programme_headings
from malaria_planner.models.interventions.feeding_cycle import VECTORS

_ROWS = 500
_SHARE = {"validate": "decimal", "criteria": "between", "minimum": 0, "maximum": 1}
_ANSWERS = answers(_)
_COLUMNS: dict[str, tuple[str, dict[str, Any]]] = {
    "area": (_("Spell it as on the Cases sheet. The row “All areas” holds wherever a cell is blank."), {}),
    "spraying": (_("Of all the people at risk, not of those targeted. 0% if there is none."), _SHARE),
    "nets": (_("Of all the people at risk, those who sleep under a treated net."), _SHARE),
    "followed up": (_("Of all cases, those around which you test, give drugs or spray."), _SHARE),
    "method": (
        _("What is done around each case."),
        {"validate": "list", "source": [*_ANSWERS.methods]},
    ),
    "vector": (_("Choose the most similar, if yours is not listed."), {"validate": "list", "source": [*VECTORS]}),
    "indoors": (_("Optional. Of the bites on people, those that are taken indoors."), _SHARE),
    "breeding sites": (
        _("Optional. Yes where they are few, fixed and easy to find, so that larviciding can work."),
        {"validate": "list", "source": [_ANSWERS.yes, _ANSWERS.no]},
    ),
    "travellers": (
        _("Optional. People who enter the area. It gives the cost of screening them."),
        {"validate": "decimal", "criteria": ">=", "value": 0},
    ),
}


def write_programme_sheet(book: Any, sheet: Any, heading_format: Any) -> None:
    """Fills in a sheet of an XlsxWriter workbook."""
    percent = book.add_format({"num_format": "0%"})
    for column, (key, (explanation, rule)) in enumerate(_COLUMNS.items()):
        sheet.set_column(column, column, 24 if column == 0 else 18, percent if rule is _SHARE else None)
        sheet.write_string(0, column, programme_headings(_)[key], heading_format)
        refusal = {"error_message": _("Type a share from 0% to 100%.")} if rule is _SHARE else {}
        hints = {"validate": "any", "input_message": explanation, **refusal}
        sheet.data_validation(1, column, _ROWS, column, hints | rule)
    sheet.write_string(1, 0, _ANSWERS.all_areas)
    sheet.set_row(0, 32)
    sheet.freeze_panes(1, 1)
