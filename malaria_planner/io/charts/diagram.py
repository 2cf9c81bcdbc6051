"""A model's flow diagram. Lengths are in type sizes, and y runs down.

Flows from and to the outside use a row's outer side, which is the top of the first row and the bottom of the others.
Flows that turn back, and the broken arrows of infection, use the space between the rows.
"""

from dataclasses import dataclass, field
from typing import Any, TypeAlias

from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch, FancyBboxPatch
from matplotlib.path import Path

from malaria_planner.io import palette
from malaria_planner.io.charts.body import Body, Rectangle, drawing_board
from malaria_planner.io.charts.look import Look
from malaria_planner.io.charts.measure import BOLD, fitted, formula_size, text_height
from malaria_planner.io.document import Box, Diagram

Point: TypeAlias = tuple[float, float]

_BOX_WIDTH = 7.6
_LABEL = 0.88
_FORMULA = 1.1
_STUB = 1.7  # an arrow from or to the outside
_LANE = 1.7  # between flows that turn back
_ROW_NAMES = 2.2


@dataclass
class _Plan:
    """Where everything goes, worked out before the scale is known."""

    diagram: Diagram
    flows: dict[tuple[str | None, str | None], list[str]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.boxes = {box.name: box for box in self.diagram.boxes}
        for arrow in self.diagram.arrows:
            _add_term(self.flows.setdefault((arrow.source, arrow.target), []), arrow.formula)
        self.labels = {box.name: fitted(box.label, _BOX_WIDTH - 0.7, _LABEL) for box in self.diagram.boxes}
        self.box_height = 2.3 + max(text_height(label, _LABEL) for label in self.labels.values())
        inner = [(self.boxes[a], self.boxes[b]) for a, b in self.flows if a and b]
        self.returns = [(a, b) for a, b in inner if a.row == b.row and b.column != a.column + 1]
        between = [_width(self.flows[a.name, b.name]) for a, b in inner if (a, b) not in self.returns]
        outside = [_width(formulas) for (a, b), formulas in self.flows.items() if not (a and b)]
        self.pitch = max(_BOX_WIDTH + max([2.6, *between]) + 1.4, max(outside, default=0) + 2)
        self._place_columns()
        self._place_rows()

    def _place_columns(self) -> None:
        def reach(box: Box, side: int) -> float:
            labels = (self.flows.get((None, box.name), []), self.flows.get((box.name, None), []))
            return box.column * self.pitch + side * max(_BOX_WIDTH / 2, *(_width(one) / 2 + 1.9 for one in labels))

        self.left = _ROW_NAMES * any(self.diagram.row_names) + 0.2 - min(reach(box, -1) for box in self.diagram.boxes)
        self.width = self.left + max(reach(box, 1) for box in self.diagram.boxes) + 0.2

    def _place_rows(self) -> None:
        self.row_middles: dict[int, float] = {}
        rows = sorted({box.row for box in self.diagram.boxes})
        self.first_row = rows[0]
        y = 0.0
        for row in rows:
            outer = max(self.outer_room(box) for box in self.diagram.boxes if box.row == row)
            lanes = _LANE * sum(a.row == row for a, _b in self.returns)
            above, below = (outer, lanes) if row == self.first_row else (4.2 + lanes, outer)
            self.row_middles[row] = y + above + self.box_height / 2
            y += above + self.box_height + below
        self.height = y + (_LANE if len(rows) == 1 else 0.3)

    def outer_room(self, box: Box) -> float:
        tiers = [_height(self.flows[key]) for key in ((box.name, None), (None, box.name)) if key in self.flows]
        return _STUB + sum(tiers) + 0.4 if tiers else 1

    def middle(self, box: Box) -> Point:
        return self.left + box.column * self.pitch, self.row_middles[box.row]

    def outward(self, box: Box) -> int:
        return -1 if box.row == self.first_row else 1


@dataclass(frozen=True)
class _Pen:
    axes: Axes
    unit: float
    look: Look

    def arrow(self, *points: Point, broken: bool = False) -> None:
        colour = self.look.colour(palette.LOCAL) if broken else self.look.muted
        style: dict[str, Any] = {"color": colour, "lw": self.unit / 10, "mutation_scale": self.unit * 1.1}
        (x0, y0), (x1, y1) = points[-2:]
        back = 0.5 / max(((x1 - x0) ** 2 + (y1 - y0) ** 2) ** 0.5, 0.5)
        neck = (x1 + (x0 - x1) * back, y1 + (y0 - y1) * back)
        xs, ys = zip(*points[:-1], neck, strict=True)
        self.axes.plot(xs, ys, color=colour, lw=style["lw"], ls=(0, (3.5, 2.5)) if broken else "-", clip_on=False)
        self.axes.add_patch(FancyArrowPatch(path=Path([neck, (x1, y1)]), arrowstyle="-|>", clip_on=False, **style))

    def formulas(self, formulas: list[str], x: float, y: float, direction: int, align: str = "center") -> None:
        """One under the other, starting at `y` and going up (-1) or down (1)."""
        for formula in formulas[::direction]:
            room = _height([formula])
            middle = y + direction * room / 2
            size = self.unit * _FORMULA
            self.axes.text(x, middle, f"${formula}$", size=size, ha=align, va="center", parse_math=True)
            y += direction * room


def diagram_body(diagram: Diagram, look: Look) -> Body:
    plan = _Plan(diagram)
    largest = look.type_size * 1.1

    def draw(figure: Figure, area: Rectangle) -> None:
        pen = _Pen(*drawing_board(figure, area, plan.width, plan.height, largest), look)
        for row, name in enumerate(diagram.row_names):
            if row in plan.row_middles:
                style: dict[str, Any] = {"rotation": 90, "ha": "center", "va": "center", "color": look.muted}
                pen.axes.text(0.8, plan.row_middles[row], name, size=pen.unit, weight=BOLD, **style)
        for box in diagram.boxes:
            _draw_box(pen, plan, box)
            _draw_outside_flows(pen, plan, box)
        middles = {(a, b): _draw_flow(pen, plan, plan.boxes[a], plan.boxes[b]) for a, b in plan.flows if a and b}
        for arrow in diagram.arrows:
            if arrow.driver and arrow.source and arrow.target:
                _draw_driver(pen, plan, plan.boxes[arrow.driver], middles[arrow.source, arrow.target])
            elif arrow.driver and arrow.target:
                # The flow itself comes in on the far side, so the broken arrow ends on the box.
                target = plan.boxes[arrow.target]
                x, y = plan.middle(target)
                near_edge = y - plan.outward(target) * plan.box_height / 2
                _draw_driver(pen, plan, plan.boxes[arrow.driver], (x + _BOX_WIDTH / 4, near_edge))

    return Body(plan.height * min(largest, look.inner_width / plan.width), draw)


def _draw_box(pen: _Pen, plan: _Plan, box: Box) -> None:
    x, y = plan.middle(box)
    colour = pen.look.colour(palette.LOCAL if box.infected else palette.MODEL)
    top = y - plan.box_height / 2
    outline = FancyBboxPatch(
        (x - _BOX_WIDTH / 2, top),
        _BOX_WIDTH,
        plan.box_height,
        boxstyle="round,pad=0,rounding_size=0.45",
        facecolor=to_rgba(colour, 0.17 if box.infected else 0.07),
        edgecolor=colour,
        lw=pen.unit / (6 if box.infected else 12),
        clip_on=False,
    )
    pen.axes.add_patch(outline)
    pen.axes.text(x, top + 1.6, box.name, size=pen.unit * 1.3, weight=BOLD, ha="center")
    pen.axes.text(x, y + 0.75, plan.labels[box.name], size=pen.unit * _LABEL, ha="center", va="center")


def _draw_outside_flows(pen: _Pen, plan: _Plan, box: Box) -> None:
    x, y = plan.middle(box)
    out = plan.outward(box)
    edge = y + out * plan.box_height / 2
    arriving, leaving = plan.flows.get((None, box.name), []), plan.flows.get((box.name, None), [])
    apart = _BOX_WIDTH / 4 if arriving and leaving else 0
    if leaving:
        end = edge + out * _STUB
        pen.arrow((x + apart, edge), (x + apart, end))
        clear_of_arrivals = x - apart + 0.5 + _width(leaving) / 2 if arriving else x
        pen.formulas(leaving, max(x + apart, clear_of_arrivals), end, out)
    if arriving:
        start = edge + out * (_STUB + _height(leaving))
        pen.arrow((x - apart, start), (x - apart, edge))
        pen.formulas(arriving, x - apart, start, out)


def _draw_flow(pen: _Pen, plan: _Plan, source: Box, target: Box) -> Point:
    """Returns the point on the arrow at which a broken arrow may end."""
    (x0, y0), (x1, y1) = plan.middle(source), plan.middle(target)
    formulas = plan.flows[source.name, target.name]
    out = plan.outward(source)
    if source.row != target.row:
        down = plan.box_height / 2 * (1 if y1 > y0 else -1)
        pen.arrow((x0, y0 + down), (x1, y1 - down))
        pen.formulas(formulas, (x0 + x1) / 2 + 0.6, (y0 + y1) / 2, -1, "left")
        return (x0 + x1) / 2, (y0 + y1) / 2
    if (source, target) not in plan.returns:
        pen.arrow((x0 + _BOX_WIDTH / 2, y0), (x1 - _BOX_WIDTH / 2, y0))
        pen.formulas(formulas, (x0 + x1) / 2, y0 + out * 0.1, out)
        return (x0 + x1) / 2, y0
    lanes = [pair for pair in plan.returns if pair[0].row == source.row]
    lane = lanes.index((source, target))
    edge = y0 - out * plan.box_height / 2
    level = edge - out * _LANE * (lane + 0.85)
    aside = lane * min(1, _BOX_WIDTH / 2 / len(lanes))
    x0, x1 = x0 + aside, x1 - aside
    pen.arrow((x0, edge), (x0, level), (x1, level), (x1, edge))
    pen.formulas(formulas, x0 + (-0.5 if x1 < x0 else 0.5), level, -out, "right" if x1 < x0 else "left")
    return (x0 + x1) / 2, level


def _draw_driver(pen: _Pen, plan: _Plan, driver: Box, flow: Point) -> None:
    x, y = plan.middle(driver)
    inward = -plan.outward(driver)
    edge = y + inward * plan.box_height / 2
    start = (x - _BOX_WIDTH / 4, edge)
    if flow[1] == y:
        level = edge + inward * 0.8
        pen.arrow(start, (start[0], level), (flow[0], level), (flow[0], y + inward * 0.15), broken=True)
    else:
        row = min(plan.row_middles.values(), key=lambda middle: abs(middle - flow[1]))
        turn = row - inward * (plan.box_height / 2 + 0.9)
        pen.arrow(
            start, (start[0], edge + inward * 0.5), (flow[0], turn), (flow[0], flow[1] - inward * 0.15), broken=True
        )


def _add_term(lines: list[str], formula: str) -> None:
    """Flows that share an arrow are summed, on one line while that stays short."""
    if lines and _width([f"{lines[-1]} + {formula}"]) <= _BOX_WIDTH + 1:
        lines[-1] += f" + {formula}"
    else:
        lines.append(f"+\\, {formula}" if lines else formula)


def _width(formulas: list[str]) -> float:
    return max((formula_size(formula)[0] for formula in formulas), default=0) * _FORMULA


def _height(formulas: list[str]) -> float:
    return sum(max(formula_size(formula)[1], 0.95) + 0.4 for formula in formulas) * _FORMULA
