"""The room that text takes in a picture, in points."""

from functools import lru_cache

from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

from malaria_planner.io import lettering

BOLD = 700
LEADING = 1.25
_SLACK = 1.02  # for the differences between the PNG, SVG and PDF renderers


@lru_cache(maxsize=4096)
def _word_width(word: str, bold: bool) -> float:
    font = FontProperties(size=1, weight=BOLD if bold else "normal")
    return float(text_to_path.get_text_width_height_descent(word, font, ismath=False)[0])


def text_width(text: str, size: float, bold: bool = False) -> float:
    space = 0.25
    widest = max(sum(_word_width(word, bold) + space for word in line.split()) for line in text.split("\n"))
    return max(widest - space, 0) * size * _SLACK


def text_height(text: str, size: float) -> float:
    return (text.count("\n") + 1) * size * LEADING if text else 0


def fitted(text: str, width: float, size: float, bold: bool = False) -> str:
    return "\n".join(lettering.wrapped(text, width, lambda line: text_width(line, size, bold)))


@lru_cache(maxsize=1024)
def formula_size(formula: str) -> tuple[float, float]:
    """Width and height, in type sizes."""
    width, height, _descent = text_to_path.get_text_width_height_descent(
        f"${formula}$", FontProperties(size=1), ismath=True
    )
    return float(width) * _SLACK, float(height)
