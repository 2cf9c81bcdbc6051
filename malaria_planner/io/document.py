"""Findings as plain data. The window, the commands and each kind of report only lay these out.

All strings here are plain text, never markup. In a chart, NaN is a gap.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from functools import partial
from typing import Literal, TypeAlias

from malaria_planner.base import numbers
from malaria_planner.base.language import _
from malaria_planner.base.numbers import Band
from malaria_planner.io import palette
from malaria_planner.io.boundaries.shapes import Outline

Values: TypeAlias = tuple[float, ...]


@dataclass(frozen=True)
class Text:
    """A paragraph. A "finding" is a headline result, a "note" is small print, a "heading" divides a section."""

    text: str
    tone: Literal["finding", "plain", "warning", "note", "heading"] = "plain"


@dataclass(frozen=True)
class KeyFigure:
    """A number set large, over its label. `detail` is its range or its change, in smaller print beneath."""

    value: str
    label: str
    detail: str = ""


@dataclass(frozen=True)
class KeyFigures:
    """Two to four figures side by side, with which a page or a section opens."""

    figures: tuple[KeyFigure, ...]


class Format(Enum):
    TEXT = auto()
    YEAR = auto()
    COUNT = auto()  # reported, so every digit counts
    CASES = auto()  # modelled
    DECIMAL = auto()  # two places, as for Rc
    NUMBER = auto()  # four significant digits, of any size
    RATE = auto()  # per 1,000 people
    PERCENT = auto()  # the cell holds a share from 0 to 1
    CHANGE = auto()  # a share too, written with its sign


Cell: TypeAlias = str | float | Band | None

_WRITERS: dict[Format, Callable[[float], str]] = {
    Format.TEXT: partial(numbers.significant, digits=4),
    Format.YEAR: lambda year: str(int(year)),
    Format.COUNT: numbers.whole,
    Format.CASES: numbers.cases,
    Format.DECIMAL: numbers.decimal,
    Format.NUMBER: partial(numbers.significant, digits=4),
    Format.RATE: numbers.rate,
    Format.PERCENT: numbers.percent,
    Format.CHANGE: numbers.signed_percent,
}


@dataclass(frozen=True)
class Column:
    heading: str
    format: Format = Format.TEXT

    def write(self, cell: Cell) -> str:
        """The cell as every page and report shows it."""
        if cell is None:
            return numbers.UNKNOWN
        if isinstance(cell, str):
            return cell
        if isinstance(cell, Band):
            # What has a range is not known to four digits.
            return numbers.with_span(
                cell, numbers.significant if self.format is Format.NUMBER else _WRITERS[self.format]
            )
        return _WRITERS[self.format](cell)


@dataclass(frozen=True)
class Table:
    title: str
    columns: tuple[Column, ...]
    rows: tuple[tuple[Cell, ...], ...]
    note: str = ""


@dataclass(frozen=True)
class Axis:
    """The label carries the unit. A "years" axis has ticks at whole years; "percent" values run from 0 to 1."""

    label: str
    kind: Literal["linear", "log", "years", "percent"] = "linear"
    from_zero: bool = False
    top: float | None = None  # values above it run off the chart
    names: tuple[str, ...] = ()  # written in place of 0, 1, 2 and so on, as for months
    whole: bool = False  # counts: no tick between whole numbers

    def name_at(self, value: float) -> str:
        return self.names[round(value)] if 0 <= round(value) < len(self.names) else ""

    def named_ticks(self, letters: float) -> range:
        """The values whose names fit on an axis that is so many letters long."""
        needed = len(self.names) * (max(map(len, self.names)) + 2)
        step = next((step for step in (1, 2, 3, 4, 6, 12) if needed / step <= letters), len(self.names))
        return range(0, len(self.names), step)


@dataclass(frozen=True)
class Series:
    """Bars stack on the bars before them. `low` and `high` give a band; `labels` name each point.

    A series with an empty name is left out of the legend.
    """

    name: str
    x: Values
    y: Values
    style: palette.Style = palette.MODEL
    mark: Literal["line", "points", "line and points", "bars"] = "line"
    low: Values = ()
    high: Values = ()
    labels: tuple[str, ...] = ()


@dataclass(frozen=True)
class Guide:
    """A labelled straight line at a value of one axis, such as Rc = 1."""

    axis: Literal["x", "y"]
    value: float
    label: str = ""


@dataclass(frozen=True)
class Chart:
    title: str
    x: Axis
    y: Axis
    series: tuple[Series, ...]
    guides: tuple[Guide, ...] = ()
    note: str = ""


@dataclass(frozen=True)
class Panels:
    """Small charts in a grid, under one legend."""

    title: str
    charts: tuple[Chart, ...]
    note: str = ""


@dataclass(frozen=True)
class RankChart:
    """Horizontal bars, the first on top. Values may be negative. `low` and `high` give each a range.

    Where bars stand in for a map, `shades` fill them, `written` are their values in words, and `legend` is the map's.
    """

    title: str
    axis: Axis
    labels: tuple[str, ...]
    values: Values
    note: str = ""
    low: Values = ()
    high: Values = ()
    shades: tuple[palette.Shade, ...] = ()
    written: tuple[str, ...] = ()
    legend: tuple[MapClass, ...] = ()


@dataclass(frozen=True)
class MapClass:
    """An entry of a map's legend."""

    label: str
    shade: palette.Shade


