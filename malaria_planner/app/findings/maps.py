"""A value for each area as a map, or as ranked bars where there are no boundaries."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from malaria_planner.app.tasks.atlas import Atlas
from malaria_planner.base import numbers
from malaria_planner.base.language import _, listed, ngettext, pgettext
from malaria_planner.io import palette
from malaria_planner.io.cases.names import fold
from malaria_planner.io.document import AreaMap, Axis, MapArea, MapClass, MapFlow, RankChart

_MOST_BARS = 12
_MOST_NAMED = 4
_ROUND_STEPS = ((1, 2, 5), (1, 3), (1,))


@dataclass(frozen=True)
class MapValue:
    """`group` is its place among the classes, or None for unknown. Larger values come first, and are named on a map."""

    area: str
    group: int | None
    value: float | None = None
    text: str = ""  # its figures, shown under the pointer
    written: str = ""  # the value as it stands beside its bar, if not as a count


@dataclass(frozen=True)
class Scale:
    """Zero is the first class. Each break opens a class above the lowest."""

    breaks: tuple[float, ...]
    whole_numbers: bool = False

    @classmethod
    def of_counts(cls, values: Iterable[float | None]) -> Scale:
        return cls(_round_breaks(1, max(filter(None, values), default=1), 4, _ROUND_STEPS), whole_numbers=True)

    @classmethod
    def of_rates(cls, values: Iterable[float | None]) -> Scale:
        """The few highest do not set the scale, or all the others would share one class."""
        known = sorted(filter(None, values)) or [1]
        return cls(_round_breaks(known[0], known[len(known) * 97 // 100], 5, _ROUND_STEPS[:2]) or (known[-1] * 2,))

    def group(self, value: float | None) -> int | None:
        return None if value is None else 0 if value <= 0 else 1 + bisect_right(self.breaks, value)

    @property
    def labels(self) -> list[str]:
        return self.labelled(numbers.significant)

    def labelled(self, write: Callable[[float], str]) -> list[str]:
        edges = (1, *self.breaks) if self.whole_numbers else self.breaks
        if self.whole_numbers:
            middle = [
                _("{low} to {high}").format(low=write(low), high=numbers.whole(high - 1))
                if high - low > 1
                else write(low)
                for low, high in pairwise(edges)
            ]
        else:
            middle = [_("Under {high}").format(high=write(edges[0]))]
            middle += [_("{low} to under {high}").format(low=write(a), high=write(b)) for a, b in pairwise(edges)]
        return [pgettext("no cases", "None"), *middle, _("{low} or more").format(low=write(edges[-1]))]

    @property
    def classes(self) -> tuple[MapClass, ...]:
        return tuple(map(MapClass, self.labels, (palette.NONE_SHADE, *palette.ramp(len(self.breaks) + 1))))


def _round_breaks(low: float, high: float, most: int, steps: Sequence[Sequence[int]]) -> tuple[float, ...]:
    """The finest run of round numbers between the two that is short enough, or else the top of the coarsest."""
    powers = range(math.floor(math.log10(low)), math.floor(math.log10(max(high, low))) + 1)
    runs = [[x for p in powers for step in run if low < (x := float(f"{step}e{p}")) <= high] for run in steps]
    return tuple(next((run for run in runs if len(run) <= most), runs[-1][-most:]))


def map_or_bars(
    atlas: Atlas,
    title: str,
    classes: Sequence[MapClass],
    readings: Sequence[MapValue],
    axis: Axis,
    flows: Sequence[MapFlow] = (),
    note: str = "",
    unknown: str = _("Unknown"),
) -> AreaMap | RankChart:
    """`axis` names the readings' values. `unknown` is what the legend calls an area with no class."""
    ranked = sorted((one for one in readings if one.value is not None), key=lambda one: -(one.value or 0))
    if not any(one.area in atlas.outlines for one in readings):
        return _bars(title, classes, ranked, axis, note, unknown)
    # In order of name whatever the values, so that the window can keep its drawing and its zoom.
    areas = (
        MapArea(one.area, atlas.outlines[one.area], one.group, one.text)
        for one in sorted(readings, key=lambda one: (fold(one.area), one.area))
        if one.area in atlas.outlines
    )
    if undrawn := [one.area for one in (*ranked, *readings) if one.area not in atlas.outlines]:
        note = " ".join((note, _("Not on the map: {areas}.").format(areas=some_names(dict.fromkeys(undrawn))))).strip()
    others = (one.area for one in readings if len(readings) <= _MOST_BARS)  # where there is room for all
    named = tuple(dict.fromkeys((*(one.area for one in ranked if one.value), *others)))
    return AreaMap(title, tuple(classes), tuple(areas), atlas.surroundings, tuple(flows), named, note, unknown)


def _bars(
    title: str, classes: Sequence[MapClass], ranked: Sequence[MapValue], axis: Axis, note: str, unknown: str
) -> RankChart:
    shown = ranked[:_MOST_BARS]
    if len(ranked) > len(shown):
        text = ngettext(
            "The first of {count} areas is shown.", "The first {shown} of {count} areas are shown.", len(shown)
        )
        note = " ".join((note, text.format(shown=len(shown), count=numbers.whole(len(ranked))))).strip()
    kinds = [MapClass(unknown, palette.UNKNOWN_SHADE) if one.group is None else classes[one.group] for one in shown]
    return RankChart(
        title,
        axis,
        tuple(one.area for one in shown),
        tuple(one.value or 0.0 for one in shown),
        note,
        shades=tuple(kind.shade for kind in kinds),
        written=tuple(one.written or numbers.whole(one.value or 0) for one in shown),
        legend=tuple(kind for kind in dict.fromkeys((*classes, *kinds)) if kind in kinds),
    )


def some_names(names: Iterable[str], most: int = _MOST_NAMED) -> str:
    """The first few, and how many others there are."""
    names = list(names)
    if len(names) > most + 1:
        others = len(names) - most
        text = ngettext("{count} more", "{count} more", others)  # "others" would need the gender of what is named
        names[most:] = [text.format(count=numbers.whole(others))]
    return listed(names)
