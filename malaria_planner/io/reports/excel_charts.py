"""Pictures as the numbers behind them, and as Excel's own charts of those numbers."""

from __future__ import annotations

import math
from collections import Counter
from dataclasses import dataclass, field
from typing import Any

from malaria_planner.base.language import _, labelled, pgettext
from malaria_planner.io import lettering, palette
from malaria_planner.io.charts.spans import unmagnified
from malaria_planner.io.document import (
    AreaMap,
    Axis,
    Cell,
    Chart,
    Column,
    Format,
    HeatMap,
    Panels,
    Picture,
    RankChart,
    Series,
    SideBySide,
    Table,
    Values,
)
from malaria_planner.io.reports.spreadsheet_cells import band_headings

CHART_WIDTH = 640  # pixels
_MARKERS = {"o": "circle", "s": "square", "^": "triangle", "D": "diamond"}
_LONGEST_TITLE = 250


@dataclass
class _Numbers:
    """Columns against one x. A series may visit an x more than once, at a step or in a scatter."""

    x: Axis
    columns: list[Column] = field(default_factory=list)
    values: list[dict[tuple[float, int], Cell]] = field(default_factory=list)

    def add(self, column: Column, xs: Values, cells: tuple[Cell, ...]) -> int:
        visits: Counter[float] = Counter()
        values = {}
        for x, cell in zip(xs, cells, strict=True):
            if math.isfinite(x):
                values[x, visits[x]] = cell
                visits[x] += 1
        self.columns.append(column)
        self.values.append(values)
        return len(self.columns)

    def table(self, title: str, note: str) -> Table:
        places = sorted({place for values in self.values for place in values})
        across = [self.x.name_at(x) if self.x.names else x for x, _visit in places]
        rows = tuple(
            (x, *(values.get(place) for values in self.values)) for x, place in zip(across, places, strict=True)
        )
        return Table(title, (Column(self.x.label, _format(self.x)), *self.columns), rows, note)


@dataclass(frozen=True)
class _Plotted:
    series: Series
    column: int
    is_bound: bool = False


@dataclass(frozen=True)
class PictureSheet:
    """A table, and the charts to be drawn from its columns."""

    table: Table
    charts: tuple[tuple[Chart, tuple[_Plotted, ...]] | RankChart, ...] = ()


def picture_sheet(picture: Picture) -> PictureSheet | None:
    """None for a picture that holds no numbers."""
    match picture:
        case Chart():
            return _sheet_of((picture,), picture.title, picture.note)
        case Panels() if picture.charts:
            return _sheet_of(picture.charts, picture.title, picture.note)
        case RankChart():
            columns = (Column(_("Name")), Column(picture.axis.label, _format(picture.axis)))
            rows = tuple(zip(picture.labels, picture.values, strict=True))
            return PictureSheet(Table(picture.title, columns, rows, picture.note), (picture,))
        case SideBySide():
            return picture_sheet(picture.right)
        case AreaMap():
            return PictureSheet(_classes_of(picture))
        case HeatMap():
            return PictureSheet(_grid_of(picture))
    return None


def native_charts(book: Any, sheet: PictureSheet, name: str, heading_row: int, first_column: int) -> list[Any]:
    if not sheet.table.rows:
        return []
    cells = _Cells(name, heading_row, first_column, len(sheet.table.rows))
    return [
        _ranking(book, chart, cells) if isinstance(chart, RankChart) else _plot(book, *chart, cells)
        for chart in sheet.charts
    ]


def _sheet_of(charts: tuple[Chart, ...], title: str, note: str) -> PictureSheet:
    numbers = _Numbers(charts[0].x)
    drawn = []
    for chart in charts:
        plotted = []
        for series in chart.series:
            heading = series.name or chart.y.label
            heading = labelled(chart.title, heading) if len(charts) > 1 else heading
            parts = zip(band_headings(heading), (series.y, series.low, series.high), strict=True)
            for position, (name, values) in enumerate(parts):
                if values:
                    column = numbers.add(Column(name, _format(chart.y)), series.x, values)
                    plotted.append(_Plotted(series, column, is_bound=position > 0))
            if series.labels:
                numbers.add(Column(_("Name")), series.x, series.labels)
        if plotted:
            drawn.append((chart, tuple(plotted)))
    return PictureSheet(numbers.table(title, note), tuple(drawn))


def _classes_of(chart: AreaMap) -> Table:
    rows = tuple(
        (area.name, chart.unknown if area.group is None else chart.classes[area.group].label, area.text)
        for area in chart.areas
    )
    return Table(
        chart.title,
        (Column(_("Area")), Column(_("Class on the map")), Column(pgettext("numbers", "Figures"))),
        rows,
        chart.note,
    )


def _grid_of(chart: HeatMap) -> Table:
    across = Column("", _format(chart.x))
    columns = (Column(across.write(x), _format(chart.z_axis)) for x in chart.xs)
    key = _("Cells: {quantity}. Across: {axis}.").format(quantity=chart.z_axis.label, axis=chart.x.label)
    rows = tuple((y, *row) for y, row in zip(chart.ys, chart.z, strict=True))
    return Table(chart.title, (Column(chart.y.label, _format(chart.y)), *columns), rows, f"{key} {chart.note}".strip())


