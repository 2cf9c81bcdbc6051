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


def unaccented(text: str) -> str:
    letters = unicodedata.normalize("NFKD", text)
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


@lru_cache(maxsize=8192)
def fold(text: str) -> str:
    """Plain lower-case words with single spaces between: "Óbitos_Total*" becomes "obitos total"."""
    return " ".join(re.findall(r"[^\W\d_]+|\d+|[%<>≥≤+]", unaccented(without_marks(tidy(text))).casefold()))


@lru_cache(maxsize=8192)
def area_key(name: str) -> str:
    """Equal for two spellings that can only mean the same area."""
    key = re.sub(r"(?<!\d) | (?!\d)", "", fold(name)) or name
    return _RENAMED_COUNTRIES.get(key, key)


def without_footnote_digits(name: str) -> str:
    return _FOOTNOTE_DIGITS.sub("", name)


def area_names(labels: Iterable[str]) -> dict[str, str]:
    """Each label's area. The digit of "China1" is a footnote; those of "Ward1" or of "Site1" and "Site2" are not."""
    names = {label: _LIST_NUMBER.sub("", without_marks(label).lstrip("*†‡ ")) or label for label in labels}
    stems = {name: without_footnote_digits(name) for name in set(names.values())}
    numbered = Counter(key for key, _name in {(area_key(s), area_key(n)) for n, s in stems.items() if s != n})

    def plain(name: str) -> str:
        stem = stems[name]
        is_number = numbered[area_key(stem)] > 1 or fold(stem).rpartition(" ")[2] in _NUMBERED_PLACES
        return name if is_number else stem

    return {label: plain(name) for label, name in names.items()}


def raised(text: str) -> str:
    """Text that was formatted as a superscript, in characters that stay one."""
    return text.translate(_RAISED)
