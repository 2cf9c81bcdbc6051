"""What a title, a caption or the name of a sheet or file says about the table that goes with it."""

from __future__ import annotations

import re
from dataclasses import dataclass, field, replace

from malaria_planner.io.cases.cells.meaning import (
    PERIOD_KINDS,
    Meaning,
    heading_of,
    is_note,
    is_summary,
    meaning_of,
    tags_of,
)
from malaria_planner.io.cases.cells.number_text import read_number
from malaria_planner.io.cases.cells.periods import Period, read_period, split_period, within
from malaria_planner.io.cases.grid.sheet import Cell, shown
from malaria_planner.io.cases.names import area_label, fold

_LONGEST_NAME = 7  # words
_NUMBERING = re.compile(r"\b(?:table|tabela|tableau|quadro|annex\w?|sheet|folha|planilha|feuil\w*) ?\d+\w?\b", re.I)
_SUSPECTED_AND_CONFIRMED = re.compile(r"(susp|sosp)\w+ (\w+ )?confirm|confirm\w+ (\w+ )?(susp|sosp)")
_YEARS = re.compile(r"\b(?:19|20)\d\d(?: ?(?:[-–/]|to|a|à) ?(?:\d\d){1,2})*\b")


@dataclass(frozen=True)
class TableContext:
    area: str = ""  # named as such: "District: Mopani"
    name: str = ""  # words left over, which may be an area's name
    period: Period | None = None
    meaning: Meaning = field(default_factory=Meaning)
    population: tuple[float, int, int] | None = None  # with its row and column
    not_reported: bool = False  # estimates, targets, rates, or another disease
    summary: bool = False

    def under(self, outer: TableContext) -> TableContext:
        """This context, with whatever it leaves open taken from the one around it."""
        return TableContext(
            self.area or outer.area,
            self.name or outer.name,
            within(self.period, outer.period)
            if self.period and self.period.year is None
            else self.period or outer.period,
            self.meaning if self.meaning.is_specific or not outer.meaning.says_something else outer.meaning,
            self.population or outer.population,
            self.not_reported or outer.not_reported,
            self.summary,
        )


def context_of_row(row: int, filled: dict[int, Cell]) -> TableContext:
    context = TableContext()
    waiting = list(filled.items())
    while waiting:
        column, cell = waiting.pop(0)
        name, colon, value = shown(cell).partition(":")
        is_label = heading_of(name).pure or meaning_of(name).measure == "population" or (colon and not value)
        if waiting and is_label and not value:
            column, cell = waiting.pop(0)
            found = _labelled(name, shown(cell), row, column)
        elif value and is_label:
            found = _labelled(name, value.strip(), row, column)
        else:
            found = context_of(shown(cell))
        context = replace(context.under(found), summary=context.summary or found.summary)
    return context


def _labelled(name: str, value: str, row: int, column: int) -> TableContext:
    kind, meaning = heading_of(name).kind, meaning_of(name)
    if meaning.measure == "population" and not meaning.not_count and (people := read_number(value)):
        return TableContext(population=(people * meaning.scale, row, column))
    if kind in ("area", "facility"):
        return TableContext(area=area_label(value), name=area_label(value))
    if kind in PERIOD_KINDS and kind != "date":
        return TableContext(period=read_period(value))
    return replace(context_of(value), name="") if kind in ("indicator", "class") else TableContext()


def context_of(text: str) -> TableContext:
    if not text or is_note(text):
        return TableContext()
    text = _NUMBERING.sub("", text.replace("_", " "))
    period, rest = split_period(text)
    if period and period.unit == "day":  # when it was printed
        period = None
    rest = _YEARS.sub("", rest)
    tags = tags_of(rest)
    meaning = meaning_of(rest)
    if "cases" in tags and ("deaths" in tags or _SUSPECTED_AND_CONFIRMED.search(fold(rest))):
        meaning = Meaning(mixed=True)
    elif meaning.measure == "total" and "cases" not in tags:  # "Malaria report" does not say what is counted
        meaning = meaning._replace(measure=None)
    name = _name_in(rest)
    words = fold(name).split()
    names_area = 1 < len(words) < 5 and any(heading_of(word).kind == "area" for word in (words[0], words[-1]))
    names_area = names_area and not {"by", "per", "por", "par"} & set(words) and name[0].isupper()
    return TableContext(
        area=name if names_area and name == rest.strip() and not heading_of(name).pure and not is_summary(name) else "",
        name=name,
        period=period,
        # A title has words of its own, which make no part of the measure.
        meaning=meaning._replace(rest="", preferred=False, not_count=meaning.not_count and "and" not in tags),
        not_reported=_is_not_reported_malaria(tags),
        summary=is_summary(rest) and not meaning.is_specific and "cases" not in tags,
    )


def _is_not_reported_malaria(tags: list[str]) -> bool:
    """True of "Targets", "Estimated cases" and "Cases per 1,000", but not of "Cases and estimated population"."""
    if "disease" in tags:
        return "malaria" not in tags and all(tags)
    if "estimate" not in tags or "reported" in tags:
        return "per" in tags and "and" not in tags
    at = tags.index("estimate")
    what = next((tag for tag in tags[at:] if tag in ("cases", "deaths", "population")), "")
    if what == "population" or ("cases" in tags[:at] and "and" in tags[:at]):
        return False
    return bool(what) or all(tags)


def _name_in(text: str) -> str:
    """What is left of "Malaria cases in Mopani" is "Mopani"."""
    words = text.split()

    def is_known(word: str) -> bool:
        tags = tags_of(word)
        is_in_names = set(tags) <= {"link", "bound", "and"} and not word.islower() and bool(tags)
        return all(tags) and not is_in_names

    while words and is_known(words[0]):
        del words[0]
    while words and is_known(words[-1]):
        del words[-1]
    name = area_label(" ".join(words).strip(" ,:;-–—"))
    return name if len(words) <= _LONGEST_NAME and not heading_of(name).pure and re.search(r"[^\W\d]", name) else ""
