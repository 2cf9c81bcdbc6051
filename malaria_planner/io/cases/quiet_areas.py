"""Zeros for the areas that one of two line lists does not name, where both lists are for the same places."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from malaria_planner.base.language import _
from malaria_planner.io.cases.series import Series
from malaria_planner.io.cases.series_merging import MergeLog
from malaria_planner.io.cases.table import Problem, Returns

_FEWEST_SHARED = 2  # a list that names one known area may be that area's own


def quiet_areas(old: dict[str, Returns], new: dict[str, Returns], log: MergeLog) -> list[tuple[str, Returns]]:
    earlier, later = _listed(old), _listed(new)
    shared = [name for name in earlier if name in later]
    if len(shared) < _FEWEST_SHARED:
        return []
    quiet = [(name, _zeros(later[shared[0]], old[name])) for name in earlier if name not in new]
    quiet += [(name, _zeros(earlier[shared[0]], new[name])) for name in later if name not in old]
    if quiet:
        text = _("These areas have no row in one of the line lists, so they had no case in its time: {areas}.")
        log.problems.append(Problem(text.format(areas=", ".join(name for name, _found in quiet)), remark=True))
    return quiet


def _listed(areas: dict[str, Returns]) -> dict[str, Returns]:
    return {name: found for name, found in areas.items() if any(each.listed for each in found.series("total"))}


def _zeros(like: Returns, known: Returns) -> Returns:
    """A zero for each period of a list, except where the area has a count already."""
    counts = {measure: tuple(_zero_kinds(like.series(measure), known.series(measure))) for measure in like.counts}
    return Returns({measure: kinds for measure, kinds in counts.items() if kinds})


def _zero_kinds(like: list[Series], known: list[Series]) -> Iterator[Series]:
    for series in like:
        rest = series.without(at for own in known if own.step == series.step for at, _value in own.known())
        if rest and series.listed:
            yield replace(rest, values=tuple(None if value is None else 0 for value in rest.values))
