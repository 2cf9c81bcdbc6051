"""Line lists, one row a case. Only counts leave this module: no message quotes a patient's row."""

from __future__ import annotations

from collections import defaultdict

from malaria_planner.base.language import _
from malaria_planner.base.numbers import whole
from malaria_planner.base.progress import Progress
from malaria_planner.io.cases.cells.meaning import heading_of, is_summary
from malaria_planner.io.cases.cells.number_text import is_missing_name
from malaria_planner.io.cases.cells.periods import Period, within
from malaria_planner.io.cases.figures.by_origin import OriginNames
from malaria_planner.io.cases.figures.by_species import species_column, species_part
from malaria_planner.io.cases.figures.case_counts import CaseCounts
from malaria_planner.io.cases.figures.classifying import Classifier, is_ruled_out, result_columns
from malaria_planner.io.cases.figures.dating import Dating, find_dating, readings_of
from malaria_planner.io.cases.figures.row_areas import AREA_NOT_GIVEN
from malaria_planner.io.cases.grid.sheet import Cell, shown
from malaria_planner.io.cases.layout.account import Reason
from malaria_planner.io.cases.layout.headings import SheetColumn
from malaria_planner.io.cases.layout.layout import Layout
from malaria_planner.io.cases.layout.table_blocks import Kind, kind_of
from malaria_planner.io.cases.layout.table_context import TableContext
from malaria_planner.io.cases.names import area_label, area_names
from malaria_planner.io.cases.steps import split_weeks
from malaria_planner.io.cases.table import UNNAMED_AREA, Problem

_REASONS = {"repeat": Reason.REPEAT, "negative": Reason.NOT_A_CASE, "undated": Reason.NO_PERIOD}


