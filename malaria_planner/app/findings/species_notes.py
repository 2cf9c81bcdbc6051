"""Cases by species, and what a fit assumes about them."""

from malaria_planner.app.tasks.calibration import Calibration
from malaria_planner.app.tasks.species_use import suggested_model
from malaria_planner.base.language import _, listed
from malaria_planner.base.numbers import percent
from malaria_planner.io.cases.species_shares import Fitted, mixes_of
from malaria_planner.io.cases.table import CaseTable
from malaria_planner.io.document import Column, Format, Table

SPECIES_CHOICES: dict[Fitted | None, str] = {None: _("All species"), "falciparum": _("Falciparum"), "vivax": _("Vivax")}
ONLY_SPECIES: dict[Fitted, str] = {
    "falciparum": _("These findings are for falciparum cases only, with mixed infections."),
    "vivax": _("These findings are for vivax cases only, with mixed infections."),
}
_NAMES = {"falciparum": _("Falciparum"), "vivax": _("Vivax"), "mixed": _("Mixed"), "other": _("Other species")}
_NEARLY_ALL = 0.9


def species_tables(table: CaseTable, area: str) -> tuple[Table, ...]:
    mixes = {year: own["total"] for year, own in mixes_of(table, area).items()}
    names = [name for name in _NAMES if any(name in mix for mix in mixes.values())]
    rows = [row for row in table.rows_of(area) if row.year in mixes]
    by_species = Table(
        _("Cases in {area} by species").format(area=area),
        (Column(_("Year")), *(Column(_NAMES[name], Format.COUNT) for name in names)),
        tuple((row.period, *map(mixes[row.year].get, names)) for row in rows),
        _("A mixed infection counts once, under Mixed.") if "mixed" in names else "",
    )
    return (by_species,) if rows else ()


def wrong_species(fit: Calibration) -> str:
    """Where the model does not suit the parasite."""
    model, use = fit.record.model, fit.species
    if better := suggested_model(model, use.chosen, use.vivax):
        text = _(
            "Most of these cases are vivax, and this model takes every relapse for a new bite. "
            "Choose the model “{model}”."
        )
        return text.format(model=better.title)
    if model.disease.species != "vivax" or use.chosen == "vivax":
        return ""
    if use.chosen:
        return _("This model is for vivax, but it was fitted to falciparum cases, which do not relapse. Choose vivax.")
    if use.vivax is None or use.vivax >= _NEARLY_ALL:
        return ""
    text = _("Only {share} of recent cases are vivax, but the fit lets all cases relapse. Fit the vivax cases alone.")
    return text.format(share=percent(use.vivax))


def species_fitted(fit: Calibration) -> str:
    """Every figure that rests on the fit is then of one species, so this stands beside each."""
    use = fit.species
    if not use.chosen:
        return ""
    sentences = [ONLY_SPECIES[use.chosen]]
    if use.same_mix:
        sentences.append(
            _("The data do not give species by origin, so local and imported cases are taken to have the same mix.")
        )
    return " ".join(sentences)


def species_limits(fit: Calibration) -> list[str]:
    use, notes = fit.species, []
    if use.borrowed:
        text = _("Species are not known for {years}. The mix of the nearest earlier year is used, or else the first.")
        notes.append(text.format(years=listed(map(fit.period, use.borrowed))))
    if fit.record.model.disease.species == "vivax" and not use.chosen and use.vivax is None:
        notes.append(_("The data give no species, so every case is taken to be vivax."))
    if use.relapses_added:
        notes.append(_("Cases reported as induced or relapsing are counted among the local cases."))
    return notes
