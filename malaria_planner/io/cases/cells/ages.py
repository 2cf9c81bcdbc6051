"""Age bands in headings and labels, so that bands are added up only if none overlaps another."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterable

from malaria_planner.io.cases.cells.periods import MONTHS

_OLDEST = 120
_UNIT = r"(?: (?:y|yr|yrs|year|years|ano|anos|an|ans|(?P<months>months|meses|mois)))?"
_ONWARDS = r"(?:\+|plus|(?:and|or|e|et|ou) (?:over|above|older|more|mais|plus))"
_OF_TIME = re.compile(rf"\b(weeks?|semanas?|semaines?|days?|{'|'.join(MONTHS)})\b")  # "weeks 1-26" are no ages
_BANDS = tuple(
    re.compile(rf"(?<!\S)(?:(?:age|aged|ages) )?{pattern}(?!\S)")
    for pattern in (
        rf"(?:<|under|below|less than|u|menores de|menos de|moins de) (?P<below>\d\d?){_UNIT}",
        rf"(?:[>≥]|over|above|o|maiores de|mais de|plus de) (?P<first>\d\d?){_UNIT}",
        rf"(?P<first>\d\d?){_UNIT} {_ONWARDS}(?: (?:yrs|years|anos|ans))?",
        rf"(?P<first>\d\d?)(?: to| a)? (?P<last>[1-9]\d?){_UNIT}",
    )
)


def split_age_band(folded: str) -> tuple[str, str]:
    """The band that folded text names, as a part of a measure such as "age:5-14", and the rest of the text."""
    for pattern in _BANDS:
        if found := pattern.search(folded):
            ages = {name: int(age) for name, age in found.groupdict().items() if age and name != "months"}
            first, last = ages.get("first", 0), ages.get("last", ages.get("below", _OLDEST + 1) - 1)
            if found["months"]:
                first, last = first // 12, last if last == _OLDEST else last // 12
            if first <= last and not ("last" in ages and _OF_TIME.search(folded)):
                return f"age:{first}-{last}", f"{folded[: found.start()]} {folded[found.end() :]}"
    return "", folded


def _bands(parts: Iterable[str]) -> list[tuple[int, int]]:
    found = (re.fullmatch(r"age:(\d+)-(\d+)", part) for part in parts)
    return sorted({(int(band[1]), int(band[2])) for band in found if band})


def bands_overlap(parts: Iterable[str]) -> bool:
    """Bands that only touch, such as 0-5 and 5-15, do not."""
    return any(later[0] < earlier[1] or later[0] == earlier[0] for earlier, later in itertools.pairwise(_bands(parts)))


def bands_leave_gaps(parts: Iterable[str]) -> bool:
    bands = _bands(parts)
    edges = itertools.pairwise([(-1, -1), *bands, (_OLDEST, _OLDEST)])
    return bool(bands) and any(later[0] > earlier[1] + 1 for earlier, later in edges)
