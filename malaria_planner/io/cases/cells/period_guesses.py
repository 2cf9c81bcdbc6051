"""Which period a damaged heading or label may stand for, judged by its neighbours."""

from __future__ import annotations

import difflib
import re
from collections import Counter
from collections.abc import Sequence

from malaria_planner.base.dates import month_name
from malaria_planner.base.language import _
from malaria_planner.io.cases.cells.periods import MONTHS, Period, plain, season
from malaria_planner.io.cases.cells.spelling import meant_by

_SEVERAL_YEARS = re.compile(r"(?:19|20)\d\d ?(?:[-–/]|to|a|à) ?(?:19|20)?\d\d(?!\d)")


def shifted(period: Period, steps: int) -> Period | None:
    """The period that is so many periods of its own length later."""
    if period.unit == "year" and period.year:
        return season(period.year + steps) if period.label else Period(period.year + steps)
    if period.unit == "months":
        years_on, month = divmod(period.month - 1 + steps * period.length, 12)
        return period._replace(year=period.year and period.year + years_on * (not period.label), month=month + 1)
    if period.unit == "week" and not period.month and 1 <= period.number + steps * (period.length or 1) <= 53:
        return period._replace(number=period.number + steps * (period.length or 1))
    return None


def period_name(period: Period) -> str:
    year = period.label or str(period.year or "")
    if period.partial:
        return _("A part of {year}").format(year=year)
    if period.unit == "week":
        return _("week {number} {year}").format(number=period.number, year=year).strip()
    if period.unit == "months":
        first, last = (month_name((period.month + step - 1) % 12 + 1) for step in (0, period.length - 1))
        # Translators: {first} and {last} are months. {year} may be empty.
        text = "{first} {year}" if first == last else _("{first} to {last} {year}")
        return text.format(first=first, last=last, year=year).strip()
    return year


def period_id(period: Period) -> str:
    """Such as 2020, 2020m10 or w5: the same in every language."""
    part = {"months": f"m{period.month}", "week": f"w{period.number}"}.get(period.unit, "")
    return f"{period.year or ''}{part}{'-part' * period.partial}"


def with_part_years(guesses: Sequence[Period], text: str) -> list[Period]:
    """Words beside a year, as in "2023 (s.d. Agustus)", may say that it is not over."""
    named = [each for each in guesses if each.unit == "year" and str(each.year) in text and len(text) > 6]
    return [*guesses, *(each._replace(partial=True) for each in named)]


def spans_years(text: str) -> bool:
    return bool(_SEVERAL_YEARS.search(text))


def looks_like_period(text: str) -> bool:
    words = re.findall(r"[a-z]{3,}", plain(text))
    has_digits = len(re.findall(r"\d", text)) >= 3 and len(text) < 12
    return not spans_years(text) and (has_digits or any(difflib.get_close_matches(w, MONTHS, 1, 0.75) for w in words))


def is_slip_for(text: str, period: Period) -> bool:
    """Whether the text is this month's name with one letter wrong."""
    words = re.findall(r"[a-z]+", plain(text))
    names = [name for name, month in MONTHS.items() if month == period.month and period.length == 1]
    is_of_year = re.findall(r"\d+", text) in ([], [str(period.year)], [str(period.year)[2:]])
    return len(words) == 1 and len(words[0]) > 2 and is_of_year and bool(meant_by(words[0], names))


class PeriodRun:
    """Periods in their order on the sheet, with None for those that were not understood."""

    def __init__(self, periods: Sequence[Period | None]) -> None:
        self.periods = [period and period._replace(partial=False) for period in periods]
        self.times = Counter(filter(None, self.periods))
        pairs = {pair for pair in zip(self.periods, self.periods[1:], strict=False) if all(pair)}
        forward, backward = (sum(shifted(a, way) == b for a, b in pairs if a) for way in (1, -1))
        self.direction = -1 if backward > forward else 1

    def between(self, at: int) -> Period | None:
        """The one period that would close the gap between the two neighbours."""
        if not 0 < at < len(self.periods) - 1 or not (before := self.periods[at - 1]):
            return None
        middle = shifted(before, self.direction)
        return middle if middle and shifted(middle, self.direction) == self.periods[at + 1] else None

    def guesses(self, at: int) -> list[Period]:
        """Those that continue the run from either side, and that it has fewer of than it has of others."""
        if middle := self.between(at):
            return [middle]
        found = []
        for way in (-1, 1):
            steps = range(1, min(at + 1 if way < 0 else len(self.periods) - at, 13))
            step, known = next(((n, p) for n in steps if (p := self.periods[at + way * n])), (0, None))
            if known and (guess := shifted(known, -way * step * self.direction)):
                found.append(guess)
        most = max(self.times.values(), default=0)
        return [guess for guess in dict.fromkeys(found) if self.times[guess] < most]