@dataclass(frozen=True)
class MapArea:
    name: str
    outline: Outline
    group: int | None  # its place among the map's classes; None is unknown
    text: str = ""  # its figures, shown under the pointer


@dataclass(frozen=True)
class MapFlow:
    """An arrow from one area to another, by name. A larger amount is a wider arrow."""

    source: str
    target: str
    amount: float


@dataclass(frozen=True)
class AreaMap:
    """Areas filled by class. The map is cropped to them, and `surroundings` fill what is left of the frame.

    Names are printed in the order of `named`, for as long as they find room.
    """

    title: str
    classes: tuple[MapClass, ...]
    areas: tuple[MapArea, ...]
    surroundings: tuple[Outline, ...] = ()
    flows: tuple[MapFlow, ...] = ()
    named: tuple[str, ...] = ()
    note: str = ""
    unknown: str = _("Unknown")

    @property
    def legend(self) -> tuple[MapClass, ...]:
        has_unknown = any(area.group is None for area in self.areas)
        return (*self.classes, *([MapClass(self.unknown, palette.UNKNOWN_SHADE)] if has_unknown else []))

    def shade(self, area: MapArea) -> palette.Shade:
        return palette.UNKNOWN_SHADE if area.group is None else self.classes[area.group].shade

    def named_above(self, name: str, outline: Outline) -> bool:
        """Whether its name stands above its point, to leave a dot or the end of an arrow in view."""
        return not outline.rings or any(name in (flow.source, flow.target) for flow in self.flows)

    @property
    def arrows(self) -> list[tuple[Outline, Outline, float]]:
        """The flows whose two ends are on the map, each with its width from 0 to 1, the widest last."""
        places = {area.name: area.outline for area in self.areas}
        drawn = [
            f for f in self.flows if f.amount > 0 and f.source != f.target and {f.source, f.target} <= places.keys()
        ]
        drawn.sort(key=lambda flow: flow.amount)
        return [(places[f.source], places[f.target], (f.amount / drawn[-1].amount) ** 0.5) for f in drawn]


@dataclass(frozen=True)
class HeatMap:
    """A quantity over an even grid, `z[row][column]` being its value at `ys[row]`, `xs[column]`."""

    title: str
    x: Axis
    y: Axis
    z_axis: Axis
    xs: Values
    ys: Values
    z: tuple[Values, ...]
    contour: float | None = None
    contour_label: str = ""
    points: Series | None = None
    note: str = ""


@dataclass(frozen=True)
class Box:
    name: str
    label: str
    row: int
    column: int
    infected: bool = False


@dataclass(frozen=True)
class Arrow:
    """A flow between boxes, by name; None is the outside world. `formula` is Matplotlib mathtext, without $."""

    source: str | None
    target: str | None
    formula: str
    driver: str | None = None  # the box in another row that drives this flow, shown by a broken arrow


@dataclass(frozen=True)
class Diagram:
    title: str
    row_names: tuple[str, ...]
    boxes: tuple[Box, ...]
    arrows: tuple[Arrow, ...]
    note: str = ""


@dataclass(frozen=True)
class Equations:
    """Each line is a left and a right side in Matplotlib mathtext, without $."""

    title: str
    lines: tuple[tuple[str, str], ...]
    note: str = ""


@dataclass(frozen=True)
class SideBySide:
    """A map, or the bars that stand in for it, with a chart on its right."""

    title: str
    left: AreaMap | RankChart
    right: Chart
    note: str = ""


Picture: TypeAlias = SideBySide | Chart | Panels | RankChart | AreaMap | HeatMap | Diagram | Equations
Block: TypeAlias = Text | KeyFigures | Table | Picture


@dataclass(frozen=True)
class Section:
    title: str
    blocks: tuple[Block, ...]
    id: str = ""  # the same in every language


@dataclass(frozen=True)
class Document:
    """`key_figures` and `summary` are the first page, which stands alone. `data` is the workbook's data sheet."""

    title: str
    subtitle: str
    summary: tuple[Block, ...]
    sections: tuple[Section, ...]
    author: str = ""
    organisation: str = ""
    date: str = ""
    logo: bytes = b""
    key_figures: tuple[KeyFigure, ...] = ()
    data: Table | None = None
    overleaf: tuple[Block, ...] = ()  # a second page that stands alone, like the first

    @property
    def blocks(self) -> tuple[Block, ...]:
        return (*self.summary, *self.overleaf, *(block for section in self.sections for block in section.blocks))

    @property
    def pictures(self) -> tuple[Picture, ...]:
        """Each once, though the first page may repeat one."""
        return tuple(dict.fromkeys(block for block in self.blocks if isinstance(block, Picture)))
