"""Imported cases by place of infection. They are parts of the imported cases, and are never added to them."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence

from malaria_planner.base.language import _
from malaria_planner.io.cases.cells.infection_places import is_class_word, level_of, place_in, place_in_label
from malaria_planner.io.cases.cells.meaning import is_summary
from malaria_planner.io.cases.figures.cell_entries import Entry, Key
from malaria_planner.io.cases.figures.figure import Figure, Place, spanning
from malaria_planner.io.cases.grid.sheet import Cell, shown
from malaria_planner.io.cases.import_log import ImportLog
from malaria_planner.io.cases.layout.account import Reason
from malaria_planner.io.cases.layout.layout import Layout
from malaria_planner.io.cases.names import area_key
from malaria_planner.io.cases.series import Part
from malaria_planner.io.cases.table import Problem

Chain = tuple[str, ...]  # a place, after the wider places that it lies in


class OriginNames:
    """Gives one name for a row's country, province and district: the finest, with the next in brackets.

    The table's own province and country are left out, so that its own areas keep their plain names.
    """

    def __init__(self, layout: Layout) -> None:
        self.columns = sorted(layout.having("origin"), key=lambda column: level_of(column.words))
        self._spellings: dict[str, str] = {}
        areas, wider = (
            {area_key(shown(cell)) for column in columns for cell in layout.known(column)}
            for columns in (layout.having("area"), layout.parents)
        )
        chains = map(_chain, zip(*(layout.samples[column.index] for column in self.columns), strict=True))
        around_own = Counter(chain[:-1] for chain in chains if len(chain) > 1 and area_key(chain[-1]) in areas)
        self._home = wider | {area_key(name) for chain, _count in around_own.most_common(1) for name in chain}

    def part(self, cells: Iterable[Cell]) -> Part:
        *wider, name = _chain(cells) or ("",)
        if wider and area_key(wider[-1]) not in self._home | {area_key(name)}:
            name = f"{name} ({wider[-1]})"
        return Part("origin", self._spellings.setdefault(area_key(name), name))


def _chain(cells: Iterable[Cell]) -> Chain:
    return tuple(filter(None, map(place_in, cells)))


def with_origins(
    figures: list[Figure], entries: Mapping[Key, list[Entry]], layout: Layout, log: ImportLog
) -> list[Figure]:
    """Adds a figure for each origin. A table of nothing but origins may be partial, so it gives no other."""
    origins = _Origins(layout, entries)
    parts = {key: found for key, own in entries.items() if (found := origins.figures(key, own))}
    if not parts:
        return figures
    kept = []
    for figure in figures:
        own = parts.get(figure[:3], [])
        if not (own and origins.stand_alone):
            kept.append(figure)
        elif (unstated := (figure.value or 0) - sum(part.value or 0 for part in own)) > 0:  # by the table's total
            blank = next((part for part in own if part.part == _UNSTATED), own[0]._replace(part=_UNSTATED, value=0))
            own[:] = [*(part for part in own if part is not blank), blank._replace(value=(blank.value or 0) + unstated)]
    text = _("{place} says where imported cases were infected. Those counts are not added to the imported cases.")
    log.report(Problem(text.format(place=layout.block.sheet.place), remark=True))
    return [*kept, *(part for own in parts.values() for part in own)]


def without_origins_across(entries: Mapping[Key, list[Entry]], layout: Layout) -> dict[Key, list[Entry]]:
    """The entries but those under the headings of origins, which are no rivals for one figure."""
    across = {column.index for column in layout.counts if column.origin is not None}
    others = {key: [entry for entry in own if entry.column not in across] for key, own in entries.items() if across}
    return {key: own for key, own in others.items() if own} if across else dict(entries)


_UNSTATED = Part("origin", "")


class _Origins:
    def __init__(self, layout: Layout, entries: Mapping[Key, list[Entry]]) -> None:
        self.layout, self.names = layout, OriginNames(layout)
        groups = layout.having("breakdown", "origin")
        self.places = [groups.index(column) for column in self.names.columns]
        self.across = {column.index: column.origin for column in layout.counts if column.origin is not None}
        measures = {measure for _area, _period, measure in entries}
        self.measure = "total" if self.places and not measures & {"imported", "local", "indigenous"} else "imported"
        # Cases caught in the area itself show that the table holds all cases, and not only imports.
        holds_all = self.measure == "total" and any(self._is_own(key, e) for key, own in entries.items() for e in own)
        self.stand_alone = measures - {"population"} == {self.measure} and not holds_all
        if self.stand_alone and not self.places and not self.across:
            self.stand_alone = all(e.meaning.rest for key, own in entries.items() if key[2] == "imported" for e in own)

    def figures(self, key: Key, entries: Sequence[Entry]) -> list[Figure]:
        area, period, measure = key
        by_part: defaultdict[Part, list[Entry]] = defaultdict(list)
        for entry in entries if measure == self.measure else ():
            is_repeat = self.layout.account.reason(entry.row, entry.column) is Reason.REPEAT
            if entry.value is not None and not is_repeat and (part := self._part(key, entry)):
                by_part[part].append(entry)
        if not any(part.name for part in by_part) and not (self.places or self.across):
            return []
        figures = []
        for part, own in by_part.items():
            counted = self._counted_once(own)
            cells = [(entry.row, entry.column) for entry in counted]
            for cell in cells:
                self.layout.account.use(*cell)
            place = spanning([Place(self.layout.block.sheet, cell, cell) for cell in cells])
            figures.append(Figure(area, period, "imported", sum(entry.value or 0 for entry in counted), place, part))
        return figures

    def _part(self, key: Key, entry: Entry) -> Part | None:
        if self.places:
            cells = [entry.groups[at] for at in self.places]
            is_subtotal = not any(cells) and not self.layout.account.is_used(entry.row, entry.column)
            skip = is_subtotal or any(cell and is_summary(cell) for cell in cells) or self._is_own(key, entry)
            return None if skip else self.names.part(cells)
        name = self.across.get(entry.column)
        if name is None and entry.meaning.rest:
            name = place_in_label(entry.label)
        return None if name is None else self.names.part([name])

    def _is_own(self, key: Key, entry: Entry) -> bool:
        cells = [entry.groups[at] for at in self.places]
        is_here = area_key(self.names.part(cells).name) == area_key(key[0])
        return self.measure == "total" and (is_here or any(map(is_class_word, cells)))

    def _counted_once(self, entries: list[Entry]) -> list[Entry]:
        """Where one origin's cases are also split by sex or age, the cells that the table's own figure took."""
        used = [entry for entry in entries if self.layout.account.is_used(entry.row, entry.column)]
        wholes = [entry for entry in entries if not entry.meaning.parts] or entries
        totals = [entry for entry in wholes if any(group and is_summary(group) for group in entry.groups)]
        return used or totals or wholes
