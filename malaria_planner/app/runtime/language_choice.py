"""Settles a run's language and region, before any text is made."""

import os
from collections.abc import Sequence

from malaria_planner.app.runtime.preferences import load_preferences
from malaria_planner.base.catalogues import languages
from malaria_planner.base.language import LANGUAGE_VARIABLE, choose_language, system_language
from malaria_planner.base.region import REGION_VARIABLE, choose_region, system_locales


def language_given(words: Sequence[str]) -> str:
    """The value of --language, or nothing."""
    joined = (
        f"{word}={after}" if word == "--language" else word
        for word, after in zip(words, [*words[1:], ""], strict=False)
    )
    return next((word.removeprefix("--language=") for word in joined if word.startswith("--language=")), "")


def settle_language(words: Sequence[str]) -> None:
    """JSON is for programs, so it stays in plain English. Only the self-test runs in any language."""
    if "--json" in words and "self-test" not in words:
        return
    preferences = load_preferences()
    wanted = (language_given(words), os.environ.get(LANGUAGE_VARIABLE), preferences.language, system_language())
    if choose_language(language := next(code for code in wanted if code in languages())):
        choose_region(region_for(language))


def region_for(language: str) -> str:
    """Where neither the user nor the system names a region, the language's usual one is taken."""
    return (
        os.environ.get(REGION_VARIABLE) or load_preferences().region or next(iter(system_locales("numbers")), language)
    )
