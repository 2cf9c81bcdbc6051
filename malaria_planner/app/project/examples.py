"""Data to try the program on."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from malaria_planner.app.project.made_up_province import made_up_boundaries, made_up_cases, made_up_programme
from malaria_planner.app.project.programme_settings import ProgrammeSettings
from malaria_planner.base.language import _
from malaria_planner.io.boundaries.shapes import Boundaries
from malaria_planner.io.cases.table import CaseRow, CaseTable, Measure, Source
from malaria_planner.models.interventions.programme import Programme


@dataclass(frozen=True)
class Example:
    key: str
    name: str
    description: str
    table: Callable[[], CaseTable]
    assumed: dict[str, float] = field(default_factory=dict)  # parameter values that replace defaults in calibration
    boundaries: Callable[[], Boundaries] = Boundaries
    programme: Callable[[], ProgrammeSettings] = ProgrammeSettings


def _rows(
    area: str, first_year: int, credit: str, series: dict[Measure, Sequence[float | None]], label: str = ""
) -> tuple[CaseRow, ...]:
    rows = []
    for year, values in enumerate(zip(*series.values(), strict=True), first_year):
        known: dict[Any, Any] = {m: float(value) for m, value in zip(series, values, strict=True) if value is not None}
        rows.append(CaseRow(area, year, label=label, sources=dict.fromkeys(known, Source(credit)), **known))
    return tuple(rows)


def _kwazulu_natal() -> CaseTable:
    credit = _("Published means for KwaZulu-Natal (Witbooi and others, 2024)")
    series: dict[Measure, Sequence[float | None]] = {
        "local": [74], "imported": [460], "deaths": [6.32], "population": [2_630_100],
    }  # fmt: skip
    return CaseTable(_rows("KwaZulu-Natal", 2017, credit, series, _("Mean of 2008/09 to 2017/18")), (credit,))


def _from_who(area: str, series: dict[Measure, Sequence[float | None]]) -> CaseTable:
    credit = _("WHO, World Malaria Report 2023 (cases, deaths) and 2024 (population)")
    return CaseTable(_rows(area, 2010, credit, series), (credit,))


# fmt: off
def _eswatini() -> CaseTable:
    return _from_who("Eswatini", {
        "local": [268, 379, 409, 728, 389, 318, 250, 440, 686, 252, 243, 505, 214],
        "imported": [None, 170, 153, 234, 322, 157, 67, 687, 271, 337, 82, 76, 155],
        "deaths": [8, 1, 3, 4, 4, 5, 3, 20, 2, 3, 2, 7, 4],
        "population": [311262, 312993, 314681, 316397, 318163, 319987, 321862, 324294, 327300, 330364, 333964,
                       337846, 341296],
    })


def _cabo_verde() -> CaseTable:
    return _from_who("Cabo Verde", {
        "local": [47, 7, 1, 22, 26, 7, 49, 423, 2, 0, 0, 0, 0],
        "imported": [None, 29, 35, 24, 20, 20, 28, 23, 18, 39, 10, 20, 26],
        "deaths": [1, 1, 0, 0, 1, 0, 1, 2, 0, 0, 0, 0, 0],
        "population": [132543, 132976, 133108, 133178, 133204, 133222, 133264, 133352, 133487, 133667, 133816,
                       134328, 135132],
    })


# fmt: on


def _eswatini_programme() -> ProgrammeSettings:
    """The World Malaria Report 2024 has 26,540 people protected by spraying in 2022, or 8% of those at risk."""
    return ProgrammeSettings(areas={"Eswatini": Programme({"spraying": 0.08})})


EXAMPLES = (
    Example(
        "eswatini",
        "Eswatini",
        _("WHO's yearly figures, 2010 to 2022. Imports and local transmission both matter."),
        _eswatini,
        programme=_eswatini_programme,
    ),
    Example(
        "kwazulu-natal",
        "KwaZulu-Natal",
        _("The published means of ten seasons, 2008/09 to 2017/18. Most cases are imported."),
        _kwazulu_natal,
        {"L": 2_496_000.0},
    ),
    Example(
        "cabo-verde",
        "Cabo Verde",
        _("WHO's yearly figures, 2010 to 2022. An outbreak in 2017, then no local cases."),
        _cabo_verde,
    ),
    Example(
        "province",
        _("A made-up province"),
        _("Six invented districts with a map, monthly returns and a programme. It shows every page."),
        made_up_cases,
        boundaries=made_up_boundaries,
        programme=made_up_programme,
    ),
)
