"""The monthly climate that the user gave, and its averages."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import Annotated, Literal

from malaria_planner.base.fields import MonthNumber, NonNegative, Within
from malaria_planner.models.declaration import Model


@dataclass(frozen=True)
class Month:
    """°C and mm a day. None leaves that quantity to its constant value."""

    month: MonthNumber
    temperature: Annotated[float, Within(-100, 100)] | None = None
    rainfall: NonNegative | None = None
    year: int | None = None  # None for a monthly normal


@dataclass(frozen=True)
class ClimateSettings:
    """Normals and series are both kept, so that switching between them loses nothing."""

    use: Literal["constant", "normals", "series"] = "constant"
    normals: tuple[Month, ...] = ()
    series: tuple[Month, ...] = ()
    series_name: str = ""


MONTH_DAYS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)


def months_in_use(climate: ClimateSettings, model: Model) -> tuple[Month, ...]:
    return {"normals": climate.normals, "series": climate.series}.get(climate.use, ()) if model.monthly else ()


def mean_climate(months: Sequence[Month], model: Model) -> dict[str, float]:
    """Each calendar month counts once, however many years of it there are."""
    normals = normals_of(months, model)
    known = {name: [normal[name] for normal in normals if name in normal] for name in model.monthly}
    return {name: fmean(values) for name, values in known.items() if values}


def normals_of(months: Sequence[Month], model: Model) -> list[dict[str, float]]:
    return [climate_means([month for month in months if month.month == number], model) for number in range(1, 13)]


def climate_means(months: Sequence[Month], model: Model) -> dict[str, float]:
    known = {
        name: [getattr(month, name) for month in months if getattr(month, name) is not None] for name in model.monthly
    }
    return {name: fmean(values) for name, values in known.items() if values}
