"""Line lists, one row a case. Only counts leave this module: no message quotes a patient's row."""

from __future__ import annotations

import datetime as dt
import itertools
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

from malaria_planner.base.language import _
from malaria_planner.base.progress import Progress
from malaria_planner.io.cases.cells.meaning import CLASSES, NO, YES, is_summary, meaning_of
from malaria_planner.io.cases.cells.numbers import is_unknown
from malaria_planner.io.cases.cells.periods import Period, months, within
from malaria_planner.io.cases.figures.dating import find_dating, readings_of
from malaria_planner.io.cases.figures.figure import Figure, Place, reporting_year, week_month
from malaria_planner.io.cases.grid.sheet import Cell, shown
from malaria_planner.io.cases.layout.context import Context
from malaria_planner.io.cases.layout.headings import Column
from malaria_planner.io.cases.layout.roles import Layout
from malaria_planner.io.cases.names import area_names, fold
from malaria_planner.io.cases.notebook import Notebook
from malaria_planner.io.cases.options import Question
from malaria_planner.io.cases.table import MEASURE_NAMES, UNNAMED_AREA, Measure, Problem

_MOST_CLASSES_ASKED = 8  # more than that is free text, which may be about patients
_LONGEST_QUIET = 3  # years without a case that are still taken for zeros


@dataclass
class CaseCounter:
    """Counts the cases of all of a file's line lists together."""

    notes: Notebook
    counts: Counter[tuple[str, Period, Measure]] = field(default_factory=Counter)
    measures: set[Measure] = field(default_factory=set)
    places: dict[tuple[str, int | None], Place] = field(default_factory=dict)

    def add(self, layout: Layout, context: Context, progress: Progress) -> bool:
        """False where no row has a date."""
        sheet, body = layout.block.sheet, layout.block.body
        dating = find_dating(layout, self.notes)
        spare_dates = [
            (c, readings_of(c, layout, self.notes)) for c in layout.having("period") if c not in dating.columns
        ]
        area = next(iter(layout.having("area")), None)
        names = area_names({shown(sheet.cell(row, area.index)) for row in body}) if area else {}
        telling = layout.having("classification", "outcome", "deaths", *CLASSES)
        results = [column for column in layout.columns if column.kind == "result"]
        classifier = _Classifier(layout, telling, self.notes)
        has_identity = any(
            column.kind in ("person", "code")
            and layout.variety(column) > 0.8 * len(layout.samples[column.index])
            and ("id" in fold(column.words).split() or column.kind == "code")
            for column in layout.columns
        )
        seen: set[int] = set()
        left_out: defaultdict[str, list[int]] = defaultdict(list)
        rows: defaultdict[tuple[Cell, ...], list[int]] = defaultdict(list)
        indices = [c.index for c in (*dating.columns, *(c for c, _dates in spare_dates), *telling, *results, area) if c]
        for position, row in enumerate(body):
            if position % 2048 == 0:
                progress.report(0.7 * position / len(body))
            cells = sheet.rows[row]
            if has_identity:
                if (identity := hash(tuple(cells))) in seen:
                    left_out["repeat"].append(row)
                    continue
                seen.add(identity)
            if len(cells) - cells.count(None) > 1 or (
                indices and sheet.cell(row, indices[0]) in dating.readings.get(indices[0], ())
            ):
                rows[tuple(cells[index] if index < len(cells) else None for index in indices)].append(row)
        counted = False
        for position, (key, alike) in enumerate(rows.items()):
            if position % 2048 == 0:
                progress.report(0.7 + 0.3 * position / len(rows))
            cell_at = dict(zip(indices, key, strict=True))
            period = dating.period([cell_at[column.index] for column in dating.columns])
            period = period or next((p for c, dates in spare_dates if (p := dates.get(cell_at[c.index]))), None)
            if not dating.columns or (period and period.year is None):
                period = within(period, context.period)
            label = shown(cell_at[area.index]) if area else context.area or UNNAMED_AREA
            if any(fold(shown(cell_at[column.index])).startswith("neg") for column in results):
                left_out["negative"] += alike
            elif period is None or period.year is None:
                left_out["undated"] += [] if any(is_summary(shown(c)) for c in sheet.rows[alike[0]][:3]) else alike
            else:
                name = _("Area not given") if is_unknown(label or None) else names.get(label, label)
                self._count(self.notes.area(name), period, classifier.measures(cell_at), alike, layout)
                counted = True
        if counted:
            self.measures |= classifier.possible
            self._report(left_out, sheet.place)
        return counted

    def _count(self, area: str, period: Period, measures: list[Measure], rows: list[int], layout: Layout) -> None:
        for measure in measures:
            self.counts[area, period, measure] += len(rows)
        key = area, reporting_year(period, self.notes.options.year_start)
        first, last = (rows[0], layout.columns[0].index), (rows[-1], layout.columns[-1].index)
        if (known := self.places.get(key)) is None:
            self.places[key] = Place(layout.block.sheet, first, last, 0)
        elif known.sheet is layout.block.sheet:
            self.places[key] = Place(known.sheet, min(known.first, first), max(known.last, last), 0)

    def _report(self, left_out: dict[str, list[int]], place: str) -> None:
        texts = {
            "repeat": _("{place}: rows that are duplicates of others were counted once ({count:,}: rows {rows})."),
            "negative": _("{place}: rows with a negative result were not counted ({count:,}: rows {rows})."),
            "undated": _(
                "{place}: cases with no readable date were not counted ({count:,}: rows {rows}). Add their dates."
            ),
        }
        for reason, rows in left_out.items():
            listed = ", ".join(str(row + 1) for row in sorted(rows)[:5]) + (", …" if len(rows) > 5 else "")
            if rows:
                text = texts[reason].format(place=place, count=len(rows), rows=listed)
                self.notes.report(Problem(text, remark=reason == "negative"))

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
        year_start = self.notes.options.year_start
        slots = _covered({period for _area, period, _measure in self.counts}, year_start)
        anywhere = next(iter(self.places.values()))
        for area in dict.fromkeys(area for area, _year in self.places):
            for slot in slots:
                place = self.places.get((area, reporting_year(slot, year_start)), anywhere)
                for measure in measures:
                    yield Figure(area, slot, measure, float(sums[area, slot, measure]), place)


