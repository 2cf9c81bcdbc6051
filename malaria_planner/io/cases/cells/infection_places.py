"""The words by which a heading or a label says where cases were infected."""

from __future__ import annotations

import re

from malaria_planner.io.cases.cells.meaning import CLASSES, meaning_of, names_origin, words_of
from malaria_planner.io.cases.cells.number_text import is_unknown
from malaria_planner.io.cases.grid.sheet import Cell, shown
from malaria_planner.io.cases.names import area_label, fold

_PLACE = "place|location|where|local|lugar|lieu|sitio|source|fonte|fuente|area"
_INFECTION = re.compile(r"\b(infect\w*|infec+ao|infeccion|infec|acquired|contracted|contagio|contamination|exposure)\b")
_PLACE_OF_INFECTION = re.compile(rf"\b({_PLACE}|pais|uf|mun)\b.*{_INFECTION.pattern}|infection (source|place|location)")
_FROM = re.compile(r"(cases? )?(imported|infected|acquired|contracted) (from|in|at)|importados? d[aeo]|importes? de")
_BARE = re.compile(
    r"((probable|likely|case|import\w*|place of|lugar de|local de|lieu d) )?(origin|origem|origine|origen)"
)
_COMING_FROM = {"procedencia", "proveniencia", "provenance", "source of import", "source of imports", "import source"}
_LEVELS = ("country|pais|pays", "province|provincia|state|estado|uf|region|regiao", "district\\w*|distrito|mun\\w*")
_TOO_FINE = re.compile(r"\b(village|locality|localidade?|address|aldeia|bairro|household|date|data de|code|codigo)\b")
_IN_LABEL = re.compile(
    r"(?i)^.*?\b(?:from|ex|(?:importad|proveni?ent|procedent)[eo]s d[aeo]l?|(?:provenance|venant) d[eu'’])\s*\b(.+)"
)
_NOT_STATED = re.compile(
    r"(all )?(others?|elsewhere|outr[oa]s?|otr[oa]s?|autres?|ailleurs)( [a-z]+){0,2}|"
    r"not (stated|given|recorded|specified)|missing|none|blank|ignorad[oa]|nao informad[oa]|sin dato|non precise"
)
_LONGEST_PLACE = 60


def names_infection_place(heading: str) -> bool:
    words = " ".join(words_of(heading))
    is_named = names_origin(heading) or _PLACE_OF_INFECTION.search(words) or _FROM.fullmatch(words)
    return bool(is_named or _BARE.fullmatch(words) or words in _COMING_FROM) and not _TOO_FINE.search(words)


def speaks_of_infection(heading: str) -> bool:
    """As against "Country of origin", which may be the patient's home."""
    return bool(_INFECTION.search(" ".join(words_of(heading))))


def level_of(heading: str) -> int:
    """From the widest kind of place up."""
    words = " ".join(words_of(heading))
    return next((at for at, kind in enumerate(_LEVELS) if re.search(rf"\b({kind})\b", words)), len(_LEVELS))


def is_class_word(cell: Cell) -> bool:
    meaning = meaning_of(shown(cell))
    return meaning.measure in CLASSES and meaning.measure != "unclassified" and not meaning.rest


def place_in(cell: Cell) -> str:
    """Empty where no place is stated. A long entry, an address or a telephone number may tell of a patient."""
    text = area_label(shown(cell))
    meaning = meaning_of(text)
    is_unstated = (
        is_unknown(cell) or _NOT_STATED.fullmatch(fold(text)) or (meaning.measure in CLASSES and not meaning.rest)
    )
    is_free_text = len(text) > _LONGEST_PLACE or re.search(r"\d{9}|^\d+\w?,? \w", text)
    return "" if is_unstated or is_free_text else text


def place_in_label(label: str) -> str | None:
    """ "Malawi" for "Imported from Malawi". None for a label that names no origin."""
    if found := _IN_LABEL.match(label):
        return place_in(found[1])
    return "" if re.search(r"\b(others?|elsewhere|outr[oa]s|otr[oa]s|autres)\b", fold(label)) else None
