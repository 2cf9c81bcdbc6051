"""Headings and labels that are not understood, where they may well name a figure that the table otherwise lacks."""

from __future__ import annotations

import difflib
from collections import Counter, defaultdict
from collections.abc import Iterable
from typing import cast

from malaria_planner.base.language import _
from malaria_planner.io.cases.cells import vocabulary
from malaria_planner.io.cases.cells.meaning import CLASSES, Meaning, is_summary, meaning_of
from malaria_planner.io.cases.cells.number_text import read_number
from malaria_planner.io.cases.cells.periods import Period
from malaria_planner.io.cases.grid.sheet import shown
from malaria_planner.io.cases.import_log import ImportLog
from malaria_planner.io.cases.layout.headings import SheetColumn
from malaria_planner.io.cases.layout.layout import Layout
from malaria_planner.io.cases.names import fold
from malaria_planner.io.cases.options import ROLE_NAMES, ImportQuestion, Role
from malaria_planner.io.cases.table import MEASURES, Measure

_ALIKE = {
    word: cast(Measure, measure)
    for measure, words in vocabulary.MEASURE_NAMES_ALIKE.items()
    for word in vocabulary.phrases(words)
}
_PARTS = [word for family in vocabulary.PART_WORDS.values() for each in family for word in vocabulary.phrases(each)]
_LIKENESS = 0.75
_MOST_ASKED = 3  # a table with more unknown headings than this is about other things as well


def resembled_measure(text: str) -> Measure | None:
    """The measure whose name is much like a word of the text that was not understood."""
    words = meaning_of(text).rest.split()
    for word in dict.fromkeys([*words, "".join(words), fold(text).replace(" ", "")] if words else []):
        alike = [name for name in _ALIKE if abs(len(name) - len(word)) <= 2]
        if len(word) > 3 and (found := difflib.get_close_matches(word, alike, 1, _LIKENESS)):
            return _ALIKE[found[0]]
    return None


def ask_what_it_counts(text: str, likely: Measure, place: str, log: ImportLog) -> Role:
    """Until there is an answer, it is not used."""
    roles: list[Role] = [likely, *MEASURES, "ignore"]
    question = ImportQuestion(
        f"meaning:{'-'.join(fold(text).split()) or log.scope()}",
        _("{place}: “{heading}” is not understood. What does it count?").format(place=place, heading=text),
        {role: ROLE_NAMES[role] for role in roles},
    )
    log.ask(question)
    return cast(Role, question.answer_in(log.options) or "ignore")


def settle_doubtful(layout: Layout, log: ImportLog) -> None:
    if layout.is_our_own:
        return
    if indicators := layout.having("indicator"):
        if len(indicators) == 1 and indicators[0].content == "measures":
            _settle_labels(indicators[0], layout, log)
        return
    groups: defaultdict[tuple[Period | None, str], list[SheetColumn]] = defaultdict(list)
    for column in layout.having("ignore", "value", *MEASURES):
        if column.content == "numbers" and not (column.is_stray or column.is_total):
            groups[column.period, column.area].append(column)
    everywhere = _measures(column.meaning for column in layout.counts if column.period or column.area)
    for (period, area), columns in groups.items():
        present = _measures(column.meaning for column in columns if column.role != "ignore")
        unknown = {column: column.levels[-1] if column.levels else column.name for column in columns}
        unknown = {column: text for column, text in unknown.items() if _is_unknown(column, layout)}
        for column in [column for column in unknown if _stands_among_parts(column, columns)]:
            _ask_if_part(column, unknown.pop(column), columns, layout, log)
        lacking = everywhere - present if (period or area) and present else set()
        doubts = _doubts(list(unknown.values()), present, lacking or _lacking_class(present))
        for text in [text for column, text in unknown.items() if _fills_total(column, columns, layout)]:
            doubts.setdefault(text, "unclassified")
        for column, text in unknown.items():
            if text in doubts:
                role = ask_what_it_counts(text, doubts[text], layout.block.sheet.place, log)
                column.role, column.meaning = role, Meaning(role) if role in MEASURES else Meaning(rest=text)


def _stands_among_parts(unknown: SheetColumn, columns: list[SheetColumn]) -> bool:
    """As "Mixd" does beside "Falciparum" and "Vivax", where their sum will be the total."""
    parts = [column.index for column in columns if column.meaning.parts and column.role in ("value", "total")]
    if not parts or any(c.role in (*CLASSES, "total") and not c.meaning.parts and c is not unknown for c in columns):
        return False
    is_alike = any(difflib.get_close_matches(word, _PARTS, 1, _LIKENESS) for word in unknown.meaning.rest.split())
    return is_alike or min(parts) < unknown.index < max(parts)


