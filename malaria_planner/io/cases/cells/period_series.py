"""Periods read together, as a column or a row of headings, since one cell alone is often ambiguous."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Iterable

from malaria_planner.base.language import _
from malaria_planner.io.cases.cells import periods
from malaria_planner.io.cases.cells.periods import Period, read_period
from malaria_planner.io.cases.cells.spelling import meant_by
from malaria_planner.io.cases.grid.sheet import EPOCH_1900, Cell, Sheet, shown
from malaria_planner.io.cases.import_log import ImportLog
from malaria_planner.io.cases.options import ImportQuestion
from malaria_planner.io.cases.table import Problem

_SERIAL_DAYS = (25_000, 73_000)  # 1968 to 2099
_MONTH_INITIALS = "JFMAMJJASOND"
_ROUND_YEAR = re.compile(r"[12](?:[.,]\d\d?)?[eE]\+?0?3")  # 2.02E+03 after 2.019E+03
_YEAR_AND_NUMBER = re.compile(r"(\d{4}) ?[-/_.]? ?(\d\d?)")


def read_in_column(cell: Cell, kind: str, month_first: bool = False, epoch: dt.date = EPOCH_1900) -> Period | None:
    """`kind` is what the heading calls the column, which gives a bare number its meaning."""
    text = re.sub(r"^(\d\d?)[.,]0$", r"\1", shown(cell))
    if kind in ("month", "quarter", "week", "day") and re.fullmatch(r"\d\d?", text):
        return Period(None, "day", number=int(text)) if kind == "day" else periods.numbered(kind, None, int(text))
    if kind in ("week", "quarter") and (found := _YEAR_AND_NUMBER.fullmatch(text)):
        return periods.numbered(kind, int(found[1]), int(found[2]))
    if kind == "quarter" and text.casefold() in periods.ORDINALS:
        return periods.numbered(kind, None, periods.ORDINALS[text.casefold()])
    if kind == "month" and (found := re.fullmatch(r"(\d\d?)[/.](\d\d)", text)) and isinstance(cell, str):
        return periods.numbered(kind, periods.full_year(found[2]), int(found[1]))
    if kind == "month" and len(text) > 3 and text.isalpha() and not read_period(cell):
        return read_period(meant_by(periods.plain(text), periods.MONTHS))
    if kind == "year" and re.fullmatch(r"\d\d", text):
        return Period(periods.full_year(text))
    if kind and re.fullmatch(r"\d{5}(\.\d+)?", text) and _SERIAL_DAYS[0] < float(text) < _SERIAL_DAYS[1]:
        return periods.day(epoch + dt.timedelta(int(float(text))))
    return read_period(cell, month_first)


def read_series(cells: Iterable[Cell], kind: str, sheet: Sheet, log: ImportLog) -> dict[Cell, Period]:
    place = sheet.place
    distinct: list[Cell] = [cell for cell in dict.fromkeys(cells) if cell is not None]
    month_first = _is_month_first(distinct, place, log)
    found = {cell: period for cell in distinct if (period := read_in_column(cell, kind, month_first, sheet.epoch))}
    _settle_run_together_months(found)
    if any(isinstance(cell, float) and period.unit == "year" for cell, period in found.items()):
        rounded = (cell for cell in distinct if isinstance(cell, str) and _ROUND_YEAR.fullmatch(cell))
        found |= {cell: Period(int(float(cell.replace(",", ".")))) for cell in rounded}
    _settle_seasons(found, kind)
    if kind == "week" or any(period.unit == "week" for period in found.values()):  # S1 is then no half-year
        for cell, period in found.items():
            if period.length == 6:
                found[cell] = Period(period.year, "week", number=period.month // 6 + 1)
    financial = {cell: period.year for cell, period in found.items() if period.label.startswith("FY") and period.year}
    if financial:
        cell, year = next(iter(financial.items()))
        text = _("{place}: which financial year is “{cell}”?").format(place=place, cell=shown(cell))
        choices = {"ends": periods.season(year - 1).label, "starts": periods.season(year).label}
        shift = log.ask(ImportQuestion("financial-year", text, choices)) == "ends"
        found.update({cell: periods.season(year - shift) for cell, year in financial.items()})
    return found


def _is_month_first(cells: list[Cell], place: str, log: ImportLog) -> bool:
    matches = (periods.YEAR_LAST.fullmatch(periods.plain(cell)) for cell in cells if isinstance(cell, str))
    dates = [found for found in matches if found]
    firsts, seconds = ({int(found[part]) for found in dates} for part in (1, 2))
    if all(int(found[1]) == int(found[2]) for found in dates):
        return False
    day_first, month_first = max(firsts) > 12, max(seconds) > 12
    if day_first != month_first:
        return month_first
    if not day_first and {1} in (firsts, seconds):  # the first of each month
        return seconds == {1}
    example = next(
        (found for found in dates if int(found[1]) != int(found[2]) and max(int(found[1]), int(found[2])) < 13),
        dates[0],
    )
    text = _("{place}: does the day or the month come first in dates such as {date}?")
    choices = {"day-first": _("The day"), "month-first": _("The month")}
    is_same_year = log.options.year_start == 1  # either way
    question = ImportQuestion("dates", text.format(place=place, date=example[0]), choices, "day-first" * is_same_year)
    if is_same_year and question.key not in log.options.answers:
        text = _("{place}: dates such as {date} were read with the day first. If that is wrong, so are the months.")
        log.report(Problem(text.format(place=place, date=example[0])))
    return log.ask(question) == "month-first"


def _settle_run_together_months(found: dict[Cell, Period]) -> None:
    """2019Aug is DHIS2's financial year from August, unless other months are written in the same way."""
    matches = {cell: re.fullmatch(r"(\d{4})([a-z]+)", cell.casefold()) for cell in found if isinstance(cell, str)}
    named = {cell: match for cell, match in matches.items() if match and match[2] in periods.MONTHS}
    if len({periods.MONTHS[match[2]] for match in named.values()}) > 1:
        found.update({cell: periods.months(int(match[1]), periods.MONTHS[match[2]]) for cell, match in named.items()})


def _settle_seasons(found: dict[Cell, Period], kind: str) -> None:
    """2010-11 is a month among months. Among seasons, Excel has often made a date of it."""
    short = {cell: match for cell in found if isinstance(cell, str) and (match := _YEAR_AND_NUMBER.fullmatch(cell))}
    if kind == "month" or any(found[cell].unit == "months" for cell in short):
        for cell, match in short.items():
            if found[cell].label and (month := periods.numbered("month", int(match[1]), int(match[2]))):
                found[cell] = month
        return
    dated = {cell: period for cell, period in found.items() if period.unit != "year"}
    were_seasons = all(
        period.year and period.month == period.year - 1999 and period.number <= 1 and period.length <= 1
        for period in dated.values()
    )
    if were_seasons and kind != "date" and (len(found) > 1 or kind == "year"):
        found.update({cell: periods.season(period.date.year) for cell, period in dated.items()})


def with_months_spelt(cells: dict[int, Cell]) -> dict[int, Cell]:
    """Headings J, F, M, A and so on, starting at any month, become the months' names."""
    initials = {column: cell.upper() for column, cell in cells.items() if isinstance(cell, str) and len(cell) == 1}
    years, left_over = divmod(len(initials), 12)
    first = (_MONTH_INITIALS * (years + 1)).find("".join(initials.values()))
    if not years or left_over or first < 0:
        return cells
    names = list({month: name for name, month in reversed(periods.MONTHS.items())}.values())[::-1]
    return cells | {column: names[(first + step) % 12] for step, column in enumerate(initials)}
