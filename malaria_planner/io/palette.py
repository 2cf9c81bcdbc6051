"""One colour-blind-safe palette (after Okabe and Ito), in which a colour means the same in every chart.

Each style also has a dash, a marker and a hatch of its own, so that charts read in greyscale.
"""

from dataclasses import dataclass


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


def alternative(index: int) -> Style:
    """The style of the index-th scenario, or of the index-th curve of a family."""
    return _ALTERNATIVES[index % len(_ALTERNATIVES)]
