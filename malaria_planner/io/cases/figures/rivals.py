"""Columns or rows that could each give one measure: which to use, and which may be added without counting twice."""

from __future__ import annotations

import itertools
import re
from collections import Counter, defaultdict
from typing import TypeAlias

from malaria_planner.base.language import _, ngettext
from malaria_planner.io.cases.cells.ages import bands_overlap
from malaria_planner.io.cases.cells.meaning import Meaning, element_of, tags_of
from malaria_planner.io.cases.figures.cell_entries import Entry, families
from malaria_planner.io.cases.import_log import ImportLog
from malaria_planner.io.cases.layout.layout import Layout, ReadAgain
from malaria_planner.io.cases.names import fold
from malaria_planner.io.cases.options import ImportQuestion
from malaria_planner.io.cases.table import MEASURE_NAMES, Measure

Rivals: TypeAlias = dict[str, list[Entry]]  # for one area and period: the entries under each heading or label
ALWAYS_PARTS = {"other", "unclassified"}
_NOT_ADDED = {"pregnancy"}  # such cases are in the other columns as well
_FROM_SOMEWHERE = re.compile(r"\b(from|ex|provenientes|procedentes|provenance|venant|importados d[aeo]l?)\b")
_FROM_ELSEWHERE = re.compile(r"\b(others?|elsewhere|outr[oa]s|otr[oa]s|autres)\b")
_MOST_SINGLE_PARTS = 12
_NEARLY_ALL = 0.6
_SUMS = {
    "species": _("All species added up: {labels}"),
    "sex": _("Both sexes added up: {labels}"),
    "age": _("All ages added up: {labels}"),
}


def rivals_in(entries: list[Entry]) -> Rivals:
    alike: defaultdict[tuple[Meaning, int, str], list[Entry]] = defaultdict(list)
    # Rows that mean the same in different words are rivals only where they are for the same group.
    collide = len({(entry.meaning, entry.column, entry.groups) for entry in entries}) < len(entries)
    for entry in entries:
        alike[entry.meaning, entry.column, element_of(entry.label) if collide else ""].append(entry)
    labels = [found[0].label for found in alike.values()]
    if len(set(labels)) < len(labels):
        labels = [f"{label} ({number})" for number, label in enumerate(labels, 1)]
    return dict(zip(labels, alike.values(), strict=True))


def plain_choice(measure: Measure, rivals: Rivals) -> list[str]:
    """The rivals whose sum is the figure, or none where the user must say."""
    meanings = {name: entries[0].meaning for name, entries in rivals.items()}
    if len(rivals) == 1 or (measure in ALWAYS_PARTS and all(meaning.parts for meaning in meanings.values())):
        return list(rivals)
    wholes = [name for name, meaning in meanings.items() if not meaning.parts and not meaning.rest]
    preferred = [name for name in wholes or rivals if meanings[name].preferred and not meanings[name].parts]
    if measure in ALWAYS_PARTS and len(wholes) == 1 and not preferred:
        return list(rivals)  # "Unclassified" and "Untraceable" are two classes
    if not (candidates := preferred or wholes):
        if measure == "imported" and _are_origins(list(rivals)) and any(map(_FROM_ELSEWHERE.search, map(fold, rivals))):
            return list(rivals)  # "other" shows that the list of origins is whole
        groups = [group for group in _breakdowns(meanings) if _can_add(group, meanings)]
        sums = {sum(entry.value or 0 for name in group for entry in rivals[name]) for group in groups}
        others = [name for name in rivals if not any(name in group for group in groups) and not meanings[name].parts]
        if len(sums) == 1 and all({sum(entry.value or 0 for entry in rivals[name])} == sums for name in others):
            return groups[0]
    if candidates and not wholes and _is_exceeded(candidates, rivals):
        return []
    candidates = candidates or list(rivals)
    filled = [name for name in candidates if any(entry.value is not None for entry in rivals[name])]
    if not filled and any(entry.value is not None for entries in rivals.values() for entry in entries):
        return candidates[:1]
    differ = len({tuple(entry.value for entry in rivals[name]) for name in filled}) > 1
    return [] if differ or (len(filled) > 1 and not wholes) else (filled or candidates)[:1]


def _is_exceeded(candidates: list[str], rivals: Rivals) -> bool:
    """A figure that is smaller than one of its supposed parts is not the whole."""
    sums = {name: sum(entry.value or 0 for entry in entries) for name, entries in rivals.items()}
    return max(sums.values()) > max(sums[name] for name in candidates)


def _are_origins(names: list[str]) -> bool:
    return all(_FROM_SOMEWHERE.search(fold(name)) or _FROM_ELSEWHERE.search(fold(name)) for name in names)


def _breakdowns(meanings: dict[str, Meaning]) -> list[list[str]]:
    """The members of each breakdown, such as by sex. A table may give several, of the same cases or of others."""
    found: defaultdict[tuple[frozenset[str], str], list[str]] = defaultdict(list)
    for name, meaning in meanings.items():
        if meaning.parts and not families(meaning) & _NOT_ADDED:
            found[families(meaning), meaning.rest].append(name)
    groups = []
    for names in found.values():
        are_distinct = len({meanings[name].parts for name in names}) == len(names)
        elements: defaultdict[str, list[str]] = defaultdict(list)
        for name in names:
            elements["" if are_distinct else element_of(name)].append(name)
        groups += [members for members in elements.values() if len(members) > 1]
    return groups


