"""A made-up province with months, origins, a programme and a map, so that every page has an example."""

from __future__ import annotations

import datetime as dt
import random
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

from malaria_planner.app.project.made_up_map import district_outlines
from malaria_planner.app.project.programme_settings import ProgrammeSettings
from malaria_planner.base.language import _
from malaria_planner.io.boundaries.shapes import Boundaries, Layer, Shape
from malaria_planner.io.cases.areas import plain_area
from malaria_planner.io.cases.series import Part, Series
from malaria_planner.io.cases.steps import MONTHLY
from malaria_planner.io.cases.summing import with_returns
from malaria_planner.io.cases.table import CaseRow, CaseTable, Measure, Returns, Source
from malaria_planner.models.interventions.programme import Programme

_FIRST_YEAR = 2015
_GROWTH = 1.015
# Weights from January. Local cases peak in March, after the imports of January.
_LOCAL_SEASON = (11, 16, 20, 16, 9, 4, 2, 2, 2, 3, 5, 8)
_IMPORT_SEASON = (22, 14, 9, 9, 6, 4, 4, 4, 4, 5, 7, 12)


@dataclass(frozen=True)
class _District:
    region: str
    people: int  # in the first year
    yearly: dict[Measure, Sequence[int]]
    latest: dict[Measure, Sequence[int]]  # the first months of the year in progress, which also name what is monthly
    origins: dict[str, int] = field(default_factory=dict)  # percent of its imports; the rest have none stated
    programme: Programme = field(default_factory=Programme)


# In the last month, Sugar Estates' outbreak goes on, Lakeshore has a new one, Highlands has its first local case in
# over a year, and the return of Far Plains is late.
# fmt: off
_DISTRICTS = {
    "Border Post": _District("East", 310_000, {
        "local": [96, 88, 131, 104, 92, 61, 70, 99, 108, 95],
        "imported": [512, 470, 688, 590, 541, 302, 355, 566, 620, 574],
        "unclassified": [41, 35, 52, 30, 22, 18, 12, 15, 11, 9],
        "deaths": [6, 5, 9, 7, 5, 3, 4, 6, 7, 5],
    }, {"local": [10, 17, 18], "imported": [131, 78, 55], "unclassified": [2, 1, 0]},
        {"Eastland": 72, "Farland": 14, "Riverside": 4},
        Programme({"spraying": 0.5, "reactive-testing": 0.5}, travellers=60_000)),
    "Riverside": _District("East", 185_000, {
        "local": [58, 66, 81, 77, 112, 149, 204, 291, 388, 540],
        "imported": [74, 69, 85, 80, 78, 52, 61, 83, 88, 91],
        "deaths": [1, 1, 2, 1, 2, 2, 3, 4, 5, 7],
    }, {"local": [68, 97, 121], "imported": [21, 12, 9]},
        {"Eastland": 55, "Border Post": 15, "Lakeshore": 15},
        Programme({"spraying": 0.25, "reactive-testing": 0.2})),
    "Highlands": _District("West", 240_000, {
        "local": [21, 14, 16, 8, 5, 2, 3, 1, 2, 0],
        "indigenous": [13, 8, 9, 3, 2, 1, 0, 0, 0, 0],
        "introduced": [8, 6, 7, 5, 3, 1, 3, 1, 2, 0],
        "imported": [34, 29, 38, 27, 25, 12, 16, 22, 19, 21],
        "deaths": [1, 0, 1, 0, 0, 0, 0, 1, 0, 0],
    }, {"local": [0, 0, 1], "imported": [5, 3, 2]},
        {"Lakeshore": 40, "Riverside": 25, "Eastland": 25},
        Programme({"spraying": 0.3, "reactive-testing": 0.8}, few_breeding_sites=True)),
    "Lakeshore": _District("West", 150_000, {
        "local": [820, 701, 764, 540, 431, 322, 268, 231, 180, 152],
        "imported": [121, 110, 139, 118, 104, 66, 79, 101, 97, 105],
        "deaths": [10, 8, 9, 7, 5, 4, 4, 3, 3, 2],
    }, {"local": [14, 21, 88], "imported": [24, 15, 10]},
        {"Farland": 60, "Riverside": 20, "Eastland": 10},
        Programme({"spraying": 0.8, "nets": 0.3, "reactive-testing": 0.5})),
    "Sugar Estates": _District("East", 95_000, {
        "local": [44, 39, 52, 47, 286, 118, 55, 49, 41, 46],
        "imported": [142, 131, 160, 149, 171, 90, 104, 150, 158, 146],
        "deaths": [2, 1, 2, 2, 6, 2, 1, 2, 2, 1],
    }, {"local": [26, 37, 44], "imported": [35, 22, 14]},
        {"Eastland": 50, "Riverside": 35, "Border Post": 5},
        Programme({"spraying": 0.6, "reactive-testing": 0.4}, few_breeding_sites=True, travellers=12_000)),
    "Far Plains": _District("West", 60_000, {
        "total": [35, 41, 58, 44, 39, 22, 27, 36, 40, 33],
        "deaths": [0, 1, 1, 0, 0, 0, 0, 1, 0, 0],
    }, {"total": [5, 6]}, {}, Programme({"spraying": 0.0})),
}
# fmt: on


