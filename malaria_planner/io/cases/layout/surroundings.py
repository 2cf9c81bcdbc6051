"""What surrounds each table of a file: its captions, its sheet's title, and the names of the sheet and the file."""

from __future__ import annotations

from collections import Counter, defaultdict
from dataclasses import replace

from malaria_planner.io.cases.cells.meaning import Meaning, is_summary
from malaria_planner.io.cases.cells.periods import Period
from malaria_planner.io.cases.grid.sheet import Sheet
from malaria_planner.io.cases.layout.layout import Layout
from malaria_planner.io.cases.layout.origin_columns import with_origin_tables
from malaria_planner.io.cases.layout.table_context import TableContext, context_of, context_of_row

_CAPTIONS_READ = 20


def surroundings(layouts: list[Layout], file: str) -> list[TableContext]:
    of_file = context_of(file.rsplit(".", 1)[0])
    captions = [_captions(layout) for layout in layouts]
    titles: dict[Sheet, TableContext] = {}
    names: defaultdict[Sheet, set[str]] = defaultdict(set)
    for layout, own in zip(layouts, captions, strict=True):
        titles.setdefault(layout.block.sheet, own)
        if layout.counts or layout.line_list:
            names[layout.block.sheet].add(own.area or own.name)
    labels = [(layout.block.sheet, own.area) for layout, own in zip(layouts, captions, strict=True) if not own.summary]
    partly_labelled = {sheet for sheet, area in labels if not area}
    titles_differ = len(set().union(*names.values())) > 1
    subjects = [(layout.block.sheet, _subject(layout, own)) for layout, own in zip(layouts, captions, strict=True)]
    sheets_naming = Counter(subject for _sheet, subject in set(subjects))
    contexts = []
    for layout, own in zip(layouts, captions, strict=True):
        sheet = layout.block.sheet
        of_sheet, title = context_of(sheet.own_name or sheet.name), replace(titles[sheet], population=None)
        if (
            own.meaning.measure
            or own.meaning.not_count
            or (own.name and own != titles[sheet] and layout.having("area"))
        ):
            title = replace(title, meaning=Meaning(), not_reported=False)
        if len(names.get(sheet, ())) > 1:
            area = own.name if sheet in partly_labelled else own.area or own.name
        elif len(names) > 1:
            # A title that every sheet shares, such as the province, does not name the sheet's area.
            area = (
                (own.area if sheets_naming[_subject(layout, own)] == 1 else "")
                or of_sheet.name
                or own.area
                or (own.name if titles_differ else "")
            )
        else:
            area = own.area or of_sheet.name
        is_total = own.summary or (of_sheet.summary and not layout.having("area"))
        context = _in_file(own.under(title.under(of_sheet)), of_file)
        contexts.append(replace(context, area=area, summary=is_total))
    named = {context.area for context in contexts if context.area and not context.summary}
    for layout, context, own in zip(layouts, contexts, captions, strict=True):
        if context.area and (own.area or len(named) > 1):
            _add_up_facilities(layout)
    return with_origin_tables(layouts, contexts)


def _subject(layout: Layout, own: TableContext) -> tuple[str, Period | None]:
    """Two sheets can be about one area, if each is for a period of its own."""
    periods = {column.period for column in layout.counts}
    only = periods.pop() if len(periods) == 1 else None
    return ("", None) if own.summary else (own.area, None if layout.having("period") else only or own.period)


def _add_up_facilities(layout: Layout) -> None:
    """Clinics or villages under the name of their district are its parts."""
    for column in layout.having("area"):
        if column.kind == "facility" and not column.chosen:
            column.role = "ignore" if layout.line_list else "breakdown"


def _captions(layout: Layout) -> TableContext:
    """The nearest caption counts most, and nearest of all is the corner of the table itself."""
    context = TableContext()
    for row in layout.block.above[-_CAPTIONS_READ:]:
        context = context_of_row(row, layout.block.filled(row)).under(context)
    corner = layout.columns[0] if layout.columns else None
    if corner and corner.words and corner.role in ("period", "indicator", "area") and not corner.kind:
        return replace(context_of(corner.words).under(context), summary=context.summary or is_summary(corner.words))
    return context


def _in_file(context: TableContext, of_file: TableContext) -> TableContext:
    """A file's name gives the measure only if it says nothing else, as in "imported cases 2019"."""
    context = replace(context.under(TableContext(period=of_file.period)), meaning=context.meaning)
    is_open = not (context.meaning.is_specific or context.meaning.mixed or context.meaning.not_count)
    is_plain = of_file.meaning.measure and not of_file.name and not of_file.meaning.not_count
    if is_open and is_plain and (of_file.meaning.is_specific or not context.meaning.measure):
        return replace(context, meaning=of_file.meaning)
    return context
