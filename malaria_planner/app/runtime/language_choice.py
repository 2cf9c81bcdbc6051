"""Settles a run's language and region, before any text is made."""

import os
from collections.abc import Sequence

from malaria_planner.app.runtime.preferences import load_preferences
from malaria_planner.base.catalogues import ENGLISH, languages
from malaria_planner.base.errors import PlannerError
from malaria_planner.base.language import LANGUAGE_VARIABLE, _, choose_language, system_language
from malaria_planner.base.region import PLAIN_REGION, REGION_VARIABLE, choose_region, system_locales

LANGUAGE_OPTION = "--language"
_GIVEN_REGION = os.environ.get(REGION_VARIABLE)  # before this run settles its own


def split_language(words: Sequence[str]) -> tuple[str | None, list[str]]:
    """The value of --language, and the other words."""
    language, others, remaining = None, [], iter(words)
    for word in remaining:
        name, sign, value = word.partition("=")
        if name == LANGUAGE_OPTION:
            language = value if sign else next(remaining, "")
        else:
            others.append(word)
    return language, others


def check_language(code: str) -> str:
    if code not in languages():
        message = _("There is no language “{name}”. Choose from: {names}.")
        raise PlannerError(message.format(name=code, names=", ".join(languages())))
    return code


def settle_language(words: Sequence[str]) -> None:
    """JSON is for programs, so it stays in plain English. Only the self-test runs in any language."""
    if "--json" in words and "self-test" not in words:
        language, region = ENGLISH, PLAIN_REGION
    else:
        wanted = split_language(words)[0], os.environ.get(LANGUAGE_VARIABLE), load_preferences().language
        language = next((code for code in wanted if code and code in languages()), system_language())
        region = region_for(language)
    if choose_language(language):
        choose_region(region)


def region_for(language: str) -> str:
    """Where neither the user nor the system names a region, the language's usual one is taken."""
    usual = PLAIN_REGION if language == ENGLISH else language
    return _GIVEN_REGION or load_preferences().region or next(iter(system_locales("numbers")), usual)
