"""Months and weeks in words, and as the axes of charts."""

from collections.abc import Sequence

from malaria_planner.base.dates import long_date, month_and_year, month_name
from malaria_planner.base.language import _
from malaria_planner.io.document import Axis
from malaria_planner.models.surveillance.period_grid import PeriodGrid


def period_name(grid: PeriodGrid, index: int) -> str:
    """Such as "March 2019" or "week 12 of 2019". It goes in brackets or after a comma: no one preposition fits both."""
    if grid.unit == "month":
        return month_and_year(grid.start(index))
    if grid.weeks > 1:
        return period_days(grid, index)
    return _("week {number} of {year}").format(number=grid.number(index), year=grid.year(index))


def period_days(grid: PeriodGrid, index: int) -> str:
    return _("{first} to {last}").format(first=long_date(grid.start(index)), last=long_date(grid.end(index)))


def run_of_months(months: Sequence[int], short: bool = False) -> str:
    """Months in a row, counted from 0, as a label: "July to November"."""
    first, last = month_name(months[0] + 1, short), month_name(months[-1] + 1, short)
    return first if len(months) == 1 else _("{first} to {last}").format(first=first, last=last)


def month_ends(months: Sequence[int]) -> dict[str, str]:
    """The first and last of months in a row, for a sentence to name."""
    return {"first": month_name(months[0] + 1), "last": month_name(months[-1] + 1)}


def year_name(year: int, year_start: int) -> str:
    return str(year) if year_start == 1 else f"{year}/{(year + 1) % 100:02d}"


def period_axis(grid: PeriodGrid, periods: range, with_years: bool = False) -> Axis:
    """The periods stand at 0, 1, 2 and so on."""
    if with_years:
        return Axis(_("Month"), names=tuple(month_and_year(grid.start(index), short=True) for index in periods))
    first, last = grid.year(periods[0]), grid.year(periods[-1])
    years = str(first) if first == last else _("{first} to {last}").format(first=first, last=last)
    if grid.unit == "month":
        names = (month_name(grid.number(index), short=True) for index in periods)
        return Axis(_("Month, {years}").format(years=years), names=tuple(names))
    label = _("Week, {years}") if grid.weeks == 1 else _("Period, {years}")
    return Axis(label.format(years=years), names=tuple(str(grid.number(index)) for index in periods))


def cases_axis(are_local: bool, top: float | None = None) -> Axis:
    return Axis(cases_label(are_local), from_zero=True, top=top, whole=True)


def cases_label(are_local: bool) -> str:
    return _("Local cases") if are_local else _("Cases")