def _can_add(names: list[str], meanings: dict[str, Meaning]) -> bool:
    parts = [meanings[name].parts for name in names]
    return 1 < len(names) == len(set(parts)) and not bands_overlap(itertools.chain(*parts))


def _sound_groups(meanings: dict[str, Meaning]) -> list[list[str]]:
    """Where age bands overlap, as "<5", "<15" and "15+" do, each way to leave one of them out."""
    groups = []
    for names in _breakdowns(meanings):
        bands = dict.fromkeys(part for name in names for part in meanings[name].parts if part.startswith("age:"))
        without = [[name for name in names if band not in meanings[name].parts] for band in bands]
        groups += [names] if _can_add(names, meanings) else [each for each in without if _can_add(each, meanings)]
    return sorted(groups, key=lambda names: "cases" not in tags_of(names[0]))


def _seem_separate(doubts: list[Rivals], meanings: dict[str, Meaning]) -> bool:
    """Whether nothing in their names or their numbers suggests that two of them count the same cases."""
    if _are_origins(list(meanings)):
        return True
    if len({(each.parts, each.preferred, bool(each.rest)) for each in meanings.values()}) > 1:
        return False
    if len({frozenset(tags_of(name)) - {"", "link", "filler"} for name in meanings}) > 1:
        return False
    rows = [{name: sum(entry.value or 0 for entry in found) for name, found in each.items()} for each in doubts]
    sums = sum(map(Counter, rows), Counter[str]())
    for small, large in itertools.permutations(meanings, 2):
        is_inside = all(row.get(small, 0) <= row.get(large, 0) for row in rows)
        if is_inside and (sums[small] >= _NEARLY_ALL * sums[large] or 2 * sums[large] == sums.total()):
            return False
    return True


def _slug(text: str) -> str:
    return "-".join(fold(text).split())


def _sum_wording(names: list[str], meaning: Meaning) -> str:
    start = names[0].split()[: min(sum(1 for _ in _shared(names[0].split(), name.split())) for name in names)]
    if start and len(names) > 2:
        parts = ngettext("{name}: its {count} part", "{name}: its {count} parts added up", len(names))
        return parts.format(name=" ".join(start).strip(" ,:-"), count=len(names))
    text = _SUMS.get(min(families(meaning))) if len(families(meaning)) == 1 else None
    return (text or _("Added up: {labels}")).format(labels=" + ".join(names))


def _shared(first: list[str], second: list[str]) -> itertools.takewhile[tuple[str, str]]:
    return itertools.takewhile(lambda pair: pair[0] == pair[1], zip(first, second, strict=False))


def ask_which(measure: Measure, doubts: list[Rivals], layout: Layout, log: ImportLog) -> set[str]:
    """Asks once for the whole table. Gives the names of the rivals that are not to be used."""
    meanings = {name: entries[0].meaning for rivals in doubts for name, entries in rivals.items()}
    groups = _sound_groups(meanings)
    grouped = set(itertools.chain(*groups))
    singles = [name for name in meanings if name not in grouped or len(meanings) <= _MOST_SINGLE_PARTS]
    options: dict[str, tuple[str, list[str]]] = {}
    for names in groups:
        first = meanings[names[0]]
        answer = _slug(f"sum {element_of(names[0])} by {' '.join(sorted(families(first)))}")
        answer = "sum" if len(names) == len(meanings) else answer
        options[f"{answer}-{len(options)}" if answer in options else answer] = _sum_wording(names, first), names
    options = {_slug(name): (name, [name]) for name in singles if not meanings[name].parts} | options
    options |= {_slug(name): (name, [name]) for name in singles}
    chosen = {column.index for column in layout.counts if column.chosen and column.role == measure}
    are_chosen = all(entries[0].column in chosen for rivals in doubts for entries in rivals.values())
    if "sum" not in options and measure != "population" and (are_chosen or _seem_separate(doubts, meanings)):
        options["sum"] = _("Their sum"), list(meanings)
    spare = [c for c in layout.having("ignore") if c.content == "numbers" and c.kind not in ("code", "position")]
    others = {f"column-{c.answer}": c for c in spare if not (c.chosen or c.is_total or layout.having("indicator"))}
    choices = {answer: wording for answer, (wording, _names) in options.items()}
    choices |= {answer: column.words or column.name for answer, column in others.items()} | {"none": _("None of these")}
    sheet, key = layout.block.sheet, f"which-{measure}"
    if key in log.questions and log.questions[key].choices.keys() != choices.keys():
        key = f"{key}:{log.scope(sheet.name)}:{next(iter(choices))}"
    text = _("{place} has several figures that could be “{measure}”. Which should be used?")
    answer = log.ask(ImportQuestion(key, text.format(place=sheet.place, measure=MEASURE_NAMES[measure]), choices))
    if answer in others:
        used = {entries[0].column for rivals in doubts for entries in rivals.values()}
        for column in (column for column in layout.counts if column.index in used):
            column.choose("ignore")
        for column in (column for column in spare if column.answer == others[answer].answer):
            column.choose(measure)
        raise ReadAgain
    return set(meanings) - set(options[answer][1] if answer in options else ())
