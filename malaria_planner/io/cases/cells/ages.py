"""Age bands in headings and labels, so that bands are added up only if none overlaps another."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterable
from typing import NamedTuple

from malaria_planner.io.cases.cells.periods import MONTHS

_YEAR, _MONTH = 360, 30  # days
_OLDEST = 120 * _YEAR
_UNIT_DAYS = {
    **dict.fromkeys(["y", "yr", "yrs", "year", "years", "ano", "anos", "an", "ans"], _YEAR),
    **dict.fromkeys(["months", "month", "mths", "mth", "mos", "meses", "mois"], _MONTH),
    **dict.fromkeys(["dys", "days", "dias", "jours"], 1),
}
_UNIT, _FIRST_UNIT = (rf"(?: (?P<{name}>{'|'.join(_UNIT_DAYS)}))?" for name in ("unit", "first_unit"))
_ONWARDS = r"(?:\+|plus|(?:and|or|e|et|ou|y|o) (?:\+|over|above|older|more|mais|plus|mas))"
_OF_TIME = re.compile(rf"\b(weeks?|semanas?|semaines?|days?|{'|'.join(MONTHS)})\b")  # "weeks 1-26" are no ages
_BANDS = tuple(
    re.compile(rf"(?<!\S)(?=((?:(?:age|aged|ages) )?{pattern})(?!\S))")
    for pattern in (
        rf"(?:<|under|below|less than|u|menores de|menor de|menos de|moins de) (?P<below>\d\d?){_UNIT}",
        rf"(?:[>≥]|over|above|o|maiores de|mayores de|mais de|plus de) (?P<first>\d\d?){_UNIT}",
        rf"(?P<first>\d\d?){_FIRST_UNIT} {_ONWARDS}{_UNIT}",
        rf"(?P<first>\d\d?){_FIRST_UNIT}(?: to| a)? (?P<last>0?[1-9]\d?){_UNIT}",
    )
)


class _Band(NamedTuple):
    """In days of age. `last` is where its last year, month or day begins, and `end` where that ends."""

    first: int
    last: int
    end: int


def split_age_band(folded: str) -> tuple[str, str]:
    """The band that folded text names, as a part of a measure such as "age:0-1799-1800", and the rest of the text."""
    matches = [found for pattern in _BANDS for found in pattern.finditer(folded)]
    # The number of a data element, such as 105-1.3, is no band where one with a unit follows.
    for found in sorted(matches, key=lambda found: found["unit"] is None):
        rest = f"{folded[: found.start(1)]} {folded[found.end(1) :]}"
        named = found.groupdict()
        unit = _UNIT_DAYS[named["unit"] or named.get("first_unit") or "y"]
        first = int(named.get("first") or 0) * _UNIT_DAYS.get(named.get("first_unit") or "", unit)
        if "below" in named:
            band = _Band(0, int(named["below"]) * unit - 1, int(named["below"]) * unit)
        elif "last" in named:
            band = _Band(first, int(named["last"]) * unit, (int(named["last"]) + 1) * unit)
        else:
            band = _Band(first, _OLDEST, _OLDEST)
        if band.first <= band.last and not ("last" in named and _OF_TIME.search(rest)):
            return "age:" + "-".join(map(str, band)), rest
    return "", folded


def _bands(parts: Iterable[str]) -> list[_Band]:
    found = (re.fullmatch(r"age:(\d+)-(\d+)-(\d+)", part) for part in parts)
    return sorted({_Band(*map(int, band.groups())) for band in found if band})


def bands_overlap(parts: Iterable[str]) -> bool:
    """Bands that only touch, such as 0-5 and 5-15, do not."""
    pairs = itertools.pairwise(_bands(parts))
    return any(later.first < earlier.last or later.first == earlier.first for earlier, later in pairs)


def bands_leave_gaps(parts: Iterable[str]) -> bool:
    bands = _bands(parts)
    edges = itertools.pairwise([_Band(0, 0, 0), *bands, _Band(_OLDEST, _OLDEST, _OLDEST)])
    return bool(bands) and any(later.first > earlier.end + _MONTH for earlier, later in edges)
