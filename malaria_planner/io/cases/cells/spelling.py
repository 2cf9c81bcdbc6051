"""Slips of the pen in the few words that the importer depends on."""

from __future__ import annotations

from collections.abc import Iterable


def meant_by(word: str, known: Iterable[str]) -> str | None:
    """The known word that is one letter added, dropped, changed or swapped away. The first letter must be right."""
    return next((each for each in known if each[0] == word[0] and _is_one_slip(word, each)), None)


def _is_one_slip(first: str, second: str) -> bool:
    at = next((at for at, (a, b) in enumerate(zip(first, second, strict=False)) if a != b), None)
    if at is None:
        return abs(len(first) - len(second)) == 1
    typed, meant = first[at:], second[at:]
    return meant[1:] in (typed, typed[1:]) or meant in (typed[1:], typed[1::-1] + typed[2:])
