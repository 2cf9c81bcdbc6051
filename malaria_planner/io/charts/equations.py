"""Equations, lined up on their equals signs."""

from matplotlib.figure import Figure

from malaria_planner.io.charts.body import Body, Rectangle, drawing_board
from malaria_planner.io.charts.look import Look
from malaria_planner.io.charts.measure import formula_size
from malaria_planner.io.document import Equations

_SIGN = 1.5  # type sizes
_GAP = 0.6


def equations_body(equations: Equations, look: Look) -> Body:
    sizes = [(formula_size(left), formula_size(right)) for left, right in equations.lines]
    left_width = max((left[0] for left, _right in sizes), default=0)
    width = left_width + _SIGN + max((right[0] for _left, right in sizes), default=0)
    heights = [max(left[1], right[1], 1) + _GAP for left, right in sizes]
    height = sum(heights) or 1
    largest = look.type_size * 1.3

    def draw(figure: Figure, area: Rectangle) -> None:
        axes, size = drawing_board(figure, area, width, height, largest)
        top = 0.0
        for (left, right), room in zip(equations.lines, heights, strict=True):
            baseline = top + room / 2 + 0.25
            parts = ((left_width, left, "right"), (left_width + _SIGN / 2, "=", "center"))
            for x, formula, side in (*parts, (left_width + _SIGN, right, "left")):
                axes.text(x, baseline, f"${formula}$", size=size, ha=side, parse_math=True)
            top += room

    return Body(height * min(largest, look.inner_width / width), draw)
