"""The frame of every picture: title, legend, body and note, each given the room that its text needs."""

import io
import logging
import warnings
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any, assert_never

import matplotlib
from matplotlib.figure import Figure
from matplotlib.font_manager import FontEntry, fontManager
from matplotlib.transforms import Affine2D

from malaria_planner.io import document, lettering
from malaria_planner.io.charts import area_map, diagram, equations, plots
from malaria_planner.io.charts.body import Body, Key, Rectangle
from malaria_planner.io.charts.look import Look
from malaria_planner.io.charts.measure import BOLD, LEADING, fitted, text_height, text_width
from malaria_planner.io.other_scripts import fonts_needed

_KEY_MARK = 2.6  # type sizes, as are the next two
_KEY_PAD = 0.5
_KEY_GAP = 1.6
_LEAST_BODY = 0.45  # of a fixed height
_UNDATED: dict[str, dict[str, Any]] = {"png": {}, "svg": {"Date": None}, "pdf": {"CreationDate": None}}


def picture_file(picture: document.Picture, look: Look, format: str, dpi: float) -> tuple[bytes, float]:
    """The file's content, and the picture's height in points."""
    output = io.BytesIO()
    with matplotlib.rc_context(settings(look, repr(picture))):  # type: ignore[arg-type, unused-ignore]
        figure = draw(picture, look)
        figure.savefig(output, format=format, dpi=dpi, transparent=look.transparent, metadata=_UNDATED[format])
    return output.getvalue(), figure.get_figheight() * 72


def draw(picture: document.Picture, look: Look) -> Figure:
    body = _body(picture, look)
    size = look.type_size
    while True:
        title = fitted(picture.title, look.inner_width, size * 1.4, bold=True) if look.captioned else ""
        note = fitted(picture.note, look.inner_width, size * 0.85) if look.captioned else ""
        keys, columns, keys_height = _arranged(body.keys, look.inner_width, size)
        above_keys = look.margin + (text_height(title, size * 1.4) + size * 0.6 if title else 0)
        below = look.margin + (text_height(note, size * 0.85) + size * 0.6 if note else 0)
        around = above_keys + keys_height + below
        if look.height is None or around <= look.height * (1 - _LEAST_BODY):
            break
        size *= 0.9
    height = look.height or around + body.height
    figure = Figure(figsize=(look.width / 72, height / 72))
    points = Affine2D().scale(1 / 72) + figure.dpi_scale_trans
    common: dict[str, Any] = {"transform": points, "linespacing": LEADING, "in_layout": False}
    figure.text(look.margin, height - look.margin, title, size=size * 1.4, weight=BOLD, va="top", **common)
    figure.text(look.margin, look.margin, note, size=size * 0.85, color=look.muted, va="bottom", **common)
    _draw_keys(figure, keys, columns, (look.margin, height - above_keys), size)
    body.draw(figure, Rectangle(look.margin, below, look.inner_width, height - around))
    return figure


def _draw_keys(figure: Figure, keys: list[Key], columns: int, corner: tuple[float, float], size: float) -> None:
    if keys:
        handles: list[Any] = [marks for _name, marks in keys]
        legend = figure.legend(
            handles,
            [name for name, _marks in keys],
            loc="upper left",
            bbox_to_anchor=corner,
            bbox_transform=Affine2D().scale(1 / 72) + figure.dpi_scale_trans,
            ncols=columns,
            fontsize=size,
        )
        legend.set_in_layout(False)


def _side_by_side(pair: document.SideBySide, look: Look) -> Body:
    size = look.type_size
    halves = []
    for picture, start, share in ((pair.left, 0, 0.56), (pair.right, 0.6, 0.4)):
        small = replace(look, width=look.inner_width * share, margin=0, type_size=size * 0.92, is_panel=True)
        halves.append((picture, look.inner_width * start, small, _body(picture, small)))

    def draw_both(figure: Figure, area: Rectangle) -> None:
        points = Affine2D().scale(1 / 72) + figure.dpi_scale_trans
        for picture, start, small, body in halves:
            left, top = area.left + start, area.bottom + area.height
            title = fitted(picture.title, small.width, size, bold=True)
            figure.text(left, top, title, size=size, weight=BOLD, va="top", transform=points, in_layout=False)
            top -= text_height(title, size) + 0.3 * size
            keys, columns, keys_height = _arranged(body.keys, small.width, small.type_size)
            _draw_keys(figure, keys, columns, (left, top), small.type_size)
            body.draw(figure, Rectangle(left, area.bottom, small.width, top - keys_height - area.bottom))
            for axes in figure.axes:  # or laying out the second would move the first
                axes.set_in_layout(False)

    return Body(size * (31 if isinstance(pair.left, document.AreaMap) else 24), draw_both)


