"""Which headings describe a programme, in English, Portuguese, French and Spanish."""

import re
from functools import lru_cache
from typing import Literal, NamedTuple, TypeAlias

from malaria_planner.io.cases.names import fold

# An intervention's name, or one of these.
FOLLOWED_UP, METHOD = "followed up", "method"
VECTOR, INDOORS, BREEDING_SITES, TRAVELLERS = "vector", "indoor_biting", "few_breeding_sites", "travellers"
UNUSABLE = "unusable"  # about spraying or nets, but no share of the people at risk

Form: TypeAlias = Literal["share", "count", "text"]

_LONGEST = 90  # characters; more is a note


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![^ ])(?:{pattern})(?![^ ])")


_SPRAY = _words(r"irs|pidom|pid|aid|bri|rri|spray\w*|pulveri\w+|borrifa\w+|aspersion|rociad\w+")
_NETS = _words(r"nets?|bednets?|llins?|itns?|redes?|mosquiteir\w+|mosquiter\w+|moustiquaires?|milda?s?|remilds?")
_DRUGS = _words(r"drugs?|rda|mda|rfmda|medicament\w+")
_TESTS = _words(r"test\w*|racdt?|detection|deteccao|deteccion|depistage|prueb\w+")
_LARVAE = _words(r"larvicid\w+|lsm")
_REACTIVE = _words(
    r"reactiv\w+|reactif|reativ\w+|focal|racdt?|rda|rfmda|follow\w*|followup|seguid\w+|seguimi?ento|suivis?"
)
_METHOD = _words(r"how|method|type|metodo|methode|tipo")
_SHARE = _words(r"%|percent\w*|pct|share|proportion|coverage|cobertura|couverture|proporcao|use|usage|uso")
_PEOPLE = _words(r"people|persons|population|pop|pessoas|populacao|personnes|personas|poblacion|habitant\w+")
_CASES = _words(r"cases|casos|cas")
_TRAVELLERS = _words(r"travell?ers|viajantes|voyageurs|viajeros")
_SCREENED = _words(r"screen\w+|tested|rastre\w+|testad\w+|depist\w+|tamiz\w+")
_BITES = _words(r"bit(?:es|ing)|picad\w+|piqures?")
_INDOORS = _words(r"indoors?|inside|intradomic\w+|interieur|interior|dentro")
_VECTOR = re.compile(r"(?:(?:main|primary|dominant|principal) )?(?:vec?tor|vecteur)(?: (?:species|principal))?")
_BREEDING = _words(r"breeding|criadouros|criaderos|gites")
_NOT_PEOPLE = _words(
    r"structures?|houses?|households?|rooms?|casas|estruturas|maisons|viviendas|target\w*|alvo|cible\w*|meta|planned"
    r"|distribu\w+|delivered|sold|costs?|custos?|couts?|children|pregnant|under 5|u 5|< 5|resistan\w+|not|non|nao|sem"
)


class Label(NamedTuple):
    item: str
    form: Form
    names_people: bool = False


@lru_cache(maxsize=4096)
def label_of(text: str) -> Label | None:
    """None for a heading about anything else."""
    words = fold(text) if len(text) <= _LONGEST else ""
    is_share = bool(_SHARE.search(words))
    if _VECTOR.fullmatch(words):
        return Label(VECTOR, "text")
    if _BREEDING.search(words) and "few" in words.split():
        return Label(BREEDING_SITES, "text")
    if _BITES.search(words) and _INDOORS.search(words):
        return Label(INDOORS, "share")
    if _TRAVELLERS.search(words) and not _CASES.search(words):
        if _SCREENED.search(words):
            return Label("screening", "share") if is_share else None
        return Label(TRAVELLERS, "count") if {"year", "entering", "ano", "an"} & {*words.split()} else None
    if _REACTIVE.search(words):
        return _follow_up_label(words, is_share)
    for name, pattern in (("spraying", _SPRAY), ("nets", _NETS), ("larviciding", _LARVAE)):
        if pattern.search(words) and not _CASES.search(words):
            if _NOT_PEOPLE.search(words) or (name == "spraying" and _NETS.search(words)):
                return Label(UNUSABLE, "count")
            if is_share or _PEOPLE.search(words):
                return Label(name, "share" if is_share else "count", "people" in words)
    return None


def follow_up_methods(text: str) -> list[str]:
    """The interventions that a text such as "drugs and spraying" names."""
    ways = (("reactive-spraying", _SPRAY), ("reactive-drugs", _DRUGS), ("reactive-testing", _TESTS))
    return [name for name, pattern in ways if pattern.search(fold(text))]


def _follow_up_label(words: str, is_share: bool) -> Label | None:
    methods = follow_up_methods(words)
    if _METHOD.search(words) and not methods:
        return Label(METHOD, "text")
    # "Cases found by reactive testing" counts what was found, not what was followed up.
    is_count = _CASES.search(words) and re.search(r"followed|seguid|suivi", words)
    if len(methods) > 1 or not (is_share or is_count) or re.search(r"found|detected|positiv|lost", words):
        return None
    return Label(methods[0] if methods else FOLLOWED_UP, "share" if is_share else "count")
