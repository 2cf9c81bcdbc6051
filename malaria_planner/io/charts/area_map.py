"""A map of areas for print, with its legend beside it, or above it in a narrow panel."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch, Patch, PathPatch
from matplotlib.path import Path
from matplotlib.patheffects import Stroke
from matplotlib.transforms import Bbox

from malaria_planner.io import lettering, palette
from malaria_planner.io.boundaries.shapes import Outline, extent
from malaria_planner.io.charts.body import Body, Rectangle
from malaria_planner.io.charts.look import Look
from malaria_planner.io.charts.measure import fitted, text_height, text_width
from malaria_planner.io.document import AreaMap

_TALLEST, _LOWEST = 28, 12  # type sizes
_MOST_NAMED = 12
_MARGIN = 1.04
_HATCHES = {"": "", "/": "/////", ".": "....", "+": "++++"}


def shade_style(shade: palette.Shade, look: Look) -> dict[str, Any]:
    hatch = _HATCHES[shade.hatch]
    return {
        "facecolor": shade.colour,
        "edgecolor": "white" if shade.is_dark else palette.MAP_BORDER,  # also the hatch's colour
        "linewidth": 0.35 * look.stroke,
        "hatch": hatch if look.stroke < 1.5 else hatch[:3],  # hatching does not scale with the type
    }


def area_map_body(chart: AreaMap, look: Look) -> Body:
    left, bottom, right, top = extent(area.outline for area in chart.areas)
    size = look.type_size
    labels = [fitted(entry.label, look.inner_width * 0.27, size) for entry in chart.legend]
    keys = [Patch(**shade_style(entry.shade, look)) for entry in chart.legend]
    legend_width = 0 if look.is_panel else max((text_width(label, size) for label in labels), default=0) + 3.4 * size
    legend_height = sum(text_height(label, size) + 0.3 * size for label in labels)

    def draw(figure: Figure, area: Rectangle) -> None:
        unit = min((area.width - legend_width) / (right - left), area.height / (top - bottom)) / _MARGIN
        width = area.width - legend_width if chart.surroundings else (right - left) * unit * _MARGIN
        frame = Rectangle(area.left + (area.width - legend_width - width) / 2, area.bottom, width, area.height)
        axes = figure.add_axes(frame.share_of(figure))
        axes.set_axis_off()
        x, y, across, up = (left + right) / 2, (bottom + top) / 2, frame.width / unit / 2, frame.height / unit / 2
        axes.set(xlim=(x - across, x + across), ylim=(y - up, y + up))
        _draw_areas(axes, chart, look, unit)
        _draw_flows(axes, chart, look)
        _draw_names(axes, chart, look, unit)
        if look.is_panel:
            return
        shrink = min(area.height / max(legend_height, 1), 1)
        axes.legend(
            keys, labels, loc="center left", bbox_to_anchor=(1 + size / width, 0.5), handlelength=1.6,
            handleheight=1.2, fontsize=size * shrink,
        )  # fmt: skip

    natural = (look.inner_width - legend_width) * (top - bottom) / (right - left)
    above = tuple((entry.label, (key,)) for entry, key in zip(chart.legend, keys, strict=True) if look.is_panel)
    return Body(
        max(min(natural, _TALLEST * size), _LOWEST * size, min(legend_height, 2 * _TALLEST * size)), draw, above
    )


def _path(outlines: Sequence[Outline]) -> Path:
    rings = [ring for outline in outlines for ring in outline.points()]
    return Path.make_compound_path(*(Path(np.vstack([ring, ring[:1]]), closed=True) for ring in rings))


def _draw_areas(axes: Axes, chart: AreaMap, look: Look, unit: float) -> None:
    # Unlike add_patch, add_artist does not walk every vertex to widen the axes.
    if around := [outline for outline in chart.surroundings if outline.rings]:
        fill = "#2a3037" if look.dark else "#f1f3f5"
        axes.add_artist(PathPatch(_path(around), facecolor=fill, edgecolor=look.rule, lw=0.35 * look.stroke))
    dot = 0.6 * look.type_size
    sized = [(np.ptp(np.reshape(extent([a.outline]), (2, 2)), axis=0).max() * unit, a) for a in chart.areas]
    for size, area in sorted(sized, key=lambda pair: -pair[0]):  # the largest first, so that none is hidden
        style = shade_style(chart.shade(area), look)
        if area.outline.rings and size > dot / 2:
            patch = PathPatch(_path([area.outline]), joinstyle="round", **style)
        else:
            patch = PathPatch(Path.circle((area.outline.x, area.outline.y), dot / 2 / unit), zorder=2, **style)
        axes.add_artist(patch)


def _draw_flows(axes: Axes, chart: AreaMap, look: Look) -> None:
    for source, target, weight in chart.arrows:
        tail = (0.6 + 3.6 * weight) * look.stroke
        head = 3 * look.stroke + 1.5 * tail
        arrow = FancyArrowPatch(
            (source.x, source.y),
            (target.x, target.y),
            arrowstyle=f"simple,tail_width={tail},head_width={head},head_length={head}",
            connectionstyle="arc3,rad=0.2",
            facecolor=lettering.ACCENT,
            edgecolor="white",
            lw=0.4 * look.stroke,
            zorder=3,
        )
        axes.add_artist(arrow)


def _draw_names(axes: Axes, chart: AreaMap, look: Look, unit: float) -> None:
    size = look.type_size * 0.85
    outlines = {area.name: area.outline for area in chart.areas}
    shades = {area.name: chart.shade(area) for area in chart.areas}
    left, right = (edge * unit for edge in axes.get_xlim())
    taken: list[Bbox] = []
    for name in [name for name in chart.named if name in outlines][
        : _MOST_NAMED * 2 // 3 if look.is_panel else _MOST_NAMED
    ]:
        outline, text = outlines[name], lettering.name_lines(name, 8 * size, lambda line: text_width(line, size))
        width, height = text_width(text, size), text_height(text, size)
        x = min(max(outline.x * unit, left + width / 2), right - width / 2)
        y = outline.y * unit + chart.named_above(name, outline) * (height + size) / 2
        box = Bbox.from_bounds(x - width / 2, y - height / 2, width, height)
        if not box.count_overlaps(taken):
            taken.append(box)
            words: dict[str, Any] = {"size": size, "ha": "center", "va": "center", "linespacing": 1, "zorder": 4}
            ink, behind = shades[name].lettering
            edge = Stroke(linewidth=0.35 * size, foreground=behind, joinstyle="round")
            axes.text(x / unit, y / unit, text, path_effects=[edge], **words)
            axes.text(x / unit, y / unit, text, color=ink, **words)
