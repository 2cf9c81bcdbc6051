"""Turns the cells that describe a programme into each area's coverage. An area's latest year counts."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from malaria_planner.base import numbers
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _, labelled, listed, quoted
from malaria_planner.io.cases.cells.meaning import NO, YES
from malaria_planner.io.cases.cells.number_text import is_percentage, read_number
from malaria_planner.io.cases.grid.sheet import shown
from malaria_planner.io.cases.names import fold
from malaria_planner.io.cases.table import CaseRow, CaseTable, Problem
from malaria_planner.io.programme import programme_labels as labels
from malaria_planner.io.programme.described_cells import Entry
from malaria_planner.models.interventions.feeding_cycle import VECTORS
from malaria_planner.models.interventions.programme import Programme, check_share, share_of_people
from malaria_planner.models.interventions.standard import FOLLOW_UP

_FOLLOW_UP = {labels.FOLLOWED_UP, *(each.name for each in FOLLOW_UP)}
_MOST_AS_FRACTION = 2.0  # Excel stores 120% as 1.2, which must be refused and not read as 1.2%
_MOST_LISTED = 5


@dataclass(frozen=True)
class ProgrammeTable:
    """By the area's name in the case table. The empty name stands for all areas."""

    areas: dict[str, Programme] = field(default_factory=dict)
    problems: tuple[Problem, ...] = ()
    refused: tuple[str, ...] = ()  # why each impossible value was left out


def read_programme(entries: Sequence[Entry], cases: CaseTable) -> ProgrammeTable:
    """`cases` gives the areas' names, and the people and cases that counts are shares of."""
    usable = [entry for entry in entries if entry.label.item != labels.UNUSABLE]
    names = {name: cases.find(name) if name else "" for name in dict.fromkeys(entry.area for entry in usable)}
    in_percent = {e.heading for e in usable if (read_number(e.cell, ",") or 0) > _MOST_AS_FRACTION}
    by_area: dict[str, dict[str, list[Entry]]] = defaultdict(lambda: defaultdict(list))
    for entry in usable:
        if (area := names[entry.area]) is not None:
            by_area[area][entry.label.item].append(entry)
    reader = _AreaReader(cases, in_percent)
    areas = {area: reader.programme(area, items.values()) for area, items in by_area.items()}
    if strangers := [name for name, area in names.items() if area is None]:
        text = _("The programme of {areas} was left out: the case data have no such area. Check the spelling.")
        reader.problems.append(Problem(text.format(areas=_some(strangers))))
    if unusable := [entry.heading for entry in entries if entry.label.item == labels.UNUSABLE and usable]:
        text = _("Not used for today's programme, which needs a share of all the people at risk: {headings}.")
        reader.problems.append(Problem(text.format(headings=_some(unusable)), remark=True))
    return ProgrammeTable(areas, tuple(dict.fromkeys(reader.problems)), tuple(reader.refused))


def _some(names: Sequence[str]) -> str:
    shown = [quoted(name) for name in dict.fromkeys(names)]
    return listed(shown) if len(shown) <= _MOST_LISTED else ", ".join([*shown[:_MOST_LISTED], "…"])


def _latest(entries: Sequence[Entry]) -> Entry:
    """Within one year a count of people outweighs a share, which may be a share of those targeted."""
    return max(entries, key=lambda entry: (entry.year or 0, entry.label.form == "count"))


def _check_alone(chosen: Entry, entries: Sequence[Entry]) -> None:
    for other in entries:
        if (other.year, other.label.form) == (chosen.year, chosen.label.form) and other.cell != chosen.cell:
            text = _("“{heading}” has another value for the same area and year, in {place}. Keep one of them.")
            raise PlannerError(text.format(place=other.place, heading=chosen.heading))


