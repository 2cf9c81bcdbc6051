"""One area's figures for a whole year, from two files, joined."""

from __future__ import annotations

from dataclasses import replace

from malaria_planner.base.language import _
from malaria_planner.base.numbers import whole
from malaria_planner.io.cases.series_merging import MergeLog
from malaria_planner.io.cases.table import CASE_MEASURES, MEASURES, CaseRow, Coverage, Measure, Problem, Source


def joined_row(old: CaseRow, new: CaseRow, log: MergeLog) -> CaseRow:
    if old.coverage and new.coverage and _complement(old.coverage, new.coverage):
        return _added(old, new, old.coverage, new.coverage)
    if old.has_cases and new.has_cases and bool(old.label) != bool(new.label):
        text = _("One file gives this year as {old} and another as {new}. Check that they mean the same months.")
        log.problems.append(Problem(text.format(old=old.period, new=new.period), old.area, old.year))
    row, kept_old, took_new = old, False, False
    for measure in MEASURES:
        before, value = old.value(measure), new.value(measure)
        if before is None and value is None:
            continue
        is_count = measure != "population"
        takes_new = value is not None and (before is None or not is_count or _share(new) >= _share(old))
        if before is not None and value is not None and log.joins_spellings and is_count and not (before and value):
            takes_new = not before
        elif before is not None and value is not None:
            _compare(old, new, measure, takes_new, log)
        if takes_new and value != before:
            row = row.with_value(measure, value, new.sources.get(measure))
        if measure in CASE_MEASURES or (is_count and not old.has_cases and not new.has_cases):
            kept_old, took_new = kept_old or (before is not None and not takes_new), took_new or takes_new
        origin, other = (new, old) if takes_new else (old, new)
        is_short = origin.incomplete and not origin.has_cases and other.has_cases and not other.incomplete
        if is_count and is_short and origin.value(measure) is not None:
            log.problems.append(Problem(_("This value covers only part of the year."), old.area, old.year, measure))
    used = [each for each, is_used in ((old, kept_old), (new, took_new)) if is_used] or [old]
    least = min(used, key=_share)
    label = next((each.label for each in reversed(used) if each.label), "")
    return replace(row, label=label, incomplete=least.incomplete, coverage=least.coverage)


def _compare(old: CaseRow, new: CaseRow, measure: Measure, takes_new: bool, log: MergeLog) -> None:
    before, after = (row.sources.get(measure, Source(_("the table"))) for row in (old, new))
    if old.value(measure) == new.value(measure):
        log.duplicates[before.file or str(before), after.file] += 1
    elif _share(new) <= _share(old):
        if takes_new:
            text = _("Two figures conflict: {old_place} has {old} and {new_place} has {new}. The second is used.")
        else:
            text = _("{new_place} has {new} for part of the year only, so {old} from {old_place} is kept.")
        values = {"old": whole(old.value(measure) or 0), "new": whole(new.value(measure) or 0)}
        text = text.format(old_place=before.place or before, new_place=after.place or after, **values)
        log.problems.append(Problem(text, old.area, old.year, measure))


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
