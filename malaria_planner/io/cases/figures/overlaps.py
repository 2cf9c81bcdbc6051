"""Several cells for one area, period and measure: which are parts to add, and which would count cases twice."""

from __future__ import annotations

import re
from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from malaria_planner.base.language import _
from malaria_planner.base.numbers import whole
from malaria_planner.base.progress import Progress
from malaria_planner.io.cases.cells.ages import bands_leave_gaps, bands_overlap
from malaria_planner.io.cases.cells.meaning import CLASSES, Meaning, is_summary
from malaria_planner.io.cases.cells.periods import Period
from malaria_planner.io.cases.figures.figure import Figure, Place, reporting_year, spanning
from malaria_planner.io.cases.import_log import ImportLog
from malaria_planner.io.cases.layout.layout import Layout
from malaria_planner.io.cases.names import area_key, fold
from malaria_planner.io.cases.options import ImportQuestion
from malaria_planner.io.cases.table import MEASURE_NAMES, Measure, Problem

Key: TypeAlias = tuple[str, Period | None, Measure]
_NOT_ADDED = {"pregnancy"}  # such cases are in the other columns as well
_ALWAYS_PARTS = {"other", "unclassified"}
_FROM_SOMEWHERE = re.compile(r"\b(from|ex|provenientes|provenance|venant|importados d[aeo])\b")
_FROM_ELSEWHERE = re.compile(r"\b(others?|elsewhere|outr[oa]s|autres)\b")


class Entry(NamedTuple):
    value: float | None
    row: int
    column: int
    meaning: Meaning
    label: str
    groups: tuple[str, ...]


def _families(meaning: Meaning) -> frozenset[str]:
    return frozenset(part.partition(":")[0] for part in meaning.parts)


def _is_not_total(meaning: Meaning, measures: set[Measure]) -> bool:
    """Beside classified cases, "Severe cases" or the cases of one species are not the total."""
    is_unclear = meaning.rest and not meaning.preferred and measures & {"local", "indigenous"}
    return bool(is_unclear or _families(meaning) & {"species", "severity", "pregnancy"})


def _is_sum_of_two_years(key: Key, entries: dict[Key, list[Entry]]) -> bool:
    """Beside 2019 and 2020, "2019-2020" may be their total and not a season."""
    area, period, measure = key
    if not (period and period.label and period.year and period.unit == "year"):
        return False
    years = [entries.get((area, Period(year), measure)) for year in (period.year, period.year + 1)]
    return all(years) and entries[key][0].value == sum(found[0].value or 0 for found in years if found)


def settle(
    entries: dict[Key, list[Entry]], layout: Layout, log: ImportLog, unused: dict[str, None], progress: Progress
) -> list[Figure]:
    """Adds to `unused` the labels that were passed over."""
    measures = {measure for _area, _period, measure in entries}
    settler = _Settler(layout, log, unused, len(entries))
    settler.repeated = sum(
        len({(e.meaning, e.groups) for e in found}) < len(found) for found in entries.values() if len(found) > 1
    )
    figures = []
    for key, found in entries.items():
        progress.check()
        if _is_sum_of_two_years(key, entries):
            continue
        if key[2] == "total" and measures & set(CLASSES):
            doubtful = [entry for entry in found if _is_not_total(entry.meaning, measures)]
            unused.update(dict.fromkeys(entry.label for entry in doubtful))
            found = [entry for entry in found if entry not in doubtful]
        if len(found) == 1 and not (found[0].meaning.parts or found[0].meaning.rest):  # the usual case, kept quick
            figures.append(Figure(*key, found[0].value, settler.place(found[0])))
        elif found and (used := settler.choose(key, found)):
            known = [entry for entry in used if entry.value is not None]
            place = spanning([settler.place(entry) for entry in known or used])
            figures.append(Figure(*key, sum(entry.value or 0.0 for entry in known) if known else None, place))
    return figures


