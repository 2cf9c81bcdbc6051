"""What every result for linked areas must say about them."""

from malaria_planner.app.findings.maps import some_names
from malaria_planner.app.tasks.linked_areas import LinkedAreas
from malaria_planner.base.language import _, ngettext
from malaria_planner.base.numbers import percent
from malaria_planner.models.interventions.programme import UNKNOWN_SPRAYING


def links_text(areas: LinkedAreas) -> list[str]:
    if len(areas.fitted) < 2:
        return []
    if areas.unknown_share is None:
        text = _(
            "The data do not say where imported cases were infected, so the areas count as independent: "
            "less malaria in one does not lower another's imports."
        )
        return [text]
    text = _(
        "An area's imports rise and fall with the cases in the areas that they come from. A case that moves within "
        "the province counts as local. Imports with no stated origin ({share}) count as from outside."
    )
    return [text.format(share=percent(areas.unknown_share))]


def out_of_step_text(areas: LinkedAreas) -> list[str]:
    text = _("The data of {areas} do not end in {year}. Each is planned from the end of its own data.")
    return [text.format(areas=some_names(areas.out_of_step), year=areas.first_year - 1)] if areas.out_of_step else []


def unknown_spraying_text(unknown: int) -> list[str]:
    text = ngettext(
        "Today's spraying is not given for {count} area, so {low} to {high} is assumed. "
        "Nets that are not given count as none. Every figure rests on this guess. "
        "Enter the real coverage, even if it is 0.",
        "Today's spraying is not given for {count} areas, so {low} to {high} is assumed. "
        "Nets that are not given count as none. Every figure rests on this guess. "
        "Enter the real coverage, even if it is 0.",
        unknown,
    )
    low, high = map(percent, UNKNOWN_SPRAYING)
    return [text.format(count=unknown, low=low, high=high)] if unknown else []
