"""Finds an area by a name that the user typed."""

from __future__ import annotations

import difflib
from collections import Counter
from collections.abc import Sequence

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _, ngettext
from malaria_planner.io.cases.names import area_key, without_footnote_digits, without_marks
from malaria_planner.io.cases.table import UNNAMED_AREA, CaseTable

_AREAS_LISTED = 12


def find_area(table: CaseTable, name: str | None) -> str:
    """The table's own name for an area, from a spelling or its code. None is needed where it holds one area."""
    found = table.find(name) if name else None
    return found if found and found in table.areas else match_area(table.areas, name)


def match_area(areas: Sequence[str], name: str | None) -> str:
    if not areas:
        raise PlannerError(_("There are no case data yet. Open a data file or an example first."))
    if len(areas) == 1 and (not name or areas[0] == UNNAMED_AREA):
        return areas[0]
    if not name:
        text = ngettext(
            "The data hold {count} area: {areas}. Choose one with --area NAME.",
            "The data hold {count} areas: {areas}. Choose one with --area NAME.",
            len(areas),
        )
        raise PlannerError(text.format(count=len(areas), areas=_listed(areas)))
    if name in areas:
        return name
    keys = Counter(map(area_key, areas))
    by_key = {area_key(area) if keys[area_key(area)] == 1 else area: area for area in areas}
    wanted = area_key(name)
    for key in (wanted, area_key(without_footnote_digits(without_marks(name)))):
        if key in by_key:
            return by_key[key]
    close = [key for key in by_key if wanted in key] + difflib.get_close_matches(wanted, by_key, cutoff=0.7)
    if close:
        text = _("The data have no area called “{name}”. Did you mean {areas}?")
        raise PlannerError(text.format(name=name, areas=_listed([by_key[key] for key in dict.fromkeys(close)])))
    text = _("The data have no area called “{name}”. Choose one of: {areas}.")
    raise PlannerError(text.format(name=name, areas=_listed(areas)))


def _listed(areas: Sequence[str]) -> str:
    return ", ".join(areas[:_AREAS_LISTED]) + (", …" if len(areas) > _AREAS_LISTED else "")
