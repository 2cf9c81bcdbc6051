"""Several cells for one area, period and measure: which are parts to add, and which would count cases twice."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from malaria_planner.base.language import _, quoted
from malaria_planner.base.numbers import whole
from malaria_planner.base.progress import Progress
from malaria_planner.io.cases.cells.ages import bands_leave_gaps
from malaria_planner.io.cases.cells.meaning import CLASSES, Meaning, is_summary
from malaria_planner.io.cases.cells.periods import Period
from malaria_planner.io.cases.figures.cell_entries import Entry, Key, families
from malaria_planner.io.cases.figures.figure import Figure, Place, reporting_year, spanning
from malaria_planner.io.cases.figures.populations import without_copies
from malaria_planner.io.cases.figures.repeats import RepeatedRows
from malaria_planner.io.cases.figures.rivals import ALWAYS_PARTS, Rivals, ask_which, plain_choice, rivals_in
from malaria_planner.io.cases.import_log import ImportLog
from malaria_planner.io.cases.layout.account import Reason
from malaria_planner.io.cases.layout.layout import Layout
from malaria_planner.io.cases.names import area_key
from malaria_planner.io.cases.table import MEASURE_NAMES, Measure, Problem

_FEWEST_CONFLICTS = 2  # one pair of rows that conflict is a slip, and is only reported


def _is_not_total(meaning: Meaning, measures: set[Measure]) -> bool:
    """Beside classified cases, "Severe cases" or the cases of one species are not the total."""
    is_unclear = meaning.rest and not meaning.preferred and measures & {"local", "indigenous"}
    return bool(is_unclear or families(meaning) & {"species", "severity", "pregnancy"})


def _has_conflict(entries: list[Entry]) -> bool:
    values = {(e.meaning, e.groups, e.column, e.value) for e in entries if e.value is not None}
    return len({each[:3] for each in values}) < len(values)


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
    """Notes in the layout's account what became of each cell, and in `unused` the labels that were passed over."""
    settler = _Settler(entries, layout, log, unused)
    figures = []
    for key, found in entries.items():
        progress.check()
        first = found[0]
        if key[1] and key[1].label and _is_sum_of_two_years(key, entries):
            settler.leave(found, Reason.TOTAL)
        elif len(found) == 1 and not (first.meaning.parts or first.meaning.rest or settler.rejected):  # kept quick
            layout.account.use(first.row, first.column)
            figures.append(Figure(*key, first.value, settler.place(first)))
        elif used := settler.choose(key, found):
            known = [entry for entry in used if entry.value is not None]
            for entry in used:
                layout.account.use(entry.row, entry.column)
            place = spanning([settler.place(entry) for entry in known or used])
            figures.append(Figure(*key, sum(entry.value or 0.0 for entry in known) if known else None, place))
    return figures