def _format(axis: Axis) -> Format:
    if axis.names:
        return Format.TEXT
    return {"years": Format.YEAR, "percent": Format.PERCENT}.get(axis.kind, Format.NUMBER)


@dataclass(frozen=True)
class _Cells:
    sheet: str
    heading_row: int
    first_column: int
    count: int

    def series(self, column: int) -> dict[str, Any]:
        first, last = self.heading_row + 1, self.heading_row + self.count
        column += self.first_column
        return {
            "name": [self.sheet, self.heading_row, column],
            "categories": [self.sheet, first, self.first_column, last, self.first_column],
            "values": [self.sheet, first, column, last, column],
        }


def _plot(book: Any, chart: Chart, plotted: tuple[_Plotted, ...], cells: _Cells) -> Any:
    bars = [one for one in plotted if one.series.mark == "bars" and not one.is_bound]
    lines = [one for one in plotted if one not in bars]
    of_lines = {"type": "line"} if chart.x.names else {"type": "scatter", "subtype": "straight"}
    native = book.add_chart({"type": "column", "subtype": "stacked"} if bars else of_lines)
    for one in bars:
        native.add_series(cells.series(one.column) | {"fill": {"color": one.series.style.colour}, "gap": 45})
    over = book.add_chart({"type": "line"}) if bars and lines else native
    for one in lines:
        over.add_series(cells.series(one.column) | _line(one))
    if over is not native:
        native.combine(over)
    x_axis = _axis(chart.x) | {"major_gridlines": {"visible": False}, "label_position": "low"}
    xs = [x for one in plotted for x in one.series.x if math.isfinite(x)]
    if chart.x.kind == "years" and xs and not bars:
        first, last = math.floor(min(xs)), max(math.ceil(max(xs)), math.floor(min(xs)) + 1)
        x_axis |= {"min": first, "max": last, "major_unit": math.ceil((last - first) / 12)}
    native.set_x_axis(x_axis)
    native.set_y_axis(_axis(chart.y) | _limits(chart))
    hidden = [index for index, one in enumerate((*bars, *lines)) if one.is_bound or not one.series.name]
    native.set_legend({"position": "bottom", "delete_series": hidden, "none": len(hidden) == len(plotted)})
    # Series on different grids leave blanks in each other's rows, which are not gaps.
    if len({one.series.x for one in lines if one.series.mark != "points"}) > 1:
        native.show_blanks_as("span")
    return _titled(native, chart.title)


def _ranking(book: Any, chart: RankChart, cells: _Cells) -> Any:
    native = book.add_chart({"type": "bar"})
    native.add_series(cells.series(1) | {"fill": {"color": palette.MODEL.colour}, "gap": 45})
    native.set_x_axis(_axis(chart.axis))
    native.set_y_axis({"reverse": True, "label_position": "low", "interval_unit": 1, "crossing": "max"})
    native.set_legend({"none": True})
    return _titled(native, chart.title, max(340, 22 * cells.count + 110))


def _line(plotted: _Plotted) -> dict[str, Any]:
    style, mark = plotted.series.style, plotted.series.mark
    if plotted.is_bound:
        return {"line": {"color": style.colour, "width": 0.75, "dash_type": "round_dot"}, "marker": {"type": "none"}}
    line = {"color": style.colour, "width": 2, "dash_type": "dash" if style.dash else "solid"}
    marker = {"type": _MARKERS[style.marker], "size": 6, "fill": {"color": style.colour}, "border": {"none": True}}
    return {
        "line": {"none": True} if mark == "points" else line,
        "marker": {"type": "none"} if mark == "line" else marker,
    }


def _axis(axis: Axis) -> dict[str, Any]:
    return {
        "name": _plain(axis.label),
        "name_font": {"bold": False, "size": 10},
        "num_format": {"years": "0", "percent": "0%"}.get(axis.kind, "[>=1000]#,##0;General"),
        "major_gridlines": {"visible": True, "line": {"color": lettering.RULE}},
        "log_base": 10 if axis.kind == "log" else None,
        "max": axis.top,
        "min": 0 if axis.from_zero and axis.kind != "log" else None,
    }


def _limits(chart: Chart) -> dict[str, float]:
    """Round limits where Excel's own would magnify a trivial change, or take a chance beyond 100%."""
    values = [y for series in chart.series for y in (*series.y, *series.low, *series.high) if math.isfinite(y)]
    if not values or any(series.mark == "bars" for series in chart.series):
        return {}
    low, high = unmagnified(min(values), max(values), chart.y)
    if chart.y.from_zero or (low, high) == (min(values), max(values)):
        return {"max": 1} if chart.y.kind == "percent" and 0.8 < high <= 1 else {}
    step = 10.0 ** math.floor(math.log10((high - low) / 2))
    return {"min": math.floor(low / step) * step, "max": math.ceil(high / step) * step}


def _titled(native: Any, title: str, height: int = 340) -> Any:
    native.set_title({"name": _plain(title), "name_font": {"size": 12, "color": lettering.ACCENT}})
    native.set_size({"width": CHART_WIDTH, "height": height})
    return native


def _plain(text: str) -> str:
    """XlsxWriter takes a title such as "Sheet!A1" for a reference, unless a space of no width parts it."""
    return lettering.shortened(text.replace("!", "!\N{ZERO WIDTH SPACE}"), _LONGEST_TITLE, len)
