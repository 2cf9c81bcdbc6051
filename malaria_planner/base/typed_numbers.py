"""Numbers as people type them into a field, and as a field shows them."""

import math
import re

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.region import number_marks, regional

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.ASCII)
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_GROUPED = {
    ",": re.compile(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?"),
    ".": re.compile(r"[+-]?[1-9]\d{0,2}((\.\d{3})+,\d*|(\.\d{3}){2,})"),
}


def read_typed(text: str, shown: str = "") -> float:
    """Takes 1e-8, 0,5 and 2,630,100. 1,500 is one and a half in Maputo, so it is refused.

    Where the field has `shown` that same mark, the user is editing it, and the mark means what it did there.
    """
    plain = re.sub(r"[\s'’]", "", text).lower().replace("−", "-")
    if doubtful := _EITHER_WAY.fullmatch(plain):
        mark, marks = doubtful[1], number_marks()
        if mark == marks.group and mark in shown:
            plain = plain.replace(mark, "")
        elif mark != marks.decimal or (mark == "," and mark not in shown):
            raise read_in_two_ways(plain)
        plain = plain.replace(",", ".")
    for separator, grouped in _GROUPED.items():
        if grouped.fullmatch(plain):
            plain = plain.replace(separator, "")
            break
    plain = plain.replace(",", ".")
    if not _NUMBER.fullmatch(plain) or not math.isfinite(float(plain)):
        raise PlannerError(_("“{text}” is not a number. Type it like 250, 0.5 or 1e-8.").format(text=text))
    return float(plain)


def read_in_two_ways(text: str) -> PlannerError:
    """For a text such as 1,234."""
    message = _("“{text}” can be read in two ways. Type {whole} or {part}.")
    return PlannerError(message.format(text=text, whole=re.sub(r"[.,]", "", text), part=f"{text}0"))


def for_typing(value: float) -> str:
    """Four digits or more, grouped as in tables and charts."""
    if 1000 <= abs(value) < 1e10:
        return regional(f"{value:,.0f}")
    return regional(re.sub(r"e\+?(-?)0*", r"e\1", f"{value:.4g}"))


def as_given(value: float, digits: int = 6) -> str:
    """A value that was typed, for a message or an editor: the region's decimal mark, and no grouping."""
    return regional(f"{value:.{digits}g}")
