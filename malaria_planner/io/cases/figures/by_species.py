"""Cases by species. They are parts of a measure, in which a mixed infection stands under "mixed" alone."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence

from malaria_planner.io.cases.cells.meaning import CLASSES, heading_of, is_summary, meaning_of
from malaria_planner.io.cases.cells.parasites import Named, Species, species_in
from malaria_planner.io.cases.figures.cell_entries import Entry, Key, families
from malaria_planner.io.cases.figures.figure import Figure, Place, spanning
from malaria_planner.io.cases.grid.sheet import Cell, shown
from malaria_planner.io.cases.layout.account import Reason
from malaria_planner.io.cases.layout.headings import SheetColumn
from malaria_planner.io.cases.layout.layout import Layout
from malaria_planner.io.cases.series import Part

_MAIN: tuple[Species, ...] = ("falciparum", "vivax")


def with_species(
    figures: list[Figure], entries: Mapping[Key, list[Entry]], layout: Layout, unused: dict[str, None]
) -> list[Figure]:
    """Adds a figure for each species. A sum of species that counted mixed infections twice is put right."""
    found = {key: named for key, own in entries.items() if (named := _by_species(key, own, layout))}
    if not any(each.species in _MAIN for named in found.values() for each in named):
        return figures  # "other" and "mixed" say nothing of species by themselves
    wholes = {figure[:3]: figure for figure in figures if not figure.part}
    parts = []
    for key, named in found.items():
        cells = [entry for own in named.values() for entry in own]
        is_summed = any(layout.account.is_used(entry.row, entry.column) for entry in cells)
        counts = _each_once(named, None if is_summed else _whole(key, wholes))
        if is_summed and key in wholes and (twice := _sum(cells) - sum(counts.values())):
            wholes[key] = wholes[key]._replace(value=max((wholes[key].value or 0) - twice, sum(counts.values())))
        for entry in cells:
            layout.account.use(entry.row, entry.column)
            unused.pop(entry.label, None)
        for species, count in counts.items():
            own = ((e.row, e.column) for each in named if each.species == species for e in named[each])
            place = spanning([Place(layout.block.sheet, cell, cell) for cell in own])
            parts.append(Figure(*key, count, place, Part("species", species)))
    return [*(figure if figure.part else wholes[figure[:3]] for figure in figures), *parts]


def _by_species(key: Key, entries: Sequence[Entry], layout: Layout) -> dict[Named, list[Entry]]:
    if key[2] in ("population", "deaths") or not (entries[0].groups or any(e.meaning.parts for e in entries)):
        return {}
    found: defaultdict[Named, list[Entry]] = defaultdict(list)
    for entry in entries:
        named = species_in(entry.label) if "species" in families(entry.meaning) else None
        is_clear = not entry.meaning.rest or layout.account.is_used(entry.row, entry.column)
        named = (named if is_clear else None) or next(filter(None, map(_only_species, entry.groups)), None)
        if named and entry.value is not None and layout.account.reason(entry.row, entry.column) is not Reason.REPEAT:
            found[named].append(entry)
    if not any(each.species in _MAIN for each in found):
        return {}
    return {named: _counted_once(own, layout) for named, own in found.items()}


def _only_species(text: str) -> Named | None:
    return species_in(text) if text and not meaning_of(text).rest else None


def _counted_once(entries: list[Entry], layout: Layout) -> list[Entry]:
    """Where a species is also split by sex, age or test: the cells that the table's figure took, or else the widest."""
    if used := [entry for entry in entries if layout.account.is_used(entry.row, entry.column)]:
        return used
    splits = min((families(entry.meaning) for entry in entries), key=len)
    widest = [entry for entry in entries if families(entry.meaning) == splits]
    totals = [entry for entry in widest if any(group and is_summary(group) for group in entry.groups)]
    return list({(entry.meaning.parts, entry.groups): entry for entry in reversed(totals or widest)}.values())


def _sum(entries: Sequence[Entry]) -> float:
    return sum(entry.value or 0.0 for entry in entries)


def _whole(key: Key, wholes: Mapping[Key, Figure]) -> float | None:
    if key in wholes or key[2] != "total":
        return wholes[key].value if key in wholes else None
    classes = {name: wholes[*key[:2], name].value or 0.0 for name in CLASSES if (*key[:2], name) in wholes}
    return sum(n for name, n in classes.items() if "local" not in classes or name not in ("indigenous", "introduced"))


def _each_once(named: Mapping[Named, list[Entry]], whole: float | None) -> dict[Species, float]:
    """Mixed infections are taken out of a species where its heading, or the total, shows that it includes them."""
    counts: defaultdict[Species, float] = defaultdict(float)
    plain = {each.species for each in named if not each.with_mixed}
    including = {each.species for each in named} - plain
    for each, own in named.items():
        if not (each.with_mixed and each.species in plain):
            counts[each.species] += _sum(own)
    if mixed := counts.get("mixed"):
        excess = 0.0 if whole is None else (sum(counts.values()) - whole) / mixed
        including = including or set(_MAIN[: int(excess)] if excess in (1, 2) else ())
        for species in including & counts.keys():
            counts[species] = max(counts[species] - mixed, 0.0)
    return dict(counts)


def species_column(layout: Layout) -> SheetColumn | None:
    """That of a line list: the one that names the most parasites, under a heading of no other kind."""

    def named(column: SheetColumn) -> int:
        return sum(each.species in _MAIN for each in map(_only_species, map(shown, layout.known(column))) if each)

    candidates = [c for c in layout.having("ignore") if heading_of(c.words).kind in ("", "group", "result", "class")]
    best = max((column for column in candidates if not column.chosen), key=named, default=None)
    return best if best and 4 * named(best) > len(layout.known(best)) else None


def species_part(cell: Cell) -> Part | None:
    named = species_in(shown(cell))
    return Part("species", "mixed" if named.with_mixed else named.species) if named else None
