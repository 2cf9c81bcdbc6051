"""How well the boundary file fits the areas."""

from __future__ import annotations

from collections import Counter

from malaria_planner.app.findings.maps import some_names
from malaria_planner.app.tasks.atlas import Atlas
from malaria_planner.base.language import _, ngettext
from malaria_planner.base.numbers import whole
from malaria_planner.io.boundaries.matching import Match, near_matches
from malaria_planner.io.document import Column, Table

_MOST_NAMED = 8


def match_sentence(atlas: Atlas) -> str:
    matched = len(atlas.found.shapes) if atlas.found else 0
    count = matched + len(atlas.unmatched_areas)
    if not count:
        return _("{file} was read. Its shapes will be matched to your areas once there are case data.").format(
            file=atlas.file
        )
    if not matched:
        return _("No shape in {file} has the name or code of one of your areas.").format(file=atlas.file)
    text = _("Areas found in {file}: {matched} of {count}.")
    return text.format(file=atlas.file, matched=whole(matched), count=whole(count))


def map_warnings(atlas: Atlas) -> list[str]:
    """The areas that are not drawn, each with any shape that it may be."""
    found, warnings = atlas.found, []
    if found and atlas.unmatched_areas:

        def with_offer(area: str) -> str:
            near = near_matches(found, area)
            return _("{area} (perhaps “{shape}”)").format(area=area, shape=found.name(near[0])) if near else area

        names = [*map(with_offer, atlas.unmatched_areas[: _MOST_NAMED + 1]), *atlas.unmatched_areas[_MOST_NAMED + 1 :]]
        text = _("{file} has no shape for {areas}. Shapes can be paired by hand on the Province page, under Map file.")
        warnings.append(text.format(file=atlas.file, areas=some_names(names, _MOST_NAMED)))
    if found and (bare := [area for area in found.shapes if not ((shape := found.shape(area)) and shape.outline)]):
        text = _("{file} names {areas}, but gives no outline.")
        warnings.append(text.format(file=atlas.file, areas=some_names(bare, _MOST_NAMED)))
    return warnings


def unmatched_shapes_sentence(atlas: Atlas) -> str:
    names = atlas.unmatched_shapes
    text = ngettext(
        "{count} shape has no area in the data: {shapes}.",
        "{count} shapes have no area in the data: {shapes}.",
        len(names),
    )
    return text.format(count=whole(len(names)), shapes=some_names(names, _MOST_NAMED)) if names else ""


def shape_labels(found: Match) -> list[str]:
    """Each shape's name. Namesakes also get the values that they do not share, such as their province or code."""
    shapes = found.layer.shapes
    names = [found.name(index) for index in range(len(shapes))]
    uses = Counter(names)
    shared = Counter(
        (name, *pair) for name, shape in zip(names, shapes, strict=True) for pair in enumerate(shape.values)
    )

    def label(name: str, values: tuple[str, ...]) -> str:
        own = [value for at, value in enumerate(values) if value and shared[name, at, value] < uses[name]]
        return f"{name} ({', '.join(dict.fromkeys((own[-1], own[0])))})" if own else name

    return [label(name, shape.values) for name, shape in zip(names, shapes, strict=True)]


def pairs_table(atlas: Atlas, found: Match) -> Table:
    """The areas with no shape come first."""
    labels = shape_labels(found)
    offers = (
        (area, None, "; ".join(labels[index] for index in near_matches(found, area))) for area in atlas.unmatched_areas
    )
    rows = (*offers, *((area, labels[index], "") for area, index in found.shapes.items()))
    columns = (Column(_("Area")), Column(_("Its shape")), Column(_("Shapes with a similar name")))
    width = 3 if atlas.unmatched_areas else 2
    return Table(_("Areas and their shapes"), columns[:width], tuple(row[:width] for row in rows))
