"""Gives each area its outline from the project's boundaries."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from malaria_planner.app.runtime.memo import Memo
from malaria_planner.app.tasks.levels import own_areas
from malaria_planner.io.boundaries.matching import AreaToMatch, Match, match
from malaria_planner.io.boundaries.shapes import Boundaries, Outline, extent
from malaria_planner.io.cases.table import CaseTable

_AROUND = 0.6  # of the areas' extent: how far beyond them a wide window can see


@dataclass(frozen=True)
class Atlas:
    """With no outlines there is no map."""

    outlines: dict[str, Outline] = field(default_factory=dict)
    surroundings: tuple[Outline, ...] = ()  # shapes near the areas that are none of them
    file: str = ""
    found: Match | None = None
    unmatched_areas: tuple[str, ...] = ()

    def shape_name(self, area: str) -> str | None:
        return self.found.name(self.found.shapes[area]) if self.found and area in self.found.shapes else None

    @property
    def unmatched_shapes(self) -> list[str]:
        return [self.found.name(index) for index in self.found.unmatched] if self.found else []


def places_of(cases: CaseTable) -> list[AreaToMatch]:
    known = ((name, cases.area(name)) for name in own_areas(cases))
    return [AreaToMatch(name, area.code, area.parent, (area.name, *area.spellings)) for name, area in known]


_atlases: Memo[Atlas] = Memo(4)


def atlas_of(boundaries: Boundaries, cases: CaseTable, groups: Mapping[str, Sequence[str]] | None = None) -> Atlas:
    """With `groups`, each group gets one outline around its members, in place of theirs."""
    if not boundaries.layers:
        return Atlas()
    places = places_of(cases)

    def make() -> Atlas:
        found = match(boundaries, places)
        assert found
        outlines = {area: shape.outline for area in found.shapes if (shape := found.shape(area)) and shape.outline}
        unmatched = tuple(place.name for place in places if place.name not in found.shapes)
        around = _around(found, outlines)
        return Atlas(
            _of_groups(found, outlines, groups) if groups else outlines, around, boundaries.file, found, unmatched
        )

    return _atlases.get((boundaries, places, groups), make)


def _around(found: Match, outlines: Mapping[str, Outline]) -> tuple[Outline, ...]:
    left, bottom, right, top = extent(outlines.values())
    reach = _AROUND * max(right - left, top - bottom)
    free = (outline for index in found.unmatched if (outline := found.layer.shapes[index].outline) and outline.rings)
    return tuple(
        outline
        for outline in free
        for box in [extent([outline])]
        if box[0] < right + reach and box[2] > left - reach and box[1] < top + reach and box[3] > bottom - reach
    )


def _of_groups(
    found: Match, outlines: Mapping[str, Outline], groups: Mapping[str, Sequence[str]]
) -> dict[str, Outline]:
    """Where the file draws the groups and not their members, the groups' own shapes are used."""
    from malaria_planner.io.boundaries.geometry import joined

    own = match(Boundaries(layers=(found.layer,)), [AreaToMatch(name) for name in groups])
    result = {}
    for name, members in groups.items():
        if parts := [outlines[member] for member in members if member in outlines]:
            result[name] = parts[0] if len(parts) == 1 else joined(parts)
        elif own and own.shapes.get(name) in found.unmatched and (shape := own.shape(name)) and shape.outline:
            result[name] = shape.outline
    return result
