"""Puts the program's own sheets into English, whatever language they were written in, so that one reader serves all."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache

from malaria_planner.base.catalogues import languages, load_catalogue
from malaria_planner.io.cases import own_words
from malaria_planner.io.cases.grid.sheet import Cell, Sheet
from malaria_planner.io.cases.names import tidy
from malaria_planner.io.cases.table import UNNAMED_AREA

_HEADING_ROWS = 10
_FEWEST_HEADINGS = 3


@dataclass(frozen=True)
class _Language:
    """Each is by the word as it is written."""

    headings: dict[Cell, str]
    answers: dict[Cell, str]
    sheet_names: dict[Cell, str]


def with_own_words_known(sheets: Sequence[Sheet]) -> list[Sheet]:
    found = [_own_headings(sheet) for sheet in sheets]
    names = {written: name for each in found if each for written, name in each[1].sheet_names.items()}
    known = [_in_english(sheet, *each) if each else sheet for sheet, each in zip(sheets, found, strict=True)]
    return [replace(sheet, own_name=names[sheet.name]) if sheet.name in names else sheet for sheet in known]


def is_instructions(sheet: Sheet) -> bool:
    return sheet.own_name == own_words.sheet_names(str).instructions


def _own_headings(sheet: Sheet) -> tuple[int, _Language] | None:
    """The first row that is mostly our headings, and the language that has most of them."""
    for row, cells in enumerate(sheet.rows[:_HEADING_ROWS]):
        filled = set(cells) - {None}
        if len(filled) >= _FEWEST_HEADINGS:
            language = max(map(_language, languages()), key=lambda each: len(filled & each.headings.keys()))
            if len(filled & language.headings.keys()) >= max(_FEWEST_HEADINGS, len(filled) / 2):
                return row, language
    return None


def _in_english(sheet: Sheet, top: int, language: _Language) -> Sheet:
    headings = [language.headings.get(cell, cell) for cell in sheet.rows[top]]
    body = sheet.rows[top + 1 :]
    if language.answers:
        body = [[language.answers.get(cell, cell) for cell in cells] for cells in body]
    written = {meant: str(word) for word, meant in (language.headings | language.answers).items()}
    return replace(sheet, rows=[*sheet.rows[:top], headings, *body], written=written)


@cache
def _language(code: str) -> _Language:
    def words(translate: own_words.Translator) -> tuple[Iterable[str], ...]:
        *single, methods = own_words.answers(translate)
        headings = [*own_words.case_headings(translate).values(), *own_words.programme_headings(translate).values()]
        return headings, [*map(str, single), *methods], own_words.sheet_names(translate)

    translate = load_catalogue(code).gettext
    headings, answers, names = (
        dict[Cell, str](zip(map(tidy, own), english, strict=True))
        for own, english in zip(words(translate), words(str), strict=True)
    )
    answers[tidy(own_words.unnamed_area(translate))] = UNNAMED_AREA
    return _Language(headings, {word: meant for word, meant in answers.items() if word != meant}, names)