class _AreaReader:
    def __init__(self, cases: CaseTable, in_percent: set[str]) -> None:
        self._rows, self._in_percent = cases.by_area(), in_percent
        self.problems: list[Problem] = []
        self.refused: list[str] = []

    def programme(self, area: str, items: Iterable[Sequence[Entry]]) -> Programme:
        values: dict[str, Any] = {}
        for entries in items:
            entry = _latest(entries)
            try:
                _check_alone(entry, entries)
                if (value := self._value(area, entry)) is not None:
                    values[entry.label.item] = value
            except PlannerError as error:
                self.refused.append(labelled(entry.place, error))
        methods, followed = values.pop(labels.METHOD, []), values.pop(labels.FOLLOWED_UP, None)
        if followed and not methods and not values.keys() & _FOLLOW_UP:
            text = _("Cases are followed up, but the file does not say how. Reactive testing is assumed.")
            self.problems.append(Problem(text))
            methods = ["reactive-testing"]
        facts = (labels.VECTOR, labels.INDOORS, labels.BREEDING_SITES, labels.TRAVELLERS)
        programme = Programme(**{fact: values.pop(fact) for fact in facts if fact in values})
        return replace(programme, coverage=({} if followed is None else dict.fromkeys(methods, followed)) | values)

    def _value(self, area: str, entry: Entry) -> object:
        if entry.label.form == "text":
            return self._from_text(entry)
        if entry.label.form == "share" or is_percentage(entry.cell):
            return self._share(entry)
        count = _number(entry)
        if entry.label.item == labels.TRAVELLERS:
            Programme(travellers=count).check()
            return count
        if 0 < count < 1:
            raise PlannerError(_("“{heading}” looks like a share. Put % in its heading.").format(heading=entry.heading))
        return self._share_from_count(area, entry, count)

    def _share(self, entry: Entry) -> float:
        if is_percentage(entry.cell):
            share = _number(replace(entry, cell=shown(entry.cell)[:-1].strip()), ",") / 100
        elif entry.heading in self._in_percent:
            share = _number(entry, ",") / 100
            if 0 < share < 0.01:
                text = _("{place}: “{heading}” is read as {value}%, as the other rows are percentages.")
                self.problems.append(Problem(text.format(**vars(entry), value=shown(entry.cell))))
        else:
            share = _number(entry, ",")
        check_share(quoted(entry.heading), share)
        if entry.label.item == "spraying" and not entry.label.names_people:
            text = _("“{heading}” is read as a share of all the people at risk, not of the homes that were targeted.")
            self.problems.append(Problem(text.format(heading=entry.heading), remark=True))
        return share

    def _share_from_count(self, area: str, entry: Entry, count: float) -> float:
        if not area and len(self._rows) == 1:
            (area,) = self._rows
        rows = sorted(self._rows.get(area, ()), key=lambda row: abs(row.year - (entry.year or 9999)))
        if entry.label.item in _FOLLOW_UP:
            cases = next((total for row in rows if (total := _all_cases(row)) is not None), None)
            if cases is None or not 0 <= count <= cases:
                text = _("“{heading}” is {count}, which is no share of the cases in {area}. Give it as a percentage.")
                raise PlannerError(text.format(heading=entry.heading, count=numbers.whole(count), area=area))
            return count / cases if cases else 0.0
        population = entry.population or next((row.population for row in rows if row.population), None)
        if population is None:
            text = _("“{heading}” counts people, so its area needs a population. Add that, or give a percentage.")
            raise PlannerError(text.format(heading=entry.heading))
        return share_of_people(count, population, entry.heading, area or _("All areas"))

    def _from_text(self, entry: Entry) -> object:
        text, item = shown(entry.cell), entry.label.item
        if item == labels.BREEDING_SITES and fold(text) in YES | NO:
            return fold(text) in YES
        if item == labels.METHOD and (methods := labels.follow_up_methods(text)):
            return methods
        if item == labels.VECTOR:
            # "An. gambiae s.l. (arabiensis)" names the complex and then its member, and arabiensis comes first here.
            if named := [name for name in VECTORS if name in fold(text).split()]:
                return named[0]
            warning = _("There are no values for the vector “{name}”. Choose the most similar on the Plan page.")
            self.problems.append(Problem(warning.format(name=text)))
            return None
        if item == labels.METHOD:
            message = _("“{text}” is not understood under “{heading}”. Write testing, drugs or spraying.")
        else:
            message = _("“{text}” is not understood under “{heading}”. Write yes or no.")
        raise PlannerError(message.format(text=text, heading=entry.heading))


def _number(entry: Entry, decimal_mark: str = "") -> float:
    """A share is never in thousands, so either sign marks its decimals."""
    mark = "." if decimal_mark and "." in shown(entry.cell) else decimal_mark
    if (number := read_number(entry.cell, mark)) is None:
        message = _("“{text}” under “{heading}” is not a number. Type a number, or leave the cell blank.")
        raise PlannerError(message.format(text=shown(entry.cell), heading=entry.heading))
    return number


def _all_cases(row: CaseRow) -> float | None:
    classes = [count for count in (row.local, row.imported, row.unclassified) if count is not None]
    return row.total if row.total is not None else sum(classes) if classes else None
