"""The region, which decides how numbers and dates are written whatever the language.

It is that of plain English (1,234.5) unless the entry point chooses another. Child processes inherit the choice.
"""

from __future__ import annotations

import os
import sys
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, Literal

if TYPE_CHECKING:
    from babel import Locale

REGION_VARIABLE = "MALARIA_PLANNER_REGION"
PLAIN_REGION = "en_GB"


@dataclass(frozen=True)
class NumberMarks:
    decimal: str = "."
    group: str = ","
    before_percent: str = ""


def system_locales(purpose: Literal["messages", "numbers"]) -> list[str]:
    """Names such as pt_MZ, the most wanted first."""
    variables = ("LANGUAGE", "LC_ALL", "LC_MESSAGES") if purpose == "messages" else ("LC_ALL", "LC_NUMERIC")
    setting = next(filter(None, map(os.environ.get, (*variables, "LANG"))), "")
    if sys.platform == "win32" and not setting:
        import ctypes
        import locale

        kernel = ctypes.windll.kernel32
        setting = locale.windows_locale.get(kernel.GetUserDefaultUILanguage(), "")
        if purpose == "numbers" and kernel.GetUserDefaultLocaleName(name := ctypes.create_unicode_buffer(85), 85):
            setting = name.value
    names = (name.partition(".")[0].partition("@")[0].replace("-", "_") for name in setting.split(":"))
    return [name for name in names if name not in ("", "C", "POSIX")]


def choose_region(name: str) -> None:
    os.environ[REGION_VARIABLE] = name
    number_marks.cache_clear()


def current_region() -> str:
    return os.environ.get(REGION_VARIABLE) or PLAIN_REGION


def babel_locale(*names: str) -> Locale:
    """The first that Babel knows."""
    from babel import Locale, UnknownLocaleError

    for name in names:
        try:
            return Locale.parse(name)
        except (UnknownLocaleError, ValueError):
            continue
    return Locale.parse(PLAIN_REGION)


@cache
def number_marks() -> NumberMarks:
    if current_region() in (PLAIN_REGION, "en_US", "en"):
        return NumberMarks()  # so that the usual start need not load Babel
    from babel.numbers import get_decimal_symbol, get_group_symbol

    region = babel_locale(current_region(), current_region().partition("_")[0])
    # Every font has the ordinary no-break space, but not the narrow one.
    group = get_group_symbol(region).replace("\N{NARROW NO-BREAK SPACE}", "\N{NO-BREAK SPACE}")
    is_spaced = any(letter.isspace() for letter in region.percent_formats[None].pattern)
    return NumberMarks(get_decimal_symbol(region), group, "\N{NO-BREAK SPACE}" * is_spaced)


def regional(plain: str) -> str:
    """Rewrites a number from the plain English way, such as 1,234.5 or 12%."""
    if (marks := number_marks()) == NumberMarks():
        return plain
    return plain.translate({ord("."): marks.decimal, ord(","): marks.group, ord("%"): f"{marks.before_percent}%"})
