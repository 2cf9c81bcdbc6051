"""One colour-blind-safe palette (after Okabe and Ito), in which a colour means the same in every chart.

Each style also has a dash, a marker and a hatch of its own, so that charts read in greyscale.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np


@dataclass(frozen=True)
class Style:
    colour: str  # on paper and in the light theme
    on_dark: str
    dash: tuple[float, ...] = ()  # lengths on and off, in line widths
    marker: str = "o"  # one of o s ^ D
    hatch: str = ""


BASELINE = Style("#5f6b76", "#a8b3bd", dash=(4, 2.5))
OBSERVED = Style("#1b1f23", "#f0f3f6")
MODEL = Style("#0072b2", "#56b4e9")  # the changed model, and the year-by-year fit
STEADY_FIT = Style("#8c5aa8", "#c9a0e0", dash=(6, 2, 1, 2), marker="D")
LOCAL = Style("#d55e00", "#f0843a", marker="s")
IMPORTED = Style("#56b4e9", "#3d8fc4", dash=(6, 2, 1, 2), marker="D", hatch="//")
UNCLASSIFIED = Style("#c3c9cf", "#6b747d", hatch="\\\\")

_ALTERNATIVES = (
    MODEL,
    Style("#009e73", "#2fd1a3", dash=(7, 2), marker="s"),
    Style("#cc79a7", "#e79cc6", dash=(6, 2, 1, 2), marker="^"),
    Style("#a07800", "#e8d44d", dash=(1.2, 1.5), marker="D"),
    Style("#332288", "#9b8cf0", dash=(5, 1.5, 1, 1.5, 1, 1.5)),
    Style("#882255", "#f07fa8", dash=(3, 1.5), marker="s"),
    Style("#117733", "#8fd19e", dash=(10, 3), marker="^"),
)


@dataclass(frozen=True)
class Shade:
    """How an area is filled on a map, in both themes and on paper."""

    colour: str
    hatch: Literal["", "/", ".", "+"] = ""

    @property
    def is_dark(self) -> bool:
        red, green, blue = bytes.fromhex(self.colour[1:])
        return 0.3 * red + 0.59 * green + 0.11 * blue < 120

    @property
    def lettering(self) -> tuple[str, str]:
        """The colour of a name written on it, and of the edge that lets the name run over its neighbours."""
        return "#ffffff" if self.is_dark else OBSERVED.colour, self.colour

    @property
    def hatch_colour(self) -> str:
        return "#ffffff" if self.is_dark else "#6b747d"


NONE_SHADE = Shade("#ffffff")
UNKNOWN_SHADE = Shade("#e4e7ea", "/")  # no class has this hatch, so unknown never looks like a value
MAP_BORDER = "#6b747d"
# From much lower to much higher. Dots tell a fall from a rise in greyscale.
CHANGE_SHADES = (Shade("#2f74b3", "."), Shade("#b5d6ec", "."), Shade("#ece9e2"), Shade("#f6a95b"), Shade("#a83c05"))
# Each colour is clearly darker than the last. Local cases are orange, and imports blue, as in the charts.
ORANGES = ("#feeeb4", "#fdc161", "#ee8326", "#bb4604", "#62220a")
BLUES = ("#d3e8f6", "#93c6e6", "#4698cd", "#1563a5", "#0a2f5c")
_CATEGORIES = (
    Shade("#9fd3f2"),
    Shade("#e69f00"),
    Shade("#00558a"),
    Shade("#f5ea7a", "."),
    Shade("#00805e", "."),
    Shade("#e0a8c8", "+"),
    Shade("#9c3d00", "+"),
    Shade("#26292c"),
)


def ramp(count: int, colours: tuple[str, ...] = ORANGES) -> tuple[Shade, ...]:
    """Shades for ordered classes, from pale to dark."""
    stops = np.array([list(bytes.fromhex(colour[1:])) for colour in colours])
    first, last = (0, 4) if count > 3 else (0.5, 3.3) if count > 1 else (2.5, 2.5)
    places = np.linspace(first, last, count)
    mixed = np.array([np.interp(places, range(len(stops)), channel) for channel in stops.T]).T
    return tuple(Shade("#" + bytes(map(round, colour)).hex()) for colour in mixed)


def category(index: int) -> Shade:
    """The shade of the index-th of several kinds that have no order."""
    return _CATEGORIES[index % len(_CATEGORIES)]


def alternative(index: int) -> Style:
    """The style of the index-th scenario, or of the index-th curve of a family."""
    return _ALTERNATIVES[index % len(_ALTERNATIVES)]
