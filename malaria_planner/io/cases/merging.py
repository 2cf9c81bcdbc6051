"""Tables from several files, joined by area and year."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace

from malaria_planner.base.language import _
from malaria_planner.base.numbers import whole
from malaria_planner.io.cases.deriving import with_derived, without_derived
from malaria_planner.io.cases.names import area_key
from malaria_planner.io.cases.table import (
    CASE_MEASURES,
    MEASURES,
    UNDATED,
    UNNAMED_AREA,
    CaseRow,
    CaseTable,
    Coverage,
    Measure,
    Problem,
    Source,
)


@dataclass(frozen=True)
class Change:
    area: str
    year: int
    measure: Measure
    old: float | None
    new: float | None


def changes(before: CaseTable, after: CaseTable) -> tuple[Change, ...]:
    old_rows = {(row.area, row.year): row for row in before.rows}
    found = []
    for row in after.rows:
        old = old_rows.get((row.area, row.year), CaseRow(row.area, row.year))
        differing = (measure for measure in MEASURES if old.value(measure) != row.value(measure))
        found += [Change(row.area, row.year, measure, old.value(measure), row.value(measure)) for measure in differing]
    return tuple(found)


def merge_tables(tables: Iterable[CaseTable], spellings: Mapping[str, str] | None = None) -> CaseTable:
    """Where two differ the later table wins, and the conflict is marked. `spellings` are those the user merged."""
    tables = list(tables)
    renamed = {area_key(spelling): name for spelling, name in (spellings or {}).items()}
    names: dict[str, str] = {}

    def name_of(area: str) -> str:
        area = renamed.get(area_key(area), area)
        return names.setdefault(area_key(area), area)

    named = {name_of(area) for table in tables for area in table.areas} - {UNNAMED_AREA}
    if len(named) == 1:  # a file that names no area is about the only one there is
        renamed[area_key(UNNAMED_AREA)] = named.pop()
    merger = _Merger()
    for table in tables:
        merger.problems += [replace(p, area=name_of(p.area)) if p.area else p for p in table.problems]
        for row in table.rows:
            merger.add(without_derived(row if name_of(row.area) == row.area else replace(row, area=name_of(row.area))))
    files = tuple(dict.fromkeys(file for table in tables for file in table.files))
    rows = with_derived(merger.finished_rows())
    return CaseTable(rows, files, merger.all_problems())


@dataclass
class _Merger:
    rows: dict[str, dict[int, CaseRow]] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    duplicates: Counter[tuple[str, str]] = field(default_factory=Counter)

    def add(self, row: CaseRow) -> None:
        years = self.rows.setdefault(row.area, {})
        years[row.year] = self._joined(years[row.year], row) if row.year in years else row

    def finished_rows(self) -> Iterable[CaseRow]:
        for area, years in self.rows.items():
            standing = years.pop(UNDATED, None)
            if standing and not years:
                text = _("{area} has a population with no year, and no cases, so it was left out.").format(area=area)
                self.problems.append(Problem(text, remark=True))
            for _year, row in sorted(years.items()):
                if standing and row.population is None:
                    yield row.with_value("population", standing.population, standing.sources.get("population"))
                else:
                    yield row

    def all_problems(self) -> tuple[Problem, ...]:
        text = _("{new} has duplicates of values in {old}, which were counted once ({count:,} of them).")
        repeats = [
            Problem(text.format(old=old, new=new, count=count), remark=True)
            for (old, new), count in self.duplicates.items()
        ]
        return tuple(dict.fromkeys(self.problems + repeats))

    def _joined(self, old: CaseRow, new: CaseRow) -> CaseRow:
        if old.coverage and new.coverage and _complement(old.coverage, new.coverage):
            return _added(old, new, old.coverage, new.coverage)
        if old.has_cases and new.has_cases and bool(old.label) != bool(new.label):
            text = _("One file gives this year as {old} and another as {new}. Check that they mean the same months.")
            self.problems.append(Problem(text.format(old=old.period, new=new.period), old.area, old.year))
        row, kept_old, took_new = old, False, False
        for measure in MEASURES:
            before, value = old.value(measure), new.value(measure)
            is_count = measure != "population"
            takes_new = value is not None and (before is None or not is_count or _share(new) >= _share(old))
            if before is not None and value is not None:
                self._compare(old, new, measure, takes_new)
            if takes_new and value != before:
                row = row.with_value(measure, value, new.sources.get(measure))
            if measure in CASE_MEASURES or (is_count and not old.has_cases and not new.has_cases):
                kept_old, took_new = kept_old or (before is not None and not takes_new), took_new or takes_new
            origin, other = (new, old) if takes_new else (old, new)
            is_short = origin.incomplete and not origin.has_cases and other.has_cases and not other.incomplete
            if is_count and is_short and origin.value(measure) is not None:
                self.problems.append(
                    Problem(_("This value covers only part of the year."), old.area, old.year, measure)
                )
        used = [each for each, is_used in ((old, kept_old), (new, took_new)) if is_used] or [old]
        least = min(used, key=_share)
        label = next((each.label for each in reversed(used) if each.label), "")
        return replace(row, label=label, incomplete=least.incomplete, coverage=least.coverage)

    def _compare(self, old: CaseRow, new: CaseRow, measure: Measure, takes_new: bool) -> None:
        before, after = (row.sources.get(measure, Source(_("the table"))) for row in (old, new))
        if old.value(measure) == new.value(measure):
            self.duplicates[before.file or str(before), after.file] += 1
        elif _share(new) <= _share(old):
            if takes_new:
                text = _("Two figures conflict: {old_place} has {old} and {new_place} has {new}. The second is used.")
            else:
                text = _("{new_place} has {new} for part of the year only, so {old} from {old_place} is kept.")
            values = {"old": whole(old.value(measure) or 0), "new": whole(new.value(measure) or 0)}
            text = text.format(old_place=before.place or before, new_place=after.place or after, **values)
            self.problems.append(Problem(text, old.area, old.year, measure))


def _share(row: CaseRow) -> float:
    return 1.0 if not row.incomplete else row.coverage.share if row.coverage else 0.0


def _complement(old: Coverage, new: Coverage) -> bool:
    return old.out_of == new.out_of and not set(old.parts) & set(new.parts)


def _added(old: CaseRow, new: CaseRow, first: Coverage, second: Coverage) -> CaseRow:
    """Two parts of one year."""
    row = old
    both = Coverage(tuple(sorted(first.parts + second.parts)), first.out_of)
    is_uneven = False
    for measure in MEASURES:
        before, value = old.value(measure), new.value(measure)
        is_uneven = is_uneven or (measure in CASE_MEASURES and (before is None) != (value is None))
        source = new.sources.get(measure)
        if value is not None and before is not None and measure != "population":
            earlier = old.sources.get(measure, Source(""))
            note = _("added to the rest of the year, from {file}").format(file=earlier.file)
            row = row.with_value(measure, before + value, source and replace(source, note=note))
        elif value is not None:
            row = row.with_value(measure, value, source)
    incomplete = both.share < 1 or is_uneven
    return replace(row, incomplete=incomplete, coverage=both if both.share < 1 else None)
