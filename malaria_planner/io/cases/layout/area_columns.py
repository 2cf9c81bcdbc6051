"""Where a table names its areas: in one of its columns, or across its headings."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable

from malaria_planner.io.cases.cells import vocabulary
from malaria_planner.io.cases.cells.meaning import (
    combine,
    heading_of,
    is_sum,
    is_summary,
    meaning_of,
    tags_of,
    words_of,
)
from malaria_planner.io.cases.grid.sheet import Cell, shown
from malaria_planner.io.cases.layout.headings import SheetColumn
from malaria_planner.io.cases.layout.layout import Layout
from malaria_planner.io.cases.names import area_label, fold

_WIDER, _NARROWER = (set(vocabulary.phrases(text)) for text in (vocabulary.WIDER_AREAS, vocabulary.NARROWER_AREAS))
_EDGES = " _:,|()-–"
_DHIS2_UID = re.compile(r"(?=.*[a-z])(?=.+[A-Z\d])[A-Za-z][A-Za-z\d]{10}")


def find_area_column(layout: Layout) -> None:
    """Of several kinds of area, the smallest is kept. Facilities within it are added up."""
    for column in layout.having("area"):
        names_levels = column.content == "text" and all(heading_of(shown(cell)).pure for cell in layout.known(column))
        if names_levels and not column.chosen and len(layout.having("area")) > 1:
            column.role, layout.level = "ignore", column
    # In a line list, a column with an unknown heading may hold patients' names.
    candidates = layout.having("area") or ([] if layout.line_list else _unnamed_labels(layout))
    if not candidates:
        return
    places = [c for c in candidates if c.chosen] or [c for c in candidates if _is_place(c)] or candidates
    variety = {c: sum(not is_summary(shown(cell)) for cell in set(layout.known(c))) for c in candidates}
    names = [column for column in places if not _holds_codes(column, layout)]
    if any(_breadth(column) < 0 and variety[column] for column in names):
        places = [column for column in places if _breadth(column) <= 0 or column.chosen]
    most = max(variety[column] for column in places)
    codes = [column for column in places if column not in names]
    named = [column for column in names if column in places]
    if named and all(_is_as_fine(names, code, layout) for code in codes):
        most = max(variety[column] for column in named)
    usable = [column for column in named if variety[column] >= 0.8 * most]
    best = max(usable[::-1] or places, key=lambda column: (variety[column], _level(column)))
    for column in candidates:
        is_finer = variety[column] > variety[best] and _breadth(column) <= max(_breadth(best), 0)
        is_its_code = _holds_codes(column, layout) and _is_as_fine([best, *names], column, layout)
        is_within = column.kind == "facility" or (is_finer and not is_its_code)
        column.role = "area" if column is best else "breakdown" if is_within and not layout.line_list else "ignore"
    wider = [c for c in names if c.role == "ignore" and _is_wider(c, best, layout)]
    layout.parents = sorted(wider, key=lambda column: (variety[column], column.index), reverse=True)
    layout.code = next((column for column in layout.having("ignore") if _is_code_of(column, best, layout)), None)


def _breadth(column: SheetColumn) -> int:
    """1 for a heading such as "Province", -1 for one such as "District", and 0 where it does not tell."""
    words = set(words_of(column.words))
    return bool(words & _WIDER) - bool(words & _NARROWER)


def _pairs(first: SheetColumn, second: SheetColumn, layout: Layout) -> set[tuple[Cell, Cell]]:
    pairs = zip(layout.samples[first.index], layout.samples[second.index], strict=True)
    return {pair for pair in pairs if None not in pair and not is_summary(shown(pair[0]))}


def _level(column: SheetColumn) -> int:
    """The 2 of "ADM2_EN"."""
    found = re.search(r"\b(?:adm|admin) (\d)\b", fold(column.words))
    return int(found[1]) if found else 0


def _is_as_fine(names: list[SheetColumn], code: SheetColumn, layout: Layout) -> bool:
    """Whether most places that these columns name have one code. A few have two, where two places share a name."""
    rows = {row for row in zip(*(layout.samples[c.index] for c in (code, *names)), strict=True) if row[0] is not None}
    codes = Counter(row[1:] for row in rows if any(row[1:]) and not any(is_summary(shown(cell)) for cell in row))
    return bool(codes) and sum(count > 1 for count in codes.values()) <= 0.4 * len(codes)


def _is_wider(column: SheetColumn, area: SheetColumn, layout: Layout) -> bool:
    pairs = _pairs(area, column, layout)
    is_copy = all(name == other for name, other in pairs) and bool(pairs)
    is_ranked = _breadth(column) > _breadth(area) or _level(column) < _level(area)
    holds_areas = layout.variety(column) < layout.variety(area) and len(pairs) <= 1.2 * layout.variety(area)
    return (
        not is_copy and column.content in ("text", "flags") and (column.index < area.index or is_ranked or holds_areas)
    )


def _is_code_of(column: SheetColumn, area: SheetColumn, layout: Layout) -> bool:
    if column.chosen or column.kind not in ("code", "area") or not _holds_codes(column, layout):
        return False
    pairs = _pairs(area, column, layout)
    is_one_to_one = len({code for _name, code in pairs}) == len(pairs) and _is_as_fine(
        [area, *layout.parents], column, layout
    )
    is_serial = all(len(shown(code)) < 4 and shown(code).isdecimal() for _name, code in pairs)
    return is_one_to_one and _breadth(column) <= max(_breadth(area), 0) and not (is_serial and column.kind == "code")


def _holds_codes(column: SheetColumn, layout: Layout) -> bool:
    are_uids = all(_DHIS2_UID.fullmatch(shown(cell)) for cell in layout.known(column))
    return column.content == "numbers" or heading_of(column.words).is_code or are_uids


def _is_place(column: SheetColumn) -> bool:
    return column.kind != "facility" and not re.search("resid|home", fold(column.words))


def _unnamed_labels(layout: Layout) -> list[SheetColumn]:
    """Text before the counts, or else text that repeats."""
    first_count = min((column.index for column in layout.counts), default=layout.block.columns.stop)
    texts = [c for c in layout.having("ignore") if c.content == "text" and not c.chosen and c.kind in ("", "code")]
    repeating = [c for c in texts if layout.variety(c) < 0.6 * len(layout.known(c)) and all(layout.samples[c.index])]
    return [column for column in texts if column.index < first_count] or repeating[:1]


def find_areas_across(layout: Layout) -> None:
    """Names the area of each column of counts: from a heading row of its own, or from within the headings."""
    columns = [column for column in layout.counts if not column.chosen or column.role == "value"]
    named = [(column, name) for column in columns if (name := next(filter(_is_name, column.levels), ""))]
    has_measures = any(column.meaning.measure and not is_summary(column.words) for column in columns)
    if not named or (has_measures and not all(column.meaning.measure for column, _name in named)):
        _find_areas_within(columns, layout)
    elif len({name for _column, name in named}) > 1 or layout.block.beside_others or len(named[0][0].levels) > 1:
        for column, name in named:
            column.area = area_label(name)
            column.meaning = combine(meaning_of(text) for text in column.levels if text != name)
        for column in columns:
            if not column.area and column.levels and is_summary(column.levels[0]):
                column.role, column.is_total = "ignore", is_sum(column.levels[0])


def areas_in_labels(labels: Iterable[str]) -> dict[str, tuple[str, str]]:
    """The area and the measure of labels such as "Mopani - local", where several areas have the same measures."""
    found: dict[str, tuple[str, str]] = {}
    measures: defaultdict[str, set[str]] = defaultdict(set)
    for label in labels:
        pieces = re.split(r" [-–] |[:,] ", label, maxsplit=1)
        for area, measure in (pieces, pieces[::-1]) if len(pieces) == 2 else ():
            if _is_name(area) and not meaning_of(area).parts and meaning_of(measure).is_specific:
                found[label] = area, measure
                measures[area].add(measure)
    are_alike = len({frozenset(each) for each in measures.values()}) == 1
    return found if len(measures) > 1 and are_alike and len(found) >= 2 * len(measures) else {}


def _is_name(text: str) -> bool:
    meaning = meaning_of(text)
    is_measure = meaning.measure or meaning.not_count or meaning.mixed
    return bool(meaning.rest) and not is_measure and not heading_of(text).pure and not is_summary(text)


def _find_areas_within(columns: list[SheetColumn], layout: Layout) -> None:
    """Finds "Imported cases_Mopani" and "Imported cases_Vhembe", but not "Imported from Malawi" beside "Local"."""
    groups: defaultdict[str, list[SheetColumn]] = defaultdict(list)
    for column in columns:
        if column.meaning.measure and column.meaning.rest:
            groups[column.meaning.measure].append(column)
    plain = [column for column in columns if column.meaning.measure and not column.meaning.rest]
    if not groups or any(not is_summary(c.words) and c.meaning.measure != "population" for c in plain):
        return
    ends = [_shared_ends([column.words for column in group]) for group in groups.values()]
    names = [{_between(c.words, *end) for c in group} for group, end in zip(groups.values(), ends, strict=True)]
    if any(len(each) < 2 or "" in each or not each & names[0] for each in names):
        return
    if any(re.search(r"\b(from|ex)\b", head, re.I) or not meaning_of(f"{head} {tail}").measure for head, tail in ends):
        return
    # An area's name may hold a word such as "growth", for which its column was passed over.
    passed_over = [c for c in layout.having("ignore") if c.meaning.not_count and c.meaning.rest and not c.chosen]
    for group, (head, tail), areas in zip(groups.values(), ends, names, strict=True):
        meaning = meaning_of(f"{head} {tail}")._replace(rest="")
        for column in group + passed_over:
            area = _between(column.words, head, tail)
            if column in group or (area and not any(name in area for name in areas) and "%" not in area):
                column.area, column.meaning, column.role = area, meaning, meaning.measure or "value"
    for column in plain:
        column.role, column.is_total = "ignore", is_sum(column.words)


def _between(heading: str, head: str, tail: str) -> str:
    fits = heading.startswith(head) and heading.endswith(tail)
    return heading[len(head) : len(heading) - len(tail)].strip(_EDGES) if fits else ""


def _shared_ends(headings: list[str]) -> tuple[str, str]:
    """What the headings share at their start and at their end, as far as it is about the measure."""
    pieces = [re.split(r"([\s_:,|()]+)", heading) for heading in headings]

    def shared(ends: list[list[str]]) -> list[str]:
        length = 0
        for at, alike in enumerate(zip(*ends, strict=False)):
            if len(set(alike)) > 1:
                break
            if set(tags_of(alike[0])) - {"", "link", "bound"} or re.search(r"[:|]|^from$", alike[0]):
                length = at + 1
        return ends[0][:length]

    return "".join(shared(pieces)), "".join(reversed(shared([each[::-1] for each in pieces])))
