"""Series and guides on a pair of axes, and their entries in the legend."""

from collections.abc import Iterable, Sequence
from itertools import product
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.transforms import Bbox

from malaria_planner.io.charts.body import Key
from malaria_planner.io.charts.look import Look
from malaria_planner.io.charts.measure import fitted, text_height, text_width
from malaria_planner.io.document import Guide, Series
from malaria_planner.io.lettering import shortened

_BAND_OPACITY = 0.16
_BAR_WIDTH = 0.7
_GUIDE_LABEL = (0.2, 0.14)  # about the share of a small chart's width and height that it takes


def legend_keys(series: Iterable[Series], look: Look) -> tuple[Key, ...]:
    named = {one.name: one for one in series if one.name}
    return tuple((name, _key_marks(one, look)) for name, one in named.items())


def draw_series(
    axes: Axes, series: tuple[Series, ...], look: Look, top: float | None = None
) -> tuple[list[float], list[float]]:
    """Returns the x and y values that the axes must hold."""
    xs: list[float] = []
    ys: list[float] = []
    stacked: dict[float, float] = {}
    steps = np.diff(sorted({x for one in series if one.mark == "bars" for x in one.x}))
    step = float(steps.min()) if steps.size else 1.0
    for one in series:
        x, y = np.array(one.x, dtype=float), np.array(one.y, dtype=float)
        xs += one.x
        ys += [*one.y, *one.low, *one.high]
        colour = look.colour(one.style)
        if one.mark == "bars":
            base = np.array([stacked.get(at, 0.0) for at in one.x])
            shown = np.isfinite(y) & (y != 0)
            axes.bar(x[shown], y[shown], step * _BAR_WIDTH, base[shown], **_bar_style(one, look))
            stacked.update(zip(one.x, base + np.nan_to_num(y), strict=True))
            reach = step * (0.5 if steps.size > 1 else 1.5)
            xs += [*(x - reach), *(x + reach)]
            ys += [0, *stacked.values()]
        else:
            style = _line_style(one, look)
            if one.mark == "line":
                style |= {"marker": one.style.marker, "markevery": list(_isolated(y))}
            # Marks that sit on the axis are drawn whole.
            runs_off = axes.get_yscale() == "log" or (top is not None and bool((y > top).any()))
            axes.plot(x, y, clip_on=runs_off, in_layout=False, zorder=3, **style)
        if one.low and one.high:
            low, high = np.array(one.low, dtype=float), np.array(one.high, dtype=float)
            as_whisker = np.ones(len(x), bool) if one.mark in ("points", "bars") else _isolated(low)
            axes.vlines(x[as_whisker], low[as_whisker], high[as_whisker], color=colour, lw=1.1 * look.stroke)
            if not as_whisker.all():
                axes.fill_between(x, low, high, color=colour, alpha=_BAND_OPACITY, lw=0)
    return xs, ys


def draw_guide(axes: Axes, guide: Guide, series: Sequence[Series], look: Look) -> None:
    size = look.type_size * 0.9
    line: dict[str, Any] = {"color": look.muted, "lw": 0.8 * look.stroke, "dashes": (3, 2), "zorder": 2}
    (axes.axhline if guide.axis == "y" else axes.axvline)(guide.value, **line)
    if not guide.label:
        return
    text: dict[str, Any] = {"textcoords": "offset points", "size": size, "color": look.muted, "in_layout": False}
    text["zorder"] = 2.5  # under the curves
    text["bbox"] = {"facecolor": look.paper, "alpha": 0.75, "lw": 0, "pad": 0.8}
    label = fitted(guide.label, look.inner_width * (0.7 if guide.axis == "y" else 0.3), size)
    across, up = axes.transAxes.inverted().transform(axes.transData.transform((guide.value, guide.value)))
    gap = size * 0.35
    if guide.axis == "y":
        end, under = _clearest_corner(axes, series, up)
        place: dict[str, Any] = {"xytext": (-gap if end else gap, -gap if under else gap)}
        place |= {"ha": "right" if end else "left", "va": "top" if under else "bottom"}
        axes.annotate(label, (end, guide.value), xycoords=axes.get_yaxis_transform(), **place, **text)
    else:
        before = across > 0.65
        place = {"xytext": (-gap if before else gap, 0), "ha": "right" if before else "left"}
        axes.annotate(label, (guide.value, 1), xycoords=axes.get_xaxis_transform(), va="top", **place, **text)


