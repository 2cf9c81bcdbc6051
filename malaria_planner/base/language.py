"""Translates all text that users see, through the gettext catalogues in `locale`.

A process has one language, because many texts are made once, when their module loads. It is English unless the entry
point chooses another before anything is translated. Child processes inherit the choice.
"""

import gettext
import os
from collections.abc import Iterable
from functools import cache

from malaria_planner.base.catalogues import ENGLISH, languages, load_catalogue
from malaria_planner.base.region import babel_locale, system_locales

LANGUAGE_VARIABLE = "MALARIA_PLANNER_LANGUAGE"


def system_language() -> str:
    """The first of the system's languages that there is a catalogue for."""
    codes = (name.partition("_")[0] for name in system_locales("messages"))
    return next((code for code in codes if code in languages()), ENGLISH)


def choose_language(code: str) -> bool:
    """False where it is too late, since texts in another language have been made already."""
    if current_language.cache_info().currsize:
        return code == current_language()
    os.environ[LANGUAGE_VARIABLE] = code
    return True


@cache
def current_language() -> str:
    code = os.environ.get(LANGUAGE_VARIABLE, ENGLISH)
    return code if code == ENGLISH or code in languages() else ENGLISH


@cache
def _catalogue() -> gettext.NullTranslations:
    return load_catalogue(current_language())


def _(message: str) -> str:
    return _catalogue().gettext(message)


def ngettext(singular: str, plural: str, count: int) -> str:
    return _catalogue().ngettext(singular, plural, count)


def pgettext(context: str, message: str) -> str:
    """For a short text that English uses in more than one sense."""
    return _catalogue().pgettext(context, message)


def language_names() -> dict[str, str]:
    """Each in its own language, so that anyone can find theirs."""
    return {code: (babel_locale(code).get_language_name() or code).capitalize() for code in languages()}


def listed(items: Iterable[str]) -> str:
    """As in a sentence: "a, b and c"."""
    *others, last = list(items) or [""]
    return _("{others} and {last}").format(others=", ".join(others), last=last) if others else last


def quoted(name: str) -> str:
    """In the language's own quotation marks."""
    return _("“{name}”").format(name=name)


def labelled(label: str, value: object) -> str:
    """With a colon between them, which French puts a space before."""
    return _("{label}: {value}").format(label=label, value=value)
