"""Each species' share of an area's cases, and the case table cut down to one species."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal, TypeAlias

from malaria_planner.io.cases.series import Series
from malaria_planner.io.cases.steps import year_of
from malaria_planner.io.cases.table import MEASURES, CaseRow, CaseTable, Measure
from malaria_planner.io.cases.timeline import parts_by_year

Fitted: TypeAlias = Literal["falciparum", "vivax"]
Mix: TypeAlias = Mapping[str, float]  # cases, by species

FITTED: tuple[Fitted, ...] = ("falciparum", "vivax")
_CASES: tuple[Measure, ...] = tuple(measure for measure in MEASURES if measure not in ("deaths", "population"))


@dataclass(frozen=True)
class Shares:
    """Of one species in one year, with mixed infections. Without `by_origin`, all classes have the same."""

    overall: float
    by_origin: Mapping[Measure, float]

    def of(self, measure: Measure) -> float:
        return self.by_origin.get("local" if measure in ("indigenous", "introduced") else measure, self.overall)


def has_species(table: CaseTable) -> bool:
    return any(
        series.part and series.part.by == "species"
        for returns in table.returns.values()
        for kinds in returns.counts.values()
        for series in kinds
    )


def mixes_of(table: CaseTable, area: str) -> dict[int, dict[Measure, Mix]]:
    """By year: for "total", and for "local" and "imported" where the data split those."""
    found: dict[int, dict[Measure, Mix]] = {}
    for measure in _CASES:
        for year, mix in parts_by_year(table, area, "species", measure).items():
            found.setdefault(year, {})[measure] = mix
    for own in found.values():
        if split := [own.pop(part) for part in ("indigenous", "introduced") if part in own]:
            own.setdefault("local", _added(split))
        if "total" not in own:
            own["total"] = _added(list(own.values()))
    return dict(sorted(found.items()))


def _added(mixes: list[Mix]) -> Mix:
    return {name: sum(mix.get(name, 0.0) for mix in mixes) for each in mixes for name in each}


def shares_of(table: CaseTable, area: str, species: Fitted) -> dict[int, Shares]:
    """For the years that tell. Cases of unknown species are shared out, unless only this species was counted."""
    rows, mixes = {row.year: row for row in table.rows_of(area)}, mixes_of(table, area)
    found = {}
    for year in mixes.keys() & rows.keys():
        row, own = rows[year], mixes[year]
        wholes: dict[Measure, float | None] = {"local": row.local, "imported": row.imported, "total": _all_cases(row)}
        told = {name: _share(own[name], species, whole) for name, whole in wholes.items() if name in own}
        shares = {name: share for name, share in told.items() if share is not None}
        if (overall := shares.pop("total", None)) is None:
            continue
        pairs: tuple[tuple[Measure, Measure], ...] = (("local", "imported"), ("imported", "local"))
        for known, rest in pairs:
            cases, others = wholes[known] or 0.0, wholes[rest]
            if known in shares and not others:
                shares.setdefault(rest, overall)
            elif known in shares and others and own["total"] != own[known]:
                shares.setdefault(rest, min(max((overall * (cases + others) - shares[known] * cases) / others, 0), 1))
        found[year] = Shares(overall, shares)
    return dict(sorted(found.items()))


def _all_cases(row: CaseRow) -> float:
    return row.total or sum(value or 0.0 for value in (row.local, row.imported, row.unclassified, row.other))


def _share(mix: Mix, species: Fitted, whole: float | None) -> float | None:
    typed = sum(mix.values())
    if species not in mix and not (whole and typed >= whole and "other" not in mix):
        return None
    among = typed if all(name in mix for name in FITTED) else max(typed, whole or 0.0)
    return (mix.get(species, 0.0) + mix.get("mixed", 0.0)) / among if among else None


def nearest_year(known: Mapping[int, Shares], year: int) -> int:
    """An earlier one where there is any, so that a forecast of past years does not see ahead."""
    return max((each for each in known if each <= year), default=min(known))


def only_species(table: CaseTable, species: Fitted) -> CaseTable:
    """An area with no species on record has unknown cases. Deaths are all put down to falciparum."""
    rows, returns = [], {}
    for area, own in table.by_area().items():
        known = shares_of(table, area, species)
        rows += [_cut_row(row, known, species) for row in own]
        if whole := table.returns.get(area):
            start = table.first_month(area)
            counts = {
                measure: tuple(_cut_series(series, measure, known, start) for series in kinds)
                for measure, kinds in whole.counts.items()
                if measure in _CASES and known
            }
            returns[area] = replace(whole, counts=counts)
    return replace(table, rows=tuple(rows), returns=returns)


def _cut_row(row: CaseRow, known: Mapping[int, Shares], species: Fitted) -> CaseRow:
    shares = known[nearest_year(known, row.year)] if known else None
    values: dict[str, Any] = {
        measure: value * shares.of(measure) if shares else None for measure in _CASES if (value := row.value(measure))
    }
    return replace(row, **values, deaths=row.deaths if species == "falciparum" else None)


def _cut_series(series: Series, measure: Measure, known: Mapping[int, Shares], start: int) -> Series:
    years = [year_of(series.step.dated(at), start) for at in series.indices]
    shares = {year: known[nearest_year(known, year)].of(measure) for year in set(years)}
    values = (value and value * shares[year] for value, year in zip(series.values, years, strict=True))
    return replace(series, values=tuple(values))
