"""The class and the outcome of each case in a line list."""

from __future__ import annotations

import re
from collections import Counter

from malaria_planner.base.language import _
from malaria_planner.base.numbers import whole
from malaria_planner.io.cases.cells.meaning import CLASSES, NO, YES, class_by_flag, meaning_of, tags_of
from malaria_planner.io.cases.cells.number_text import is_unknown
from malaria_planner.io.cases.grid.sheet import Cell, shown
from malaria_planner.io.cases.import_log import ImportLog
from malaria_planner.io.cases.layout.headings import SheetColumn
from malaria_planner.io.cases.layout.layout import Layout
from malaria_planner.io.cases.names import fold
from malaria_planner.io.cases.options import ImportQuestion
from malaria_planner.io.cases.table import MEASURE_NAMES, Measure, Problem

_MOST_CLASSES_ASKED = 8
_LONGEST_CODE = 25
_OTHER_TESTS = re.compile(r"\b(g 6 pd|hiv|vih|pregnan|gravid|grossesse|follow|day \d|d \d|j \d|dia \d|contact)")
_NEGATIVE = re.compile(r"neg|discard|descartad|ruled out|not a case|not malaria|non cas\b")
_STATUS_OR_SPECIES = re.compile(r"(case |final )?status|.*\b(species|especie|espece)\b.*")
_RESULT = re.compile(r"neg\w*|pos.*|not done|invalid|indetermin\w*|pending|")
_POSITIVE = re.compile(r"pos|\+|p ?[fvmo]\b|.*(falciparum|vivax|malariae|ovale|mixed)")


def result_columns(layout: Layout) -> list[SheetColumn]:
    """Those that may show that a row is no case of malaria."""
    return [
        column
        for column in layout.columns
        if column.kind == "result"
        or _STATUS_OR_SPECIES.fullmatch(fold(column.words))
        or any(tag.startswith("test:") for tag in tags_of(column.words))
        or _holds_results(column, layout)
        if not _OTHER_TESTS.search(fold(column.words)) and "disease" not in tags_of(column.words)
    ]


def _holds_results(column: SheetColumn, layout: Layout) -> bool:
    """Positives and negatives under any heading, or yes and no under one such as "Confirmed"."""
    texts = {fold(shown(cell)) for cell in layout.known(column)}
    if column.chosen or column.role != "ignore" or not texts:
        return False
    if column.meaning.measure == "total" and "cases" in tags_of(column.words) and not column.meaning.rest:
        return {text.removesuffix(" 0") for text in texts} <= YES | NO and not {"number", "n"} & set(
            fold(column.words).split()
        )
    return any(text.startswith("neg") for text in texts) and all(_RESULT.fullmatch(text) for text in texts)


def is_ruled_out(results: list[Cell]) -> bool:
    """One positive test makes a case, whatever the others show."""
    texts = [fold(shown(cell)).removesuffix(" 0") for cell in results]
    is_negative = any(_NEGATIVE.match(text) or text in ("no", "nao", "non", "false", "0") for text in texts)
    return is_negative and not any(_POSITIVE.match(text) or text in YES for text in texts)


def _key_in(heading: str) -> dict[str, str]:
    """The codes that a heading explains: "1=Local, 2=Imported", or the initials of "Local/Imported"."""
    if key := re.findall(r"\b(\w) ?[=:-] ?([^\W\d]+)", heading):
        return {fold(code): word for code, word in key}
    classes = [word for word in fold(heading).split() if meaning_of(word).measure in CLASSES]
    initials = {word[0]: word for word in classes}
    return initials if len(initials) == len(classes) > 1 else {}


class Classifier:
    def __init__(self, layout: Layout, log: ImportLog) -> None:
        self.log, self.sheet = log, layout.block.sheet
        self.columns = layout.having("classification", "outcome", "deaths", *CLASSES)
        self.flags = [column for column in self.columns if column.role in CLASSES]
        self.classes: dict[Cell, Measure] = {}
        self.possible: set[Measure] = {"total"}
        for column in layout.having("classification"):
            self.classes = self._read_classes(column, layout.block.body)
        if self.flags or layout.having("classification"):
            self.possible |= {"local", "imported", "unclassified"}
        if layout.having("outcome", "deaths"):
            self.possible.add("deaths")

    def _read_classes(self, column: SheetColumn, body: list[int]) -> dict[Cell, Measure]:
        rows = (self.sheet.rows[row] for row in body)
        cells = Counter(row[column.index] for row in rows if len(row) > max(column.index, 1))
        classes: dict[Cell, Measure] = {}
        strange = []
        key = _key_in(column.words)
        for cell in cells:
            text = key.get(fold(shown(cell)), shown(cell))
            role = self.log.options.role_of(shown(cell)) or meaning_of(text).measure
            if found := next((measure for measure in CLASSES if measure == role), None):
                classes[cell] = found
            elif not is_unknown(cell):
                strange.append(cell)
        # A long or a one-off entry is free text. It may be about a patient, so it is neither quoted nor remembered.
        codes = [cell for cell in strange if len(shown(cell)) <= (_LONGEST_CODE if cells[cell] > 1 else 3)]
        if len({fold(shown(cell)) for cell in codes}) > _MOST_CLASSES_ASKED:
            codes = []
        if unread := sum(cells[cell] for cell in strange if cell not in codes):
            text = _("{place}: entries under “{heading}” that name no class were counted as unclassified ({count}).")
            self.log.report(Problem(text.format(place=self.sheet.place, heading=column.name, count=whole(unread))))
        choices: dict[str, str] = {measure: MEASURE_NAMES[measure] for measure in ("unclassified", *CLASSES)}
        for cell in codes:
            text = _("{place}: which class of case is “{text}”, under “{heading}”?")
            text = text.format(place=self.sheet.place, text=shown(cell), heading=column.name)
            answer = self.log.ask(ImportQuestion(f"class:{fold(shown(cell))}", text, choices))
            classes[cell] = next(measure for measure in CLASSES if measure == answer)
        return classes

    def measures(self, cell_at: dict[int, Cell]) -> list[Measure]:
        found: list[Measure] = ["total"]
        if "local" in self.possible:
            found.append(self._class_of(cell_at))
        for column in self.columns:
            text = shown(cell_at[column.index])
            died = column.role == "deaths" and fold(text) in YES
            if died or (column.role in ("outcome", "deaths") and self._means_death(column, text)):
                return [*found, "deaths"]
        return found

    def _means_death(self, column: SheetColumn, text: str) -> bool:
        if fold(column.words) == "alive":
            return fold(text) in NO
        return (
            meaning_of(text).measure == "deaths"
            and not NO & set(fold(text).split())
            and "not" not in fold(text).split()
        )

    def _class_of(self, cell_at: dict[int, Cell]) -> Measure:
        for column in self.columns:
            if column.role == "classification":
                return self.classes.get(cell_at[column.index], "unclassified")
        answers = {column.meaning.measure: fold(shown(cell_at[column.index])) for column in self.flags}
        ticked = [measure for measure in reversed(CLASSES) if answers.get(measure) in YES]
        if ticked:
            return "unclassified" if {"local", "imported"} <= set(ticked) else ticked[0]
        if len(self.flags) == 1:
            return class_by_flag(self.flags[0].meaning.measure, shown(cell_at[self.flags[0].index]))
        return "unclassified"
