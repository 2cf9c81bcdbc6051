"""Numbers as users read them: thousands separators, and no more digits than are known.

The marks are those of the region.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from malaria_planner.base.language import _
from malaria_planner.base.region import regional

Array: TypeAlias = NDArray[np.float64]

DAYS_A_YEAR = 365.0
UNKNOWN = "–"
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@dataclass(frozen=True)
class Band:
    """A median and the central 90% around it."""

    median: float
    low: float
    high: float

    @classmethod
    def of(cls, draws: ArrayLike) -> Band:
        median, low, high = np.quantile(np.asarray(draws, dtype=float), [0.5, 0.05, 0.95])
        return cls(float(median), float(low), float(high))


def whole(value: float) -> str:
    """A reported count, with all its digits. Means and shared-out counts keep a decimal or two."""
    if not math.isfinite(value):
        return UNKNOWN
    return regional(f"{round(value):,}") if abs(value) >= 100 else significant(value)


def significant(value: float, digits: int = 3) -> str:
    """A modelled quantity: 12,300 or 0.642 or 1.81×10⁻⁷."""
    if not math.isfinite(value):
        return UNKNOWN
    if value == 0:
        return "0"
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    power = int(exponent)
    if power < -4 or power > 11:
        return f"{_trimmed(mantissa)}×10{str(power).translate(_SUPERSCRIPTS)}"
    return _trimmed(f"{float(f'{mantissa}e{exponent}'):,.{max(digits - 1 - power, 0)}f}")


def cases(value: float) -> str:
    """A modelled number of people: three digits at most, and one decimal under ten."""
    if not math.isfinite(value):
        return UNKNOWN
    if abs(value) < 10:
        return _trimmed(f"{round(value, 1) + 0.0:.1f}")
    return significant(value) if abs(value) >= 100 else str(round(value))


def rate(value: float) -> str:
    """Cases per 1,000 people: 0.042, 5.0 or 118."""
    return decimal(value, 1) if 1 <= value < 9.95 else significant(value, 2 if abs(value) < 100 else 3)


def decimal(value: float, places: int = 2) -> str:
    return regional(f"{round(value, places) + 0.0:,.{places}f}") if math.isfinite(value) else UNKNOWN


def signed_percent(change: float) -> str:
    return ("+" if change > 0 else "−" if change else "") + percent(abs(change))


def percent(share: float) -> str:
    """Rounding never turns a small share into none or a large one into all."""
    if not math.isfinite(share):
        return UNKNOWN
    if 0 < share < 0.005:
        return regional("<1%")
    if 0.995 <= share < 1:
        return regional(">99%")
    return regional(f"{round(share * 100):,}%")


def span(band: Band, write: Callable[[float], str] = cases) -> str:
    """The band's ends, such as "12 to 40"."""
    low, high = write(band.low), write(band.high)
    return (_("{low} throughout") if low == high else _("{low} to {high}")).format(low=low, high=high)


def with_span(band: Band, write: Callable[[float], str] = cases) -> str:
    """The median and its band, "25 (12 to 40)", or the median alone where the ends read the same."""
    if write(band.low) == write(band.high):
        return write(band.median)
    return f"{write(band.median)} ({span(band, write)})"


def _trimmed(text: str) -> str:
    return regional(text.rstrip("0").rstrip(".") if "." in text else text)
