"""The program's own texts in a project are stored in English, and shown in the language of whoever opens it."""

from functools import cache
from typing import Any

import msgspec

from malaria_planner.base.catalogues import ENGLISH, message_pairs
from malaria_planner.base.language import _, current_language
from malaria_planner.base.retranslation import Retranslator

_SENTENCES = ("note", "text")  # of a value's source, and of a problem met while reading
_NAMES = ("file", "files", "label", "on_top_of")
# These are part of areas' names, which stand in many places, and inside keys.
_IN_AREA_NAMES = ("Programme area", "(made up)", "a made-up province")


def in_english(project: object) -> object:
    if current_language() == ENGLISH:
        return project
    return _translated(msgspec.to_builtins(project, str_keys=True), to_english=True)


def in_own_language(content: Any) -> Any:
    return content if current_language() == ENGLISH else _translated(content, to_english=False)


@cache
def _retranslator(to_english: bool) -> Retranslator:
    return Retranslator(pair[::-1] if to_english else pair for pair in message_pairs(current_language()))


def _translated(content: Any, to_english: bool) -> Any:
    words = _retranslator(to_english)
    name_parts = [(_(part), part) if to_english else (part, _(part)) for part in _IN_AREA_NAMES]

    def with_area_names(text: str) -> str:
        for old, new in name_parts:
            text = text.replace(old, new)
        return text

    def walk(value: Any, path: tuple[str, ...]) -> Any:
        if path == ("report",):  # all the user's own words
            return value
        if isinstance(value, dict):
            return {with_area_names(key): walk(item, (*path, key)) for key, item in value.items()}
        if isinstance(value, list | tuple):
            return [walk(item, path) for item in value] if value and not isinstance(value[0], int | float) else value
        if not isinstance(value, str) or not path:
            return value
        if path[-1] in _SENTENCES:
            value = words.text(value)
        elif path[-1] in _NAMES or (path[-1] == "name" and "scenarios" in path):
            value = words.message(value)
        return with_area_names(value)

    return walk(content, ())