class _Settler:
    def __init__(
        self, entries: dict[Key, list[Entry]], layout: Layout, log: ImportLog, unused: dict[str, None]
    ) -> None:
        self.layout, self.log, self.unused = layout, log, unused
        self.measures = {measure for _area, _period, measure in entries}
        several = {key: found for key, found in entries.items() if len(found) > 1}
        conflicts = sum(map(_has_conflict, several.values()))
        self.often_conflicts = conflicts >= max(_FEWEST_CONFLICTS, len(entries) / 4)
        self.repeats = RepeatedRows(layout, log)
        self.remarked: set[Meaning] = set()
        self.plain: dict[Key, tuple[Rivals, list[str]]] = {}
        doubts: defaultdict[Measure, list[Rivals]] = defaultdict(list)
        for key, found in several.items():
            rivals, chosen = self.plain[key] = self._plain_choice(key, found)
            if rivals and not chosen:
                doubts[key[2]].append(rivals)
        self.rejected = {measure: ask_which(measure, found, layout, log) for measure, found in doubts.items()}

    def place(self, entry: Entry) -> Place:
        cell = (entry.row, entry.column)
        return Place(self.layout.block.sheet, cell, cell)

    def leave(self, entries: Iterable[Entry], reason: Reason) -> None:
        for entry in entries:
            self.layout.account.cells[entry.row, entry.column] = reason

    def _plain_choice(self, key: Key, entries: list[Entry]) -> tuple[Rivals, list[str]]:
        if key[2] == "total" and self.measures & set(CLASSES):
            doubtful = [entry for entry in entries if _is_not_total(entry.meaning, self.measures)]
            self.unused.update(dict.fromkeys(entry.label for entry in doubtful))
            self.leave(doubtful, Reason.PART)
            entries = [entry for entry in entries if entry not in doubtful]
        if key[2] == "population":
            distinct, rival = without_copies(entries, self.layout)
            self.leave((entry for entry in entries if entry not in distinct), Reason.REPEAT)
            if rival:
                text = repeat_text(self.place(distinct[0]), distinct[0].value, self.place(rival), rival.value)
                self._report(text, key, "repeat")
            entries = distinct
        rivals = rivals_in(entries)
        return rivals, plain_choice(key[2], rivals) if rivals else []

    def choose(self, key: Key, entries: list[Entry]) -> list[Entry]:
        """The entries whose sum is the figure."""
        rivals, chosen = self.plain.get(key) or self._plain_choice(key, entries)
        if (rejected := self.rejected.get(key[2])) is not None and (not chosen or rivals.keys() & rejected):
            chosen = [name for name in rivals if name not in rejected]
        for name in rivals.keys() - chosen:
            self.leave(rivals[name], Reason.PART if rivals[name][0].meaning.parts and chosen else Reason.RIVAL)
        self.unused.update(dict.fromkeys(found[0].label for name, found in rivals.items() if name not in chosen))
        kept = [rivals[name] for name in chosen]
        entries = [entry for found in kept for entry in self._once_each(key, self._without_totals(found, key[0]))]
        if entries:
            self._remark_on(key, entries, kept)
        return entries

    def _remark_on(self, key: Key, entries: list[Entry], kept: list[list[Entry]]) -> None:
        place, first = self.layout.block.sheet.place, entries[0]
        if len(kept) > 1 and bands_leave_gaps(part for found in kept for part in found[0].meaning.parts):
            text = _("{place}: {labels} were added up but do not cover all ages, so the sum may be too low.")
            labels = ", ".join(quoted(found[0].label) for found in kept)
            self.log.report(Problem(text.format(place=place, labels=labels)), "ages")
        blank = next((entry for entry in entries if entry.value is None), None)
        if blank and any(entry.value is not None for entry in entries) and key[2] not in ALWAYS_PARTS:
            text = _("{place} is blank, so the sum that it is a part of may be too low.")
            self._report(text.format(place=self.place(blank)), key, "blank part")
        is_qualified = first.meaning.rest or families(first.meaning) - ALWAYS_PARTS
        if is_qualified and first.meaning not in self.remarked and all(e.meaning == first.meaning for e in entries):
            self.remarked.add(first.meaning)
            if first.label:
                text = _("{place}: “{label}” was read as “{measure}”.")
                text = text.format(place=place, label=first.label, measure=MEASURE_NAMES[key[2]])
                self.log.report(Problem(text, remark=not families(first.meaning) - {"test"}), "qualified")

    def _report(self, text: str, key: Key, kind: str) -> None:
        area, period, measure = key
        self.log.report(Problem(text, area, reporting_year(period, self.log.options.year_start), measure), kind)

    def _without_totals(self, entries: list[Entry], area: str) -> list[Entry]:
        """Where groups such as sexes or facilities come with their total, the total alone."""
        for at in reversed(range(len(entries[0].groups))):
            totals = [entry for entry in entries if is_summary(entry.groups[at])]
            blank = [entry for entry in entries if area_key(entry.groups[at]) in ("", area_key(area))]
            if not totals and blank and 2 * sum(e.value or 0 for e in blank) == sum(e.value or 0 for e in entries):
                totals = blank
            covered = {(*entry.groups[:at], *entry.groups[at + 1 :]) for entry in totals}
            if totals:
                self.leave(entries, Reason.PART)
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
        first = known[0]
        other = next((entry for entry in known if entry.value != first.value), None)
        is_daily = key[1] is not None and key[1].unit == "day"
        if parts := self.repeats.parts(known, is_suspect=is_daily or bool(other and self.often_conflicts)):
            self.leave(known, Reason.PART)
            return parts
        second = other or known[1]
        self.leave(known[1:], Reason.REPEAT)
        self._report(repeat_text(self.place(first), first.value, self.place(second), second.value), key, "repeat")
        return [first]


def repeat_text(first: Place, value: float | None, second: Place, other: float | None) -> str:
    if value == other:
        return _("{second} is a duplicate of {first}, and was counted once.").format(first=first, second=second)
    text = _("Two figures conflict: {first} has {value} and {second} has {other}. The first is used.")
    return text.format(first=first, second=second, value=whole(value or 0), other=whole(other or 0))
