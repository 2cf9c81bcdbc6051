"""Comparing words and names as a person would: whatever their case, accents, spacing or footnote marks."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache

FOOTNOTE_MARKS = "*†‡§¶#$^ˆ⁰¹²³⁴⁵⁶⁷⁸⁹ᵃᵇᶜᵈᵉᶠ"
_RAISED = str.maketrans("0123456789abcdef", "⁰¹²³⁴⁵⁶⁷⁸⁹ᵃᵇᶜᵈᵉᶠ")
_INVISIBLE = dict.fromkeys([*range(9), *range(14, 28), 0x7F, 0xAD, *range(0x200B, 0x2010), 0x2060, 0xFEFF])
_MARKS_AT_END = re.compile(rf"(?:[{re.escape(FOOTNOTE_MARKS)}][,\s]*|\[\w{{1,2}}\]\s*|\([a-z*]\)\s*)+$")
_SIGNS_AT_END = re.compile(rf"(?:[{re.escape(FOOTNOTE_MARKS)}][,\s]*|\(\*\)\s*)+$")
_VIETNAMESE_SIGNS = re.compile("[\u0309\u031b\u0323]|[\u0300-\u036f]{2}")
_LETTER_WITH_ACCENTS = re.compile(r"[^\W_][\u0300-\u036f]*")
_ACCENTS = re.compile(r"(?<=[ -\u03ff])[\u0300-\u036f]+|(?<=[еЕ])\u0308")  # also the dots of Cyrillic yo
_FOOTNOTE_DIGITS = re.compile(r"(?<=[^\W\d_]{3}|[^\W\d_]{2}\))[1-9](?:, ?\d{1,2})*$")
_LIST_NUMBER = re.compile(r"^\d{1,3}[.)] (?=[^\W\d])")
_NUMBERED_PLACES = {"ward", "zone", "zona", "area", "district", "distrito", "region", "site", "sector", "province"}
_LONGEST_NAME = 200
_RENAMED_COUNTRIES = {
    "swaziland": "eswatini",
    "capeverde": "caboverde",
    "ivorycoast": "cotedivoire",
    "turkey": "turkiye",
    "easttimor": "timorleste",
    "burma": "myanmar",
}


def tidy(text: str) -> str:
    """One line, with single spaces and nothing invisible."""
    if text.isascii() and text.isprintable() and "  " not in text:
        return text.strip()
    return " ".join(unicodedata.normalize("NFC", text).translate(_INVISIBLE).split())


def without_marks(text: str) -> str:
    return _MARKS_AT_END.sub("", text[:_LONGEST_NAME]).strip()


def area_label(text: str) -> str:
    """An area's name without footnote signs. A bracket stays, as it may tell two places apart."""
    return _SIGNS_AT_END.sub("", text[:_LONGEST_NAME]).strip()


def without_footnote_bracket(name: str) -> str:
    """The bracket of "Mopani (a)" may be a footnote; that of "Zone (a)" is not."""
    return name if _is_numbered_place(stem := without_marks(name)) else stem or name


def unaccented(text: str) -> str:
    """Without Latin and Greek accents. In other scripts the signs on a letter are vowels, and they stay."""
    if text.isascii():
        return text
    return unicodedata.normalize("NFC", _ACCENTS.sub("", unicodedata.normalize("NFKD", text)))


def _words(text: str) -> str:
    text = unaccented(text).casefold()
    signs = "" if text.isascii() else "".join(sorted({c for c in text if unicodedata.category(c) in ("Mn", "Mc")}))
    letters = rf"(?:[^\W\d_]|[{signs}])+" if signs else r"[^\W\d_]+"
    return " ".join(re.findall(rf"{letters}|\d+|[%<>≥≤+]", text))


@lru_cache(maxsize=8192)
def fold(text: str) -> str:
    """Plain lower-case words with single spaces between: "Óbitos_Total*" becomes "obitos total"."""
    return _words(without_marks(tidy(text)))


@lru_cache(maxsize=8192)
def area_key(name: str) -> str:
    """Equal for two spellings of one area. See `accents_differ` for the exception."""
    key = re.sub(r"(?<!\d) | (?!\d)", "", _words(area_label(tidy(name)))) or name
    return _RENAMED_COUNTRIES.get(key, key)


def accents_differ(first: str, second: str) -> bool:
    """Whether accents tell apart two names with one key. A missing accent does not, except in Vietnamese."""
    ours, theirs = (unicodedata.normalize("NFD", name.casefold()) for name in (first, second))
    if ours.isascii() or theirs.isascii():
        return False
    pairs = zip(_LETTER_WITH_ACCENTS.findall(ours), _LETTER_WITH_ACCENTS.findall(theirs), strict=False)
    fewest = 1 if _VIETNAMESE_SIGNS.search(f"{ours} {theirs}") else 2
    return any(a != b and a[0] == b[0] and min(len(a), len(b)) >= fewest for a, b in pairs)


def _is_numbered_place(stem: str) -> bool:
    return fold(stem).rpartition(" ")[2] in _NUMBERED_PLACES


def without_footnote_digits(name: str) -> str:
    return _FOOTNOTE_DIGITS.sub("", name)


def area_names(labels: Iterable[str]) -> dict[str, str]:
    """Each label's area. The digit of "China1" is a footnote; those of "Ward1" or of "Site1" and "Site2" are not."""
    names = {label: _LIST_NUMBER.sub("", area_label(label).lstrip("*†‡ ")) or label for label in labels}
    stems = {name: without_footnote_digits(name) for name in set(names.values())}
    numbered = Counter(key for key, _name in {(area_key(s), area_key(n)) for n, s in stems.items() if s != n})

    def plain(name: str) -> str:
        stem = stems[name]
        is_number = numbered[area_key(stem)] > 1 or _is_numbered_place(stem)
        return name if is_number else stem

    return {label: plain(name) for label, name in names.items()}


def raised(text: str) -> str:
    """Text that was formatted as a superscript, in characters that stay one."""
    return text.translate(_RAISED)
