"""Numbers as people type them into a field, and as a field shows them."""

import math
import re

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _

_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.ASCII)
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_GROUPED = {
    ",": re.compile(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?"),
    ".": re.compile(r"[+-]?[1-9]\d{0,2}((\.\d{3})+,\d*|(\.\d{3}){2,})"),
}


def read_typed(text: str) -> float:
    """Takes 1e-8, 0,5 and 2,630,100. Refuses 1,500, which is one and a half in Maputo."""
    plain = re.sub(r"[\s'’]", "", text).lower().replace("−", "-")
    if _EITHER_WAY.fullmatch(plain):
        message = _("“{text}” can be read in two ways. Type {whole} or {part}.")
        raise PlannerError(message.format(text=text, whole=plain.replace(",", ""), part=plain.replace(",", ".")))
    for separator, grouped in _GROUPED.items():
        if grouped.fullmatch(plain):
            plain = plain.replace(separator, "")
            break
    plain = plain.replace(",", ".")
    if not _NUMBER.fullmatch(plain) or not math.isfinite(float(plain)):
        raise PlannerError(_("“{text}” is not a number. Type it like 250, 0.5 or 1e-8.").format(text=text))
    return float(plain)


def for_typing(value: float) -> str:
    """Four digits or more, in a form that `read_typed` reads back."""
    if 1000 <= abs(value) < 1e10:
        return f"{value:,.0f}".replace(",", "\N{NO-BREAK SPACE}")
    return re.sub(r"e\+?(-?)0*", r"e\1", f"{value:.4g}")
