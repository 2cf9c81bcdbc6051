"""Fonts on this computer for the letters that the bundled ones lack, such as Amharic, Thai or Chinese."""

from __future__ import annotations

import logging
import unicodedata
from functools import cache
from pathlib import Path

import numpy as np

from malaria_planner.io import lettering

_RARELY_WANTED = ("bold", "italic", "oblique", "light", "thin", "black", "mono", "serif", "condensed")
_PLACEHOLDER_FONTS = ("lastresort",)  # they claim every letter, and draw a box for each
_NOT_EMBEDDABLE = 0x0302  # flags of a font's licence: restricted, not in part, or as bitmaps only


@cache
def font_for(letter: str, bold: bool = False) -> Path | None:
    """The bundled fonts come first. None where no font that a PDF can hold has the letter."""
    for file in (lettering.font_file(bold), lettering.fallback_font_file(bold)):
        if _has(file, letter):
            return file
    return _installed_font(letter)


def fonts_needed(text: str) -> list[Path]:
    """The installed fonts that this text needs besides the bundled ones."""
    bundled = (None, lettering.font_file(), lettering.fallback_font_file())
    return [file for file in dict.fromkeys(map(font_for, _unusual_letters(text))) if file and file not in bundled]


def missing_letters(text: str) -> str:
    return "".join(letter for letter in _unusual_letters(text) if font_for(letter) is None)


def _unusual_letters(text: str) -> list[str]:
    letters = dict.fromkeys(lettering.printable(text))
    return [letter for letter in letters if not letter.isascii() and unicodedata.category(letter)[0] not in "ZC"]


_in_use: list[Path] = []


@cache
def _installed_font(letter: str) -> Path | None:
    """A font that is in use already comes first, so that a name is set in one typeface."""
    found = next((file for file in (*_in_use, *_installed()) if _has(file, letter)), None)
    if found and found not in _in_use:
        _in_use.append(found)
    return found


@cache
def _installed() -> list[Path]:
    """Plain upright fonts first."""
    from matplotlib.font_manager import findSystemFonts

    files = (Path(name) for name in findSystemFonts())
    usable = (file for file in files if not any(word in file.name.lower() for word in _PLACEHOLDER_FONTS))
    return sorted(usable, key=lambda file: (sum(word in file.name.lower() for word in _RARELY_WANTED), file.name))


@cache
def _letters_of(file: Path) -> int:
    """One bit for each code point, as sets of every installed font's letters would fill the memory."""
    from fontTools.ttLib import TTFont

    logging.getLogger("fontTools").setLevel(logging.ERROR)
    try:
        with TTFont(file, fontNumber=0, lazy=True) as font:
            # ReportLab embeds TrueType outlines only.
            usable = "glyf" in font and not ("OS/2" in font and font["OS/2"].fsType & _NOT_EMBEDDABLE)
            codes = list(font.getBestCmap() or ()) if usable else []
    except Exception:  # a damaged font can raise almost anything, and is only passed over
        return 0
    return int.from_bytes(np.packbits(np.bincount(codes) > 0, bitorder="little").tobytes(), "little") if codes else 0


def _has(file: Path, letter: str) -> bool:
    return bool(_letters_of(file) >> ord(letter) & 1)