@dataclass
class _Settler:
    layout: Layout
    log: ImportLog
    unused: dict[str, None]
    keys: int
    repeated: int = 0
    remarked: set[Meaning] = field(default_factory=set)

    def place(self, entry: Entry) -> Place:
        cell = (entry.row, entry.column)
        return Place(self.layout.block.sheet, cell, cell)

    def choose(self, key: Key, entries: list[Entry]) -> list[Entry]:
        """The entries whose sum is the figure."""
        if key[2] == "population" and len({entry.value for entry in entries}) == 1:
            return entries[:1]  # the area's population, repeated on each of its rows
        if len(entries) > 1:
            variants: defaultdict[tuple[Meaning, int], list[Entry]] = defaultdict(list)
            for entry in entries:
                variants[entry.meaning, entry.column].append(entry)
            kept = self._choose_variants(key[2], list(variants.values()))
            entries = [
                entry for variant in kept for entry in self._once_each(key, self._without_totals(variant, key[0]))
            ]
            blank = next((entry for entry in entries if entry.value is None), None)
            if blank and any(entry.value is not None for entry in entries) and key[2] not in _ALWAYS_PARTS:
                text = _("{place} is blank, so the sum that it is a part of may be too low.")
                self._report(text.format(place=self.place(blank)), key, "blank part")
        first = entries[0]
        is_qualified = first.meaning.rest or _families(first.meaning) - _ALWAYS_PARTS
        if is_qualified and first.meaning not in self.remarked and all(e.meaning == first.meaning for e in entries):
            self.remarked.add(first.meaning)
            if first.label:
                text = _("{place}: “{label}” was read as “{measure}”.")
                text = text.format(
                    place=self.layout.block.sheet.place, label=first.label, measure=MEASURE_NAMES[key[2]]
                )
                self.log.report(Problem(text, remark=not _families(first.meaning) - {"test"}), "qualified")
        return entries

    def _report(self, text: str, key: Key, kind: str) -> None:
        area, period, measure = key
        self.log.report(Problem(text, area, reporting_year(period, self.log.options.year_start), measure), kind)

    def _choose_variants(self, measure: Measure, variants: list[list[Entry]]) -> list[list[Entry]]:
        if len(variants) == 1 or (measure in _ALWAYS_PARTS and all(v[0].meaning.parts for v in variants)):
            return variants
        wholes = [v for v in variants if not v[0].meaning.parts and not v[0].meaning.rest]
        preferred = [v for v in wholes or variants if v[0].meaning.preferred and not v[0].meaning.parts]
        if measure in _ALWAYS_PARTS and len(wholes) == 1 and not preferred:
            return variants  # "Unclassified" and "Untraceable" are two classes
        candidates = preferred or wholes
        if not candidates and (kept := _by_origin(measure, variants) or _partition(variants)):
            self.unused.update(dict.fromkeys(v[0].label for v in variants if v not in kept))
            if bands_leave_gaps(part for variant in kept for part in variant[0].meaning.parts):
                text = _("{place}: {labels} were added up but do not cover all ages, so the sum may be too low.")
                labels = ", ".join(f"“{variant[0].label}”" for variant in kept)
                self.log.report(Problem(text.format(place=self.layout.block.sheet.place, labels=labels)))
            return kept
        candidates = candidates or variants
        filled = [v for v in candidates if any(entry.value is not None for entry in v)] or candidates
        kept = filled[:1]
        if len({tuple(entry.value for entry in variant) for variant in filled}) > 1 or (len(filled) > 1 and not wholes):
            kept = self._ask_which(measure, candidates)
        used = {variant[0].label for variant in kept}
        self.unused.update(dict.fromkeys(v[0].label for v in variants if v[0].label not in used))
        return kept

    def _ask_which(self, measure: Measure, variants: list[list[Entry]]) -> list[list[Entry]]:
        labels = [variant[0].label for variant in variants]
        if len(set(labels)) < len(labels):
            labels = [f"{label} ({number})" for number, label in enumerate(labels, 1)]
        answers = ["-".join(fold(label).split()) for label in labels]
        text = _("{place} has several figures that could be “{measure}”. Which should be used?")
        question = ImportQuestion(
            f"which-{measure}",
            text.format(place=self.layout.block.sheet.place, measure=MEASURE_NAMES[measure]),
            {**dict(zip(answers, labels, strict=True)), "sum": _("Their sum")},
        )
        answer = self.log.ask(question)
        return [
            variant for variant, name in zip(variants, answers, strict=True) if answer in ("sum", name)
        ] or variants[:1]

    def _without_totals(self, entries: list[Entry], area: str) -> list[Entry]:
        """Where groups such as sexes or facilities come with their total, the total alone."""
        for at in reversed(range(len(entries[0].groups))):
            totals = [entry for entry in entries if is_summary(entry.groups[at])]
            blank = [entry for entry in entries if area_key(entry.groups[at]) in ("", area_key(area))]
            if not totals and blank and 2 * sum(e.value or 0 for e in blank) == sum(e.value or 0 for e in entries):
                totals = blank
            covered = {(*entry.groups[:at], *entry.groups[at + 1 :]) for entry in totals}
            if totals:
                entries = totals + [
                    entry
                    for entry in entries
                    if entry not in totals and (*entry.groups[:at], *entry.groups[at + 1 :]) not in covered
                    if any(entry.groups[:at]) and entry.groups[:at] not in {total.groups[:at] for total in totals}
                ]
        return entries

    def _once_each(self, key: Key, entries: list[Entry]) -> list[Entry]:
        alike: defaultdict[tuple[str, ...], list[Entry]] = defaultdict(list)
        for entry in entries:
            alike[entry.groups].append(entry)
        return [entry for rows in alike.values() for entry in self._of_repeated(key, rows)]

    def _of_repeated(self, key: Key, rows: list[Entry]) -> list[Entry]:
        known = [entry for entry in rows if entry.value is not None]
        if len(known) < 2:
            return known or rows[:1]
        first, second = known[:2]
        other = next((entry for entry in known if entry.value != first.value), None)
        sheet = self.layout.block.sheet
        differing = [
            column
            for column in self.layout.having("ignore")
            if column.content == "text" and column.kind not in ("note", "code") and not column.chosen
            if sheet.cell(first.row, column.index) != sheet.cell(second.row, column.index)
        ]
        is_daily = key[1] is not None and key[1].unit == "day"
        if differing or is_daily or (other and self.repeated > 0.5 * self.keys and self.keys > 4):
            text = _("{place} has several rows for one area and period, such as rows {first} and {second}.")
            text = text.format(place=sheet.place, first=first.row + 1, second=second.row + 1)
            choices = {"add": _("They are parts: add them up"), "first": _("They are repeats: use the first")}
            if self.log.ask(ImportQuestion(f"repeats:{self.log.scope()}", text, choices)) == "add":
                return known
        self._report(
            repeat_text(self.place(first), first.value, self.place(other or second), (other or second).value),
            key,
            "repeat",
        )
        return [first]


