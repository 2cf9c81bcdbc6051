"""What the data say of species in an area, and what had to be assumed to fit one."""

from collections.abc import Sequence
from dataclasses import dataclass

from malaria_planner.app.project.inputs import FitInputs
from malaria_planner.io.cases.species_shares import Fitted, nearest_year, shares_of
from malaria_planner.io.cases.table import CaseTable
from malaria_planner.models import catalogue
from malaria_planner.models.declaration import Model

_RECENT_YEARS = 3


@dataclass(frozen=True)
class SpeciesUse:
    chosen: Fitted | None = None
    same_mix: bool = False  # local and imported cases were taken to have the same species
    borrowed: tuple[int, ...] = ()  # years that took their species from another year
    vivax: float | None = None  # its share of recent cases
    relapses_added: bool = False  # to the local cases


def species_use(inputs: FitInputs, years: Sequence[int]) -> SpeciesUse:
    table, area, chosen = inputs.reported or inputs.cases, inputs.area, inputs.settings.species
    rows = [row for row in table.rows_of(area) if row.year in years]
    known = shares_of(table, area, chosen) if chosen else {}
    counted = [row for row in rows if known and (row.local or row.imported or row.total)]
    return SpeciesUse(
        chosen,
        any(len(known[nearest_year(known, row.year)].by_origin) < 2 for row in counted),
        tuple(row.year for row in counted if row.year not in known),
        vivax_share(table, area),
        inputs.model.has_relapses and any(row.other for row in rows),
    )


def vivax_share(table: CaseTable, area: str) -> float | None:
    """Of the cases in the last years that give species."""
    shares = shares_of(table, area, "vivax")
    recent = [row for row in table.rows_of(area) if row.year in shares][-_RECENT_YEARS:]
    cases = {row.year: row.total or (row.local or 0.0) + (row.imported or 0.0) for row in recent}
    total = sum(cases.values())
    return sum(count * shares[year].overall for year, count in cases.items()) / total if total else None


def suggested_model(model: Model, chosen: Fitted | None, vivax: float | None) -> Model | None:
    """One made for vivax, where that is most of the cases fitted and the model in use is not."""
    is_mostly_vivax = chosen == "vivax" or (chosen is None and vivax is not None and vivax > 0.5)
    if not is_mostly_vivax or model.disease.species == "vivax":
        return None
    return next((other for other in catalogue.models().values() if other.disease.species == "vivax"), None)
