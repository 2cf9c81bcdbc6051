"""What looks wrong in a case table. The checks run on the table as it stands, so a fixed value clears its mark."""

from __future__ import annotations

import itertools
import math
import re
from collections.abc import Iterator, Sequence

from malaria_planner.base.language import _, labelled
from malaria_planner.base.numbers import percent, whole
from malaria_planner.base.typed_numbers import as_given
from malaria_planner.io.cases.names import area_key, area_label, fold, without_marks
from malaria_planner.io.cases.table import CASE_MEASURES, MEASURE_NAMES, CaseRow, CaseTable, Measure, Problem

LARGE_UNCLASSIFIED_SHARE = 0.2
JUMP_FACTOR, JUMP_CASES = 5, 50
POPULATION_JUMP = 1.3
_FEWEST_PEOPLE, _FEW_PEOPLE = 1000, 10_000
_MOST_AREAS_COMPARED = 400
_AREA_WORDS = {"district", "distrito", "province", "provincia", "region", "municipality", "de", "do", "da", "of"}


def all_problems(table: CaseTable, area: str | None = None) -> tuple[Problem, ...]:
    """Those met while reading and those that the rows show, of one area or of all."""
    found = [problem for problem in table.problems if area is None or problem.area in (None, area)]
    counts_people = _counts_people(table)
    for rows in [table.rows_of(area)] if area else table.by_area().values():
        for row in rows:
            found += [Problem(text, row.area, row.year, measure) for measure, text in _row_faults(row)]
        found += [*_missing_years(rows), *_jumps(rows), *_population_faults(rows, counts_people)]
    rows_in_view = [row for row in table.rows if area in (None, row.area)]
    if any(
        row.indigenous is not None and row.introduced is None and row.stated("local") is None for row in rows_in_view
    ):
        text = _(
            "Indigenous cases were read as all local cases in years that give no introduced cases. WHO's figures "
            "for “indigenous” leave introduced cases out, and sometimes take unclassified ones in."
        )
        found.append(Problem(text, remark=True))
    for first, second in dict.fromkeys(similar_areas(table.areas) + _namesakes(table)):
        if area in (None, first, second):
            text = _("“{first}” and “{second}” may be one area, spelt in two ways. If so, merge them.")
            found.append(Problem(text.format(first=first, second=second)))
    return tuple(sorted(found, key=lambda problem: problem.remark))


def worded(problem: Problem, with_area: bool = True) -> str:
    """The problem with its place, so that it can stand in a list."""
    place = " ".join(str(part) for part in (with_area and problem.area, problem.year) if part)
    return labelled(place, problem.text) if place else problem.text


def _row_faults(row: CaseRow) -> Iterator[tuple[Measure | None, str]]:
    if row.incomplete:
        text = _("The year is incomplete, so calibration leaves it out unless you put it back.")
        if row.coverage:
            text = (
                _(
                    "The year is incomplete ({count} of {all} months), "
                    "so calibration leaves it out unless you put it back."
                )
                if row.coverage.out_of == 12
                else _(
                    "The year is incomplete ({count} of {all} weeks), "
                    "so calibration leaves it out unless you put it back."
                )
            ).format(count=len(row.coverage.parts), all=row.coverage.out_of)
        yield None, text
    yield from row.doubts
    yield from _sum_faults(row)
    for measure in (
        (*CASE_MEASURES, "deaths") if not re.search(r"[^\W\d]", row.label) else ()
    ):  # a mean says so in words
        if (value := row.stated(measure)) is not None and value != round(value):
            yield (
                measure,
                _("{value} is not a whole number. Check that it is a count, not a rate.").format(
                    value=as_given(value, 12)
                ),
            )
    known = [value for value in (row.local, row.imported, row.unclassified, row.other) if value is not None]
    cases = max(sum(known), row.total or 0)
    all_known = row.total is not None or (row.local is not None and row.imported is not None)
    if row.deaths and all_known and row.deaths > cases:
        text = _("There are more deaths ({deaths}) than cases ({cases}). Check that the columns are not swapped.")
        yield "deaths", text.format(deaths=whole(row.deaths), cases=whole(cases))
    if row.unclassified and row.unclassified > LARGE_UNCLASSIFIED_SHARE * cases:
        text = _("A large share of cases is unclassified ({share}), so results depend on the rule for them.")
        yield "unclassified", text.format(share=percent(row.unclassified / cases))


def _sum_faults(row: CaseRow) -> Iterator[tuple[Measure, str]]:
    split = [value for value in (row.indigenous, row.introduced) if value is not None]
    if row.stated("local") is not None and _disagree(split, row.local or 0, len(split) == 2):
        text = _("The parts do not add up: indigenous and introduced cases come to {parts}, but local is {local}.")
        yield "local", text.format(parts=whole(sum(split)), local=whole(row.local or 0))
    if row.total is None:
        return
    classes: tuple[Measure, ...] = ("local", "imported", "unclassified", "other")
    parts = {measure: value for measure in classes if (value := row.value(measure)) is not None}
    if _disagree(list(parts.values()), row.total, "local" in parts and "imported" in parts):
        listed = " + ".join(f"{whole(value)} ({MEASURE_NAMES[measure]})" for measure, value in parts.items())
        if sum(parts.values()) > row.total:
            # Translators: {parts} is a sum, such as "12 (Local) + 30 (Imported)".
            text = _("The parts do not add up: {parts} is more than the total of {total}.")
        else:
            text = _("The parts do not add up: {parts} is less than the total of {total}. Is the rest unclassified?")
        yield "total", text.format(parts=listed, total=whole(row.total))


