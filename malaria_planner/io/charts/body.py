"""What each kind of picture hands to the frame around it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure

Key: TypeAlias = tuple[str, tuple[Artist, ...]]  # a legend's entry: its name, and marks drawn over each other


@dataclass(frozen=True)
class Rectangle:
    """A part of the figure, in points from its lower left corner."""

    left: float
    bottom: float
    width: float
    height: float

    def share_of(self, figure: Figure) -> tuple[float, float, float, float]:
        width, height = figure.get_size_inches() * 72
        return self.left / width, self.bottom / height, self.width / width, self.height / height


@dataclass(frozen=True)
class Body:
    height: float  # what it would like, in points
    draw: Callable[[Figure, Rectangle], None]
    keys: tuple[Key, ...] = ()


def drawing_board(figure: Figure, area: Rectangle, width: float, height: float, largest: float) -> tuple[Axes, float]:
    """Bare axes with a drawing of `width` by `height` in their middle, y running down; and the points to its unit."""
    unit = min(area.width / width, area.height / height, largest)
    axes = figure.add_axes(area.share_of(figure))
    axes.set_axis_off()
    spare_x, spare_y = (area.width / unit - width) / 2, (area.height / unit - height) / 2
    axes.set_xlim(-spare_x, width + spare_x)
    axes.set_ylim(height + spare_y, -spare_y)
    return axes, unit
