"""Dates as users read them: the words in their language, and the order that their region uses with it."""

from __future__ import annotations

import datetime
from functools import cache
from typing import TYPE_CHECKING

from malaria_planner.base.catalogues import ENGLISH
from malaria_planner.base.language import current_language
from malaria_planner.base.region import PLAIN_REGION, babel_locale, current_region

if TYPE_CHECKING:
    from babel import Locale


def month_name(month: int, short: bool = False) -> str:
    """As it stands inside a sentence: French and Spanish give it no capital."""
    return str(_locale().months["stand-alone"]["abbreviated" if short else "wide"][month])


def weekday_name(weekday: int) -> str:
    """0 is Monday."""
    return str(_locale().days["stand-alone"]["wide"][weekday])


def month_and_year(day: datetime.date, short: bool = False) -> str:
    """Such as "March 2019"."""
    return _by_skeleton("yMMM" if short else "yMMMM", day)


def long_date(day: datetime.date) -> str:
    """Such as "4 March 2019"."""
    from babel.dates import format_date

    return format_date(day, "long", _locale())


def date_and_time(moment: datetime.datetime) -> str:
    return f"{long_date(moment.date())}, {moment:%H:%M}"


def _by_skeleton(skeleton: str, day: datetime.date) -> str:
    from babel.dates import format_skeleton

    return format_skeleton(skeleton, datetime.datetime(day.year, day.month, day.day), locale=_locale())


def _locale() -> Locale:
    return _locale_for(current_language(), current_region().rpartition("_")[2])


@cache
def _locale_for(language: str, territory: str) -> Locale:
    from babel.localedata import exists

    own = f"{language}_{territory}"
    return babel_locale(own if exists(own) else PLAIN_REGION if language == ENGLISH else language)
