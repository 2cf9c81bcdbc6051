"""The yearly counts that models are fitted to: the case table with the user's rules applied."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from malaria_planner.app.project.data_rules import DataSettings
from malaria_planner.app.tasks.moves import moved_within
from malaria_planner.io.cases.table import CaseRow, CaseTable
from malaria_planner.models.budget.links import group_counts


@dataclass(frozen=True)
class YearCounts:
    """None is unknown. `indigenous` and `introduced` are as reported, with no share of the unclassified cases."""

    year: int
    period: str
    incomplete: bool = False
    local: float | None = None
    imported: float | None = None
    deaths: float | None = None
    population: float | None = None
    indigenous: float | None = None
    introduced: float | None = None


def yearly_counts(table: CaseTable, area: str, settings: DataSettings) -> tuple[YearCounts, ...]:
    """In order of year. Gaps in the population stay gaps."""
    return counts_of(with_moves(table, area, table.rows_of(area)), settings)


def with_moves(table: CaseTable, area: str, rows: Sequence[CaseRow]) -> list[CaseRow]:
    """To a sum of areas, a move between its parts is local."""
    moved = moved_within(table, table.parts_of(area))
    return [_moved_to_local(row, moved.get(row.year, 0.0)) for row in rows]


def _moved_to_local(row: CaseRow, moved: float) -> CaseRow:
    if not moved or row.local is None or row.imported is None:
        return row
    local, imported = group_counts(row.local, row.imported, min(moved, row.imported))
    return replace(row, local=local, imported=imported)


def counts_of(rows: Sequence[CaseRow], settings: DataSettings, hindsight: bool = True) -> tuple[YearCounts, ...]:
    """`rows` are those of one area, in order. Without `hindsight`, no later year helps to classify a year's cases."""
    has_population = any(row.population for row in rows)
    usual_share = _local_share(rows)
    return tuple(
        YearCounts(
            row.year,
            row.period,
            row.incomplete,
            *_classified(row, settings, usual_share if hindsight else _local_share(rows[:index])),
            deaths=row.deaths,
            population=(row.population or None) if has_population else settings.population,
            indigenous=row.indigenous,
            introduced=row.introduced,
        )
        for index, row in enumerate(rows)
    )


def imports_beforehand(rows: Sequence[CaseRow], settings: DataSettings) -> dict[int, float | None]:
    """For each year whose imports are worked out from its own local cases, what can be said of them without those."""
    found: dict[int, float | None] = {}
    for index, row in enumerate(rows):
        if row.imported is None:  # at best a fixed share of the total
            found[row.year] = None
        elif row.unclassified and settings.unclassified == "proportional":
            found[row.year] = row.imported + row.unclassified * (1 - (_local_share(rows[:index]) or 0.0))
    return found


def _local_share(rows: Sequence[CaseRow]) -> float | None:
    pairs = [(row.local, row.imported) for row in rows if row.local is not None and row.imported is not None]
    classified = sum(map(sum, pairs))
    return sum(pair[0] for pair in pairs) / classified if classified else None


def _classified(row: CaseRow, settings: DataSettings, usual_share: float | None) -> tuple[float | None, float | None]:
    local, imported = row.local, row.imported
    if local is None and imported is None and row.total is not None and settings.imported_share is not None:
        cases = max(row.total - (row.other or 0), 0)
        return cases * (1 - settings.imported_share), cases * settings.imported_share
    if not row.unclassified or settings.unclassified == "drop":
        return local, imported
    if settings.unclassified != "proportional":
        share = 1.0 if settings.unclassified == "local" else 0.0
    elif local is None or imported is None:
        return local, imported
    elif local + imported > 0:
        share = local / (local + imported)
    elif usual_share is not None:
        share = usual_share
    else:
        # There were cases, and nothing to say of which kind: that is unknown, not zero.
        return None, None
    return (
        None if local is None else local + row.unclassified * share,
        None if imported is None else imported + row.unclassified * (1 - share),
    )