def _clearest_corner(axes: Axes, series: Sequence[Series], level: float) -> tuple[int, bool]:
    """The end of a level guide (1 for the right), and whether under it, at which a label hides least of the curves."""
    to_shares = axes.transData + axes.transAxes.inverted()
    curves = [to_shares.transform(np.array([one.x, one.y], dtype=float).T).T for one in series if len(one.x)]

    def hidden(corner: tuple[int, bool]) -> int:
        end, under = corner
        across = np.linspace(0, _GUIDE_LABEL[0], 40) + end * (1 - _GUIDE_LABEL[0])
        heights = [(np.interp(across, x, y, np.nan, np.nan) - level) * (-1 if under else 1) for x, y in curves]
        return sum(int(((height > 0) & (height < _GUIDE_LABEL[1])).sum()) for height in heights)

    sides = (True,) if level > 0.93 else (False,) if level < _GUIDE_LABEL[1] else (False, True)
    return min(((end, under) for under in sides for end in (1, 0)), key=hidden)


def label_points(axes: Axes, series: Sequence[Series], look: Look, guides: Iterable[Guide] = ()) -> None:
    """Each label takes the first free corner of its point; one with none is left out. Call after the layout."""
    size = look.type_size * 0.85
    to_points = 72 / axes.figure.dpi
    frame = Bbox(axes.bbox.get_points() * to_points).padded(size)
    levels = (axes.transData.transform((1, guide.value))[1] * to_points for guide in guides if guide.axis == "y")
    taken = [Bbox.from_bounds(frame.x0, level, frame.width, 0.1) for level in levels]
    spots = [
        axes.transData.transform(at) * to_points
        for one in series
        for at in zip(one.x, one.y, strict=True)
        if one.labels
    ]
    taken += [Bbox([spot, spot]).padded(size / 5) for spot in spots if np.isfinite(spot).all()]
    for one in series:
        for x, y, label in zip(one.x, one.y, one.labels, strict=False):
            if not label or not np.isfinite([x, y]).all():
                continue
            text = shortened(label, look.inner_width / 4, lambda line: text_width(line, size))
            width, height, gap = text_width(text, size), text_height(text, size), size * 0.4
            at_x, at_y = axes.transData.transform((x, y)) * to_points
            for dy, dx in product((gap / 2, -height - gap / 2, size * 0.8, -height - size * 0.8), (gap, -gap - width)):
                box = Bbox.from_bounds(at_x + dx, at_y + dy, width, height)
                if frame.contains(*box.min) and frame.contains(*box.max) and not box.count_overlaps(taken):
                    taken.append(box)
                    axes.annotate(text, (x, y), (dx, dy), textcoords="offset points", size=size, va="bottom")
                    break


def _isolated(values: np.ndarray[Any, Any]) -> np.ndarray[Any, Any]:
    """Values between two gaps, which a line alone would not show."""
    known = np.pad(np.isfinite(values), 1)
    return np.asarray(known[1:-1] & ~known[:-2] & ~known[2:])


def _line_style(series: Series, look: Look) -> dict[str, Any]:
    dash = (0, series.style.dash) if series.style.dash else "-"
    return {
        "color": look.colour(series.style),
        "linestyle": "none" if series.mark == "points" else dash,
        "marker": "" if series.mark == "line" else series.style.marker,
        "linewidth": 1.6 * look.stroke,
        "markeredgecolor": look.paper,
        "markeredgewidth": 0.4 * look.stroke,
        "markersize": (4.2 if series.style.marker == "D" else 5.2) * look.stroke * (0.7 if look.is_panel else 1),
    }


def _bar_style(series: Series, look: Look) -> dict[str, Any]:
    hatch = series.style.hatch * (2 if look.stroke < 1.5 else 1)  # hatching does not scale with the type
    return {"facecolor": look.colour(series.style), "edgecolor": look.paper, "lw": 0.4 * look.stroke, "hatch": hatch}


def _key_marks(series: Series, look: Look) -> tuple[Artist, ...]:
    if series.mark == "bars":
        return (Patch(**_bar_style(series, look)),)
    line = Line2D([], [], **_line_style(series, look))
    if series.low and series.mark != "points":
        return Patch(color=look.colour(series.style), alpha=_BAND_OPACITY, lw=0), line
    return (line,)
