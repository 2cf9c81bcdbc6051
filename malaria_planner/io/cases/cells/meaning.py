"""What a heading or a label says is counted, and what kind of column it heads."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from malaria_planner.io.cases.cells import vocabulary
from malaria_planner.io.cases.cells.ages import split_age_band
from malaria_planner.io.cases.cells.spelling import meant_by
from malaria_planner.io.cases.cells.vocabulary import phrases
from malaria_planner.io.cases.names import fold
from malaria_planner.io.cases.table import UNNAMED_AREA, Measure

CLASSES: tuple[Measure, ...] = ("local", "indigenous", "introduced", "imported", "unclassified", "other")
PERIOD_KINDS = ("date", "week", "month", "quarter", "year", "day", "period")
YES, NO = set(phrases(vocabulary.YES)), set(phrases(vocabulary.NO))
_LONGEST_PHRASE = 4
_MEASURE_TAGS = {
    **{
        phrase: f"{family}:{index}"
        for family, members in vocabulary.PART_WORDS.items()
        for index, member in enumerate(members)
        for phrase in phrases(member)
    },
    **{phrase: tag for tag, text in vocabulary.MEASURE_WORDS.items() for phrase in phrases(text)},
}
_HEADING_TAGS = {
    **dict.fromkeys(phrases(vocabulary.HEADING_FILLERS), "filler"),
    **{phrase: kind for kind, text in vocabulary.HEADING_WORDS.items() for phrase in phrases(text)},
}
_SUMMARY, _WHOLE = set(phrases(vocabulary.SUMMARY_WORDS)), set(phrases(vocabulary.WHOLE_WORDS))
_NOT_SUMS = set(phrases(vocabulary.NOT_SUMS))
_NOTE_STARTS = tuple(f"{start} " for start in phrases(vocabulary.NOTE_STARTS))

_OFTEN_MISSPELT = phrases(vocabulary.OFTEN_MISSPELT)
_KNOWN_WORDS = {word for phrase in (*_MEASURE_TAGS, *_HEADING_TAGS) for word in phrase.split()}
_ORIGINS, _COMPASS = set(phrases(vocabulary.ORIGIN_WORDS)), set(phrases(vocabulary.COMPASS_WORDS))


class Meaning(NamedTuple):
    """The measure "total" stands for cases of any class."""

    measure: Measure | None = None
    parts: tuple[str, ...] = ()  # each "family:member", where only a part of the measure is meant
    rest: str = ""  # the words that were not understood
    not_count: bool = False  # a rate, an estimate, a number of tests
    mixed: bool = False  # several measures are named, as in a title
    preferred: bool = False  # "Total cases" beside "Cases", or "Population at risk" beside "Population"
    scale: float = 1.0

    @property
    def says_something(self) -> bool:
        return bool(self.measure or self.parts or self.not_count or self.mixed)

    @property
    def is_specific(self) -> bool:
        return self.measure not in (None, "total")


def words_of(text: str) -> list[str]:
    text = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])|(?<=[a-z]{2})(?=[A-Z])", " ", text.replace("&", " and "))
    return [_respelt(word) for word in fold(re.sub(r"‰|/ ?(?=10)", " % ", text)).split()]


@lru_cache(maxsize=8192)
def _respelt(word: str) -> str:
    if word in ("locall", "lcoal", "loacl", "locla"):  # too short for a general rule: "locus" is no slip
        return "local"
    return word if len(word) < 6 or word in _KNOWN_WORDS else meant_by(word, _OFTEN_MISSPELT) or word


def _tagged(words: list[str], tags: dict[str, str]) -> Iterator[tuple[str, str]]:
    """The longest known phrase at each point with its tag, or a word with none."""
    at = 0
    while at < len(words):
        candidates = (words[at : at + length] for length in range(_LONGEST_PHRASE, 0, -1))
        phrase = next((candidate for candidate in candidates if " ".join(candidate) in tags), words[at : at + 1])
        yield " ".join(phrase), tags.get(" ".join(phrase), "")
        at += len(phrase)


def tags_of(text: str) -> list[str]:
    return [tag for _phrase, tag in _tagged(words_of(text), _MEASURE_TAGS)]


@lru_cache(maxsize=8192)
def meaning_of(text: str) -> Meaning:
    if fold(text) == "par":  # among other words it is French for "by"
        return Meaning("population", preferred=True)
    words = words_of(text)
    if "est" in words and set(words) <= {"est", *_COMPASS} and not text.endswith("."):
        return Meaning(rest=" ".join(words))
    band, others = split_age_band(" ".join("5" if word == "five" else word for word in words))
    tagged = list(_tagged(others.split(), _MEASURE_TAGS))
    if band:
        tagged = [("", band), *(pair for pair in tagged if not pair[1].startswith("age:"))]
    order = [tag for _phrase, tag in tagged]
    # In "Total, including imported" the words that follow do not name the measure.
    aside = next((at for at, tag in enumerate(order) if at and tag in ("including", "excluding")), len(order))
    meaning = _meaning(tagged[:aside], text)
    is_remainder = "excluding" in order and not meaning.is_specific
    return meaning._replace(not_count=meaning.not_count or is_remainder or bool({"per", "share"} & set(order[aside:])))


@lru_cache(maxsize=8192)
def element_of(text: str) -> str:
    """What is counted, without the age, sex or other part: the same for all columns of one DHIS2 data element."""
    others = split_age_band(" ".join(words_of(text)))[1]
    return " ".join(phrase for phrase, tag in _tagged(others.split(), _MEASURE_TAGS) if ":" not in tag)


def _meaning(tagged: list[tuple[str, str]], text: str) -> Meaning:
    order = [tag for _phrase, tag in tagged]
    tags = set(order)
    parts = tuple(sorted(tag for tag in tags if ":" in tag))
    age_units = (
        {"years", "yrs", "anos", "ans", "aged", "edad"} if any(part.startswith("age") for part in parts) else set()
    )
    rest = " ".join(word for word, tag in tagged if not tag and word not in age_units)
    classes: list[Measure] = [m for m in CLASSES if m in tags or any(part.startswith(f"{m}:") for part in parts)]
    scale = 1e3 if "thousands" in tags else 1e6 if "millions" in tags else 1.0
    is_of_people = not classes or order == ["local", "population"]
    if tags & {"population", "at risk"} and not tags & {"cases", "deaths"} and is_of_people:
        first = min(order.index(tag) for tag in tags & {"population", "at risk"})
        is_rate = "rate" in order[:first] or ("rate" in tags and "denominator" not in fold(text))
        not_count = is_rate or bool(tags & {"per", "share", "activity"})
        return Meaning("population", parts, rest, not_count, preferred="at risk" in tags, scale=scale)
    not_count = bool(tags & {"rate", "per", "share", "activity", "estimate", "disease"}) or (
        "bound" in tags and not rest
    )
    if "classified" in tags:  # "Cases classified" are work done, but "Cases classified as local" are local
        not_count = not_count or not set(order[order.index("classified") :]) & set(CLASSES)
    named = Meaning(None, parts, rest, not_count, preferred=bool(tags & {"total", "malaria"}))
    if "population" in tags:
        return named._replace(mixed=True)
    if not rest and "and" not in tags:
        named = named._replace(scale=scale)
    if "deaths" in tags:
        if "and" in tags and ("cases" in tags or classes):
            return named._replace(mixed=True)
        return named._replace(measure="deaths", parts=(*parts, *(f"class:{name}" for name in classes)))
    if classes:
        is_sum = {"total", "and", "imported"} <= tags and bool(tags & {"local", "indigenous"})
        measure = "total" if is_sum else _one_class(classes, tags)
        return named._replace(measure=measure, mixed=measure is None)
    is_cases = tags & {"cases", "total"} or (not rest and not not_count and "malaria" in tags)
    return named._replace(measure="total" if is_cases else None)


def _one_class(classes: list[Measure], tags: set[str]) -> Measure | None:
    if len(classes) == 1:
        return classes[0]
    if set(classes) <= {"local", "indigenous", "introduced"}:
        return "local" if "and" in tags or {"indigenous", "introduced"} <= tags else classes[-1]
    if classes[1:] == ["unclassified"] and "unclassified" not in tags and "and" not in tags:
        return classes[0]  # "Imported, origin unknown"
    return None


def combine(meanings: Iterable[Meaning]) -> Meaning:
    """The meaning of a cell under several headings and labels, the outermost first."""
    whole = Meaning()
    for inner in meanings:
        parts = {*whole.parts, *inner.parts}
        measure = inner.measure if inner.is_specific or not whole.measure else whole.measure
        pair = (whole.measure, inner.measure)
        if "deaths" in pair and (named := next((each for each in pair if each in CLASSES), None)):
            measure, parts = "deaths", parts | {f"class:{named}"}
        elif whole.is_specific and inner.measure == "unclassified" and inner.parts:
            measure = whole.measure
        whole = Meaning(
            measure,
            tuple(sorted(parts)),
            f"{whole.rest} {inner.rest}".strip(),
            inner.not_count or (whole.not_count and inner.measure != "population"),
            (whole.mixed or inner.mixed) and not inner.measure,
            whole.preferred or inner.preferred,
            max(whole.scale, inner.scale),
        )
    return whole


def class_by_flag(heading: Measure | None, answer: str) -> Measure:
    """The class of a case, from a yes or a no under a heading such as "Imported"."""
    if heading and fold(answer) in YES:
        return heading
    if fold(answer) in NO and heading in ("imported", "local", "indigenous"):
        return "local" if heading == "imported" else "imported"
    return next((measure for measure in CLASSES if measure == meaning_of(answer).measure), "unclassified")


class Heading(NamedTuple):
    kind: str = ""  # a key of the vocabulary's HEADING_WORDS
    pure: bool = False  # it has no other words, so it is "District" and not "North District"
    is_code: bool = False


@lru_cache(maxsize=8192)
def heading_of(text: str) -> Heading:
    words = words_of(text)
    if words == ["data"]:  # a date in Portuguese; the column's cells decide
        return Heading("date", True)
    if words in (["case"], ["caso"]):
        return Heading("code", True, True)
    tags = {tag for _phrase, tag in _tagged(words, _HEADING_TAGS)}
    if ("class" in tags or _ORIGINS & set(words)) and tags & {"area", "facility"}:
        return Heading("elsewhere")
    if "facility" in tags and _HEADING_TAGS.get(words[-1]) == "area":  # "Facility district"
        tags.remove("facility")
    if "group" in tags and "year" in tags:  # "Age (years)"
        tags.remove("year")
    kind = next((kind for kind in vocabulary.HEADING_WORDS if kind in tags), "")
    return Heading(
        kind,
        bool(kind) and "" not in tags,
        "code" in tags
        or bool({"no", "number"} & set(words))
        or text.casefold().endswith(("id", "code"))
        or "iso" in words,
    )


def names_area(text: str) -> bool:
    """True of "District / Year", whatever else the heading says."""
    return any(tag == "area" for _phrase, tag in _tagged(words_of(text), _HEADING_TAGS))


def names_origin(text: str) -> bool:
    """True of "Country of origin" and "Imported cases by source country"."""
    words = words_of(text)
    pairs = [{*words[at : at + 3]} for at, word in enumerate(words) if _HEADING_TAGS.get(word) == "area"]
    pairs += [{word} for word, following in itertools.pairwise(words) if _HEADING_TAGS.get(following) == "area"]
    return any(_ORIGINS & near and not {"and", "e", "et", "by", "por", "par"} & near for near in pairs)


@lru_cache(maxsize=8192)
def is_summary(text: str) -> bool:
    """A label such as "Total", "Limpopo subtotal" or "All districts"."""
    words = words_of(text)
    if "".join(words) == "total":  # spaced out, as a typist would
        return True
    if not words or _SUMMARY & {words[0], words[-1], *words[1:2]}:
        return bool(words)
    others = [word for word in words if word not in _WHOLE and word not in ("sexes", "the", "os", "les")]
    kinds = {_HEADING_TAGS.get(word) for word in others}
    is_of_all = kinds <= {"area", "group", "filler", *PERIOD_KINDS} or others == ["facilities"]
    return len(others) < len(words) and is_of_all and text != UNNAMED_AREA


def is_sum(text: str) -> bool:
    """A summary that adds figures up, unlike "Average"."""
    return is_summary(text) and not _NOT_SUMS & set(words_of(text))


def is_note(text: str) -> bool:
    """Small print, as against a title or a name."""
    return (
        f"{fold(text)} ".startswith(_NOTE_STARTS) or not text[0].isalnum() or bool(re.match(r"\d [A-Z]\w* \w+ ", text))
    )
