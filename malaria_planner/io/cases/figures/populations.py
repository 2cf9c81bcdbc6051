"""A population that stands on several rows of one area and period: copies, or the people of different groups."""

from __future__ import annotations

from collections import defaultdict

from malaria_planner.io.cases.cells.meaning import meaning_of
from malaria_planner.io.cases.figures.cell_entries import Entry, families
from malaria_planner.io.cases.layout.layout import Layout

_OF_PEOPLE = {"age", "sex"}  # any other breakdown, such as by species or test, divides cases but not people
_COARSEST_ROUNDING = 3  # to thousands


def without_copies(entries: list[Entry], layout: Layout) -> tuple[list[Entry], Entry | None]:
    """The entries that may be added up, and one that was left out although it differs."""
    by_column: defaultdict[int, list[Entry]] = defaultdict(list)
    for entry in entries:
        by_column[entry.column].append(entry)
    if not any(entry.value is not None for entry in entries) or len({entry.value for entry in entries}) == 1:
        return entries[:1], None
    kept: list[Entry] = []
    rival = None
    for own in by_column.values():
        known = [entry for entry in own if entry.value is not None] or own[:1]
        distinct, other = _distinct(known, layout)
        kept, rival = [*kept, *distinct], rival or other
    return kept, rival


def _distinct(entries: list[Entry], layout: Layout) -> tuple[list[Entry], Entry | None]:
    """Rows are put together across each label, in turn, that makes no difference to the population."""
    spare = [column.index for column in layout.having("ignore") if column.content == "text"]
    labels = {
        entry: (*entry.groups, entry.label, *(str(layout.block.sheet.cell(entry.row, at) or "") for at in spare))
        for entry in entries
    }
    rival = None
    ignored: set[int] = set()
    for at in range(len(labels[entries[0]])):
        alike: defaultdict[tuple[str, ...], list[Entry]] = defaultdict(list)
        for entry in entries:
            alike[tuple(text for place, text in enumerate(labels[entry]) if place not in {at, *ignored})].append(entry)
        other = next((entry for own in alike.values() for entry in own if not _is_copy(own[0], entry)), None)
        if not other or _divides_cases({labels[entry][at] for entry in entries}):
            ignored |= {at} if other or len(alike) < len(entries) else set()
            entries, rival = [own[0] for own in alike.values()], rival or other
    return (entries[:1] if all(_is_copy(entries[0], entry) for entry in entries) else entries), rival


def _is_copy(first: Entry, second: Entry) -> bool:
    """Equal, or one is the other rounded."""
    low, high = sorted((first.value or 0.0, second.value or 0.0))
    roundings = (-digits for digits in range(1, _COARSEST_ROUNDING + 1))
    is_rounded = any(round(low, digits) == high or round(high, digits) == low for digits in roundings)
    return high - low <= 1 or (is_rounded and high - low < 0.03 * high)


def _divides_cases(labels: set[str]) -> bool:
    meanings = [meaning_of(label) for label in labels]
    of_cases = [
        bool(families(each) - _OF_PEOPLE) or each.measure not in (None, "population", "total") for each in meanings
    ]
    return len(labels) > 1 and 2 * sum(of_cases) >= len(labels)
