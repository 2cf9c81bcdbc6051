"""Pictures that have axes: charts, panels, rankings and heat maps."""

import math
from typing import Any

import numpy as np
from matplotlib import colormaps, colors
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from malaria_planner.base import numbers
from malaria_planner.io import palette
from malaria_planner.io.charts import marks
from malaria_planner.io.charts.area_map import shade_style
from malaria_planner.io.charts.body import Body, Rectangle
from malaria_planner.io.charts.look import Look
from malaria_planner.io.charts.measure import fitted, text_height, text_width
from malaria_planner.io.charts.scales import set_range, set_ticks
from malaria_planner.io.charts.spans import unmagnified
from malaria_planner.io.document import Axis, Chart, HeatMap, Panels, RankChart

_TALLEST = 62  # type sizes: with its caption, that still fits on a page


def chart_body(chart: Chart, look: Look) -> Body:
    def draw(figure: Figure, area: Rectangle) -> None:
        axes = figure.add_subplot()
        _draw_chart(axes, chart, look, area.width, area.height)
        _lay_out(figure, area, look)
        marks.label_points(axes, chart.series, look, chart.guides)

    crowded = sum(len(series.labels) for series in chart.series) > 12
    return Body(look.type_size * (36 if crowded else 20), draw, marks.legend_keys(chart.series, look))


def panels_body(panels: Panels, look: Look) -> Body:
    count = max(len(panels.charts), 1)
    most = 4 if count in (7, 8) or (look.height and count > 6) else 3
    rows = math.ceil(count / most)
    columns = math.ceil(count / rows)

    def draw(figure: Figure, area: Rectangle) -> None:
        labels = {chart.x.label for chart in panels.charts}
        shared = fitted(labels.pop(), area.width, look.type_size * 0.92) if len(labels) == 1 else ""
        left, bottom, across, _up = area.share_of(figure)
        figure.text(left + across / 2, bottom, shared, size=look.type_size * 0.92, ha="center", va="bottom")
        foot = text_height(shared, look.type_size)
        area = Rectangle(area.left, area.bottom + foot, area.width, area.height - foot)
        width, height = area.width / columns, area.height / rows
        small = Look(
            width,
            look.type_size * (0.75 if look.height and rows > 1 else 0.85 if columns > 3 else 0.92),
            dark=look.dark,
            is_panel=True,
        )
        grid = figure.add_gridspec(rows, columns)
        for index, chart in enumerate(panels.charts):
            axes = figure.add_subplot(grid[divmod(index, columns)])
            _draw_chart(axes, chart, small, width, height - 2 * small.type_size)
            title = fitted(chart.title, width - 4.5 * small.type_size, small.type_size, bold=True)
            axes.set_title(title, size=small.type_size)
            if shared:
                axes.set_xlabel("")
            if index % columns and panels.charts[index - 1].y.label == chart.y.label:
                axes.set_ylabel("")
        _lay_out(figure, area, look)

    keys = marks.legend_keys((series for chart in panels.charts for series in chart.series), look)
    return Body(look.type_size * min(15 if rows == 1 else 12 * rows + 1, _TALLEST), draw, keys)


def rank_body(rank: RankChart, look: Look) -> Body:
    def labels_at(size: float) -> tuple[list[str], float]:
        labels = [fitted(label, look.inner_width * 0.42, size) for label in rank.labels]
        return labels, sum(text_height(label or " ", size) + 0.45 * size for label in labels)

    def draw(figure: Figure, area: Rectangle) -> None:
        size = look.type_size
        while size > 2 and labels_at(size)[1] > area.height - 3.4 * look.type_size:
            size *= 0.95
        labels = labels_at(size)[0]
        rooms = np.array([text_height(label or " ", size) / size + 0.45 for label in labels])
        places = np.cumsum(rooms) - rooms / 2
        values = np.array(rank.values, dtype=float)
        lengths = np.where(np.isfinite(values), values, 0)
        axes = figure.add_subplot()
        fills = [look.colour(palette.BASELINE if value < 0 else palette.MODEL) for value in lengths]
        bars = axes.barh(places, lengths, 1.15, color=fills, alpha=0.6 if rank.low else 1)
        for bar, shade in zip(bars, rank.shades, strict=False):
            bar.set(**shade_style(shade, look))
        if rank.low:
            axes.hlines(places, rank.low, rank.high, color=look.ink, lw=look.stroke)
        written = [_bar_value(rank, index).replace("-", "−") for index in range(len(values))]
        for text, place, end in zip(written, places, rank.high or lengths, strict=True):
            side: dict[str, Any] = {"ha": "right" if end < 0 else "left", "va": "center", "in_layout": False}
            gap = (math.copysign(size / 3, end), 0)
            axes.annotate(text, (end, place), gap, textcoords="offset points", size=size, **side)
        axes.set_yticks(places, labels, size=size, color=look.ink)
        axes.set_ylim(max(float(rooms.sum()), 1), 0)
        plot_width = area.width - max((text_width(label, size) for label in labels), default=0)
        widest = max((text_width(text, size) for text in written), default=0) + size
        set_range(
            axes,
            "x",
            rank.axis,
            [0, *lengths, *rank.low, *rank.high],
            min(widest / max(plot_width - 2 * widest, 1), 0.5),
        )
        set_ticks(axes.xaxis, rank.axis, 6)
        axes.set_xlabel(fitted(rank.axis.label, plot_width - 2 * size, look.type_size))
        axes.tick_params(axis="y", length=0)
        axes.spines["left"].set_visible(False)
        axes.grid(axis="x")
        if rank.axis.kind != "log":
            axes.axvline(0, color=look.muted, lw=0.6 * look.stroke, clip_on=False)
        _lay_out(figure, area, look)

    keys = tuple((entry.label, (Patch(**shade_style(entry.shade, look)),)) for entry in rank.legend)
    return Body(min(labels_at(look.type_size)[1] + 4.5 * look.type_size, _TALLEST * look.type_size), draw, keys)


