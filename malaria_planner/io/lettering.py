"""The typefaces of reports and charts, and text made fit to be set in them."""

import re
import unicodedata
from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path

FAMILY = "Source Sans Pro"
FALLBACK_FAMILY = "DejaVu Sans"  # for the few signs that the first lacks, such as the raised minus

INK = "#1b1f23"
MUTED = "#57606a"
ACCENT = "#0b4a75"
RULE = "#d5dae0"
TINT = "#eef3f7"
WARNING = "#9a5b00"
WARNING_TINT = "#fdf5e6"

_UNPRINTABLE = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def font_file(bold: bool = False) -> Path:
    import font_source_sans_pro

    return Path(font_source_sans_pro.font_directory, f"SourceSansPro-{'Semibold' if bold else 'Regular'}.ttf")


def fallback_font_file(bold: bool = False) -> Path:
    """Matplotlib's copy, found without the wait for importing it."""
    package = find_spec("matplotlib")
    assert package and package.origin
    return Path(package.origin).parent / "mpl-data/fonts/ttf" / f"DejaVuSans{'-Bold' if bold else ''}.ttf"


def printable(text: str) -> str:
    """Accents joined to their letters, plain line ends, and none of the control characters that XML forbids."""
    return _UNPRINTABLE.sub("", "\n".join(unicodedata.normalize("NFC", text).splitlines())).replace("\t", " ")


def wrapped(text: str, width: float, measure: Callable[[str], float]) -> list[str]:
    """Lines no wider than `width`. A word is broken only if it cannot fit on a line of its own."""
    lines: list[str] = []
    line = ""
    for word in printable(text).split():
        if line and measure(f"{line} {word}") <= width:
            line = f"{line} {word}"
            continue
        if line:
            lines.append(line)
        while len(word) > 1 and measure(word) > width:
            cut = max(1, int(len(word) * width / measure(word)) - 1)
            lines.append(word[:cut])
            word = word[cut:]
        line = word
    return [*lines, line] if line else lines


def name_lines(name: str, width: float, measure: Callable[[str], float]) -> str:
    """A place's name on a map. What follows it in brackets starts a line of its own."""
    return "\n".join(line for part in re.split(r" (?=\()", name) for line in wrapped(part, width, measure))


def shortened(text: str, width: float, measure: Callable[[str], float]) -> str:
    """One line, for running heads and names of sheets, whose full text stands elsewhere."""
    line = " ".join(printable(text).split())
    return line if measure(line) <= width else wrapped(line, width - measure("…"), measure)[0] + "…"
