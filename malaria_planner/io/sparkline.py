"""A small trend line in a table's cell."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import groupby

_BARS = "▁▂▃▄▅▆▇█"
_GAP = "·"
_LEAST_TOP = 10  # so that one or two cases do not look like an outbreak


class Sparkline(str):
    """From zero to its own highest value. None is a gap.

    The window and the PDF draw a line. Everything else takes it for its text, a row of small bars.
    """

    values: tuple[float | None, ...]

    def __new__(cls, values: Iterable[float | None]) -> Sparkline:
        given = tuple(values)
        bars = (_GAP if share is None else _BARS[round(share * (len(_BARS) - 1))] for share in _shares(given))
        made = super().__new__(cls, "".join(bars))
        made.values = given
        return made

    def __getnewargs__(self) -> tuple[tuple[float | None, ...]]:  # type: ignore[override]
        return (self.values,)

    def lines(self, width: float, height: float) -> list[list[tuple[float, float]]]:
        """The points of each unbroken stretch, with y running up. A value between two gaps is a short dash."""
        step = width / max(len(self.values) - 1, 1)
        runs = (list(run) for _known, run in groupby(enumerate(_shares(self.values)), lambda at: at[1] is None))
        points = [[(index * step, share * height) for index, share in run if share is not None] for run in runs]
        return [run if len(run) > 1 else [*run, (run[0][0] + 1, run[0][1])] for run in points if run]


def _shares(values: tuple[float | None, ...]) -> list[float | None]:
    top = max((*filter(None, values), _LEAST_TOP))
    return [None if value is None else value / top for value in values]
