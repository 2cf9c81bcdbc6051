"""Several rows for one area, period and measure: parts, repeats, or different places that a column tells apart."""

from __future__ import annotations

import bisect

from malaria_planner.base.language import _
from malaria_planner.io.cases.cells.meaning import PERIOD_KINDS, is_summary
from malaria_planner.io.cases.figures.cell_entries import Entry
from malaria_planner.io.cases.grid.sheet import Cell, shown
from malaria_planner.io.cases.import_log import ImportLog
from malaria_planner.io.cases.layout.account import Reason
from malaria_planner.io.cases.layout.headings import SheetColumn
from malaria_planner.io.cases.layout.layout import Layout, ReadAgain
from malaria_planner.io.cases.names import fold
from malaria_planner.io.cases.options import ImportQuestion

_MOST_VERSIONS = 6  # of a column such as "Source", whose rows give the same cases again
_MOST_COLUMNS = 4


class RepeatedRows:
    def __init__(self, layout: Layout, log: ImportLog) -> None:
        self.layout, self.log, self.sheet = layout, log, layout.block.sheet
        spare = [c for c in layout.having("ignore") if not c.chosen and c.kind != "note" and c is not layout.code]
        self.captions = sorted(row for row, reason in layout.account.rows.items() if reason is Reason.CAPTION)
        self.texts = [column for column in spare if column.content in ("text", "flags")]
        self.codes = [column for column in spare if self._holds_codes(column)]
        self.answer = "add" if layout.answers.adds_repeats else ""

    def _holds_codes(self, column: SheetColumn) -> bool:
        """Whole numbers of about one length, which repeat unless the table names no area."""
        texts = {text for cell in self.layout.known(column) if not is_summary(text := shown(cell))}
        lengths = set(map(len, texts))
        if column.content != "numbers" or column.meaning.says_something or column.is_stray or not texts:
            return False
        is_serial = self.layout.having("area") and len(texts) == len(self.layout.known(column))
        return (
            all(map(str.isdecimal, texts))
            and max(lengths) - min(lengths) <= (min(lengths) > 2)
            and min(lengths) > 1
            and not is_serial
        )

    def parts(self, rows: list[Entry], is_suspect: bool) -> list[Entry]:
        """The rows to add up, or none if they are repeats. Asks if `is_suspect`, or if a column tells them apart."""
        differing = [c for c in (*self.texts, *self.codes) if len({self._cell(row, c) for row in rows}) > 1]
        has_area = self.layout.having("area")
        is_told_apart = any(
            not has_area or (c in self.texts and c.kind != "code") or c in self.codes for c in differing
        )
        is_told_apart = is_told_apart or (bool(has_area) and self._are_in_sections(rows))
        if not self.answer and (is_suspect or is_told_apart):
            self.answer = self._ask(rows, differing)
        if self.answer != "add" or not (is_suspect or is_told_apart or self.layout.answers.adds_repeats):
            return []
        totals = [row for row in rows if any(is_summary(shown(self._cell(row, column))) for column in differing)]
        return totals[:1] or rows

    def _are_in_sections(self, rows: list[Entry]) -> bool:
        """Whether different figures stand under different captions, such as the names of provinces."""
        sections = {bisect.bisect(self.captions, row.row) for row in rows}
        return len(sections) == len(rows) and len({row.value for row in rows}) > 1

    def _cell(self, entry: Entry, column: SheetColumn) -> Cell:
        return self.sheet.cell(entry.row, column.index)

    def _ask(self, rows: list[Entry], differing: list[SheetColumn]) -> str:
        layout, area = self.layout, next(iter(self.layout.having("area")), None)
        places = {f"places-{column.answer}": column for column in differing[:_MOST_COLUMNS]}
        versions = {
            f"only-{column.answer}-{'-'.join(fold(shown(cell)).split())}": (column, cell)
            for column in places.values()
            if column in self.texts and layout.variety(column) <= _MOST_VERSIONS
            for cell in dict.fromkeys(layout.known(column))
        }
        text = _("They are different places: “{heading}” tells which")
        apart = {
            answer: text.format(heading=column.name)
            for answer, column in places.items()
            if column.kind not in PERIOD_KINDS
        }
        if area and self._are_in_sections(rows):
            apart["places-by-caption"] = _("They are different places: the captions above them tell which")
        choices = {"add": _("They are parts: add them up"), "first": _("They are repeats: use the first")}
        choices = choices | apart if area or any(column.area for column in layout.counts) else apart | choices
        for answer, (column, cell) in versions.items():
            text = _("Use only the rows where “{heading}” is “{text}”")
            choices[answer] = text.format(heading=column.name, text=shown(cell)[:40])
        text = _("{place} has several rows for one area and period, such as rows {first} and {second}.")
        text = text.format(place=self.sheet.place, first=rows[0].row + 1, second=rows[1].row + 1)
        if not area and not any(column.area for column in layout.counts):
            blank = next((c for c in layout.columns if c.kind == "area" and not layout.known(c)), None)
            cause = _("Its column “{heading}” is empty.") if blank else _("It has no column headed Area or District.")
            text = f"{text} {cause.format(heading=blank and blank.name)}"
        answer = self.log.ask(ImportQuestion(f"repeats:{self.log.scope()}", text, choices))
        if answer == "places-by-caption" and not layout.answers.captions_are_parents:
            layout.answers.captions_are_parents = True
            raise ReadAgain
        if answer in versions and not layout.answers.only:
            layout.answers.only = versions[answer]
            raise ReadAgain
        if (chosen := places.get(answer)) and chosen not in layout.parents:
            if not area:
                chosen.choose("area")
            elif chosen in self.codes or chosen.kind == "code":
                layout.code = chosen
            elif layout.variety(chosen) > 2 * layout.variety(area):
                layout.parents.insert(0, area)
                area.role = "ignore"
                chosen.choose("area")
            else:
                layout.parents.insert(0, chosen)
            raise ReadAgain
        return answer