def _ask_if_part(column: SheetColumn, text: str, columns: list[SheetColumn], layout: Layout, log: ImportLog) -> None:
    beside = min((each for each in columns if each.meaning.parts), key=lambda each: abs(each.index - column.index))
    wording = _("{place}: “{heading}” is not understood. Is it another group of cases, like “{other}”?")
    question = ImportQuestion(
        f"part:{'-'.join(fold(text).split())}",
        wording.format(place=layout.block.sheet.place, heading=text, other=beside.words),
        {"no": _("No, leave it out"), "yes": _("Yes, add it to the others")},
    )
    if log.ask(question) == "yes":
        parts = tuple(f"{part.partition(':')[0]}:{fold(text)}" for part in beside.meaning.parts)
        column.role, column.meaning = beside.role, beside.meaning._replace(parts=parts)
    else:
        column.role = "ignore"


def _is_unknown(column: SheetColumn, layout: Layout) -> bool:
    are_counts = all((read_number(cell) or 0.0).is_integer() for cell in layout.known(column))
    is_unnamed = not column.heading and column is not layout.columns[0]
    is_plain = not column.chosen and column.kind in ("", "value") and not column.area
    is_population = resembled_measure(column.words) == "population"
    return is_plain and (are_counts or is_population) and (is_unnamed or _is_vague(column.meaning))


def _fills_total(unknown: SheetColumn, columns: list[SheetColumn], layout: Layout) -> bool:
    """Whether the total is the classes plus this column in every row, which makes it a class too."""
    classes = [column for column in columns if column.role in CLASSES]
    total = next((column for column in columns if column.role == "total" and column is not unknown), None)
    if not total or not classes:
        return False
    cells = zip(*(layout.samples[column.index] for column in (total, unknown, *classes)), strict=True)
    rows = [[read_number(cell) or 0 for cell in row] for row in cells]
    return any(row[1] for row in rows) and all(row[0] == sum(row[1:]) for row in rows)


def _is_vague(meaning: Meaning) -> bool:
    return bool(meaning.rest) and not (meaning.is_specific or meaning.not_count or meaning.parts or meaning.preferred)


def _measures(meanings: Iterable[Meaning]) -> set[Measure]:
    return {each.measure for each in meanings if each.measure and not each.not_count and not _is_vague(each)}


def _lacking_class(present: set[Measure]) -> set[Measure]:
    """The other of local and imported, where one is given and no total from which the other follows."""
    has_local, has_imported = bool(present & {"local", "indigenous"}), "imported" in present
    return set() if has_local == has_imported or "total" in present else {"imported" if has_local else "local"}


def _doubts(texts: list[str], present: set[Measure], lacking: set[Measure]) -> dict[str, Measure]:
    """The texts to ask about, each with the likeliest answer."""
    alike = {text: found for text in texts if (found := resembled_measure(text)) and found not in present}
    if lacking - set(alike.values()):
        few = texts if len(texts) <= _MOST_ASKED else [text for text in texts if meaning_of(text).measure]
        likely = next(measure for measure in MEASURES if measure in lacking - set(alike.values()))
        return dict.fromkeys(few if len(few) <= _MOST_ASKED else [], likely) | alike
    return alike


def _settle_labels(column: SheetColumn, layout: Layout, log: ImportLog) -> None:
    sheet = layout.block.sheet
    rows = (row for row in layout.block.body if len(sheet.rows[row]) - sheet.rows[row].count(None) > 1)
    labels = Counter(text for row in rows if (text := shown(sheet.cell(row, column.index))) and not is_summary(text))
    chosen = {text: role for text in labels if (role := log.options.role_of(text))}
    times: Counter[Measure] = Counter()
    for text, count in labels.items():
        times.update(dict.fromkeys(_measures([meaning_of(text)]) | (set(MEASURES) & {chosen.get(text)}), count))
    unknown = [text for text in labels if text not in chosen and _is_vague(meaning_of(text))]
    most = max(times.values(), default=0)
    whole = {measure for measure, count in times.items() if count == most}
    doubts = _doubts(unknown, whole, _lacking_class(set(times)) if layout.having("area", "period") else set())
    for text in unknown if len(unknown) <= _MOST_ASKED else ():
        for measure in (measure for measure, count in times.items() if count + labels[text] == most):
            doubts.setdefault(text, measure)  # it has just as many rows as that measure lacks
    for text, likely in list(doubts.items())[: 2 * _MOST_ASKED]:
        layout.answers.roles[text] = ask_what_it_counts(text, likely, sheet.place, log)
