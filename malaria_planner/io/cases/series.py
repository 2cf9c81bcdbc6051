"""One area's counts of one measure, period by period, with the cells that they came from."""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple, TypeAlias

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.io.cases.steps import EARLIEST, LATEST, Step

_LARGEST_SUM = 1e13  # a sum of many cells may pass what one cell may hold
Count: TypeAlias = int | float | None
Breakdown: TypeAlias = Literal["origin", "species"]


class Part(NamedTuple):
    """Some of a measure's cases, such as the imports from one country. Parts are never added to the yearly rows."""

    by: Breakdown
    name: str


class Stretch(NamedTuple):
    """Where the periods `first` to `last` stand: the first one's cells, and the move from each to the next."""

    first: int
    last: int
    file: str
    sheet: str
    top: int
    left: int
    bottom: int
    right: int
    down: int = 0
    across: int = 0

    def cut(self, first: int, last: int) -> Stretch:
        first, last = max(first, self.first), min(last, self.last)
        rows, columns = (first - self.first) * self.down, (first - self.first) * self.across
        corners = self.top + rows, self.left + columns, self.bottom + rows, self.right + columns
        return Stretch(first, last, self.file, self.sheet, *corners, self.down, self.across)


@dataclass(frozen=True)
class Series:
    """`values` follow each other without a gap from the period that starts on `start`. None is unknown."""

    step: Step
    start: dt.date
    values: tuple[Count, ...]
    stretches: tuple[Stretch, ...] = ()
    part: Part | None = None
    listed: tuple[tuple[dt.date, dt.date], ...] = ()  # each line list's span; zeros outside these are only assumed

    def check(self) -> None:
        known = [value for value in self.values if value is not None]
        if not known or min(known) < 0 or max(known) >= _LARGEST_SUM:
            raise PlannerError(_("its counts are missing, negative or too large"))
        if not EARLIEST < self.start < LATEST or self.indices.stop > self.step.index(LATEST - dt.timedelta(366)):
            raise PlannerError(_("its dates are out of range"))
        if any(min(end[4:8]) < 0 for each in self.stretches for end in (each, each.cut(each.last, each.last))):
            raise PlannerError(_("its cells are out of range"))

    @property
    def indices(self) -> range:
        first = self.step.index(self.start)
        return range(first, first + len(self.values))

    def over(self, indices: range) -> tuple[Count, ...]:
        """The values of these periods, unknown where the series does not reach."""
        ahead = indices.start - self.indices.start
        inside = self.values[max(ahead, 0) : max(ahead + len(indices), 0)]
        before = min(max(-ahead, 0), len(indices))
        return (None,) * before + inside + (None,) * (len(indices) - before - len(inside))

    def known(self, indices: range | None = None) -> Iterator[tuple[int, float]]:
        indices = self.indices if indices is None else indices
        return ((at, value) for at, value in zip(indices, self.over(indices), strict=True) if value is not None)

    def stretches_in(self, indices: range) -> list[Stretch]:
        first, last = indices.start, indices.stop - 1
        return [each.cut(first, last) for each in self.stretches if each.first <= last and each.last >= first]

    def without(self, indices: Iterable[int]) -> Series | None:
        """None if nothing is left."""
        removed = set(indices)
        kept = {at: value for at, value in self.known() if at not in removed}
        if not kept:
            return None
        rest = series_of(self.step, kept)
        return replace(self, start=rest.start, values=rest.values, stretches=cut_out(self.stretches, removed))


def series_of(step: Step, values: Mapping[int, float]) -> Series:
    first = min(values)
    return Series(step, step.start(first), tuple(compact(values.get(at)) for at in range(first, max(values) + 1)))


def compact(value: float | None) -> Count:
    """Whole numbers take less room, in memory and in the project file."""
    return int(value) if value is not None and value == int(value) else value


def runs_of(indices: Iterable[int]) -> list[tuple[int, int]]:
    """The first and last of each run of consecutive numbers."""
    runs: list[tuple[int, int]] = []
    for at in sorted(indices):
        if runs and runs[-1][1] == at - 1:
            runs[-1] = runs[-1][0], at
        else:
            runs.append((at, at))
    return runs


def cut_out(stretches: Iterable[Stretch], indices: Iterable[int]) -> tuple[Stretch, ...]:
    kept = list(stretches)
    for first, last in runs_of(indices):
        before = [each.cut(each.first, first - 1) for each in kept if each.first < first]
        kept = before + [each.cut(last + 1, each.last) for each in kept if each.last > last]
    return tuple(kept)


def around(stretches: list[Stretch]) -> Stretch:
    """One range around the cells of those stretches that are on the last one's sheet."""
    latest = stretches[-1]
    same = [each for each in stretches if (each.file, each.sheet) == (latest.file, latest.sheet)]
    ends = [*same, *(each.cut(each.last, each.last) for each in same)]
    rows = [row for each in ends for row in (each.top, each.bottom)]
    columns = [column for each in ends for column in (each.left, each.right)]
    corners = min(rows), min(columns), max(rows), max(columns)
    return Stretch(stretches[0].first, latest.last, latest.file, latest.sheet, *corners)
