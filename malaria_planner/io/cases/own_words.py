"""The words in the workbooks that the program writes and reads back: the template and the exported data.

They are written in the user's language. Each function takes the translator, so that the importer can ask for any other.
"""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

Translator: TypeAlias = Callable[[str], str]


class TemplateSheets(NamedTuple):
    cases: str
    programme: str
    instructions: str


class Answers(NamedTuple):
    """What may stand under the headings."""

    all_areas: str
    yes: str
    no: str
    methods: tuple[str, ...]


def sheet_names(_: Translator) -> TemplateSheets:
    return TemplateSheets(_("Cases"), _("Programme"), _("Instructions"))


def case_headings(_: Translator) -> dict[str, str]:
    return {
        "area": _("Area"),
        "year": _("Year"),
        # Translators: these six are kinds of malaria case, as headings. No two headings may read the same.
        "local": _("Local"),
        "indigenous": _("Indigenous"),
        "introduced": _("Introduced"),
        "imported": _("Imported"),
        "unclassified": _("Unclassified"),
        "other": _("Induced or relapsing"),
        "total": _("Total"),
        "deaths": _("Deaths"),
        "population": _("Population at risk"),
        "label": _("Name of the period"),
        "incomplete": _("Incomplete year"),
    }


def programme_headings(_: Translator) -> dict[str, str]:
    return {
        "area": _("Area"),
        "spraying": _("People in sprayed homes %"),
        "nets": _("People under nets %"),
        "followed up": _("Cases followed up %"),
        "method": _("Follow-up method"),
        "vector": _("Main vector"),
        "indoors": _("Bites indoors %"),
        "breeding sites": _("Few breeding sites"),
        "travellers": _("Travellers a year"),
    }


def answers(_: Translator) -> Answers:
    # Translators: what is done around each case, in a list in Excel. Use no commas.
    methods = (_("testing"), _("drugs"), _("spraying"), _("testing and spraying"), _("drugs and spraying"))
    return Answers(_("All areas"), _("yes"), _("no"), methods)


def unnamed_area(_: Translator) -> str:
    return _("Programme area")