def _body(picture: document.Picture, look: Look) -> Body:
    match picture:
        case document.SideBySide():
            return _side_by_side(picture, look)
        case document.Chart():
            return plots.chart_body(picture, look)
        case document.Panels():
            return plots.panels_body(picture, look)
        case document.RankChart():
            return plots.rank_body(picture, look)
        case document.AreaMap():
            return area_map.area_map_body(picture, look)
        case document.HeatMap():
            return plots.heat_map_body(picture, look)
        case document.Diagram():
            return diagram.diagram_body(picture, look)
        case document.Equations():
            return equations.equations_body(picture, look)
    assert_never(picture)


def _arranged(keys: tuple[Key, ...], width: float, size: float) -> tuple[list[Key], int, float]:
    """The legend in as few rows as fit: its entries wrapped, the number of columns, and its height."""
    if not keys:
        return [], 0, 0
    mark = (_KEY_MARK + _KEY_PAD) * size
    entries = [(fitted(name, width - mark, size), marks) for name, marks in keys]
    for count in range(len(entries), 0, -1):
        # Matplotlib fills column by column, the longer columns first.
        rows, longer = divmod(len(entries), count)
        starts = [index * rows + min(index, longer) for index in range(count + 1)]
        columns = [[name for name, _marks in entries[starts[i] : starts[i + 1]]] for i in range(count)]
        widths = [mark + max(text_width(name, size) for name in column) for column in columns]
        if sum(widths) + (count - 1) * _KEY_GAP * size <= width:
            break
    height = max(sum(text_height(name, size) + 0.15 * size for name in column) for column in columns)
    return entries, count, height + 0.5 * size


@cache
def _register_fonts() -> None:
    for bold in (False, True):
        file, weight = str(lettering.font_file(bold)), BOLD if bold else 400
        fontManager.ttflist.insert(0, FontEntry(file, name=lettering.FAMILY, weight=weight, size="scalable"))
    logging.getLogger("matplotlib.font_manager").setLevel(logging.ERROR)  # that an installed font has no bold
    # Exporting names the missing letters itself, in words that users can act on.
    warnings.filterwarnings("ignore", message="(Glyph .* missing from|Matplotlib currently does not support)")


@cache
def _registered(file: Path) -> str:
    fontManager.ttflist.append(
        FontEntry(str(file), name=(name := f"Other {len(fontManager.ttflist)}"), size="scalable")
    )
    return name


def settings(look: Look, text: str = "") -> dict[str, Any]:
    """`text` is all that will be written, so that there is a font for each of its letters."""
    _register_fonts()
    defaults = {key: value for key, value in matplotlib.rcParamsDefault.items() if key != "backend"}
    return defaults | {
        "font.family": [lettering.FAMILY, lettering.FALLBACK_FAMILY, *map(_registered, fonts_needed(text))],
        "font.size": look.type_size,
        "text.color": look.ink,
        "text.parse_math": False,
        "text.hinting": "no_hinting",
        "mathtext.fontset": "stix",
        "figure.facecolor": look.paper,
        "axes.facecolor": "none",
        "axes.edgecolor": look.muted,
        "axes.labelcolor": look.ink,
        "axes.labelpad": 4 * look.stroke,
        "axes.linewidth": 0.6 * look.stroke,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.axisbelow": True,
        "axes.titlelocation": "left",
        "axes.titlesize": look.type_size,
        "axes.titleweight": BOLD,
        "axes.titlepad": 5 * look.stroke,
        "grid.color": look.rule,
        "grid.linewidth": 0.6 * look.stroke,
        "hatch.linewidth": 0.5 * look.stroke,
        "legend.frameon": False,
        "legend.borderpad": 0,
        "legend.borderaxespad": 0,
        "legend.labelspacing": 0.35,
        "legend.handlelength": _KEY_MARK,
        "legend.handleheight": 0.9,
        "legend.handletextpad": _KEY_PAD,
        "legend.columnspacing": _KEY_GAP,
        "pdf.fonttype": 42,
        "svg.hashsalt": "malaria-planner",
        **{f"{axis}tick.color": look.muted for axis in "xy"},
        **{f"{axis}tick.major.size": 3 * look.stroke for axis in "xy"},
        **{f"{axis}tick.major.pad": 3 * look.stroke for axis in "xy"},
        **{f"{axis}tick.major.width": 0.6 * look.stroke for axis in "xy"},
    }