def _disagree(parts: list[float], total: float, are_all: bool) -> bool:
    return not math.isclose(sum(parts), total, abs_tol=0.011) and (are_all or sum(parts) > total)


def _missing_years(rows: Sequence[CaseRow]) -> Iterator[Problem]:
    reported = [row for row in rows if row.has_cases]
    for earlier, later in itertools.pairwise(reported):
        first, last = earlier.year + 1, later.year - 1
        if first <= last:
            text = _("The year {first} is missing.") if first == last else _("The years {first} to {last} are missing.")
            yield Problem(text.format(first=first, last=last), later.area, later.year)


def _jumps(rows: Sequence[CaseRow]) -> Iterator[Problem]:
    complete = [row for row in rows if not row.incomplete]
    for earlier, later in itertools.pairwise(complete):
        has_classes = later.local is not None or later.imported is not None
        measures: tuple[Measure, ...] = ("local", "imported", "deaths") if has_classes else ("total", "deaths")
        for measure in measures if later.year == earlier.year + 1 else ():
            before, after = earlier.value(measure), later.value(measure)
            if before is None or after is None or abs(after - before) < JUMP_CASES:
                continue
            if max(before, after) >= JUMP_FACTOR * min(before, after):
                text = _("{measure}: a sudden jump from {before} to {after}. Check that it is real.")
                text = text.format(measure=MEASURE_NAMES[measure], before=whole(before), after=whole(after))
                yield Problem(text, later.area, later.year, measure)


def _counts_people(table: CaseTable) -> bool:
    """Where most populations are too large to be in thousands, a small one with many cases is a real hot spot."""
    people = [row.population for row in table.rows if row.population]
    return 2 * sum(count >= _FEW_PEOPLE for count in people) > len(people)


def _population_faults(rows: Sequence[CaseRow], counts_people: bool) -> Iterator[Problem]:
    people = [(row, row.population) for row in rows if row.population is not None]
    largest = max((count for _row, count in people), default=0)
    for row, count in people:
        cases = max(row.total or 0, (row.local or 0) + (row.imported or 0))
        is_suspect = not counts_people and count < _FEW_PEOPLE and count < 10 * cases
        if count == 0:
            yield Problem(_("A population of 0 is taken as unknown."), row.area, row.year, "population")
        elif count < _FEWEST_PEOPLE or count < cases or count * 300 < largest or is_suspect:
            text = _("A population of {count} is probably in thousands. If so, enter {people}.")
            text = text.format(count=whole(count), people=whole(count * 1000))
            yield Problem(text, row.area, row.year, "population")
    for (earlier, before), (later, after) in itertools.pairwise(people):
        if 0 < min(before, after) * POPULATION_JUMP ** (later.year - earlier.year) < max(before, after):
            text = _("Population: a sudden jump from {before} to {after}. Check that both are the people at risk.")
            yield Problem(text.format(before=whole(before), after=whole(after)), later.area, later.year, "population")


def _namesakes(table: CaseTable) -> list[tuple[str, str]]:
    """Places of one name that no file shows side by side. Two files may spell their province differently."""
    alike: dict[str, list[str]] = {}
    for name, area in table.places.items():
        alike.setdefault(area_key(area.name), []).append(name)
    pairs = [pair for names in alike.values() for pair in itertools.combinations(names[:4], 2)]
    files = {
        name: {source.file for row in table.rows_of(name) for source in row.sources.values()}
        for name in {name for pair in pairs for name in pair}
    }
    return [(first, second) for first, second in pairs if not files[first] & files[second]]


def similar_areas(areas: Sequence[str]) -> list[tuple[str, str]]:
    """Pairs that differ by one slip of the pen, or only by a word such as "District"."""
    if len(areas) > _MOST_AREAS_COMPARED:
        return []
    alike: dict[str, str] = {}
    pairs: dict[tuple[str, str], None] = {}
    for area in areas:
        stem = " ".join(word for word in fold(area).split() if word not in _AREA_WORDS)
        key = area_key(stem if stem and area_label(area) == without_marks(area) else area)
        # Slips are looked for inside a name: a different first or last letter mostly is another place.
        inner = range(1, len(key) - 1) if len(key) > 5 and key.isalpha() and "(" not in area else ()
        for form in {key, *(key[:at] + key[at + 1 :] for at in inner)}:
            if alike.setdefault(form, area) != area:
                pairs[alike[form], area] = None
    return list(pairs)