def heat_map_body(chart: HeatMap, look: Look) -> Body:
    z = np.ma.masked_invalid(np.array(chart.z, dtype=float))
    if chart.z_axis.kind == "log":
        z = np.ma.masked_less_equal(z, 0)
    low, high = (float(z.min()), float(z.max())) if z.count() else (1.0, 1.0)
    crossed = chart.contour is not None and low < chart.contour < high
    line: dict[str, Any] = {"color": palette.OBSERVED.colour, "linewidth": 1.5 * look.stroke}

    def draw(figure: Figure, area: Rectangle) -> None:
        axes = figure.add_subplot()
        scale = colors.LogNorm if chart.z_axis.kind == "log" else colors.Normalize
        # From pale to mid-dark in one direction, so that it reads in greyscale and marks show on it.
        shades = colors.ListedColormap(colormaps["YlOrBr"](np.linspace(0.03, 0.72, 128)))
        is_chance = chart.z_axis.kind == "percent" and 0 <= low <= high <= 1
        norm = scale(0, 1) if is_chance else scale(low, high if high > low else low + (abs(low) or 1))
        mesh = axes.pcolormesh(chart.xs, chart.ys, z, cmap=shades, norm=norm, shading="nearest", rasterized=True)
        if crossed and chart.contour is not None:
            axes.contour(chart.xs, chart.ys, z, [chart.contour], colors=line["color"], linewidths=line["linewidth"])
        set_range(axes, "x", chart.x, chart.xs, 0)
        set_range(axes, "y", chart.y, chart.ys, 0)
        if chart.points:
            marks.draw_series(axes, (chart.points,), look)
        _name_axes(axes, chart.x, chart.y, look, area.width * 0.85, area.height)
        bar = figure.colorbar(mesh, ax=axes, pad=0.02, aspect=24, use_gridspec=False)
        bar.set_label(fitted(chart.z_axis.label, area.height - 3 * look.type_size, look.type_size))
        bar.ax.spines["outline"].set_visible(False)
        set_ticks(bar.ax.yaxis, chart.z_axis, 6)
        _lay_out(figure, area, look)
        marks.label_points(axes, [chart.points] if chart.points else [], look)

    keys = marks.legend_keys([chart.points] if chart.points else [], look)
    if crossed and chart.contour_label:
        keys = ((chart.contour_label, (Line2D([], [], **line),)), *keys)
    return Body(look.type_size * 27, draw, keys)


def _draw_chart(axes: Axes, chart: Chart, look: Look, width: float, height: float) -> None:
    if chart.y.kind == "log":
        axes.set_ylim(1, 10)
        axes.set_yscale("log")
    xs, ys = marks.draw_series(axes, chart.series, look, chart.y.top)
    xs += [guide.value for guide in chart.guides if guide.axis == "x"]
    ys += [guide.value for guide in chart.guides if guide.axis == "y"]
    only_lines = all(series.mark == "line" for series in chart.series)
    set_range(axes, "x", chart.x, xs, 0 if only_lines else 0.025)
    known = [y for y in ys if math.isfinite(y)]
    least = unmagnified(min(known), max(known), chart.y) if known and not chart.y.from_zero else ()
    set_range(axes, "y", chart.y, [*ys, *least], 0.07)
    for guide in chart.guides:
        marks.draw_guide(axes, guide, chart.series, look)
    _name_axes(axes, chart.x, chart.y, look, width, height)
    years = {round(x) for series in chart.series for x in series.x if math.isfinite(x) and abs(x - round(x)) < 0.45}
    if chart.x.kind == "years" and 0 < len(years) <= 3:
        axes.set_xticks(sorted(years))
    if all(series.mark == "bars" for series in chart.series) and all(y % 1 == 0 for y in ys if math.isfinite(y)):
        axes.locator_params(axis="y", integer=True)
    axes.grid(axis="y")
    axes.spines["left"].set_visible(False)
    axes.tick_params(axis="y", length=0)


def _name_axes(axes: Axes, x: Axis, y: Axis, look: Look, width: float, height: float) -> None:
    size = look.type_size
    axes.set_xlabel(fitted(x.label, width - 6 * size, size), size=size)
    axes.set_ylabel(fitted(y.label, height - 3 * size, size), size=size)
    axes.tick_params(labelsize=size)
    set_ticks(axes.xaxis, x, max(int((width - 5 * size) / size / (3 if x.kind == "years" else 4.5)), 3))
    set_ticks(axes.yaxis, y, max(int(height / size / 3.2), 4), in_millions=look.is_panel)


def _bar_value(rank: RankChart, index: int) -> str:
    value, is_share = rank.values[index], rank.axis.kind == "percent"
    if rank.written:
        return rank.written[index]
    if rank.low:
        band = numbers.Band(value, rank.low[index], rank.high[index])
        return numbers.with_span(band, numbers.percent if is_share else numbers.decimal)
    return numbers.percent(value) if is_share else numbers.significant(value)


def _lay_out(figure: Figure, area: Rectangle, look: Look) -> None:
    pad = look.type_size / 4 / 72
    engine = ConstrainedLayoutEngine(rect=area.share_of(figure), w_pad=pad, h_pad=pad, wspace=0.05, hspace=0.06)
    engine.execute(figure)
