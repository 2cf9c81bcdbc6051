"""Line lists, one row a case. Only counts leave this module: no message quotes a patient's row."""

from __future__ import annotations

import datetime as dt
import itertools
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from malaria_planner.base.language import _
from malaria_planner.base.progress import Progress
from malaria_planner.io.cases.cells.meaning import heading_of, is_summary
from malaria_planner.io.cases.cells.numbers import is_missing_name
from malaria_planner.io.cases.cells.periods import Period, months, within
from malaria_planner.io.cases.figures.classifying import Classifier, is_ruled_out, result_columns
from malaria_planner.io.cases.figures.dating import Dating, find_dating, readings_of
from malaria_planner.io.cases.figures.figure import Figure, Place, reporting_year, week_month
from malaria_planner.io.cases.grid.sheet import Cell, shown
from malaria_planner.io.cases.import_log import ImportLog
from malaria_planner.io.cases.layout.layout import Layout
from malaria_planner.io.cases.layout.table_blocks import Kind, kind_of
from malaria_planner.io.cases.layout.table_context import Context
from malaria_planner.io.cases.names import area_names
from malaria_planner.io.cases.table import UNNAMED_AREA, Measure, Problem

_LONGEST_QUIET = 3  # years without a case that are still taken for zeros


@dataclass
class CaseCounter:
    """Counts the cases of all of a file's line lists together."""

    log: ImportLog
    counts: Counter[tuple[str, Period, Measure]] = field(default_factory=Counter)
    days: set[dt.date] = field(default_factory=set)
    measures: set[Measure] = field(default_factory=set)
    places: dict[tuple[str, int | None], Place] = field(default_factory=dict)

    def add(self, layout: Layout, context: Context, progress: Progress) -> bool:
        """False where no row has a date."""
        dating = find_dating(layout, self.log)
        spare = {c.index: readings_of(c, layout, self.log) for c in layout.having("period") if c not in dating.columns}
        area = next(iter(layout.having("area")), None)
        results = result_columns(layout)
        classifier = Classifier(layout, self.log)
        used = [*dating.columns, *classifier.columns, *results, *layout.having("area")]
        indices = [*(column.index for column in used), *spare]
        left_out: defaultdict[str, list[int]] = defaultdict(list)
        rows = _alike_rows(layout, indices, self._one_day_a_month(dating), left_out["repeat"], progress.part(0, 0.7))
        names = area_names({shown(key[indices.index(area.index)]) for key in rows}) if area else {}
        counted = False
        for position, (key, alike) in enumerate(rows.items()):
            progress.report(0.7 + 0.3 * position / len(rows))
            cell_at = dict(zip(indices, key, strict=True))
            period = dating.period([cell_at[column.index] for column in dating.columns])
            period = period or next((p for index, dates in spare.items() if (p := dates.get(cell_at[index]))), None)
            if not dating.columns or (period and period.year is None):
                period = within(period, context.period)
            name = names[shown(cell_at[area.index])] if area else context.area or UNNAMED_AREA
            if is_ruled_out([cell_at[column.index] for column in results]):
                left_out["negative"] += alike
            elif period and period.year:
                name = _("Area not given") if is_missing_name(name) else name
                self._count(self.log.area(name), period, classifier.measures(cell_at), alike, layout)
                counted = True
            elif not any(is_summary(shown(cell)) for cell in layout.block.sheet.rows[alike[0]][:3]):
                left_out["undated"] += alike
        if counted:
            self.measures |= classifier.possible
            self._report(left_out, layout.block.sheet.place)
            if "local" not in classifier.possible:
                text = _(
                    "{place}: no column says whether a case is local or imported, so only totals were counted. "
                    "Travel alone is not taken for a class. If a column holds the class, give it that role."
                )
                self.log.report(Problem(text.format(place=layout.block.sheet.place), remark=True))
        return counted

    def _one_day_a_month(self, dating: Dating) -> dict[Cell, Cell]:
        """A date of the same month to stand for each, since cases are only counted by month."""
        firsts: dict[tuple[int | None, int], Cell] = {}
        standing = {}
        for column in dating.columns[-1:]:
            for cell, period in dating.readings[column.index].items():
                if period.unit == "day" and period.year:
                    self.days.add(period.date)
                    standing[cell] = firsts.setdefault((period.year, period.month), cell)
        return standing

    def _count(self, area: str, period: Period, measures: list[Measure], rows: list[int], layout: Layout) -> None:
        for measure in measures:
            self.counts[area, period, measure] += len(rows)
        key = area, reporting_year(period, self.log.options.year_start)
        first, last = (rows[0], layout.columns[0].index), (rows[-1], layout.columns[-1].index)
        if (known := self.places.get(key)) is None:
            self.places[key] = Place(layout.block.sheet, first, last, 0)
        elif known.sheet is layout.block.sheet:
            self.places[key] = Place(known.sheet, min(known.first, first), max(known.last, last), 0)

    def _report(self, left_out: dict[str, list[int]], place: str) -> None:
        texts = {
            "repeat": _("{place}: rows that are duplicates of others were counted once ({count:,}: rows {rows})."),
            "negative": _(
                "{place}: rows with a negative result, or ruled out, were not counted ({count:,}: rows {rows})."
            ),
            "undated": _(
                "{place}: cases with no readable date were not counted ({count:,}: rows {rows}). Add their dates."
            ),
        }
        for reason, rows in left_out.items():
            listed = ", ".join(str(row + 1) for row in sorted(rows)[:5]) + (", …" if len(rows) > 5 else "")
            if rows:
                text = texts[reason].format(place=place, count=len(rows), rows=listed)
                self.log.report(Problem(text, remark=reason == "negative"))

    def figures(self) -> Iterator[Figure]:
        """A figure for every month that the list covers, since a month without a row had no case."""
        if not self.counts:
            return
        found = {measure for _area, _period, measure in self.counts}
        measures = self.measures | found
        if measures & {"indigenous", "introduced"}:
            measures |= {"indigenous", "introduced"}
        sums: Counter[tuple[str, Period, Measure]] = Counter()
        for (area, period, measure), count in self.counts.items():
            slot = _slot(period)
            sums[area, slot, measure] += count
            if measure in ("indigenous", "introduced"):
                sums[area, slot, "local"] += count
        if "local" in found:  # the split is known for some local cases only
            measures -= {"indigenous"}
        year_start = self.log.options.year_start
        slots = _covered({period for _area, period, _measure in self.counts}, self.days, year_start)
        anywhere = next(iter(self.places.values()))
        for area in dict.fromkeys(area for area, _year in self.places):
            for slot in slots:
                place = self.places.get((area, reporting_year(slot, year_start)), anywhere)
                for measure in measures:
                    yield Figure(area, slot, measure, float(sums[area, slot, measure]), place)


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


