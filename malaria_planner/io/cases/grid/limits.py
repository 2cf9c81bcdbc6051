"""How large a file may be, and the messages for files that cannot be opened."""

from typing import Literal, TypeAlias

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.numbers import whole

OtherKind: TypeAlias = Literal["pdf", "picture", "document", "word", "archive", "json"]

MEGABYTE = 1024 * 1024
MOST_BYTES = 100 * MEGABYTE
MOST_UNPACKED_BYTES = 1024 * MEGABYTE
MOST_ROWS = 1_048_576
MOST_CELLS = 20_000_000


def check_bytes(file: str, size: int) -> None:
    if size > MOST_BYTES:
        text = _("{file} is too large: {size} MB, and the limit is 100 MB a file. Split it by year or by area.")
        raise PlannerError(text.format(file=file, size=whole(-(-size // MEGABYTE))))


def check_unpacked(file: str, size: int) -> None:
    if size > MOST_UNPACKED_BYTES:
        text = _("{file} unpacks to {size} MB, and the limit is 1 GB unpacked. Copy the table to a new workbook.")
        raise PlannerError(text.format(file=file, size=whole(size / MEGABYTE)))


def check_size(file: str, rows: int = 0, cells: int = 0) -> None:
    """`rows` are those of one sheet, and `cells` those of the file, up to the last filled cell of each row."""
    if rows > MOST_ROWS:
        text = _("{file} has more than the limit of 1,048,576 rows. Split it by year or by area.")
        raise PlannerError(text.format(file=file))
    if cells > MOST_CELLS:
        text = _(
            "{file} has more than the limit of 20 million cells. "
            "Delete stray cells far from the table and columns that are not needed, or split the file."
        )
        raise PlannerError(text.format(file=file))


def empty(file: str) -> PlannerError:
    return PlannerError(_("{file} is empty. Check that it was saved or downloaded in full.").format(file=file))


def protected(file: str) -> PlannerError:
    text = _("{file} is protected by a password. Open it in Excel and save a copy without the password.")
    return PlannerError(text.format(file=file))


def damaged(file: str) -> PlannerError:
    text = _("{file} is damaged or cut short (truncated). Get a new copy, or open it in Excel and save it again.")
    return PlannerError(text.format(file=file))


def not_a_table(file: str, kind: OtherKind | None = None) -> PlannerError:
    text = {
        "pdf": _("{file} is a PDF document, not a spreadsheet."),
        "picture": _("{file} is a picture, not a spreadsheet."),
        "document": _("{file} is a text document, not a spreadsheet."),
        "word": _("{file} is a Word document, not a spreadsheet."),
        "archive": _("{file} is a compressed archive, not a spreadsheet."),
        "json": _("{file} is a JSON file, not a spreadsheet."),
        None: _("{file} is not a spreadsheet or a text table."),
    }[kind]
    advice = _("Save the table as an Excel workbook (.xlsx) or as CSV.")
    return PlannerError(f"{text.format(file=file)} {advice}")