def _labelled(place: str) -> str:
    return " ".join((place, _("(made up)")))


@cache
def made_up_cases() -> CaseTable:
    credit = _("Made-up data")
    places = {
        _labelled(name): replace(
            plain_area(_labelled(name)), parents=(_labelled(district.region), _("a made-up province"))
        )
        for name, district in _DISTRICTS.items()
    }
    returns = {_labelled(name): _returns(name, district, Source(credit)) for name, district in _DISTRICTS.items()}
    return with_returns(CaseTable(files=(credit,), places=places), returns)


def made_up_programme() -> ProgrammeSettings:
    areas = {_labelled(name): district.programme for name, district in _DISTRICTS.items()}
    return ProgrammeSettings(Programme(vector="arabiensis"), areas)


@cache
def made_up_boundaries() -> Boundaries:
    shapes = tuple(Shape((_labelled(name),), outline) for name, outline in district_outlines().items())
    return Boundaries(_("Made-up map"), (Layer("", ("name",), shapes),))


def _returns(name: str, district: _District, source: Source) -> Returns:
    """Each year's cases are dealt out to its months at random, so the yearly sums are those above."""
    chance = random.Random(name)

    def series(values: Sequence[int], part: Part | None = None) -> Series:
        return Series(MONTHLY, dt.date(_FIRST_YEAR, 1, 1), tuple(values), part=part)

    def dealt(cases: int, weights: Mapping[Any, float]) -> list[int]:
        counts = Counter(chance.choices(list(weights), list(weights.values()), k=cases))
        return [counts[key] for key in weights]

    counts: dict[Measure, tuple[Series, ...]] = {}
    for measure, latest in district.latest.items():
        season = dict(enumerate(_IMPORT_SEASON if measure in ("imported", "unclassified") else _LOCAL_SEASON))
        months = [*(month for cases in district.yearly[measure] for month in dealt(cases, season)), *latest]
        counts[measure] = (series(months),)
        if measure == "imported":
            shares = district.origins | {"": 100 - sum(district.origins.values())}
            by_origin = zip(
                district.origins, zip(*(dealt(cases, shares) for cases in months), strict=True), strict=False
            )
            counts[measure] += tuple(series(own, Part("origin", _labelled(origin))) for origin, own in by_origin)
    years = []
    for at in range(len(district.yearly["deaths"]) + 1):
        values: dict[Any, Any] = {"population": round(district.people * _GROWTH**at, -2)}
        values |= {m: float(own[at]) for m, own in district.yearly.items() if m not in counts and at < len(own)}
        years.append(CaseRow(_labelled(name), _FIRST_YEAR + at, sources=dict.fromkeys(values, source), **values))
    return Returns(counts, tuple(years))
