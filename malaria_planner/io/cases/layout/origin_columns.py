"""Where a table says that cases were infected: in columns of their own, or across its headings."""

from __future__ import annotations

from dataclasses import replace

from malaria_planner.io.cases.cells.infection_places import (
    is_class_word,
    names_infection_place,
    place_in,
    speaks_of_infection,
)
from malaria_planner.io.cases.cells.meaning import Meaning, is_summary, names_origin, words_of
from malaria_planner.io.cases.grid.sheet import shown
from malaria_planner.io.cases.layout.headings import SheetColumn
from malaria_planner.io.cases.layout.layout import Layout
from malaria_planner.io.cases.layout.table_context import TableContext, context_of_row
from malaria_planner.io.cases.names import fold

_ORIGIN_WORDS = {"origin", "origins", "origem", "origens", "origine", "origines", "origen", "source", "sources"}


def find_origin_columns(layout: Layout) -> None:
    """Columns about the infection go before those that may be about the patient's home."""
    if layout.having("origin"):
        return
    named = [column for column in layout.columns if _holds_origins(column, layout)]
    for column in [column for column in named if speaks_of_infection(column.words)] or named:
        column.role = "origin"


def _holds_origins(column: SheetColumn, layout: Layout) -> bool:
    if column.chosen or column.content not in ("text", "measures") or column.role in ("period", "outcome"):
        return False
    if not (names_infection_place(column.words) or _is_source_of_imports(column, layout)):
        return False
    cells = set(layout.known(column))
    if column.role in ("classification", "indicator") and any(map(is_class_word, cells)):
        return False
    # In a line list with no other class, short codes under "Origin" are classes, which the user is asked about.
    is_only_class = layout.line_list and column.role == "classification"
    return any(len(place_in(cell)) > (3 if is_only_class else 0) for cell in cells)


def _is_source_of_imports(column: SheetColumn, layout: Layout) -> bool:
    """Alone, "Source" mostly says who gave the figures. Not so where it alone tells rows of imports apart."""
    if fold(column.words) != "source" or not layout.counts or layout.counts != layout.having("imported"):
        return False
    labels = [layout.samples[other.index] for other in layout.having("area", "period", "breakdown")]
    return layout.variety(column) > 1 and len(set(zip(*labels, strict=True))) < len(layout.samples[column.index])


def with_origin_tables(layouts: list[Layout], contexts: list[TableContext]) -> list[TableContext]:
    """Finds the tables whose title says that they list origins, and the area that each table of origins is for."""
    for layout, context in zip(layouts, contexts, strict=True):
        _follow_title(layout, context)
    others = [
        (layout, context)
        for layout, context in zip(layouts, contexts, strict=True)
        if (layout.counts or layout.line_list) and not lists_origins(layout)
    ]
    return [
        replace(context, area=_area_for(layout, context, others), name="") if lists_origins(layout) else context
        for layout, context in zip(layouts, contexts, strict=True)
    ]


def lists_origins(layout: Layout) -> bool:
    """Whether it is a table of imports by origin and of no other cases."""
    has_origins = layout.having("origin") or any(column.origin is not None for column in layout.counts)
    return bool(has_origins) and not layout.line_list and not layout.having("local", "indigenous", "indicator")


def _follow_title(layout: Layout, context: TableContext) -> None:
    title = " ".join(shown(cell) for row in layout.block.above[-1:] for cell in layout.block.filled(row).values())
    is_about_origins = names_origin(title) or names_infection_place(title) or _ORIGIN_WORDS & set(words_of(title)[1:])
    if layout.line_list or layout.having("local", "indigenous", "indicator", "origin"):
        return
    if context.meaning.measure != "imported" or not is_about_origins:
        return
    places = layout.having("area")
    numbers = [c for c in layout.columns if c.content == "numbers" and c.role in ("value", "ignore") and not c.chosen]
    across = [c for c in numbers if not c.kind and not c.meaning.not_count and not is_summary(c.words) and c.words]
    if any(column.meaning.rest or column.area for column in across):
        for column in layout.counts:
            column.role = column.role if column.role == "population" else "ignore"
            column.is_total = is_summary(column.words)
        for column in (*across, *(c for c in layout.columns if c.meaning.measure == "unclassified")):
            column.origin, column.area = place_in(column.words), ""
            column.role, column.meaning = "imported", Meaning("imported")
    elif places and not places[0].chosen and (names_origin(title) or "countr" in fold(places[0].words)):
        places[0].role = "origin"
        if layout.parents:  # the areas that reported the cases
            layout.parents.pop(0).role = "area"


def _area_for(layout: Layout, context: TableContext, others: list[tuple[Layout, TableContext]]) -> str:
    """A sheet called "Origins" is not an area. A table of origins with no area is for all areas together."""
    labelled = (context_of_row(row, layout.block.filled(row)).area for row in layout.block.above)
    beside = {own.area for other, own in others if other.block.sheet is layout.block.sheet and not other.having("area")}
    if area := next((area for area in labelled if area and not names_origin(area)), ""):
        return area
    if len(beside) == 1:
        return beside.pop()
    is_named = context.area in {own.area for _other, own in others} or not others
    about_origins = _ORIGIN_WORDS & set(words_of(context.area)) or names_infection_place(context.area)
    return context.area if is_named and not about_origins else ""