class CaseCounter(CaseCounts):
    """Counts the cases of all of a file's line lists together."""

    def add(self, layout: Layout, context: TableContext, progress: Progress) -> bool:
        """False where no row has a date."""
        dating = find_dating(layout, self.log)
        spare = {c.index: readings_of(c, layout, self.log) for c in layout.having("period") if c not in dating.columns}
        area = next(iter(layout.having("area")), None)
        placing = (
            [*layout.parents, *([layout.code] if layout.code and _is_area_code(layout, layout.code) else [])]
            if area
            else []
        )
        results = result_columns(layout)
        classifier = Classifier(layout, self.log)
        origins = OriginNames(layout)
        used = [*dating.columns, *classifier.columns, *origins.columns, *results, *layout.having("area"), *placing]
        species = species_column(layout)
        indices = [*(column.index for column in (*used, species) if column), *spare]
        left_out: defaultdict[str, list[int]] = defaultdict(list)
        rows = _alike_rows(
            layout, indices, self._one_day_a_split_week(dating), left_out["repeat"], progress.part(0, 0.7)
        )
        names = area_names({shown(key[indices.index(area.index)]) for key in rows}) if area else {}
        counted = False
        for position, (key, alike) in enumerate(rows.items()):
            progress.report(0.7 + 0.3 * position / len(rows))
            cell_at = dict(zip(indices, key, strict=True))
            period = self._period(dating, [cell_at[column.index] for column in dating.columns])
            period = period or next((p for index, dates in spare.items() if (p := dates.get(cell_at[index]))), None)
            if not dating.columns or (period and period.year is None):
                period = within(period, context.period)
            name = names[shown(cell_at[area.index])] if area else context.area or UNNAMED_AREA
            if is_ruled_out([cell_at[column.index] for column in results]):
                left_out["negative"] += alike
            elif period and period.year:
                label, measures = self._area(name, placing, cell_at, layout), classifier.measures(cell_at)
                self.count(label, period, measures, alike, layout)
                if origins.columns and "imported" in measures:
                    origin = origins.part(cell_at[column.index] for column in origins.columns)
                    self.count_part(label, period, "imported", origin, alike)
                if species and (part := species_part(cell_at[species.index])):
                    for measure in set(measures) - {"deaths"}:
                        self.count_part(label, period, measure, part, alike)
                counted = True
            elif not any(is_summary(shown(cell)) for cell in layout.block.sheet.rows[alike[0]][:3]):
                left_out["undated"] += alike
        if counted:
            self.measures |= classifier.possible
            self._report(left_out, layout)
            if "local" not in classifier.possible:
                text = _(
                    "{place}: no column says whether a case is local or imported, so only totals were counted. "
                    "Travel alone is not taken for a class. If a column holds the class, give it that role."
                )
                self.log.report(Problem(text.format(place=layout.block.sheet.place), remark=True))
        return counted

    def _area(self, name: str, placing: list[SheetColumn], cell_at: dict[int, Cell], layout: Layout) -> str:
        """`placing` are the columns of wider areas, and that of the area's code."""
        if is_missing_name(name):
            return self.log.area(AREA_NOT_GIVEN)
        texts = [(column, area_label(shown(cell_at[column.index]))) for column in placing]
        parents = [text for column, text in texts if column is not layout.code and not is_missing_name(text)]
        return self.log.area(name, parents, next((text for column, text in texts if column is layout.code), ""))

    def _one_day_a_split_week(self, dating: Dating) -> dict[Cell, Cell]:
        """A date of the same week and month to stand for each, since cases are counted no more finely."""
        firsts: dict[int, Cell] = {}
        standing, weeks = {}, split_weeks(self.weekday)
        for column in dating.columns[-1:]:
            for cell, period in dating.readings[column.index].items():
                if period.unit == "day" and period.year:
                    self.days.add(period.date)
                    standing[cell] = firsts.setdefault(weeks.index(period.date), cell)
        return standing

    def _period(self, dating: Dating, cells: list[Cell]) -> Period | None:
        """Where a row gives both its season and its date, the date is kept."""
        period = dating.period(cells)
        date = dating.readings[dating.columns[-1].index].get(cells[-1]) if cells else None
        if period and period.label and period.year and date and date.unit == "day" and date.year:
            self.seasons.add((period.year, date.date))
            return date
        return period

    def _report(self, left_out: dict[str, list[int]], layout: Layout) -> None:
        place = layout.block.sheet.place
        texts = {
            "repeat": _("{place}: rows that are duplicates of others were counted once ({count}: rows {rows})."),
            "negative": _(
                "{place}: rows with a negative result, or ruled out, were not counted ({count}: rows {rows})."
            ),
            "undated": _(
                "{place}: cases with no readable date were not counted ({count}: rows {rows}). Add their dates."
            ),
        }
        for reason, rows in left_out.items():
            layout.account.rows |= dict.fromkeys(rows, _REASONS[reason])
            listed = ", ".join(str(row + 1) for row in sorted(rows)[:5]) + (", …" if len(rows) > 5 else "")
            if rows:
                text = texts[reason].format(place=place, count=whole(len(rows)), rows=listed)
                self.log.report(Problem(text, remark=reason == "negative"))


def _is_area_code(layout: Layout, code: SheetColumn) -> bool:
    """A code that varies much more than the areas do may be a patient's, and is never kept."""
    return layout.variety(code) <= 1.2 * layout.variety(layout.having("area")[0]) + 1 < len(layout.samples[code.index])


def _alike_rows(
    layout: Layout, indices: list[int], standing: dict[Cell, Cell], repeats: list[int], progress: Progress
) -> dict[tuple[Cell, ...], list[int]]:
    """Rows by their cells in these columns. Where cases are numbered, rows that repeat others go to `repeats`."""
    sheet, body = layout.block.sheet, layout.block.body
    is_numbered = any(
        heading_of(c.words).is_code and layout.variety(c) > 0.7 * len(layout.samples[c.index])
        for c in layout.columns
        if c.kind in ("person", "code")
    )
    seen: set[int] = set()
    rows: defaultdict[tuple[Cell, ...], list[int]] = defaultdict(list)
    for position, row in enumerate(body):
        if position % 2048 == 0:
            progress.report(position / len(body))
        cells = sheet.rows[row]
        if is_numbered:
            if (identity := hash(tuple(cells))) in seen:
                repeats.append(row)
                continue
            seen.add(identity)
        is_caption = len(cells) - cells.count(None) == 1 and kind_of(cells[-1]) is not Kind.PERIOD
        if not is_caption:
            key = [cells[index] if index < len(cells) else None for index in indices]
            rows[tuple(map(standing.get, key, key))].append(row)
    return rows