def _slot(period: Period) -> Period:
    if period.label or period.unit == "year":
        return Period(period.year, label=period.label)
    return months(period.year, period.month or week_month(period))


def _covered(periods: set[Period], days: set[dt.date], year_start: int) -> list[Period]:
    slots = {_slot(period) for period in periods}
    whole_years = {slot for slot in slots if slot.unit == "year"}
    parts = [period for period in periods if _slot(period).unit != "year"]
    dates = (
        sorted(days | {p.date if p.unit == "day" else _slot(p).date.replace(day=15) for p in parts}) if parts else []
    )
    if not dates:
        years = sorted(slot.date.year for slot in whole_years if not slot.label)
        quiet = [range(a, b) for a, b in itertools.pairwise(years) if b - a <= _LONGEST_QUIET + 1]
        return sorted(whole_years | {Period(year) for gap in quiet for year in gap})
    gaps = [(later - earlier).days for earlier, later in itertools.pairwise(dates)]
    # The list may well run to the year's edge if it is as quiet there as it is elsewhere.
    usual = max([31, *(1.5 * gap for gap in gaps if gap < 366)])
    breaks = [at + 1 for at, gap in enumerate(gaps) if gap > 366 * _LONGEST_QUIET]
    for start, stop in itertools.pairwise([0, *breaks, len(dates)]):
        first, last = _edge(dates[start], -1, usual, year_start), _edge(dates[stop - 1], 1, usual, year_start)
        slots |= {months(number // 12, number % 12 + 1) for number in range(first, last + 1)}
    return sorted(slots)


def _edge(date: dt.date, direction: int, usual_gap: float, year_start: int) -> int:
    """The first or last month covered, counted from year 0."""
    for month in (year_start, 1):
        year = date.year - (date.month < month) + (direction > 0)
        if abs((dt.date(year, month, 1) - date).days) <= usual_gap:
            return year * 12 + month - 1 - (direction > 0)
    return date.year * 12 + date.month - 1
