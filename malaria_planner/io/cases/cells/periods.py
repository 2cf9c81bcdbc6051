"""Years, seasons, quarters, months, weeks and dates, in their usual spellings and in DHIS2's."""

from __future__ import annotations

import datetime as dt
import itertools
import re
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

from malaria_planner.io.cases.grid.sheet import Cell
from malaria_planner.io.cases.names import unaccented, without_marks

FIRST_YEAR, LAST_YEAR = 1900, 2100


class Period(NamedTuple):
    """`number` is the week, or the day of the month. With a `label`, `year` is that in which the season starts."""

    year: int | None
    unit: Literal["year", "months", "week", "day"] = "year"
    month: int = 0
    length: int = 0  # in months, or in weeks
    number: int = 0
    label: str = ""
    partial: bool = False  # the file itself says that the year is not over
    by_middle: bool = False  # a dated week that counts in the year of its fourth day, like a numbered one
    by_last_day: bool = False  # the date is that on which the week ends

    @property
    def date(self) -> dt.date:
        return dt.date(self.year or FIRST_YEAR, self.month or 1, (self.month and self.number) or 1)


_MONTH_NAMES = (
    "january janeiro janvier enero janv jan ene", "february fevereiro fevrier febrero fevr febr fev feb",
    "march marco mars marzo mar", "april abril avril apr abr avr", "may maio mayo mai", "june junho juin junio jun",
    "july julho juillet julio juil jul", "august agosto aout aug ago aou",
    "september setembro septembre septiembre setiembre sept sep set", "october outubro octobre octubre oct out",
    "november novembro novembre noviembre nov", "december dezembro decembre diciembre dec dez dic",
)  # fmt: skip
MONTHS = {name: month for month, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
_UNITS = {
    **dict.fromkeys(["q", "qtr", "quarter", "t", "trim", "trimestre"], "quarter"),
    **dict.fromkeys(["s", "h", "half", "semester", "semestre"], "half"),
    **dict.fromkeys(["w", "wk", "week", "ew", "epiweek", "se", "sem", "semana", "semaine"], "week"),
    **dict.fromkeys(["m", "month", "mes", "mois"], "month"),
}
_ORDINAL_NAMES = (
    "first i primeiro primer primero premier", "second ii segundo deuxieme",
    "third iii terceiro tercer tercero troisieme", "fourth iv quarto cuarto quatrieme",
)  # fmt: skip
ORDINALS = {name: number for number, names in enumerate(_ORDINAL_NAMES, 1) for name in names.split()}
_FINANCIAL = {"fy", "financial", "fiscal", "exercice", "exercicio"}
_PARTIAL = {"ytd", "partial", "incomplete", "parcial", "partiel", "partielle", "incompleto", "incomplet", "date", "far"}
_FILLERS = {
    "year", "yr", "y", "x", "cy", "ano", "annee", "an", "season", "epoca", "saison", "campagne", "malaria", "de", "of",
    "to", "a", "au", "ate", "du", "st", "nd", "rd", "th", "er", "e", "o", "eme", "epi", "epidemiologica", "so",
    "provisional", "preliminary", "provisorio", "provisoire", "p", "mon", "tue", "wed", "thu", "fri", "sat", "sun",
    "monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday", "del", "anio", "temporada", "prov",
}  # fmt: skip
_TIME = re.compile(r"[t ,]+\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]m)? ?(?:z|utc|gmt|[+-]\d\d:?\d\d)?$")
_YEAR_FIRST = re.compile(r"(\d{4})[-/. ](\d\d?)[-/. ](\d\d?)|(\d{4})(\d\d)(\d\d)")
YEAR_LAST = re.compile(r"(\d\d?)[-/. ](\d\d?)[-/. ](\d{4}|\d\d)")
_SEASON = re.compile(r"(?<![\d/-])(\d{4}|\d\d) ?(?:[-/_\\]|to|a) ?(\d{4}|\d\d?)(?![\d/])")
_DASHES = str.maketrans("‐‑‒–—−", "------")
_UP_TO = r"(?:as (?:at|of|on)|up ?to|until|till?|through|thru|to|ate|hasta(?: el| la)?|al|a la|jusqu.(?:au|en|a))"
_SO_FAR = re.compile(
    rf"(.*\d)[ ,(\[*-]*(?:(?:prov\w*|prelim\w*|data|p)[ .,)(]+)?{_UP_TO}(?![a-z])[ .:]*([^()\[\]]+)[)\]]?"
)
_SO_FAR_FIRST = re.compile(rf"\(?{_UP_TO} ([^()]*?[a-z.]|[^()]* \d\d?)\)?[ ,]+(\d{{4}})\)?")
_SO_MANY = re.compile(r"(.*\d)[ ,(]+(?:first )?(\d\d?) (?:(months|meses|mois)|weeks|semanas|semaines)(?: only)?\)?")
_FIRST_WEEKS = re.compile(r"(?<=[ (])(week|wk|se|semana|semaine)s? 0?1 ?(?:-|to|a) ?(\d\d?)(?!\d)")
_DATE_RANGE = re.compile(r"(\d\d?[/.]\d\d?[/.]\d{4}) ?(?:-|to|a|au) ?(\d\d?[/.]\d\d?[/.]\d{4})")
_YEAR_IN_TEXT = re.compile(r"(?<!\d)(?:19|20)\d\d(?!\d)")


def season(year: int) -> Period:
    return Period(year, label=f"{year}/{(year + 1) % 100:02}")


def day(date: dt.date) -> Period:
    return Period(date.year, "day", date.month, number=date.day)


def months(year: int | None, first: int, length: int = 1) -> Period:
    return Period(year, "months", first, length)


def plain(text: str) -> str:
    return _TIME.sub(
        "", unaccented(without_marks(re.sub(r"(?<=\d{4}) ?[+£]+$", "", text))).casefold().translate(_DASHES)
    )


@lru_cache(maxsize=65_536)
def read_period(cell: Cell, month_first: bool = False) -> Period | None:
    """What the cell says by itself. Its column can overrule it: 2010-11 among months is November."""
    if isinstance(cell, dt.date):
        period: Period | None = day(cell)
    elif isinstance(cell, float):
        period = _read_text(str(int(cell)), month_first) if cell.is_integer() else None
    else:
        period = _read_text(plain(cell), month_first) if isinstance(cell, str) and len(cell) < 60 else None
    return period if period and (period.year is None or FIRST_YEAR <= period.year <= LAST_YEAR) else None


def full_year(digits: str) -> int:
    year = int(digits)
    return year if len(digits) > 2 else year + (2000 if year < 70 else 1900)


def _date(year: int, month: int, number: int) -> Period | None:
    try:
        return day(dt.date(year, month, number))
    except ValueError:
        return None


def _read_text(text: str, month_first: bool) -> Period | None:
    if found := re.fullmatch(r"(\d{4})(?:[.,]0+)?|([12])[ ,.'’](\d{3})", text):
        return Period(int(found[1] or found[2] + found[3]))
    if found := _YEAR_FIRST.fullmatch(text):
        return _date(*(int(part) for part in found.groups() if part))
    if found := YEAR_LAST.fullmatch(text):
        number, month = (int(found[2]), int(found[1])) if month_first else (int(found[1]), int(found[2]))
        return _date(full_year(found[3]), month, number) or _date(full_year(found[3]), number, month)
    if found := re.fullmatch(r"(\d{4})(\d\d)(b?)", text):
        length = 2 if found[3] else 1
        return _nth(int(found[1]), int(found[2]), length)
    if found := re.fullmatch(r"(\d{4})(?:wed|thu|fri|sat|sun)w(\d\d?)", text):
        return numbered("week", int(found[1]), int(found[2]))
    if found := re.fullmatch(r"(\d{4})biw(\d\d?)", text):
        first = numbered("week", int(found[1]), 2 * int(found[2]) - 1)
        return first._replace(length=2) if first else None
    if found := re.fullmatch(r"(\d{4})(feb|april|july|aug|sep|oct|nov)(?:([sq])(\d))?", text):
        return _dhis2_financial(int(found[1]), MONTHS[found[2]], found[3], int(found[4] or 0))
    if found := re.fullmatch(r"(?:(?:week|w) ?\d+ )?(\d{4}-\d\d-\d\d) ?(?:-|to) ?(\d{4}-\d\d-\d\d)", text):
        return _between(_read_text(found[1], False), _read_text(found[2], False))
    if found := _DATE_RANGE.fullmatch(text):
        start, end = (_read_text(date, month_first) for date in found.groups())
        if end and start and end.number > 12 and int(re.split(r"\D", found[2])[0]) == end.month:
            start = _read_text(found[1], True)
        return _between(start, end)
    return _so_far(text) or _read_words(text)


def _so_far(text: str) -> Period | None:
    """A year such as "2020 (as at 30 June)", "Up to August 2020" or "2020 (8 months)"."""
    if (found := _SO_MANY.fullmatch(text)) and (year := _read_words(found[1])) and year.unit == "year":
        return year._replace(partial=int(found[2]) < (12 if found[3] else 52))
    text = _FIRST_WEEKS.sub(r" to \1 \2", text)
    if found := _SO_FAR_FIRST.fullmatch(text):
        text = f"{found[2]} to {found[1]}"
    found = _SO_FAR.fullmatch(text)
    year = _read_words(found[1]) if found else None
    if not found or not year or year.unit != "year":
        return None
    end = _read_words(re.sub(r"^\d\d?(?:st|nd|rd|th| de)? (?=[a-z]+$)", "", found[2])) or _read_text(found[2], False)
    if not end or end.unit == "year":
        return None
    is_last = end.number >= 52 if end.unit == "week" else end.month + max(end.length - 1, 0) == 12
    is_over = (end.year or 0) > year.date.year + bool(year.label) or (is_last and not year.label)
    return year._replace(partial=not is_over)


def _nth(year: int | None, number: int, length: int) -> Period | None:
    return months(year, (number - 1) * length + 1, length) if 1 <= number <= 12 // length else None


def _dhis2_financial(year: int, first: int, unit: str | None, number: int) -> Period | None:
    year -= first == 11  # DHIS2 names a year from November, alone, after the year in which it ends
    if not unit:
        return season(year)
    length = 6 if unit == "s" else 3
    years_on, month = divmod(first - 1 + (number - 1) * length, 12)
    return months(year + years_on, month + 1, length) if 1 <= number <= 12 // length else None


def _between(first: Period | None, last: Period | None) -> Period | None:
    if not first or not last:
        return None
    if (last.date - first.date).days == 6:
        year, week, _weekday = (first.date + dt.timedelta(3)).isocalendar()
        return Period(year, "week", number=week)
    return _month_range(first.month, last.month, [first.date.year, last.date.year])


def _month_range(first: int, last: int, years: list[int]) -> Period | None:
    length = (last - first) % 12 + 1
    if len(years) == 2 and years[1] - years[0] != (last < first):
        return None
    year = years[-1] - (last < first) if years else None
    if length == 12 and year is not None:
        return Period(year) if first == 1 else season(year)
    return months(year, first, length)


def _season_in(text: str) -> tuple[Period | None, str]:
    found = _SEASON.search(text)
    if found and int(found[2]) == (full_year(found[1]) + 1) % 10 ** len(found[2]):
        is_month = len(found[2]) == 1 and "/" not in found[0]
        if not is_month and len(found[2]) <= len(found[1]) and len(found[1] + found[2]) > 3:
            return season(full_year(found[1])), f"{text[: found.start()]} {text[found.end() :]}"
    return None, text


def _read_words(text: str) -> Period | None:
    if re.search(r"[%<>=+]", text):
        return None
    whole, rest = _season_in(text)
    words = re.findall(r"[^\W\d_]+|\d+", rest)
    if any(len(word) > 1 and word in _UNITS for word in words):
        words = [str(ORDINALS.get(word, word)) for word in words]
    numbers = [word for word in words if word.isdecimal()]
    named = [MONTHS[word] for word in words if word in MONTHS]
    units = [_UNITS[word] for word in words if word in _UNITS]
    others = {word for word in words if not word.isdecimal() and word not in MONTHS and word not in _UNITS}
    if others - _FILLERS - _FINANCIAL - _PARTIAL or len(units) > 1 or any(len(n) not in (1, 2, 4) for n in numbers):
        return None
    years = [int(number) for number in numbers if len(number) == 4]
    small = [number for number in numbers if len(number) < 4]
    partial = bool(others & _PARTIAL) or (len(named) == 1 and not small and bool(others & {"to", "ate"}))
    if partial and (whole or len(years) == 1):
        return (whole or Period(years[0]))._replace(partial=True)
    if whole and not numbers and not named and not units:
        return whole
    if others & _FINANCIAL and len(numbers) == 1 and not named and not units and not whole:
        return Period(full_year(numbers[0]), label=f"FY{full_year(numbers[0])}")
    if units and not named:
        period = _numbered(units[0], years, small)
    elif named:
        period = _named(named, years, small)
    elif len(years) == 1 and len(small) == 1 and re.fullmatch(r"\d+ ?[-/_.] ?\d+", rest):
        period = _nth(years[0], int(small[0]), 1)
    else:
        period = Period(years[0]) if len(years) == 1 and not small and not rest.startswith("-") else None
    if whole and period:
        return whole if period.length == 12 else period._replace(year=whole.year, label=whole.label)
    return period


def _numbered(unit: str, years: list[int], small: list[str]) -> Period | None:
    if not years and len(small) == 2 and len(small[1]) == 2:
        years, small = [full_year(small[1])], small[:1]
    if len(small) != 1 or len(years) > 1:
        return None
    return numbered(unit, years[0] if years else None, int(small[0]))


def numbered(unit: str, year: int | None, number: int) -> Period | None:
    """The third quarter, the third week. S3 is French for a week, as there is no third half."""
    if unit == "week" or (unit == "half" and number > 2):
        return Period(year, "week", number=number) if 1 <= number <= 53 else None
    return _nth(year, number, {"month": 1, "quarter": 3, "half": 6}[unit])


def _named(named: list[int], years: list[int], small: list[str]) -> Period | None:
    if len(named) == 2 and len(years) <= 2:
        return _month_range(named[0], named[1], years or [full_year(number) for number in small[:2]])
    if len(named) > 1 or len(years) > 1 or len(years) + len(small) > 2:
        return None
    if len(years) + len(small) == 2:
        return _date(years[0] if years else full_year(small[1]), named[0], int(small[0]))
    if small and len(small[0]) == 1:
        return months(None, named[0])
    return months(years[0] if years else full_year(small[0]) if small else None, named[0])


@lru_cache(maxsize=4096)
def split_period(text: str) -> tuple[Period | None, str]:
    """The one period that a heading or title names, and the rest of it: "Imported 2019" gives 2019 and "Imported"."""
    if period := read_period(text):
        return period, ""
    pieces = list(re.finditer(r"[^\W\d_]+|\d+", text))[:40]
    for length in range(min(len(pieces) - 1, 7), 0, -1):
        for first, last in zip(pieces, pieces[length - 1 :], strict=False):
            inner = text[first.start() : last.end()]
            rest = f"{text[: first.start()]} {text[last.end() :]}".strip(" _-–,:()/.")
            is_month = length == 1 and len(pieces) == 2 and inner.casefold() in MONTHS
            if (is_month or re.search(r"\d{4}|\d\d/\d\d|\w{3}-\d\d", inner)) and (period := read_period(inner)):
                names_more = _YEAR_IN_TEXT.search(rest) or re.match(r"[-–/]\d", text[last.end() :])
                return (None, text) if names_more else _with_qualifier(period, inner, rest)
    return None, text


def _with_qualifier(period: Period, inner: str, rest: str) -> tuple[Period, str]:
    """In "2023 cases (till August)" the words that say that the year is not over stand apart from it."""
    found = re.search(rf"(?<![a-z]){_UP_TO} [^()]+|\d\d? (?:months|meses|mois)(?= ?\)|$)", rest, re.IGNORECASE)
    whole = read_period(f"{inner} ({found[0].strip()})") if found and period.unit == "year" else None
    if found and whole and whole.unit == "year":
        return whole, f"{rest[: found.start()]} {rest[found.end() :]}".strip(" _-–,:()/.")
    return period, rest


def runs_past_december(series: Sequence[Period | None]) -> bool:
    """Twelve months under one year, such as July to June, which makes that year a season."""
    found = [period for period in series if period and period.length == 1][:12]
    is_one_year = len({period.year for period in found}) == 1 and not found[0].label
    in_order = all(later.month == earlier.month % 12 + 1 for earlier, later in itertools.pairwise(found))
    return len(found) == 12 and is_one_year and in_order and found[0].month != 1


def in_season(period: Period | None) -> Period | None:
    return period._replace(label=season(period.year).label) if period and period.year and not period.label else period


def within(inner: Period | None, outer: Period | None) -> Period | None:
    """A month, say, placed in the year that a heading or another column gives."""
    if inner is None or outer is None:
        return inner or outer
    if outer.year is None and inner.year is not None:
        inner, outer = outer, inner
    if inner.unit == "year" and outer.unit != "year" and inner.year == outer.year:
        return outer
    if inner.year is None or (outer.label and outer.unit == "year" and inner.unit != "year"):
        return inner._replace(year=outer.year, label=outer.label)
    return inner
