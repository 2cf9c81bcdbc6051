"""Builds the record that is fitted from an area's data and the user's settings."""

from collections.abc import Sequence

from malaria_planner.app.project.fit_settings import LEAST_DETECTED
from malaria_planner.app.project.inputs import FitInputs
from malaria_planner.app.tasks.year_counts import YearCounts, yearly_counts
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import _
from malaria_planner.io.cases.species_shares import shares_of
from malaria_planner.models.steady import fill_population, fitting_of
from malaria_planner.models.yearly.record import Assumptions, Record, Year

VAST_POPULATION = 1e9  # in which immunity plays no part


def area_counts(inputs: FitInputs) -> tuple[YearCounts, ...]:
    if not inputs.cases.rows:
        raise PlannerError(_("There are no case data to calibrate to. Open a data file or an example first."))
    return yearly_counts(inputs.cases, inputs.area, inputs.rules)


def is_known(year: YearCounts) -> bool:
    return year.local is not None and year.imported is not None


def is_used(inputs: FitInputs, year: YearCounts) -> bool:
    return is_known(year) and inputs.settings.uses_year(inputs.area, year.year, complete=not year.incomplete)


def record_of(inputs: FitInputs, counts: Sequence[YearCounts], population: float | None = None) -> Record:
    """`population` stands in where the data give none."""
    fitting_of(inputs.model)
    used = [year for year in counts if is_used(inputs, year)]
    species = inputs.settings.species
    if species and not shares_of(inputs.reported or inputs.cases, inputs.area, species):
        raise PlannerError(
            _("The data do not give this area's cases of the chosen species. Add them, or fit all species.")
        )
    if not used:
        raise PlannerError(_why_no_years(counts))
    known = {year.year: year.population for year in counts if year.population}
    if population and not known:
        known = {used[0].year: population}
    sizes = fill_population(known, [year.year for year in used])
    years = tuple(
        Year(year.year, year.local or 0.0, year.imported or 0.0, float(size), year.deaths)
        for year, size in zip(used, sizes, strict=True)
    )
    return Record(inputs.model, years, assumptions_of(inputs))


def assumptions_of(inputs: FitInputs) -> Assumptions:
    settings = inputs.settings
    for share, label in (
        (settings.detected_local, _("The share of local infections that are detected")),
        (settings.detected_imported, _("The share of imported infections that are detected")),
    ):
        if not LEAST_DETECTED <= share <= 1:
            raise PlannerError(_("{share} must be from 0.01 to 1 (1% to 100%).").format(share=label))
    if not 0 <= settings.infectious_import_share <= 1:
        raise PlannerError(_("The share of imports that arrive infectious must be from 0 to 1 (0% to 100%)."))
    return Assumptions(
        inputs.assumed, settings.infectious_import_share, settings.detected_local, settings.detected_imported
    )


def _why_no_years(counts: Sequence[YearCounts]) -> str:
    known = [year for year in counts if is_known(year)]
    if known and all(year.incomplete for year in known):
        return _("Every year's returns are incomplete. Add the missing periods, or tick a year to use it as it is.")
    if known:
        message = _("Every year with both local and imported cases is left out. Choose years from {first} to {last}.")
        return message.format(first=known[0].period, last=known[-1].period)
    has_local, has_imported = (
        any(getattr(year, name) is not None for year in counts) for name in ("local", "imported")
    )
    if has_local and has_imported:
        return _("No year has both local and imported cases. Fill in both for at least one year.")
    if has_local:
        return _("Imported cases are not known for any year. Add them, with 0 for a year that had none.")
    if has_imported:
        return _("Local cases are not known for any year. Add them, with 0 for a year that had none.")
    return _(
        "The data do not say which cases are local and which imported. Add both columns, or, if the data hold "
        "total cases, give the imported share on the Data page or with --imported-share."
    )
