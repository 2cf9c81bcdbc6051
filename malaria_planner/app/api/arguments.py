"""Checks the values given to the Python interface, and so to the commands. Messages name the command's option."""

import math
import re
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import replace
from functools import wraps
from numbers import Real
from typing import Any, TypeVar

from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.base.typed_numbers import as_given

_KEYWORDS = {"set": "changes", "sheet": "sheets", "column": "columns", "answer": "answers"}
_OPTION = re.compile(r"(?<![\w-])--([a-z][a-z-]*)(?: ([A-Z]{2,}|steady|yearly)\b)?")


def checked_number(option: str, value: object, low: float = -math.inf, high: float = math.inf) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
        raise PlannerError(_("{option} cannot be {value}. Give a number.").format(option=option, value=repr(value)))
    if not low <= (number := float(value)) <= high:
        if high == math.inf:
            message = _("{option} cannot be {value}. Give {low} or more.")
        else:
            message = _("{option} cannot be {value}. Give a number from {low} to {high}.")
        raise PlannerError(
            message.format(option=option, value=as_given(number), low=as_given(low), high=as_given(high))
        )
    return number


def checked_share(option: str, value: object, least: float = 0.0) -> float:
    if not least <= (share := checked_number(option, value)) <= 1:
        message = _("{option} cannot be {share}. Give a share from {least} to 1. For 95%, give 0.95.")
        raise PlannerError(message.format(option=option, share=as_given(share), least=as_given(least)))
    return share


def checked_whole(option: str, value: object, low: int, high: int) -> int:
    if (number := checked_number(option, value)) not in range(low, high + 1):
        message = _("{option} cannot be {value}. Give a whole number from {low} to {high}.")
        raise PlannerError(message.format(option=option, value=as_given(number), low=low, high=high))
    return int(number)


Choice = TypeVar("Choice", bound=str)


def checked_choice(option: str, value: object, choices: Iterable[Choice]) -> Choice:
    for choice in (known := list(choices)):
        if choice == value:
            return choice
    message = _("{option} cannot be {value}. Choose from: {choices}.")
    raise PlannerError(message.format(option=option, value=repr(value), choices=", ".join(known)))


def checked_values(option: str, values: Mapping[str, float] | None) -> dict[str, float]:
    return {name: checked_number(f"{option} {name}", value) for name, value in (values or {}).items()}


def checked_years(years: str | int | Iterable[int]) -> frozenset[int]:
    """ "2015-2022", one year, several of either with commas between, or any collection of years."""
    if isinstance(years, tuple) and len(years) == 2 and years[1] - years[0] > 1:
        message = _('--years {years} could mean two years or a range. Give "{first}-{last}" or [{first}, {last}].')
        raise PlannerError(message.format(years=years, first=years[0], last=years[1]))
    if isinstance(years, Iterable) and not isinstance(years, str):
        return frozenset(checked_whole("--years", year, 1, 9999) for year in years)
    found: set[int] = set()
    for part in str(years).split(","):
        match = re.fullmatch(r"\s*(\d{4})(?:\s*[-–]\s*(\d{4}))?\s*", part)
        if not match or int(match[2] or match[1]) < int(match[1]):
            message = _("--years: “{text}” is not a range of years. Write it like 2015-2022, the earlier year first.")
            raise PlannerError(message.format(text=years))
        found.update(range(int(match[1]), int(match[2] or match[1]) + 1))
    return frozenset(found)


def check_keywords(given: Iterable[str], known: Collection[str]) -> None:
    if unknown := [name for name in given if name not in known]:
        raise TypeError(f"unexpected keyword argument {unknown[0]!r}")


def with_keywords(text: str) -> str:
    """Names each option as Python does: "--area NAME" becomes "area=NAME"."""

    def keyword(match: re.Match[str]) -> str:
        name, value = _KEYWORDS.get(match[1], match[1].replace("-", "_")), match[2] or ""
        return f'{name}="{value}"' if value.islower() else f"{name}={value}" if value else f"`{name}`"

    return _OPTION.sub(keyword, text)


def for_python(function: Callable[..., Any]) -> Callable[..., Any]:
    """The same function, with errors and notes that name keywords in place of options."""

    @wraps(function)
    def called(*arguments: Any, **keywords: Any) -> Any:
        try:
            result = function(*arguments, **keywords)
        except PlannerError as error:
            error.args = (with_keywords(str(error)),)
            raise
        return replace(result, notes=tuple(map(with_keywords, result.notes))) if result.notes else result

    return called