def _slot(period: Period) -> Period:
    if period.label or period.unit == "year":
        return Period(period.year, label=period.label)
    return months(period.year, period.month or week_month(period))


def _covered(periods: set[Period], year_start: int) -> list[Period]:
    slots = {_slot(period) for period in periods}
    whole_years = {slot for slot in slots if slot.unit == "year"}
    dates = sorted(
        {
            period.date if period.unit == "day" else _slot(period).date.replace(day=15)
            for period in periods
            if _slot(period).unit != "year"
        }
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


class _Classifier:
    def __init__(self, layout: Layout, columns: list[Column], notes: Notebook) -> None:
        self.columns, self.notes, self.sheet = columns, notes, layout.block.sheet
        self.flags = [column for column in columns if column.role in CLASSES]
        self.classes: dict[Cell, Measure] = {}
        self.possible: set[Measure] = {"total"}
        for column in layout.having("classification"):
            self.classes = self._read_classes(column, layout.block.body)
        if self.flags or layout.having("classification"):
            self.possible |= {"local", "imported", "unclassified"}
        if layout.having("outcome", "deaths"):
            self.possible.add("deaths")

    def _read_classes(self, column: Column, body: list[int]) -> dict[Cell, Measure]:
        cells = dict.fromkeys(self.sheet.cell(row, column.index) for row in body if len(self.sheet.rows[row]) > 1)
        classes: dict[Cell, Measure] = {}
        strange = []
        for cell in cells:
            role = self.notes.options.role_of(shown(cell)) or meaning_of(shown(cell)).measure
            if found := next((measure for measure in CLASSES if measure == role), None):
                classes[cell] = found
            elif not is_unknown(cell):
                strange.append(cell)
        if len({fold(shown(cell)) for cell in strange}) > _MOST_CLASSES_ASKED or any(
            len(shown(c)) > 25 for c in strange
        ):
            text = _("{place}: entries under “{heading}” that name no class were counted as unclassified.")
            self.notes.report(Problem(text.format(place=self.sheet.place, heading=column.name)))
            return classes
        choices: dict[str, str] = {measure: MEASURE_NAMES[measure] for measure in ("unclassified", *CLASSES)}
        for cell in strange:
            text = _("{place}: which class of case is “{text}”, under “{heading}”?")
            text = text.format(place=self.sheet.place, text=shown(cell), heading=column.name)
            answer = self.notes.ask(Question(f"class:{fold(shown(cell))}", text, choices))
            classes[cell] = next(measure for measure in CLASSES if measure == answer)
        return classes

    def measures(self, cell_at: dict[int, Cell]) -> list[Measure]:
        found: list[Measure] = ["total"]
        if "local" in self.possible:
            found.append(self._class_of(cell_at))
        for column in self.columns:
            text = shown(cell_at[column.index])
            died = column.role == "deaths" and fold(text) in YES
            if died or (column.role in ("outcome", "deaths") and self._means_death(column, text)):
                return [*found, "deaths"]
        return found

    def _means_death(self, column: Column, text: str) -> bool:
        if fold(column.words) == "alive":
            return fold(text) in NO
        return (
            meaning_of(text).measure == "deaths"
            and not NO & set(fold(text).split())
            and "not" not in fold(text).split()
        )

    def _class_of(self, cell_at: dict[int, Cell]) -> Measure:
        for column in self.columns:
            if column.role == "classification":
                return self.classes.get(cell_at[column.index], "unclassified")
        answers = {column.meaning.measure: fold(shown(cell_at[column.index])) for column in self.flags}
        ticked = [measure for measure in reversed(CLASSES) if answers.get(measure) in YES]
        if ticked:
            return "unclassified" if {"local", "imported"} <= set(ticked) else ticked[0]
        if len(self.flags) == 1 and (column := self.flags[0]).role in ("imported", "local", "indigenous"):
            text = shown(cell_at[column.index])
            if fold(text) in NO:
                return "local" if column.role == "imported" else "imported"
            return next((measure for measure in CLASSES if measure == meaning_of(text).measure), "unclassified")
        return "unclassified"
