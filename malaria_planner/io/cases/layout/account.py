"""The account of a table's numbers: each is used, or left out for a stated reason."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import Enum

from malaria_planner.base.language import _
from malaria_planner.io.cases.layout.headings import SheetColumn


class Reason(Enum):
    """Why a cell was not used."""

    CHOSEN = _("You chose not to use it.")
    TOTAL = _("It is a total. Using it would count cases twice.")
    PART = _("It is only a part of a figure, such as one species or age group.")
    REPEAT = _("It repeats another row.")
    RIVAL = _("Another column or row was used for this figure.")
    NOT_A_COUNT = _("It is not a count of reported malaria cases, deaths or people.")
    LABEL = _("It is a code, a date or a detail that is not needed.")
    NOT_UNDERSTOOD = _("Its heading or label is not understood.")
    NO_PERIOD = _("It has no year or date.")
    NO_AREA = _("Its row names no area.")
    WIDER_AREA = _("It is for a wider area than the other rows.")
    UNREADABLE = _("It cannot be read as a count.")
    NOT_A_CASE = _("The result is negative, or the case was ruled out.")
    CAPTION = _("It is a caption or a note.")
    OUTSIDE = _("It stands outside the tables that were read.")
    UNEXPLAINED = _("It could not be placed in an area and a period.")


NEEDS_A_LOOK = (Reason.UNREADABLE, Reason.NO_PERIOD, Reason.NO_AREA, Reason.UNEXPLAINED)  # cases may be lost


@dataclass
class CellAccount:
    whole: Reason | None = None  # why the whole table was left out
    rows: dict[int, Reason] = field(default_factory=dict)
    cells: dict[tuple[int, int], Reason] = field(default_factory=dict)
    used: dict[int, int] = field(default_factory=dict)  # for each row, a bit for each column
    in_captions: set[tuple[int, int]] = field(default_factory=set)  # figures that were used from above the table

    def use(self, row: int, column: int) -> None:
        self.used[row] = self.used.get(row, 0) | 1 << column

    def is_used(self, row: int, column: int) -> bool:
        return bool(self.used.get(row, 0) >> column & 1)

    def reason(self, row: int, column: int) -> Reason | None:
        """For a cell in a column of counts. None if it was used."""
        reason = self.whole or self.cells.get((row, column))
        if self.is_used(row, column) and reason is not Reason.UNREADABLE:
            return None
        return reason or self.rows.get(row) or Reason.UNEXPLAINED


def why_ignored(column: SheetColumn) -> Reason:
    if column.chosen:
        return Reason.CHOSEN
    if column.is_total:
        return Reason.TOTAL
    if column.meaning.not_count:
        return Reason.NOT_A_COUNT
    if column.is_stray or not (column.kind or column.meaning.measure or column.content == "periods"):
        return Reason.NOT_UNDERSTOOD
    return Reason.NO_PERIOD if column.meaning.measure and column.content == "numbers" else Reason.LABEL
