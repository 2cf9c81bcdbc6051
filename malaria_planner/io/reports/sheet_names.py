"""Names for a workbook's sheets that say what each holds, within Excel's rules."""

import re
from collections.abc import Iterable
from itertools import count

from malaria_planner.base.language import _
from malaria_planner.io import lettering

_LONGEST = 31
_SHORTEST_CLAUSE = 12  # that can stand for the whole title
_RESERVED = "history"  # by Excel
_SAFE = str.maketrans({"'": "’", ":": ",", "/": "-", **dict.fromkeys("[]*?\\!", " ")})


class SheetNames:
    """`places` are left out of the names, where they would crowd out what tells one sheet from another."""

    def __init__(self, places: Iterable[str] = ()) -> None:
        self._places = sorted(set(places), key=len, reverse=True)
        self._taken = {_RESERVED}

    def take(self, title: str) -> str:
        gist = " ".join(lettering.printable(_gist(self._placeless(title))).translate(_SAFE).split()) or _("Sheet")
        endings = ("" if number == 1 else f" {number}" for number in count(1))
        names = (_cut(gist, _LONGEST - len(ending)) + ending for ending in endings)
        name = next(name for name in names if name.casefold() not in self._taken)
        self._taken.add(name.casefold())
        return name

    def _placeless(self, title: str) -> str:
        for place in self._places:
            if place in title:
                # The comma, or the short word such as "in", that leads up to it goes too.
                title = re.sub(rf"(,| \w{{1,3}}) {re.escape(place)}(?!\w)", "", title)
        return title


def _gist(title: str) -> str:
    """A title that is too long loses its brackets, then the lesser side of its colon, then what follows a comma."""
    if _length(title) > _LONGEST:
        title = title.partition(" (")[0]
    if _length(title) > _LONGEST:
        fitting = [side for side in title.split(": ") if _SHORTEST_CLAUSE <= _length(side) <= _LONGEST]
        title = max(fitting, key=len, default=title.partition(", ")[0])
    return title[:1].upper() + title[1:]


def _cut(text: str, room: int) -> str:
    while _length(text := lettering.shortened(text, room, _length)) > room:
        text = text[:-2] + "…"
    return text


def _length(text: str) -> int:
    """As Excel counts: a character beyond the basic plane is two."""
    return sum(1 + (ord(character) > 0xFFFF) for character in text)