def repeat_text(first: Place, value: float | None, second: Place, other: float | None) -> str:
    if value == other:
        return _("{second} is a duplicate of {first}, and was counted once.").format(first=first, second=second)
    text = _("Two figures conflict: {first} has {value} and {second} has {other}. The first is used.")
    return text.format(first=first, second=second, value=whole(value or 0), other=whole(other or 0))


def _by_origin(measure: Measure, variants: list[list[Entry]]) -> list[list[Entry]]:
    """Imports from several places add up, where "other" shows that the list is whole."""
    labels = {fold(variant[0].label) for variant in variants}
    named = {label for label in labels if not _FROM_ELSEWHERE.search(label)}
    is_whole = len(named) < len(labels) == len(variants) and all(map(_FROM_SOMEWHERE.search, named))
    return variants if measure == "imported" and is_whole else []


def _partition(variants: list[list[Entry]]) -> list[list[Entry]]:
    """The parts of one breakdown, such as by sex, where a table may give several breakdowns of the same cases."""
    breakdowns: defaultdict[tuple[frozenset[str], str], list[list[Entry]]] = defaultdict(list)
    for variant in variants:
        meaning = variant[0].meaning
        if meaning.parts and not _families(meaning) & _NOT_ADDED:
            breakdowns[_families(meaning), meaning.rest].append(variant)
    whole_ones = [
        members
        for members in breakdowns.values()
        if 1 < len(members) == len({v[0].meaning.parts for v in members})
        if not bands_overlap(part for variant in members for part in variant[0].meaning.parts)
    ]
    sums = {sum(entry.value or 0 for variant in members for entry in variant) for members in whole_ones}
    return whole_ones[0] if len(sums) == 1 else []
