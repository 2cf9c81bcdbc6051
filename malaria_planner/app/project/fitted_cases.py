"""The cases that a model is fitted to: those of the chosen species, with relapses where the model has them."""

from dataclasses import replace

from malaria_planner.app.runtime.memo import Memo
from malaria_planner.io.cases.species_shares import Fitted, only_species
from malaria_planner.io.cases.table import CaseRow, CaseTable
from malaria_planner.models.declaration import Model

_tables: Memo[CaseTable] = Memo(2)


def cases_to_fit(table: CaseTable, species: Fitted | None, model: Model) -> CaseTable:
    adds_relapses = model.has_relapses and any(row.other for row in table.rows)
    if not (species or adds_relapses):
        return table

    def derived() -> CaseTable:
        cut = only_species(table, species) if species else table
        return replace(cut, rows=tuple(map(with_relapses, cut.rows))) if adds_relapses else cut

    return _tables.get((table, species, adds_relapses), derived)


def with_relapses(row: CaseRow) -> CaseRow:
    """Induced cases are rare, so all that are reported as induced or relapsing are taken as relapses."""
    return replace(row, local=row.local + row.other, other=None) if row.other and row.local is not None else row
