"""The area that each row of a table of counts names, with its wider areas and its code."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from malaria_planner.base.language import _, quoted
from malaria_planner.io.cases.cells.meaning import is_note, is_summary
from malaria_planner.io.cases.grid.sheet import shown
from malaria_planner.io.cases.import_log import ImportLog
from malaria_planner.io.cases.layout.headings import SheetColumn
from malaria_planner.io.cases.layout.layout import Layout
from malaria_planner.io.cases.names import area_key, area_names
from malaria_planner.io.cases.table import Problem

Mention = tuple[str, tuple[str, ...], str]  # a row's label, its wider areas from the nearest, and its code
AREA_NOT_GIVEN = _("Area not given")


class RowAreas:
    def __init__(self, layout: Layout, column: SheetColumn, log: ImportLog) -> None:
        self.layout, self.log = layout, log
        self.names = self._names(column)
        self._placed: dict[Mention, Mention] = {}
        self._areas: dict[Mention, str | None] = {}

    def _names(self, column: SheetColumn) -> dict[str, str]:
        """Totals have no name, unless they are all that the table holds."""
        sheet = self.layout.block.sheet
        cells = dict.fromkeys(sheet.cell(row, column.index) for row in self.layout.block.body)
        labels = [shown(cell) for cell in cells if cell is not None]
        if self.layout.is_our_own:
            return {label: label for label in labels}
        places = [label for label in labels if not is_summary(label)]
        if all(map(is_note, places)):
            return area_names(labels)
        if totals := [quoted(label[:40]) for label in labels if is_summary(label)]:
            text = _("{place}: left out as totals, so that no case is counted twice: {labels}.")
            self.log.report(Problem(text.format(place=sheet.place, labels=", ".join(totals[:8])), remark=True))
        return area_names(places)

    def survey(self, rows: Iterable[tuple[Mention, int | None]]) -> None:
        """Given each row's year, tells two places of one name from one place whose province or code has changed."""
        years: defaultdict[Mention, set[int]] = defaultdict(set)
        for mention, year in rows:
            years[mention].add(year or 0)
        by_name: defaultdict[str, list[Mention]] = defaultdict(list)
        for mention in years:
            if mention[0] in self.names and not self.is_total(mention):
                by_name[area_key(self.names[mention[0]])].append(mention)
        for mentions in by_name.values():
            spans = {mention: (min(years[mention]), max(years[mention])) for mention in mentions}
            pairs = [(one, other) for one in mentions for other in mentions if _differ(one, other)]
            if any(spans[one][0] <= spans[other][0] <= spans[one][1] for one, other in pairs):
                continue
            latest = max(mentions, key=lambda each: (sum(map(bool, (*each[1], each[2]))), spans[each][1]))
            self._placed |= {mention: (mention[0], *latest[1:]) for mention in mentions}
            if moved := next((pair for pair in pairs if pair[0][1] != pair[1][1]), None):
                text = _(
                    "{place}: {area} is in {first} in some years and in {second} in others. It was read as one area."
                )
                first, second = (", ".join(filter(None, each[1])) for each in moved)
                place = self.layout.block.sheet.place
                self.log.report(Problem(text.format(place=place, area=latest[0], first=first, second=second)), "moved")

    def is_total(self, mention: Mention) -> bool:
        label, parents, _code = mention
        has_several = bool(self.layout.parents) and self.layout.variety(self.layout.parents[0]) > 1
        return (label not in self.names and is_summary(label)) or (has_several and is_summary(parents[0]))

    def area(self, mention: Mention) -> str | None:
        """None for a total, and for a row that names no area."""
        if mention not in self._areas:
            label, parents, code = self._placed.get(mention, mention)
            name = None if self.is_total(mention) else self.names.get(label)
            wider = [parent for parent in parents if not is_summary(parent)]
            self._areas[mention] = self.log.area(name, wider, code) if name else None
        return self._areas[mention]


def _differ(first: Mention, second: Mention) -> bool:
    details = zip((*first[1], first[2]), (*second[1], second[2]), strict=True)
    return any(one and other and area_key(one) != area_key(other) for one, other in details)
